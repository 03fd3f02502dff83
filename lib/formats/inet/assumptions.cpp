// Holds a document to its declarations and assumptions.
#include <algorithm>
#include <ranges>

#include "lib/formats/inet/draft.hpp"
#include "lib/rewriting/family_typing.hpp"
#include "lib/rewriting/satisfiability.hpp"

namespace joinable::inet {
namespace {

/// Where the cells of some sides stand.
struct CellPlaces {
  const SourceText& source;
  Span statement;
  const std::vector<std::vector<Span>>& sides;

  [[nodiscard]] Span at(std::size_t side, std::size_t cell) const {
    return side >= sides.size() || sides[side].empty()
               ? statement
               : sides[side][std::min(cell, sides[side].size() - 1)];
  }
};

class AssumptionCheck {
 public:
  explicit AssumptionCheck(Draft& draft)
      : draft_(draft),
        system_(draft.document.system),
        typed_(!system_.signature.empty() || system_.assume_acyclic) {}

  void run() {
    for (std::size_t i = 0; i < draft_.nets.size(); ++i) {
      check_net(draft_.nets[i], draft_.document.nets[i].value);
    }
    check_families();
    check_values();
    for (const RuleStatement& statement : draft_.rules) {
      // The first instance with a fault speaks for its schema.
      draft_.attempt(*statement.source, statement.span, [&] {
        for (const Rule& rule : statement.rules) {
          check_rule(rule, statement);
        }
      });
    }
  }

 private:
  /// Reports each undeclared symbol once.
  void require_declared(const Signature& signature, const Sum& sides, const CellPlaces& places) {
    bool declared = true;
    for (std::size_t side = 0; side < sides.size(); ++side) {
      const std::vector<Cell>& cells = sides[side].net().cells();
      for (std::size_t cell = 0; cell < cells.size(); ++cell) {
        if (!signature.contains(cells[cell].symbol)) {
          declared = false;
          note_undeclared(cells[cell].symbol, places.source, places.at(side, cell));
        }
      }
    }
    if (!declared) {
      throw ReportedFault();
    }
  }

  void note_undeclared(Symbol symbol, const SourceText& source, Span span) {
    if (!draft_.declaration_failed && undeclared_.insert(symbol).second) {
      draft_.fail(source, span,
                  system_.signature.empty()
                      ? "`assume acyclic` needs the directions of the ports of `" + symbol.name() +
                            "`: declare it with `symbol`"
                      : "`" + symbol.name() + "` is not declared; once one symbol is, all must be");
    }
  }

  void require_types(const Signature& signature, const Sum& sides,
                     const std::vector<std::string>& names, const CellPlaces& places,
                     const std::string& prefix = "") {
    require_declared(signature, sides, places);
    const std::optional<TypeFault> fault = find_type_fault(signature, sides);
    if (!fault) {
      return;
    }
    const Context& side = sides[fault->side];
    std::optional<Place> place = side.net().place(fault->port);
    std::string message = fault->message;
    if (!place) {
      const auto position =
          std::ranges::find(side.interface(), fault->port) - side.interface().begin();
      message = "`" + names[static_cast<std::size_t>(position)] + "` changes its type: " + message;
      place = side.net().place(side.net().peer(fault->port));
    }
    throw Fault(place ? places.at(fault->side, place->cell) : places.statement, prefix + message);
  }

  void require_in_range(const WrittenNet& net) const {
    const std::vector<Cell>& cells = net.context.net().cells();
    auto placeholder = net.placeholders.begin();
    for (std::size_t i = 0; !system_.ranges.empty() && i < cells.size(); ++i) {
      if (placeholder != net.placeholders.end() && placeholder->cell == i) {
        ++placeholder;
      } else if (has_no_solution(in_range(system_, cells[i].symbol, cells[i].parameters))) {
        std::string cell = cells[i].symbol.name();
        for (const Expr& parameter : cells[i].parameters) {
          cell += &parameter == cells[i].parameters.data() ? "[" : ", ";
          cell += parameter.is_constant() ? print(parameter) : "_";
        }
        throw Fault(net.cell_spans[i], "`" + cell +
                                           "]` is outside the range that `assume` gives `" +
                                           cells[i].symbol.name() + "`");
      }
    }
  }

  void check_net(const PendingNet& net, const NamedSum& value) {
    if (!net.complete || (!typed_ && system_.ranges.empty())) {
      return;
    }
    draft_.attempt(*net.source, net.statement, [&] {
      std::vector<std::vector<Span>> spans;
      for (const WrittenNet& summand : net.summands) {
        require_in_range(summand);
        spans.push_back(summand.cell_spans);
      }
      if (typed_) {
        require_types(system_.signature, value.summands, value.names,
                      {*net.source, net.statement, spans});
      }
    });
  }

  void check_values() {
    for (const SymbolMention& mention : draft_.values) {
      const std::optional<Symbol> symbol = draft_.symbols.find(unquote(mention.name));
      if (typed_ && symbol && mention.is_spelled_as_symbol() &&
          !system_.signature.contains(*symbol)) {
        note_undeclared(*symbol, *mention.source, mention.name.span);
      }
    }
  }

  void check_families() {
    const std::vector<Family>& families = draft_.document.families;
    for (std::size_t i = 0; i < draft_.families.size(); ++i) {
      const PendingNet& family = draft_.families[i];
      for (std::size_t j = 0; family.complete && j < family.summands.size(); ++j) {
        const WrittenNet& written = family.summands[j];
        draft_.attempt(*family.source, written.span, [&] {
          require_in_range(written);
          if (typed_) {
            std::vector<std::vector<Span>> spans{written.cell_spans};
            for (const auto& placeholder : std::views::reverse(written.placeholders)) {
              spans[0].erase(spans[0].begin() + placeholder.cell);
            }
            require_types(system_.signature, {terminal_part(families[i].alternatives[j])}, {},
                          {*family.source, written.span, spans});
          }
        });
      }
    }
    if (!typed_ || !draft_.errors.empty()) {
      return;
    }
    FamilyTypes types = infer_family_types(system_, families);
    if (types.fault) {
      const auto& [position, alternative, message] = *types.fault;
      const bool is_net = position >= draft_.families.size();
      const PendingNet& family =
          is_net
              ? draft_.nets[draft_.net_names.position({TokenKind::name, families[position].name})]
              : draft_.families[position];
      draft_.fail(*family.source, family.summands[alternative].span, message);
    } else {
      member_types_ = std::move(types.of_members);
    }
  }

  /// Checks the sides with each type that a member may have in the place of each member variable.
  void require_types_for_members(std::span<const MemberVariable> variables, Signature signature,
                                 const Sum& sides, const Rule& rule,
                                 const RuleStatement& statement) {
    if (variables.empty()) {
      require_types(signature, sides, rule.info().ports, {*statement.source, statement.span, {}},
                    prefix_for(rule));
      return;
    }
    const auto [symbol, family] = variables[0];
    for (const InterfaceType& type : member_types_.at(family)) {
      draft_.count_wires(signature.size() + sides[0].net().carrier().size());
      const Context stand_in = net_of_type(type, symbol.name(), signature);
      Sum replaced;
      for (const Context& side : sides) {
        std::map<std::uint32_t, Context> copies;
        for (std::uint32_t cell = 0; cell < side.net().cells().size(); ++cell) {
          if (side.net().cells()[cell].symbol == symbol) {
            copies.emplace(cell, stand_in);
          }
        }
        replaced.push_back(replace_cells(side, copies));
      }
      require_types_for_members(variables.subspan(1), signature, replaced, rule, statement);
    }
  }

  static std::string prefix_for(const Rule& rule) {
    return rule.info().instance.empty() ? "" : "for " + rule.info().instance + ": ";
  }

  void check_rule(const Rule& rule, const RuleStatement& statement) {
    if (system_.ignore_loops && !statement.transform && can_tell_loops(rule.left().net())) {
      throw Fault(statement.span,
                  "this rule can tell how many loops a net has, so `ignore loops` cannot hold: its "
                  "left side has a loop or a wire between two free ports");
    }
    if (!typed_) {
      return;
    }
    Sum sides{rule.left()};
    for (const Branch& branch : rule.branches()) {
      sides.insert(sides.end(), branch.right.begin(), branch.right.end());
    }
    std::span<const MemberVariable> variables;
    if (statement.transform) {
      variables = draft_.document.transforms[*statement.transform].over;
    }
    if (variables.empty()) {
      require_types(system_.signature, sides, rule.info().ports,
                    {*statement.source, statement.span, statement.cell_spans}, prefix_for(rule));
    } else if (!member_types_.empty()) {
      require_types_for_members(variables, system_.signature, sides, rule, statement);
    }
  }

  Draft& draft_;
  const System& system_;
  bool typed_;
  std::set<Symbol> undeclared_;
  /// By family. Empty after a fault.
  std::vector<std::vector<InterfaceType>> member_types_;
};

}  // namespace

bool can_tell_loops(const Net& net) {
  return !net.loops().empty() || std::ranges::any_of(net.free_ports(), [&](Port port) {
    return !net.place(net.peer(port));
  });
}

void check_assumptions(Draft& draft) { AssumptionCheck(draft).run(); }

}  // namespace joinable::inet
