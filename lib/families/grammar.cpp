#include "lib/families/grammar.hpp"

#include <algorithm>
#include <iterator>
#include <map>
#include <optional>
#include <tuple>
#include <utility>

namespace joinable::families {
namespace {

/// The size of what cannot be made.
constexpr std::uint64_t beyond_reach = Grammar::max_size + 1;

/// Finds the values for the `_` of a cell, once for all cells that are written alike.
class OpenCellMaker {
 public:
  OpenCellMaker(const System& system, const Grammar::RangeSolver& solve)
      : system_(system), solve_(solve) {}

  OpenCell operator()(const Cell& cell) {
    OpenCell open;
    std::vector<Expr> parameters;
    for (const Expr& parameter : cell.parameters) {
      parameters.push_back(parameter.is_constant()
                               ? parameter
                               : Expr::variable(static_cast<std::uint32_t>(open.variables.size())));
      if (!parameter.is_constant()) {
        open.variables.push_back(parameter.index());
      }
    }
    open.range = in_range(system_, cell.symbol, parameters);
    const std::size_t count = open.variables.size();
    auto& tuples = known_[{cell.symbol, count, print(open.range)}];
    if (!tuples) {
      if (!points_) {
        points_.emplace(system_);
      }
      std::vector<Tuple> found = tuples_within(open.range, count, points_->preferred(cell.symbol));
      tuples = std::make_shared<const std::vector<Tuple>>(
          found.empty() && solve_ ? solve_(open.range, count) : std::move(found));
    }
    open.tuples = tuples;
    return open;
  }

 private:
  const System& system_;
  const Grammar::RangeSolver& solve_;
  std::optional<TurningPoints> points_;
  std::map<std::tuple<Symbol, std::size_t, std::string>, std::shared_ptr<const std::vector<Tuple>>>
      known_;
};

Production prepare_alternative(const Document& document, const Family& family,
                               const Alternative& alternative, OpenCellMaker& open_cell) {
  Production production{.graph = to_graph(alternative.net),
                        .nonterminals = alternative.nonterminals};
  const std::vector<Cell>& cells = alternative.net.net().cells();
  bool fits = production.graph.free_count() == family.ports.size();
  auto next = alternative.nonterminals.begin();
  for (Index cell = 0; cell < cells.size(); ++cell) {
    if (next != alternative.nonterminals.end() && next->cell == cell) {
      fits = fits && next->family < document.families.size() &&
             cells[cell].ports.size() == document.families[next->family].ports.size();
      ++next;
      continue;
    }
    production.terminals.push_back(cell);
    if (!std::ranges::all_of(cells[cell].parameters, &Expr::is_constant)) {
      production.open_cells.push_back(open_cell(cells[cell]));
      production.variable_count = std::max(
          production.variable_count, std::ranges::max(production.open_cells.back().variables) + 1);
    }
  }
  if (!fits || next != alternative.nonterminals.end()) {
    throw Error("an alternative of the family " + family.name + " does not fit its ports");
  }
  production.size = production.terminals.size();
  return production;
}

/// The size of a member that starts with `production`, given the size for each nonterminal's
/// family.
template <class SizeOf>
std::uint64_t size_with(const Production& production, std::uint64_t own, const SizeOf& size_of) {
  for (const Nonterminal& nonterminal : production.nonterminals) {
    own += size_of(nonterminal.family);
  }
  return std::min(own, beyond_reach);
}

}  // namespace

std::size_t family_named(Document& document, const std::string& name) {
  std::vector<Family>& known = document.families;
  const auto position =
      static_cast<std::size_t>(std::ranges::find(known, name, &Family::name) - known.begin());
  if (position < known.size()) {
    return position;
  }
  const auto net = std::ranges::find(document.nets, name, &NetDefinition::name);
  if (net == document.nets.end()) {
    std::string names;
    for (const Family& family : known) {
      names += (names.empty() ? "; there is `" : "`, `") + family.name;
    }
    throw InputError(
        {document.sources.empty() ? "" : document.sources.front().path},
        "no family or net is called `" + name + "`" + names + (known.empty() ? "" : "`"));
  }
  if (net->value.summands.size() != 1) {
    throw InputError(net->where, "`" + name + "` is a sum, and a member of a family is one net");
  }
  known.push_back({name, net->where, net->value.names, {{net->value.summands[0], {}, net->where}}});
  return position;
}

Grammar::Grammar(const Document& document, std::size_t family, const RangeSolver& solve)
    : root_(family),
      ignore_loops_(document.system.ignore_loops),
      families_(document.families.size()) {
  if (family >= families_.size()) {
    throw Error("the document has no such family");
  }
  collect(document, solve);
  find_least_sizes();
  is_bounded_ = find_bound();
  charge_unit_cycles();
  if (has_unit_cycles_) {
    find_least_sizes();
  }
}

void Grammar::collect(const Document& document, const RangeSolver& solve) {
  OpenCellMaker open_cell(document.system, solve);
  std::vector<bool> is_used(families_.size());
  is_used[root_] = true;
  used_ = {root_};
  for (std::size_t next = 0; next < used_.size(); ++next) {
    const Family& family = document.families[used_[next]];
    for (const Alternative& alternative : family.alternatives) {
      families_[used_[next]].productions.push_back(
          prepare_alternative(document, family, alternative, open_cell));
      for (const Nonterminal& nonterminal : alternative.nonterminals) {
        if (!is_used[nonterminal.family]) {
          is_used[nonterminal.family] = true;
          used_.push_back(nonterminal.family);
        }
      }
    }
  }
  std::ranges::reverse(used_);
}

void Grammar::find_least_sizes() {
  const auto least_with = [&](const Production& production) {
    const bool has_values = std::ranges::none_of(
        production.open_cells, [](const OpenCell& cell) { return cell.tuples->empty(); });
    return size_with(production, has_values ? production.size : beyond_reach,
                     [&](std::size_t family) { return least_size(family); });
  };
  for (const std::size_t family : used_) {
    families_[family].least_size = beyond_reach;
    families_[family].usable.clear();
  }
  for (bool changed = true; changed;) {
    changed = false;
    for (const std::size_t family : used_) {
      for (const Production& production : productions(family)) {
        if (const std::uint64_t size = least_with(production); size < least_size(family)) {
          families_[family].least_size = size;
          changed = true;
        }
      }
    }
  }
  for (const std::size_t position : used_) {
    Prepared& family = families_[position];
    for (std::uint32_t i = 0; i < family.productions.size(); ++i) {
      if (const std::uint64_t size = least_with(family.productions[i]); size < beyond_reach) {
        family.productions[i].excess = size - family.least_size;
        family.usable.push_back(i);
      }
    }
    std::ranges::stable_sort(family.usable, {},
                             [&](std::uint32_t i) { return family.productions[i].excess; });
  }
}

/// If sizes are bounded, a largest member needs no family twice on a path of its derivation. So the
/// greatest sizes stop growing after as many rounds as there are families.
bool Grammar::find_bound() const {
  std::vector<std::uint64_t> greatest(families_.size());
  for (std::size_t round = 0; round <= used_.size(); ++round) {
    bool changed = false;
    for (const std::size_t family : used_) {
      for (const std::uint32_t alternative : usable(family)) {
        const Production& production = productions(family)[alternative];
        const std::uint64_t size = size_with(production, production.terminals.size(),
                                             [&](std::size_t used) { return greatest[used]; });
        changed = changed || size > greatest[family];
        greatest[family] = std::max(greatest[family], size);
      }
    }
    if (!changed) {
      return greatest[root_] < beyond_reach;
    }
  }
  return false;
}

void Grammar::charge_unit_cycles() {
  // The families whose members a production can pass on without adding a cell.
  const auto passed_on = [&](const Production& production) {
    const std::uint64_t least = size_with(production, production.terminals.size(),
                                          [&](std::size_t family) { return least_size(family); });
    std::vector<std::size_t> found;
    for (const Nonterminal& nonterminal : production.nonterminals) {
      if (least < beyond_reach && least == least_size(nonterminal.family)) {
        found.push_back(nonterminal.family);
      }
    }
    return found;
  };
  for (const std::size_t family : used_) {
    for (Production& production : families_[family].productions) {
      std::set<std::size_t> reached;
      for (std::vector<std::size_t> pending = passed_on(production); !pending.empty();) {
        const std::size_t next = pending.back();
        pending.pop_back();
        if (reached.insert(next).second) {
          for (const Production& further : productions(next)) {
            std::ranges::copy(passed_on(further), std::back_inserter(pending));
          }
        }
      }
      if (reached.contains(family)) {
        production.size = 1;
        has_unit_cycles_ = true;
      }
    }
  }
}

std::vector<const Production*> Grammar::nodes(std::size_t family, const Member& member) const {
  std::vector<const Production*> found;
  found.reserve(member.alternatives.size());
  std::vector<std::size_t> pending{family};
  for (const std::uint32_t alternative : member.alternatives) {
    const Production& production = productions(pending.back())[alternative];
    pending.pop_back();
    for (std::size_t i = production.nonterminals.size(); i > 0; --i) {
      pending.push_back(production.nonterminals[i - 1].family);
    }
    found.push_back(&production);
  }
  return found;
}

Graph Grammar::build(std::size_t family, const Member& member, bool with_variables) const {
  // A port of a node's alternative. It becomes a port of the net, or else the wire goes on across
  // the seam between a nonterminal and the interface of the node that replaces it.
  struct End {
    Index peer = no_index;
    Index image = no_index;
    Index across = no_index;
  };
  const std::vector<const Production*> tree = nodes(family, member);
  std::size_t cell_count = 0;
  std::size_t end_count = 0;
  for (const Production* node : tree) {
    cell_count += node->terminals.size();
    end_count += node->graph.port_count();
  }
  Graph net(tree.front()->graph.free_count());
  net.reserve(cell_count, end_count);
  std::vector<End> ends(end_count);
  std::vector<Index> open_seams;
  std::vector<Expr> parameters;
  Index base = 0;
  Index loops = 0;
  Index first_value = 0;
  for (const Production* node : tree) {
    const Graph& part = node->graph;
    for (Index port = 0; port < part.port_count(); ++port) {
      ends[base + port].peer = base + part.peer(port);
    }
    for (Index port = 0; port < part.free_count(); ++port) {
      if (open_seams.empty()) {
        ends[port].image = port;
      } else {
        ends[base + port].across = open_seams.back() + port;
        ends[open_seams.back() + port].across = base + port;
      }
    }
    if (!open_seams.empty()) {
      open_seams.pop_back();
    }
    for (const Index cell : node->terminals) {
      parameters.clear();
      for (const Expr& parameter : part.parameters(cell)) {
        const Index value = parameter.is_constant() ? no_index : first_value + parameter.index();
        parameters.push_back(value == no_index ? parameter
                             : with_variables  ? Expr::variable(value)
                                               : Expr::constant(member.values[value]));
      }
      const Index image = net.add_cell(part.symbol(cell), parameters);
      for (Index slot = 0; slot < part.slots(cell); ++slot) {
        ends[base + part.port(cell, slot)].image = net.port(image, slot);
      }
    }
    for (std::size_t i = node->nonterminals.size(); i > 0; --i) {
      open_seams.push_back(base + part.port(node->nonterminals[i - 1].cell, 0));
    }
    base += part.port_count();
    loops += part.loops();
    first_value += node->variable_count;
  }

  // Follows a wire across seams, and closes each so that it is crossed once.
  const auto follow = [&](Index end) {
    while (ends[end].across != no_index) {
      const Index other = std::exchange(ends[end].across, no_index);
      ends[other].across = no_index;
      end = ends[other].peer;
    }
    return end;
  };
  for (const End& end : ends) {
    if (end.image != no_index && net.peer(end.image) == no_index) {
      net.connect(end.image, ends[follow(end.peer)].image);
    }
  }
  for (Index end = 0; end < ends.size(); ++end) {
    if (ends[end].across != no_index) {
      follow(end);
      ++loops;
    }
  }
  net.set_loops(ignore_loops_ ? 0 : loops);
  return net;
}

}  // namespace joinable::families
