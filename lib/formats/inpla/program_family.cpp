// Inpla runs each net at once, by the rules defined so far, while a document has one system. The
// two agree on a group of statements if each pair that it may meet has the same rule at that time
// as in the system, which the flow analysis can show. Any other group is kept out of the member, so
// that no example comes from it. Where a group may fail in a way that the system would not show,
// the family records an omission, which forbids proofs. A doubt is a difference that a trial run
// can dispel, by coming to its end without meeting any.
#include "lib/formats/inpla/program_family.hpp"

#include <algorithm>
#include <set>
#include <tuple>

#include "lib/base/words.hpp"
#include "lib/formats/inpla/agents.hpp"
#include "lib/formats/inpla/flaws.hpp"
#include "lib/formats/inpla/program_flow.hpp"
#include "lib/formats/inpla/trial.hpp"
#include "lib/reducer/equations.hpp"

namespace joinable::inpla {
namespace {

using reducer::Body;
using reducer::Item;

struct Doubt {
  /// What Inpla may get wrong. With `nothing`, it can only stop with an error.
  enum class Spoils : std::uint8_t { nothing, rule, net };
  Diagnostic what;
  Spoils spoils = Spoils::nothing;
  Flaw::Reach reach = Flaw::Reach::step;
};

/// How a run of some statements may differ from their reduction by the system. The two texts follow
/// "this net".
struct Differences {
  /// It takes a step that the system does not have.
  std::string other_step;
  /// It fails where the system would only wait.
  std::string hidden_fault;
  bool has_missing_rule = false;
  bool has_late_integer = false;
  bool may_divide_by_zero = false;
  std::vector<Doubt> doubts;
};

std::string pair_text(Symbol a, Symbol b) { return describe_agent(a) + " >< " + describe_agent(b); }

bool is_plain(const Statement& statement) {
  const auto* rule = std::get_if<Definition>(&statement);
  return rule == nullptr || (rule->second && rule->int_ports.empty() && !rule->flaw);
}

bool has_code_of_its_own(const Agents::Use& use) {
  return use.symbol == merger_agent() || is_percent(use.symbol) || use.symbol.name() == "Map";
}

Diagnostic remark(const Location& where, std::string message, std::string code = {}) {
  return {Severity::warning, where, std::move(message), {}, std::move(code)};
}

Doubt doubt_of(const Flaw& flaw, const Definition& rule) {
  return {remark(rule.where, "this rule " + flaw.text),
          flaw.reach == Flaw::Reach::program ? Doubt::Spoils::net : Doubt::Spoils::rule,
          flaw.reach};
}

class FamilyBuilder {
 public:
  FamilyBuilder(const Program& program, const NetGroups& nets, const RuleTable& table,
                const Location& file)
      : program_(program),
        nets_(nets),
        table_(table),
        family_{"program", file},
        has_only_plain_rules_(std::ranges::none_of(program.agents.uses(), has_code_of_its_own) &&
                              std::ranges::all_of(program.statements, is_plain)) {}

  Family build() && {
    std::vector<const PlacedNet*> kept;
    for (const std::vector<PlacedNet>& group : nets_.groups) {
      if (admit(group)) {
        std::ranges::transform(group, std::back_inserter(kept),
                               [](const PlacedNet& net) { return &net; });
      }
    }
    if (!nets_.groups.empty()) {
      add_member(kept);
    }
    if (replaced_count_ > 0) {
      add_exception(family_.excluded_runs, "those of " + counted(replaced_count_, "net") +
                                               " whose rules are replaced later (" +
                                               first_replaced_ +
                                               (replaced_count_ > 1 ? ", ...)" : ")"));
    }
    if (!nets_.groups.empty()) {
      const Trial trial = try_program(program_);
      look_at_statements();
      if (trial.ending != InterpreterRun::Ending::completes) {
        look_at_names();
      }
      settle_doubts(trial);
    }
    if (has_late_integer_) {
      add_exception(family_.excluded_runs,
                    "runs in which a rule fires before its integer is there");
    }
    return std::move(family_);
  }

 private:
  void omit(const PlacedNet& net, const std::string& reason) {
    family_.omissions.push_back({Severity::warning, net.statement->where, "this net " + reason});
  }

  void look_at_names() {
    std::size_t runs_left = 50;
    for (const auto& [what, use] : nets_.doubts) {
      if (use && runs_left > 0 && forgets_name(program_, nets_.groups[use->group], *use)) {
        --runs_left;
      } else {
        doubts_.push_back({what, Doubt::Spoils::net});
        return;
      }
    }
  }

  void look_at_statements() {
    for (const auto& [agent, where] : program_.agents.uses()) {
      if (agent == merger_) {
        run_.inexact_rules.push_back(remark(
            where, "the example may need Merger to take its lists in another order", "choice"));
      }
    }
    const std::string draws = " draws random numbers, and the example takes each to be 0";
    for (const Statement& statement : program_.statements) {
      if (const auto* net = std::get_if<NetStatement>(&statement)) {
        if (net->flaw) {
          doubts_.push_back({remark(net->flaw->where, "this net " + net->flaw->text),
                             Doubt::Spoils::net, net->flaw->reach});
        }
        if (!net->body.draws.empty()) {
          run_.inexact_nets.push_back(remark(net->where, "this net" + draws, "choice"));
        }
      } else if (const auto* rule = std::get_if<Definition>(&statement)) {
        if (rule->flaw && rule->flaw->reach == Flaw::Reach::program) {
          doubts_.push_back(doubt_of(*rule->flaw, *rule));
        }
        if (draws_numbers(rule->rule) && table_.is_in_force(*rule)) {
          family_.draws_numbers = true;
          run_.inexact_rules.push_back(remark(rule->where, "this rule" + draws, "choice"));
        }
      }
    }
  }

  void settle_doubts(const Trial& trial) {
    run_.ending = trial.ending;
    if (trial.fault) {
      run_.faults.push_back(
          remark(trial.fault->where, "Inpla's run fails here: " + trial.fault->message));
    }
    std::set<std::tuple<std::string, std::uint32_t, std::uint32_t, std::string>> seen;
    for (const auto& [what, spoils, reach] : doubts_) {
      const bool is_dispelled = trial.ending == InterpreterRun::Ending::completes &&
                                (reach != Flaw::Reach::draws || !trial.has_drawn);
      if (is_dispelled ||
          !seen.emplace(what.where.file, what.where.line, what.where.column, what.message).second) {
        continue;
      }
      if (spoils == Doubt::Spoils::nothing) {
        run_.faults.push_back(what);
        continue;
      }
      if (reach == Flaw::Reach::values) {
        family_.draws_numbers = true;
      } else {
        family_.omissions.push_back(what);
      }
      (spoils == Doubt::Spoils::net ? run_.inexact_nets : run_.inexact_rules).push_back(what);
    }
    family_.interpreter = std::move(run_);
  }

  /// Whether the system runs the group as Inpla does.
  bool admit(std::span<const PlacedNet> group) {
    for (std::size_t count = 1; count <= group.size(); ++count) {
      const PlacedNet& last = group[count - 1];
      const std::vector<Expr> numbers = numbers_of(last.statement->body);
      if (!std::ranges::all_of(numbers, &Expr::is_constant)) {
        omit(last, "may divide by zero");
        return false;
      }
      if (count < group.size() && group[count].time == last.time) {
        continue;
      }
      const Differences found = compare(group.first(count));
      if (!found.hidden_fault.empty()) {
        omit(last, found.hidden_fault);
      }
      doubts_.insert(doubts_.end(), found.doubts.begin(), found.doubts.end());
      has_late_integer_ = has_late_integer_ || found.has_late_integer;
      if (found.other_step.empty()) {
        continue;
      }
      // If all of it runs by one set of rules and never lacks one, it is only out of scope.
      if (found.has_missing_rule || group.front().time != group.back().time) {
        omit(last, found.other_step);
        return false;
      }
      if (found.may_divide_by_zero) {
        doubts_.push_back(
            {remark(last.statement->where,
                    "this net may divide by zero, by rules that are replaced later")});
      }
      if (replaced_count_++ == 0) {
        first_replaced_ = refer(last.statement->where, family_.where);
      }
      return false;
    }
    return true;
  }

  /// With the coarsest colours that show no difference, or else the finest.
  Differences compare(std::span<const PlacedNet> nets) {
    if (has_only_plain_rules_ && nets.back().time == nets_.definition_count) {
      return {};
    }
    Differences found{.other_step = "is too large to show that Inpla runs it by the last rules",
                      .has_missing_rule = true};
    using enum flow::Precision;
    for (const flow::Precision precision : {label, site, calls}) {
      ProgramFlow flow(table_, nets.back().time, precision);
      flow.add_nets(nets);
      // Each statement brings work of its own, so that no net is left out for its length alone.
      work_left_ += 2'000 * nets.back().statement->body.items.size();
      if (!flow.run(work_left_)) {
        break;
      }
      found = {};
      for (const auto& [a, b] : flow.pairs()) {
        compare_pair(flow, a, b, nets.back(), found);
      }
      if (found.other_step.empty() && found.hidden_fault.empty() && found.doubts.empty()) {
        break;
      }
    }
    return found;
  }

  void compare_pair(const ProgramFlow& flow, Symbol a, Symbol b, const PlacedNet& net,
                    Differences& found) const {
    if (a == merging_agent() || b == merging_agent()) {
      if (const Symbol list = a == merging_agent() ? b : a; !is_nil(list) && !is_cons(list)) {
        found.hidden_fault = "may give Merger " + describe_agent(list) + " in place of a list";
      }
      return;
    }
    const Choice then = table_.choose(a, b, net.time);
    const Choice last = net.time == nets_.definition_count ? then : table_.choose(a, b);
    const bool is_missing = then.origin == Choice::Origin::none &&
                            std::minmax(a, b) != std::minmax(merger_, two_lists_);
    const Location& old = then.definition.where;
    const Location& now = last.definition.where;
    if (table_.depends_on_side(a, b, net.time) || table_.depends_on_side(a, b)) {
      found.other_step =
          "may reach " + pair_text(a, b) + ", whose rule depends on which is on the left";
      found.has_missing_rule = true;
    } else if (then.origin != last.origin || std::tie(old.file, old.line, old.column) !=
                                                 std::tie(now.file, now.line, now.column)) {
      if (is_missing || found.other_step.empty()) {
        found.other_step = "may reach " + (last.swapped ? pair_text(b, a) : pair_text(a, b)) +
                           " before its rule on " + refer(now, net.statement->where) +
                           " is defined";
      }
    }
    found.has_missing_rule = found.has_missing_rule || is_missing;
    found.may_divide_by_zero = found.may_divide_by_zero || may_divide_by_zero(then.definition.rule);
    look_for_doubts(a, b, then, *net.statement, found.doubts);
    for (const IntPort& port : then.definition.int_ports) {
      const ProgramFlow::NonIntegers held = flow.non_integers(then.definition, port, true);
      if (held.name) {
        found.has_late_integer = true;
        found.doubts.push_back({remark(old, "this rule may fire before an integer is in its port " +
                                                then.definition.field_names[port.field]),
                                Doubt::Spoils::rule});
      }
      if (held.agent) {
        found.hidden_fault = "may put " + describe_agent(*held.agent) + " into the int port " +
                             then.definition.field_names[port.field] + " on " +
                             refer(port.where, net.statement->where);
      }
    }
  }

  void look_for_doubts(Symbol a, Symbol b, const Choice& choice, const NetStatement& net,
                       std::vector<Doubt>& doubts) const {
    if (choice.swapped) {
      std::swap(a, b);
    }
    if (choice.definition.flaw) {
      doubts.push_back(doubt_of(*choice.definition.flaw, choice.definition));
    }
    if (choice.origin == Choice::Origin::wildcard &&
        !finds_wildcard_on_the_right(a, b, program_.agents)) {
      doubts.push_back(
          {remark(net.where, "this net may reach " + describe_agent(b) + " ~ " + describe_agent(a) +
                                 ", and Inpla may find the wildcard rule only with " +
                                 describe_agent(a) + " on the left")});
    }
    if (built_in_may_differ(a, b, table_, program_.agents, net, false) ||
        built_in_may_differ(b, a, table_, program_.agents, net, false)) {
      doubts.push_back({remark(net.where, "this net may reach " + pair_text(a, b) +
                                              ", where Inpla's own code may depart from the rules"),
                        Doubt::Spoils::net});
    }
  }

  static std::vector<Expr> numbers_of(const Body& body) {
    std::vector<Expr> variables;
    settle_draws(body.draws, variables);
    std::vector<Expr> numbers = body.numbers;
    for (Expr& number : numbers) {
      number = substitute(number, variables);
      if (const std::optional<Integer> value = evaluate(number, {})) {
        number = Expr::constant(*value);
      }
    }
    return numbers;
  }

  /// A name with both of its ends among the statements becomes a wire, and any other a free port.
  void add_member(std::span<const PlacedNet* const> nets) {
    std::map<std::uint32_t, int> ends;
    for (const PlacedNet* net : nets) {
      std::ranges::for_each(net->names, [&](std::uint32_t name) { ++ends[name]; });
    }
    Body whole;
    std::map<std::uint32_t, std::uint32_t> wires;
    for (const PlacedNet* net : nets) {
      const Body& body = net->statement->body;
      const std::vector<Expr> numbers = numbers_of(body);
      const std::uint32_t first_wire = std::exchange(whole.wires, whole.wires + body.wires);
      family_.draws_numbers = family_.draws_numbers || !body.draws.empty();
      for (const Item& item : body.items) {
        if (item.kind == Item::Kind::wire) {
          whole.wire(first_wire + item.index);
        } else if (item.kind == Item::Kind::number) {
          whole.number(numbers[item.index]);
        } else if (item.kind != Item::Kind::field) {
          whole.add(item);
        } else if (const std::uint32_t name = net->names[item.index]; ends[name] == 2) {
          whole.wire(wires.try_emplace(name, whole.wires).first->second);
        } else {
          whole.field(static_cast<std::uint32_t>(family_.ports.size()));
          family_.ports.push_back(net->statement->globals[item.index]);
        }
      }
    }
    family_.ports = portable_names(std::move(family_.ports));
    Graph member =
        reducer::from_equations(whole, integer_agent(), static_cast<Index>(family_.ports.size()));
    member.set_loops(0);
    family_.where = nets.empty() ? family_.where : nets.front()->statement->where;
    family_.alternatives.push_back({to_context(member), {}, family_.where});
  }

  const Program& program_;
  const NetGroups& nets_;
  const RuleTable& table_;
  Family family_;
  /// Without built-in code, wildcards, `int` ports and flaws, only the time of a rule can make a
  /// difference.
  bool has_only_plain_rules_;
  Symbol merger_ = merger_agent();
  Symbol two_lists_ = tuple_agent(2);
  std::uint64_t work_left_ = 50'000'000;
  bool has_late_integer_ = false;
  std::vector<Doubt> doubts_;
  InterpreterRun run_;
  std::size_t replaced_count_ = 0;
  std::string first_replaced_;
};

}  // namespace

Family program_family(const Program& program, const NetGroups& nets, const RuleTable& table,
                      const Location& file) {
  return FamilyBuilder(program, nets, table, file).build();
}

}  // namespace joinable::inpla
