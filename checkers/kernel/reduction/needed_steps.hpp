// Decides whether some reduct of a net shows a goal at its free ports, without trying independent
// steps in every order. The rules must act locally.
//
// It follows the wires of the goal from the interface, and those of the net beside them. Each cell
// that it meets either stays to the end, and is then the goal's cell, or is consumed. For the
// second case it takes only the steps of a stubborn set (Valmari): the cell, and with each cell of
// the set all that an attempt to match a left side there looks at. While no cell of the set is
// consumed, all these attempts keep their outcome. So the first step to consume one is possible
// already, and can be moved to the front of any derivation. For interaction rules it is the needed
// step, at the end of the path of principal ports.
#pragma once

#include <optional>
#include <unordered_map>
#include <vector>

#include "checkers/kernel/in_place_net.hpp"

namespace joinable::kernel {

/// Each object makes one search. The system must outlive it.
class GoalSearch {
 public:
  using Id = InPlaceNet::Id;
  enum class End : std::uint8_t { found, exhausted, out_of_work };

  /// The nets have no variables and share an interface.
  GoalSearch(const System& system, const Context& start, const Context& goal, Deadline deadline);

  /// Compares the wires at `ports` in turn. These are ports of the goal, numbered as in
  /// `InPlaceNet`, each free, or on a cell that an earlier wire leads to, or on an anchor. Work
  /// counts attempts to match and wires compared.
  End run(std::span<const Id> ports, std::size_t most_work);

  /// Whether no usable rule makes the symbol and the start has it at most once. Then a cell of the
  /// goal that has it is an anchor: it can only be that cell of the start.
  [[nodiscard]] bool is_anchor(Symbol symbol) const;
  /// Whether, besides, the start does not have it.
  [[nodiscard]] bool never_occurs(Symbol symbol) const { return !origins_.contains(symbol); }

  /// After `found`: the steps, which name cells by serial number, and the net that they reach.
  [[nodiscard]] const Derivation& steps() const { return steps_; }
  [[nodiscard]] const InPlaceNet& net() const { return net_; }
  /// The most wires that agreed at one time.
  [[nodiscard]] std::size_t most_agreed() const { return most_agreed_; }

 private:
  static constexpr Id none = InPlaceNet::none;

  /// A cell that must be consumed, before that of the demand `after` can be.
  struct Demand {
    Id cell;
    Id after = none;
    Id depth = 0;
  };
  /// A state to come back to, and the step to take from there, if any.
  struct Alternative {
    InPlaceNet::Moment moment;
    std::size_t agreed = 0;
    std::size_t kept = 0;
    std::size_t steps = 0;
    std::size_t demands = 0;
    Id demand = none;
    std::optional<Step> step;
  };

  void remember(std::optional<Step> step);
  void resume(Alternative alternative);
  // These two return false where the branch fails.
  bool compare_wire(Id goal_port);
  bool serve_demand();
  [[nodiscard]] bool may_keep(Id goal_cell, Id cell) const;
  void keep(Id goal_cell, Id cell);
  void add_demand(Id cell);
  /// Adds the steps that consume `cell`, and makes the cells that it looks at stubborn.
  void try_rules(Id cell, std::vector<Step>& steps);
  bool lay(const Net& left, Id from, Id cell);
  Id make_stubborn(Id cell);
  [[nodiscard]] bool have_same_effect(const Step& a, const Step& b) const;
  void take(Step step);
  /// The net's port for one of the goal, or `none` if its cell has not been met.
  [[nodiscard]] Id image_of(Id goal_port) const;
  [[nodiscard]] bool stays(Id port) const {
    return net_.cell_of(port) == none || is_kept_[net_.cell_of(port)];
  }

  const System& system_;
  Deadline deadline_;
  InPlaceNet net_;
  InPlaceNet goal_;
  /// Each cell of a usable left side, as its rule and its position there.
  std::unordered_map<Symbol, std::vector<std::pair<Id, Id>>> left_cells_;
  /// For each symbol that may occur, the one cell that can have it, or `none` if there are more.
  std::unordered_map<Symbol, Id> origins_;

  /// The goal's cells that were met, in that order, and for each the cell of the net that stays.
  std::vector<Id> kept_;
  std::vector<Id> images_;
  std::vector<bool> is_kept_;
  std::vector<Demand> demands_;
  Id demand_ = none;
  std::vector<Id> stubborn_;
  std::vector<bool> is_stubborn_;
  /// The cells under the left side that is being laid, and those of its cells still to follow.
  std::vector<Id> match_;
  std::vector<Id> to_follow_;
  Derivation steps_;
  std::vector<Alternative> alternatives_;
  std::size_t agreed_ = 0;
  std::size_t most_agreed_ = 0;
  std::size_t work_ = 0;
};

}  // namespace joinable::kernel
