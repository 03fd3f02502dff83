#include "checkers/kernel/reduction/needed_steps.hpp"

#include <algorithm>

#include "checkers/kernel/reducts.hpp"

namespace joinable::kernel {

GoalSearch::GoalSearch(const System& system, const Context& start, const Context& goal,
                       Deadline deadline)
    : system_(system),
      deadline_(std::move(deadline)),
      net_(start),
      goal_(goal),
      images_(goal_.cells_made(), none),
      is_kept_(net_.cells_made()),
      is_stubborn_(net_.cells_made()) {
  require(acts_locally(system, {start}), "some rule does not act locally");
  require(start.interface().size() == goal.interface().size(), "the nets differ in their ports");
  for (Id cell = 0; cell < net_.cells_made(); ++cell) {
    if (const auto [entry, is_new] = origins_.emplace(net_.symbol(cell), cell); !is_new) {
      entry->second = none;
    }
  }
  const std::vector<bool> usable = usable_rules(system, {start});
  for (Id rule = 0; rule < usable.size(); ++rule) {
    if (!usable[rule]) {
      continue;
    }
    for (Id place = 0; const Cell& cell : system.rules[rule].left().net().cells()) {
      left_cells_[cell.symbol].emplace_back(rule, place++);
    }
    for (const Branch& branch : system.rules[rule].branches()) {
      for (const Cell& cell : branch.right[0].net().cells()) {
        origins_[cell.symbol] = none;
      }
    }
  }
}

bool GoalSearch::is_anchor(Symbol symbol) const {
  return never_occurs(symbol) || origins_.at(symbol) != none;
}

GoalSearch::End GoalSearch::run(std::span<const Id> ports, std::size_t most_work) {
  // About 1 GiB.
  constexpr std::size_t most_stored = 4'000'000;
  for (std::size_t turn = 0; agreed_ < ports.size(); ++turn) {
    if (++work_ > most_work || steps_.size() + alternatives_.size() > most_stored) {
      return End::out_of_work;
    }
    if (turn % 64 == 0) {
      deadline_.enforce();
    }
    if (demand_ != none && !net_.is_alive(demands_[demand_].cell)) {
      demand_ = demands_[demand_].after;
    } else if (!(demand_ == none ? compare_wire(ports[agreed_]) : serve_demand())) {
      if (alternatives_.empty()) {
        return End::exhausted;
      }
      Alternative last = std::move(alternatives_.back());
      alternatives_.pop_back();
      resume(std::move(last));
    }
    most_agreed_ = std::max(most_agreed_, agreed_);
  }
  return End::found;
}

void GoalSearch::remember(std::optional<Step> step) {
  alternatives_.push_back({net_.now(), agreed_, kept_.size(), steps_.size(), demands_.size(),
                           demand_, std::move(step)});
}

void GoalSearch::resume(Alternative alternative) {
  for (; kept_.size() > alternative.kept; kept_.pop_back()) {
    is_kept_[std::exchange(images_[kept_.back()], none)] = false;
  }
  net_.undo_since(alternative.moment);
  steps_.resize(alternative.steps);
  demands_.resize(alternative.demands);
  agreed_ = alternative.agreed;
  demand_ = alternative.demand;
  if (alternative.step) {
    take(std::move(*alternative.step));
  }
}

GoalSearch::Id GoalSearch::image_of(Id goal_port) const {
  const Id cell = goal_.cell_of(goal_port);
  if (cell == none) {
    return goal_port;
  }
  return images_[cell] == none ? none : net_.port(images_[cell], goal_.slot_of(goal_port));
}

bool GoalSearch::compare_wire(Id goal_port) {
  require(goal_port < goal_.ports_made(), "the evidence names a port that the goal lacks");
  if (image_of(goal_port) == none) {
    const Id anchor = goal_.cell_of(goal_port);
    const Symbol symbol = goal_.symbol(anchor);
    require(is_anchor(symbol), "a wire of the goal is compared before its cell is met");
    if (never_occurs(symbol) || !may_keep(anchor, origins_.at(symbol))) {
      return false;
    }
    keep(anchor, origins_.at(symbol));
  }
  const Id wanted = goal_.peer(goal_port);
  const Id actual = net_.peer(image_of(goal_port));
  if (stays(actual)) {
    agreed_ += actual == image_of(wanted) ? 1 : 0;
    return actual == image_of(wanted);
  }
  const Id cell = net_.cell_of(actual);
  const Id goal_cell = goal_.cell_of(wanted);
  add_demand(cell);
  if (image_of(wanted) == none && net_.slot_of(actual) == goal_.slot_of(wanted) &&
      may_keep(goal_cell, cell)) {
    remember(std::nullopt);
    demand_ = none;
    keep(goal_cell, cell);
  }
  return true;
}

bool GoalSearch::may_keep(Id goal_cell, Id cell) const {
  return net_.is_alive(cell) && !is_kept_[cell] && net_.symbol(cell) == goal_.symbol(goal_cell) &&
         net_.parameters(cell) == goal_.parameters(goal_cell);
}

void GoalSearch::keep(Id goal_cell, Id cell) {
  kept_.push_back(goal_cell);
  images_[goal_cell] = cell;
  is_kept_[cell] = true;
}

void GoalSearch::add_demand(Id cell) {
  demands_.push_back({cell, demand_, demand_ == none ? 0 : demands_[demand_].depth + 1});
  demand_ = static_cast<Id>(demands_.size() - 1);
}

bool GoalSearch::serve_demand() {
  std::vector<Step> steps;
  for (; !stubborn_.empty(); stubborn_.pop_back()) {
    is_stubborn_[stubborn_.back()] = false;
  }
  make_stubborn(demands_[demand_].cell);
  for (std::size_t next = 0; next < stubborn_.size(); ++next) {
    try_rules(stubborn_[next], steps);
    if (next == 0 && steps.empty() && stubborn_.size() == 2) {
      // The cell waits for one other, so that must go first. More demands than cells are a circle.
      add_demand(stubborn_[1]);
      return demands_[demand_].depth <= net_.cells_made();
    }
  }
  if (steps.empty()) {
    return false;
  }
  for (std::size_t other = steps.size(); --other > 0;) {
    remember(std::move(steps[other]));
  }
  take(std::move(steps[0]));
  return true;
}

GoalSearch::Id GoalSearch::make_stubborn(Id cell) {
  if (!is_stubborn_[cell]) {
    is_stubborn_[cell] = true;
    stubborn_.push_back(cell);
  }
  return cell;
}

void GoalSearch::try_rules(Id cell, std::vector<Step>& steps) {
  for (const auto& [number, from] : left_cells_[net_.symbol(cell)]) {
    ++work_;
    const Rule& rule = system_.rules[number];
    if (!lay(rule.left().net(), from, cell) || !net_.has_match(rule, match_)) {
      continue;
    }
    for (Step step{number, 0, 0, {match_}}; step.branch < rule.branches().size(); ++step.branch) {
      const auto is_alike = [&](const Step& other) { return have_same_effect(step, other); };
      if (!net_.bind(rule, step.branch, match_).condition.is_false() &&
          std::ranges::none_of(steps, is_alike)) {
        steps.push_back(step);
      }
    }
  }
}

bool GoalSearch::lay(const Net& left, Id from, Id cell) {
  match_.assign(left.cells().size(), none);
  match_[from] = cell;
  for (to_follow_.assign(1, from); !to_follow_.empty();) {
    const Id at = to_follow_.back();
    to_follow_.pop_back();
    for (Id slot = 0; slot < left.cells()[at].ports.size(); ++slot) {
      const std::optional<Place> next = left.place(left.peer(left.cells()[at].ports[slot]));
      if (!next) {
        continue;
      }
      const Id actual = net_.peer(net_.port(match_[at], slot));
      if (stays(actual)) {
        return false;
      }
      const Id found = make_stubborn(net_.cell_of(actual));
      if (net_.symbol(found) != left.cells()[next->cell].symbol ||
          net_.slot_of(actual) != next->slot) {
        return false;
      }
      if (match_[next->cell] == none) {
        match_[next->cell] = found;
        to_follow_.push_back(next->cell);
      }
    }
  }
  return true;
}

// A symmetric rule matches the same cells in two ways. The steps are compared on those cells alone,
// with a free port for each wire to the outside.
bool GoalSearch::have_same_effect(const Step& a, const Step& b) const {
  const std::vector<Id>& cells = a.match.cells;
  if (a == b || !std::ranges::is_permutation(cells, b.match.cells)) {
    return a == b;
  }
  std::vector<Cell> copies;
  std::vector<PortPair> wires;
  Interface interface;
  for (const Id cell : cells) {
    Cell& copy = copies.emplace_back(Cell{net_.symbol(cell), {}, net_.parameters(cell)});
    for (Id slot = 0; slot <= copy.symbol.arity(); ++slot) {
      const Id end = net_.port(cell, slot);
      copy.ports.push_back(end);
      if (std::ranges::find(cells, net_.cell_of(net_.peer(end))) == cells.end()) {
        interface.push_back(wires.emplace_back(end, net_.peer(end)).second);
      } else if (end < net_.peer(end)) {
        wires.emplace_back(end, net_.peer(end));
      }
    }
  }
  const Context host(Net(wires, std::move(copies)), std::move(interface));
  const auto effect = [&](Step step) {
    for (Id& cell : step.match.cells) {
      cell = static_cast<Id>(std::ranges::find(cells, cell) - cells.begin());
    }
    return fingerprint(kernel::run(system_, {host}, {step}, deadline_));
  };
  return effect(a) == effect(b);
}

void GoalSearch::take(Step step) {
  const Rule& rule = system_.rules[step.rule];
  net_.replace(rule, step.match.cells, rule.branches()[step.branch].right[0],
               net_.bind(rule, step.branch, step.match.cells).values);
  is_kept_.resize(net_.cells_made());
  is_stubborn_.resize(std::max<std::size_t>(is_stubborn_.size(), net_.cells_made()));
  steps_.push_back(std::move(step));
}

}  // namespace joinable::kernel
