// Inpla reads an `int` port without following names, so the integer must have been put there when
// the cell was built. A port is *late* if the cell may be built with a name in it: a wire, or the
// contents of another late port.
//
// Lists and tuples are built everywhere and for every purpose, so it would not do to ask whether
// any list has a late head. This is a flow analysis (0-CFA): each place in the program that builds
// a cell is one abstract value, each field of each rule holds the values that may arrive there, and
// two values that may meet send their ports to the fields of their rule. It over-approximates what
// the program's nets and right sides can do. The program's own agents are moreover taken to meet
// every rule that they have, so that a file of rules alone gets its warnings.
#include "lib/formats/inpla/late_integers.hpp"

#include <algorithm>
#include <array>
#include <deque>
#include <map>
#include <unordered_set>
#include <utility>

#include "lib/formats/inpla/agents.hpp"
#include "lib/formats/inpla/rule_table.hpp"

namespace joinable::inpla {
namespace {

using reducer::Item;

class FlowAnalysis {
 public:
  explicit FlowAnalysis(const Program& program) : program_(program), table_(program.agents, false) {
    for (const Statement& statement : program.statements) {
      if (const auto* rule = std::get_if<Definition>(&statement)) {
        table_.define(*rule);
      }
    }
    integer_ = new_value({integer_agent()});
  }

  std::vector<Diagnostic> run() {
    std::vector<const Definition*> rules;
    for (const Statement& statement : program_.statements) {
      if (const auto* rule = std::get_if<Definition>(&statement)) {
        if (table_.is_in_force(*rule)) {
          rules.push_back(rule);
          instance(*rule);
        }
      } else if (const auto* net = std::get_if<NetStatement>(&statement)) {
        add_net(*net);
      } else {
        forget(std::get<Command>(statement));
      }
    }
    while (!events_.empty()) {
      const auto [set, value] = events_.front();
      events_.pop_front();
      propagate(set, value);
    }
    return report(rules);
  }

 private:
  using Id = std::uint32_t;
  /// Past this, every cell is taken to meet every rule of its agent.
  static constexpr std::size_t max_work = 2'000'000;

  /// A cell built at one place, or one end of a wire.
  struct Abstract {
    std::optional<Symbol> agent;
    /// For a cell, the set for each port. For a wire end, the set of what is joined to it.
    std::vector<Id> sets;
    const Location* where = nullptr;
  };
  struct Set {
    std::vector<Id> values;
    std::vector<Id> flows_to;
    std::vector<Id> meets;
  };
  struct Instance {
    Choice choice;
    std::vector<Id> fields;
  };

  Id new_set() {
    sets_.emplace_back();
    return static_cast<Id>(sets_.size() - 1);
  }
  /// Gives a set that holds just the new value.
  Id new_value(Abstract value) {
    values_.push_back(std::move(value));
    const Id set = new_set();
    add(set, static_cast<Id>(values_.size() - 1));
    return set;
  }
  std::array<Id, 2> new_wire(const Location& where) {
    const std::array ends{new_set(), new_set()};
    meet(ends[0], ends[1]);
    return {new_value({std::nullopt, {ends[0]}, &where}),
            new_value({std::nullopt, {ends[1]}, &where})};
  }

  static std::uint64_t key(Id a, Id b) { return std::uint64_t{a} << 32 | b; }
  void add(Id set, Id value) {
    if (members_.insert(key(set, value)).second) {
      events_.emplace_back(set, value);
    }
  }
  void flow(Id from, Id to) {
    if (flows_.insert(key(from, to)).second) {
      sets_[from].flows_to.push_back(to);
      for (const Id value : sets_[from].values) {
        ++work_;
        add(to, value);
      }
    }
  }
  /// Records an equation. It is always made before any value has been propagated to one side.
  void meet(Id a, Id b) {
    sets_[a].meets.push_back(b);
    sets_[b].meets.push_back(a);
  }

  void propagate(Id set, Id value) {
    sets_[set].values.push_back(value);
    if (work_ >= max_work) {
      return;
    }
    for (const Id target : sets_[set].flows_to) {
      ++work_;
      add(target, value);
    }
    // Both lists may grow meanwhile; what is added to them is dealt with by events of its own.
    for (std::size_t i = 0; i < sets_[set].meets.size(); ++i) {
      const Id other = sets_[set].meets[i];
      for (std::size_t j = 0; j < sets_[other].values.size() && work_ < max_work; ++j) {
        ++work_;
        solve(value, sets_[other].values[j]);
      }
    }
  }

  void solve(Id a, Id b) {
    for (const auto& [one, other] : {std::pair(a, b), std::pair(b, a)}) {
      if (!values_[one].agent) {
        add(values_[one].sets[0], other);
        return;
      }
    }
    const Instance& rule = instance(*values_[a].agent, *values_[b].agent);
    if (rule.choice.origin == Choice::Origin::none) {
      merge(a, b);
      merge(b, a);
      return;
    }
    if (rule.choice.definition.first != values_[a].agent) {
      std::swap(a, b);
    }
    if (copies(rule.choice)) {
      copy(a, b);
      return;
    }
    enter(rule, a, b);
    if (values_[a].agent == values_[b].agent) {
      enter(rule, b, a);
    }
  }

  static bool copies(const Choice& choice) {
    return choice.origin == Choice::Origin::built_in && choice.definition.first == dup_agent() &&
           choice.definition.second != dup_agent();
  }

  /// The set of what a Dup or a Merger hands to its ports.
  Id output_of(Id cell) {
    const auto [entry, is_new] = outputs_.try_emplace(cell, 0);
    if (is_new) {
      entry->second = new_set();
      for (const Id port : values_[cell].sets) {
        meet(entry->second, port);
      }
    }
    return entry->second;
  }

  /// A copy has integers where the original has, so the two are one abstract value.
  void copy(Id dup, Id original) { add(output_of(dup), original); }

  /// The merged list has the elements of both lists.
  void merge(Id merger, Id lists) {
    if (values_[merger].agent == merger_agent() && values_[lists].agent == tuple_agent(2)) {
      for (const Id list : values_[lists].sets) {
        flow(list, output_of(merger));
      }
    }
  }

  void enter(const Instance& rule, Id first, Id second) {
    std::size_t field = 0;
    for (const Id cell : {first, second}) {
      for (const Id port : values_[cell].sets) {
        flow(port, rule.fields[field++]);
      }
    }
  }

  /// A wildcard is instantiated for an agent that no program has.
  const Instance& instance(const Definition& rule) {
    return instance(rule.first, rule.second.value_or(Symbol()));
  }

  const Instance& instance(Symbol a, Symbol b) {
    const auto [entry, is_new] = instances_.try_emplace(std::minmax(a, b));
    Instance& made = entry->second;
    if (is_new) {
      made.choice = table_.choose(a, b);
      if (made.choice.swapped && a != b) {
        made.choice = table_.choose(b, a);
      }
      inline_wires(made.choice);
      const Definition& definition = made.choice.definition;
      for (std::size_t field = 0; field < definition.field_names.size(); ++field) {
        made.fields.push_back(new_set());
      }
      for (const reducer::Case& option : definition.rule.cases) {
        if (option.body && !copies(made.choice)) {
          add_body(*option.body, made.fields, definition.where);
        }
      }
    }
    return made;
  }

  void add_net(const NetStatement& net) {
    std::vector<Id> fields;
    for (const std::string& name : net.globals) {
      if (auto open = open_names_.extract(name)) {
        fields.push_back(open.mapped());
      } else {
        const auto ends = new_wire(net.where);
        fields.push_back(ends[0]);
        open_names_.emplace(name, ends[1]);
      }
    }
    add_body(net.body, fields, net.where);
  }

  void forget(const Command& command) {
    if (command.action == Action::free_interface) {
      open_names_.clear();
    } else if (command.action == Action::free) {
      for (const std::string& name : command.names) {
        open_names_.erase(name);
      }
    }
  }

  void add_body(const reducer::Body& body, std::span<const Id> fields, const Location& where) {
    std::map<Id, Id> far_ends;
    std::vector<Id> terms;
    for (const Item& item : body.items) {
      switch (item.kind) {
        case Item::Kind::field:
          terms.push_back(fields[item.index]);
          break;
        case Item::Kind::wire:
          if (auto far = far_ends.extract(item.index)) {
            terms.push_back(far.mapped());
          } else {
            const auto ends = new_wire(where);
            terms.push_back(ends[0]);
            far_ends.emplace(item.index, ends[1]);
          }
          break;
        case Item::Kind::number:
          terms.push_back(new_set());
          flow(integer_, terms.back());
          break;
        case Item::Kind::cell: {
          const auto first = terms.end() - item.symbol.arity();
          const Id cell = new_value({item.symbol, {first, terms.end()}, &where});
          terms.erase(first, terms.end());
          terms.push_back(cell);
          break;
        }
        case Item::Kind::equation:
          meet(terms[0], terms[1]);
          terms.clear();
          break;
      }
    }
  }

  /// Where a name in `set` may have been made, or null.
  [[nodiscard]] const Location* find_name(Id set) const {
    for (const Id value : sets_[set].values) {
      if (!values_[value].agent) {
        return values_[value].where;
      }
    }
    return nullptr;
  }

  std::vector<Diagnostic> report(std::span<const Definition* const> rules) {
    std::map<std::pair<Symbol, std::size_t>, const Location*> late_ports;
    for (const Abstract& value : values_) {
      const bool is_shared = value.agent && (is_cons(*value.agent) || is_tuple(*value.agent));
      if (!value.agent || (is_shared && work_ < max_work)) {
        continue;
      }
      for (std::size_t port = 0; port < value.sets.size(); ++port) {
        if (const Location* name = find_name(value.sets[port])) {
          late_ports.try_emplace({*value.agent, port}, name);
        }
      }
    }
    std::vector<Diagnostic> warnings;
    for (const Definition* rule : rules) {
      const Instance& made = instance(*rule);
      for (const auto& [field, where] : rule->int_ports) {
        const std::size_t first_count = rule->first.arity();
        const auto late =
            late_ports.find(field < first_count ? std::pair(rule->first, std::size_t{field})
                                                : std::pair(*rule->second, field - first_count));
        const Location* name =
            late != late_ports.end() ? late->second : find_name(made.fields[field]);
        if (name != nullptr) {
          warnings.push_back(
              {Severity::warning, where,
               "the int port " + rule->field_names[field] +
                   " may be read before an integer is there: it can hold a name from " +
                   (name->line == 0 ? "a built-in rule" : refer(*name, where)) +
                   ", and Inpla then computes with garbage",
               "", "late-integer"});
        }
      }
    }
    return warnings;
  }

  const Program& program_;
  RuleTable table_;
  std::deque<Abstract> values_;
  std::deque<Set> sets_;
  std::unordered_set<std::uint64_t> members_;
  std::unordered_set<std::uint64_t> flows_;
  /// Values that have joined a set, and have not been passed on yet.
  std::deque<std::pair<Id, Id>> events_;
  std::map<std::pair<Symbol, Symbol>, Instance> instances_;
  std::map<Id, Id> outputs_;
  std::map<std::string, Id> open_names_;
  Id integer_ = 0;
  std::size_t work_ = 0;
};

}  // namespace

std::vector<Diagnostic> find_late_integers(const Program& program) {
  const bool has_int_ports =
      std::ranges::any_of(program.statements, [](const Statement& statement) {
        const auto* rule = std::get_if<Definition>(&statement);
        return rule != nullptr && !rule->int_ports.empty();
      });
  return has_int_ports ? FlowAnalysis(program).run() : std::vector<Diagnostic>();
}

}  // namespace joinable::inpla
