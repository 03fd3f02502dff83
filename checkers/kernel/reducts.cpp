#include "checkers/kernel/reducts.hpp"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>
#include <utility>

#include "lib/rewriting/binding.hpp"

namespace joinable::kernel {
namespace {

/// For each cell, whether wires connect it to the far end of one of the given ports.
std::vector<bool> cells_beyond(const Net& net, std::vector<Port> ports) {
  std::vector<bool> reached(net.cells().size());
  while (!ports.empty()) {
    const std::optional<Place> place = net.place(net.peer(ports.back()));
    ports.pop_back();
    if (place && !reached[place->cell]) {
      reached[place->cell] = true;
      std::ranges::copy(net.cells()[place->cell].ports, std::back_inserter(ports));
    }
  }
  return reached;
}

/// The interface and some whole components. Those with a free port must be among them.
Context only_cells(const Context& context, const std::vector<bool>& is_kept) {
  const Net& net = context.net();
  std::vector<Cell> cells;
  for (std::size_t cell = 0; cell < is_kept.size(); ++cell) {
    if (is_kept[cell]) {
      cells.push_back(net.cells()[cell]);
    }
  }
  std::vector<PortPair> wires = net.wiring().wires();
  std::erase_if(wires, [&](const PortPair& wire) {
    const std::optional<Place> place = net.place(wire.first);
    return place && !is_kept[place->cell];
  });
  return {Net(wires, std::move(cells)), context.interface()};
}

void add_symbols(const Sum& sum, std::vector<Symbol>& symbols) {
  for (const Context& summand : sum) {
    std::ranges::transform(summand.net().cells(), std::back_inserter(symbols), &Cell::symbol);
  }
}

/// The rules that may come to fire among these symbols. Adds all symbols that they make.
std::vector<bool> close_under_rules(const System& system, std::vector<Symbol>& symbols) {
  std::vector<bool> usable(system.rules.size());
  // For each rule, how many cells of its left side have a symbol that has not appeared so far.
  std::vector<std::size_t> missing;
  std::unordered_map<Symbol, std::vector<std::size_t>> waiting;
  const auto use_if_complete = [&](std::size_t rule) {
    if (missing[rule] == 0) {
      usable[rule] = true;
      for (const Branch& branch : system.rules[rule].branches()) {
        add_symbols(branch.right, symbols);
      }
    }
  };
  for (std::size_t rule = 0; rule < usable.size(); ++rule) {
    missing.push_back(system.rules[rule].left().net().cells().size());
    for (const Cell& cell : system.rules[rule].left().net().cells()) {
      waiting[cell.symbol].push_back(rule);
    }
    use_if_complete(rule);
  }
  // The list grows on the way.
  for (std::size_t next = 0; next < symbols.size();) {
    for (const std::size_t rule : std::exchange(waiting[symbols[next++]], {})) {
      --missing[rule];
      use_if_complete(rule);
    }
  }
  return usable;
}

bool is_local_rule(const Rule& rule) {
  const Net& left = rule.left().net();
  return !left.cells().empty() && left.loops().empty() && rule.bare_wires().empty() &&
         !rule.has_sums() &&
         std::ranges::count(cells_beyond(left, {left.peer(left.cells()[0].ports[0])}), false) == 0;
}

}  // namespace

std::vector<Step> possible_steps(const System& system, const Sum& sum, const Deadline& deadline,
                                 const Sum& origin) {
  const auto keeps_types = [&](const Context& host, const Step& step) {
    Sum nets = apply(system.rules[step.rule], step.branch, host, step.match).sum;
    nets.insert(nets.end(), origin.begin(), origin.end());
    return fits_types(system, host, step, nets);
  };
  std::vector<Step> steps;
  for (Step step; step.summand < sum.size(); ++step.summand) {
    const Context& host = sum[step.summand];
    for (step.rule = 0; step.rule < system.rules.size(); ++step.rule) {
      const Rule& rule = system.rules[step.rule];
      for_each_match(rule, host, [&](const Match& match) {
        deadline.enforce();
        step.match = match;
        const auto actual = [&](std::size_t i, std::size_t j) -> const Expr& {
          return host.net().cells()[match.cells[i]].parameters[j];
        };
        for (step.branch = 0; step.branch < rule.branches().size(); ++step.branch) {
          if (!bind_parameters(rule, step.branch, actual).condition.is_false() &&
              (match.splices.empty() || keeps_types(host, step))) {
            steps.push_back(step);
          }
        }
      });
    }
  }
  return steps;
}

void for_each_reduct(const System& system, const Sum& start, std::size_t most, bool drops_garbage,
                     const Deadline& deadline,
                     const std::function<void(const Sum&, const std::string&)>& visit,
                     const Sum& origin) {
  std::unordered_set<std::string> seen;
  std::vector<Sum> open;
  const auto arrive = [&](Sum sum) {
    if (drops_garbage) {
      sum = without_inert_garbage(system, sum);
    }
    if (const auto [entry, is_new] = seen.insert(fingerprint(sum, deadline)); is_new) {
      require(seen.size() <= std::max<std::size_t>(most, 1),
              "a net has more reducts than the evidence says");
      visit(sum, *entry);
      open.push_back(std::move(sum));
    }
  };
  arrive(start);
  while (!open.empty()) {
    const Sum sum = std::move(open.back());
    open.pop_back();
    for (const Step& step : possible_steps(system, sum, deadline, origin)) {
      arrive(run(system, sum, {step}, deadline));
    }
  }
}

Context visible_part(const Context& context) {
  return only_cells(context, cells_beyond(context.net(), context.interface()));
}

Sum visible_part(const Sum& sum) {
  Sum parts;
  for (const Context& summand : sum) {
    parts.push_back(visible_part(summand));
  }
  return parts;
}

std::vector<bool> usable_rules(const System& system, const Sum& start) {
  std::vector<Symbol> symbols;
  add_symbols(start, symbols);
  return close_under_rules(system, symbols);
}

bool acts_locally(const System& system, const Sum& start) {
  const std::vector<bool> usable = usable_rules(system, start);
  for (std::size_t rule = 0; rule < usable.size(); ++rule) {
    if (usable[rule] && !is_local_rule(system.rules[rule])) {
      return false;
    }
  }
  return true;
}

Sum without_inert_garbage(const System& system, const Sum& sum) {
  std::unordered_set<Symbol> acting;
  const std::vector<bool> usable = usable_rules(system, sum);
  for (std::size_t number = 0; number < usable.size(); ++number) {
    const Rule& rule = system.rules[number];
    if (!usable[number] || is_local_rule(rule)) {
      continue;
    }
    if (!rule.bare_wires().empty() || !rule.left().net().loops().empty()) {
      return sum;
    }
    for (const Cell& cell : rule.left().net().cells()) {
      acting.insert(cell.symbol);
    }
  }
  Sum result;
  bool has_shrunk = false;
  for (const Context& summand : sum) {
    const Net& net = summand.net();
    std::vector<bool> is_kept = cells_beyond(net, summand.interface());
    std::vector<bool> is_seen = is_kept;
    for (std::size_t root = 0; !acting.empty() && root < is_seen.size(); ++root) {
      if (is_seen[root]) {
        continue;
      }
      const std::vector<bool> component = cells_beyond(net, {net.peer(net.cells()[root].ports[0])});
      std::vector<Symbol> symbols;
      for (std::size_t cell = root; cell < component.size(); ++cell) {
        if (component[cell]) {
          is_seen[cell] = true;
          symbols.push_back(net.cells()[cell].symbol);
        }
      }
      close_under_rules(system, symbols);
      const bool acts = std::ranges::any_of(symbols, [&](Symbol s) { return acting.contains(s); });
      for (std::size_t cell = root; acts && cell < component.size(); ++cell) {
        is_kept[cell] = is_kept[cell] || component[cell];
      }
    }
    has_shrunk = has_shrunk || std::ranges::count(is_kept, false) > 0;
    result.push_back(only_cells(summand, is_kept));
  }
  // Fewer symbols may leave fewer rules usable. Going on makes the result independent of when each
  // piece of garbage was dropped.
  return has_shrunk && !acting.empty() ? without_inert_garbage(system, result) : result;
}

}  // namespace joinable::kernel
