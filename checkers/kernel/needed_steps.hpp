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
  /// `InPlaceNet`, each free or on a cell that an earlier wire leads to. Work counts attempts to
  /// match and wires compared.
  End run(std::span<const Id> ports, std::size_t most_work);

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
  void add_demand(Id cell);
  /// Adds the steps that consume `cell`, and the cells that the attempts look at.
  void try_rules(Id cell, std::vector<Step>& steps, std::vector<Id>& looked_at);
  bool lay(const Net& left, Id from, std::vector<Id>& cells, std::vector<Id>& looked_at) const;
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

  /// The goal's cells that were met, in that order, and for each the cell of the net that stays.
  std::vector<Id> kept_;
  std::vector<Id> images_;
  std::vector<bool> is_kept_;
  std::vector<Demand> demands_;
  Id demand_ = none;
  Derivation steps_;
  std::vector<Alternative> alternatives_;
  std::size_t agreed_ = 0;
  std::size_t most_agreed_ = 0;
  std::size_t work_ = 0;
};

}  // namespace joinable::kernel
