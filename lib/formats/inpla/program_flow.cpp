// A port that is built with a name in it gets one more wire, to a cell that marks names. Wires move
// with the contents of a port, so the mark goes wherever the name does.
#include "lib/formats/inpla/program_flow.hpp"

#include <algorithm>

#include "lib/formats/inpla/agents.hpp"

namespace joinable::inpla {

using flow::End;
using flow::Id;
using reducer::Body;
using reducer::Item;

/// Makes the right side of a production from lists of equations.
class ProgramFlow::Builder {
 public:
  /// A port, or one end of a name. Ends 2i and 2i + 1 belong together.
  struct Term {
    End port;
    Id name_end = flow::none;
  };

  explicit Builder(ProgramFlow& owner)
      : owner_(owner), production_(owner.productions_.emplace_back()) {}

  /// Gives a term for each field.
  std::vector<Term> add_left_side(Symbol first, Symbol second) {
    production_.labels = {owner_.label_of(first), owner_.label_of(second)};
    production_.left_count = 2;
    production_.left_wires = {{{0, 0}, {1, 0}}};
    std::vector<Term> fields;
    fields.reserve(first.arity() + second.arity());
    for (Id slot = 0; slot < first.arity() + second.arity(); ++slot) {
      fields.push_back(
          {slot < first.arity() ? End{0, slot + 1} : End{1, slot - first.arity() + 1}});
    }
    return fields;
  }
  void set_copies() { production_.copied = 1; }

  /// The next end of a name, from a table of the names that have had their first.
  Term name_end(std::map<Id, Id>& first_ends, Id name) {
    const auto [entry, is_new] = first_ends.try_emplace(name, attached_.size());
    attached_.resize(attached_.size() + (is_new ? 2 : 0));
    return {.name_end = entry->second + (is_new ? 0 : 1)};
  }

  /// A field that is not given leads nowhere. Names are marked if there is a place to blame.
  void add(const Body& body, std::span<const Term> fields, const Location* where) {
    std::map<Id, Id> first_ends;
    std::optional<End> mark;
    std::vector<Term> terms;
    const auto pop = [&] {
      const Term term = terms.back();
      terms.pop_back();
      return term;
    };
    for (const Item& item : body.items) {
      if (item.kind == Item::Kind::field) {
        terms.push_back(item.index < fields.size() ? fields[item.index] : Term());
      } else if (item.kind == Item::Kind::wire) {
        terms.push_back(name_end(first_ends, item.index));
      } else if (item.kind == Item::Kind::equation) {
        const Term right = pop();
        join(pop(), right);
      } else {
        const Symbol agent = item.kind == Item::Kind::cell ? item.symbol : integer_agent();
        const Id cell = add_cell(owner_.label_of(agent));
        for (Id slot = agent.arity(); slot > 0; --slot) {
          if (terms.back().name_end != flow::none && where != nullptr) {
            mark = mark ? *mark : add_mark(*where);
            production_.right_wires.emplace_back(End{cell, slot}, *mark);
          }
          join({{cell, slot}}, pop());
        }
        terms.push_back({{cell, 0}});
      }
    }
  }

  /// Follows the names from port to port.
  void finish() {
    for (Id end = 0; end < attached_.size(); ++end) {
      if (attached_[end].port.cell != flow::none) {
        Term far = attached_[end ^ 1];
        while (far.name_end != flow::none) {
          far = attached_[far.name_end ^ 1];
        }
        join(attached_[end], far);
      }
    }
    owner_.flow_.add_production(production_);
  }

 private:
  Id add_cell(Id label) {
    production_.labels.push_back(label);
    return static_cast<Id>(production_.labels.size() - 1);
  }
  End add_mark(const Location& where) {
    owner_.meanings_.emplace_back(where);
    return {add_cell(owner_.flow_.add_label({1})), 0};
  }
  void join(Term a, Term b) {
    if (a.name_end != flow::none) {
      attached_[a.name_end] = b;
    }
    if (b.name_end != flow::none) {
      attached_[b.name_end] = a;
    }
    if (a.port.cell != flow::none && b.port.cell != flow::none) {
      production_.right_wires.emplace_back(a.port, b.port);
    }
  }

  ProgramFlow& owner_;
  flow::Production& production_;
  /// What stands at each end of a name.
  std::vector<Term> attached_;
};

namespace {

/// Inpla's Merger starts one cell on each list, and both write to its result.
std::optional<Definition> merger_rule(Symbol first, Symbol second) {
  Definition rule{first, second};
  Body& body = rule.rule.cases.emplace_back().body.emplace();
  if (first == merger_agent() && second == tuple_agent(2)) {
    body.field(0).cell(merging_agent()).field(1).equation();
    body.field(0).cell(merging_agent()).field(2).equation();
  } else if (first == merging_agent() && is_cons(second)) {
    body.field(0).field(1).wire(0).cell(second).equation();
    body.wire(0).cell(first).field(2).equation();
  } else if (first == merging_agent() && is_nil(second)) {
    body.field(0).cell(second).equation();
  } else {
    return std::nullopt;
  }
  return rule;
}

}  // namespace

ProgramFlow::ProgramFlow(const RuleTable& table, std::size_t time, flow::Precision precision)
    : table_(table),
      time_(time),
      precision_(precision),
      flow_({.meet = std::bind_front(&ProgramFlow::meet, this)}) {}

Id ProgramFlow::label_of(Symbol agent) {
  const auto [entry, is_new] = labels_.try_emplace(agent);
  if (is_new) {
    entry->second = flow_.add_label({agent.arity() + 1, precision_});
    meanings_.emplace_back(agent);
  }
  return entry->second;
}

void ProgramFlow::add_nets(std::span<const PlacedNet> nets) {
  Builder builder(*this);
  std::map<Id, Id> first_ends;
  for (const PlacedNet& net : nets) {
    std::vector<Builder::Term> fields;
    fields.reserve(net.names.size());
    for (const Id name : net.names) {
      fields.push_back(builder.name_end(first_ends, name));
    }
    builder.add(net.statement->body, fields, &net.statement->where);
  }
  builder.finish();
}

Choice ProgramFlow::choose(Symbol a, Symbol b) const {
  Choice choice =
      a == merging_agent() || b == merging_agent() ? Choice() : table_.choose(a, b, time_);
  if (choice.swapped && a != b) {
    choice = table_.choose(b, a, time_);
  }
  for (const auto& [first, second] : {std::pair(a, b), std::pair(b, a)}) {
    if (auto rule = merger_rule(first, second); rule && choice.origin == Choice::Origin::none) {
      choice = {Choice::Origin::built_in, std::move(*rule)};
    }
  }
  inline_wires(choice);
  return choice;
}

void ProgramFlow::add_right_sides(const Definition& rule) {
  // A wildcard is taken for an agent that no program has.
  add_cases(choose(rule.first, rule.second.value_or(Symbol())).definition, false, false);
}

void ProgramFlow::meet(Id a, Id b) {
  const auto* one = std::get_if<Symbol>(&meanings_[flow_.colours()[a].label]);
  const auto* other = std::get_if<Symbol>(&meanings_[flow_.colours()[b].label]);
  if (one != nullptr && other != nullptr && pairs_.insert(std::minmax(*one, *other)).second) {
    const Choice choice = choose(*one, *other);
    add_cases(choice.definition, true,
              choice.origin == Choice::Origin::built_in && choice.definition.first == dup_agent() &&
                  choice.definition.second != dup_agent());
  }
}

/// A copy has integers where its original has, and gets the same colour, so it marks no names.
void ProgramFlow::add_cases(const Definition& rule, bool has_left_side, bool copies) {
  for (const reducer::Case& option : rule.rule.cases) {
    if (option.body) {
      Builder builder(*this);
      std::vector<Builder::Term> fields;
      if (has_left_side) {
        fields = builder.add_left_side(rule.first, *rule.second);
      }
      if (copies) {
        builder.set_copies();
      }
      builder.add(*option.body, fields, copies ? nullptr : &rule.where);
      builder.finish();
    }
  }
}

bool ProgramFlow::run(std::uint64_t& work_left) {
  const bool is_closed = flow_.run(work_left, {});
  work_left -= std::min(work_left, flow_.work());
  return is_closed;
}

ProgramFlow::NonIntegers ProgramFlow::non_integers(const Definition& rule, const IntPort& port,
                                                   bool must_meet) const {
  const bool is_of_first = port.field < rule.first.arity();
  const auto label = labels_.find(is_of_first ? rule.first : *rule.second);
  const std::optional<Symbol> partner = is_of_first ? rule.second : rule.first;
  const Id slot = port.field + 1 - (is_of_first ? 0 : rule.first.arity());
  // What has its principal port at the far end of a wire.
  const auto facing = [&](const flow::WireFlow::Link& link) {
    const flow::WireFlow::Colour& colour = flow_.colours()[flow_.colour_of(link.port)];
    return colour.first_port == link.port ? &meanings_[colour.label] : nullptr;
  };
  const auto is_partner = [&](const flow::WireFlow::Link& link) {
    const Symbol* agent = std::get_if<Symbol>(facing(link));
    return agent != nullptr && *agent == partner.value_or(*agent);
  };
  NonIntegers found;
  if (label == labels_.end()) {
    return found;
  }
  for (const Id colour : flow_.colours_of(label->second)) {
    if (must_meet && std::ranges::none_of(flow_.links(flow_.port(colour, 0)), is_partner)) {
      continue;
    }
    for (const flow::WireFlow::Link& link : flow_.links(flow_.port(colour, slot))) {
      if (const auto* place = std::get_if<Location>(facing(link));
          place != nullptr && !found.name) {
        found.name = *place;
      }
      if (const auto* agent = std::get_if<Symbol>(facing(link));
          agent != nullptr && *agent != integer_agent()) {
        found.agent = *agent;
      }
    }
  }
  return found;
}

}  // namespace joinable::inpla
