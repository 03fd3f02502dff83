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

bool is_local_rule(const Rule& rule) {
  const Net& left = rule.left().net();
  return !left.cells().empty() && left.loops().empty() && rule.bare_wires().empty() &&
         !rule.has_sums() &&
         std::ranges::count(cells_beyond(left, {left.peer(left.cells()[0].ports[0])}), false) == 0;
}

}  // namespace

std::vector<Step> possible_steps(const System& system, const Sum& sum, const Deadline& deadline) {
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
              (match.splices.empty() ||
               fits_types(system, host, step, apply(rule, step.branch, host, match).sum))) {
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
                     const std::function<void(const Sum&, const std::string&)>& visit) {
  std::unordered_set<std::string> seen;
  std::vector<Sum> open;
  const auto arrive = [&](Sum sum) {
    if (drops_garbage) {
      sum = visible_part(sum);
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
    for (const Step& step : possible_steps(system, sum, deadline)) {
      arrive(run(system, sum, {step}, deadline));
    }
  }
}

Context visible_part(const Context& context) {
  const Net& net = context.net();
  const std::vector<bool> is_visible = cells_beyond(net, context.interface());
  std::vector<Cell> cells;
  for (std::size_t cell = 0; cell < is_visible.size(); ++cell) {
    if (is_visible[cell]) {
      cells.push_back(net.cells()[cell]);
    }
  }
  std::vector<PortPair> wires = net.wiring().wires();
  std::erase_if(wires, [&](const PortPair& wire) {
    const std::optional<Place> place = net.place(wire.first);
    return place && !is_visible[place->cell];
  });
  return {Net(wires, std::move(cells)), context.interface()};
}

Sum visible_part(const Sum& sum) {
  Sum parts;
  for (const Context& summand : sum) {
    parts.push_back(visible_part(summand));
  }
  return parts;
}

std::vector<bool> usable_rules(const System& system, const Sum& start) {
  std::vector<bool> usable(system.rules.size());
  // For each rule, how many cells of its left side have a symbol that has not appeared so far.
  std::vector<std::size_t> missing;
  std::unordered_map<Symbol, std::vector<std::size_t>> waiting;
  std::vector<const Sum*> appearing{&start};
  const auto use_if_complete = [&](std::size_t rule) {
    if (missing[rule] == 0) {
      usable[rule] = true;
      for (const Branch& branch : system.rules[rule].branches()) {
        appearing.push_back(&branch.right);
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
  for (std::size_t next = 0; next < appearing.size(); ++next) {
    for (const Context& summand : *appearing[next]) {
      for (const Cell& cell : summand.net().cells()) {
        for (const std::size_t rule : std::exchange(waiting[cell.symbol], {})) {
          --missing[rule];
          use_if_complete(rule);
        }
      }
    }
  }
  return usable;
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

}  // namespace joinable::kernel
