// A flow analysis for nets: colours the cells that productions build, and finds the least set of
// wires between coloured ports that holds the start and is closed under the productions.
#pragma once

#include <algorithm>
#include <deque>
#include <functional>
#include <set>
#include <unordered_map>
#include <unordered_set>

#include "lib/base/deadline.hpp"
#include "lib/flow/origins.hpp"

namespace joinable::flow {

class WireFlow {
 public:
  struct Colour {
    Id label;
    Id origin;
    /// What the client knows of the parameters. 0 is nothing.
    Id fact;
    Id first_port;
  };
  /// A production with a colour for each of its cells.
  struct Step {
    Id production;
    std::vector<Id> colours;
  };
  /// A wire, seen from one end.
  struct Link {
    Id port;
    /// The step that first made it.
    Id step;
    /// What this end was wired to before that step, or `none` if the step built it.
    Id before;
  };
  struct Hooks {
    /// Told of each two colours that meet at slot 0, before productions are matched there. It may
    /// add labels, and productions whose only left wire joins the first such pair of two labels.
    std::function<void(Id, Id)> meet;
    /// The facts of a production's right cells from those of its left cells, or null if it cannot
    /// apply. Without this hook it always applies, and all facts are 0.
    std::function<const std::vector<Id>*(Id, const std::vector<Id>&)> facts;
    /// A quick test that spares `facts` the hopeless cases: whether a left cell of a production, by
    /// its position, may have a fact.
    std::function<bool(Id, Id, Id)> admits;
  };
  /// The port of no colour, which is wired to every port once a production mentions any port.
  static constexpr Id any_port = 0;

  explicit WireFlow(Hooks hooks) : hooks_(std::move(hooks)), ports_(1) {}

  Id add_label(Label label);
  /// The production must outlive the analysis.
  Id add_production(const Production& production);
  /// Goes on until the set is closed, and then returns true, or until `work()` reaches the limit.
  /// It may be called once.
  bool run(std::uint64_t max_work, const Deadline& deadline);
  /// Lowers the limit of the run that is under way.
  void stop_at(std::uint64_t max_work) { max_work_ = std::min(max_work_, max_work); }
  /// Time and memory both grow in proportion to this: a few nanoseconds and about a byte a unit.
  [[nodiscard]] std::uint64_t work() const { return work_; }

  [[nodiscard]] const std::vector<Colour>& colours() const { return colours_; }
  [[nodiscard]] const std::vector<Id>& colours_of(Id label) const {
    return colours_of_label_[label];
  }
  [[nodiscard]] const std::deque<Step>& steps() const { return steps_; }
  [[nodiscard]] const Production& production(Id id) const { return *productions_[id]; }
  [[nodiscard]] Id port(Id colour, Id slot) const { return colours_[colour].first_port + slot; }
  [[nodiscard]] Id port(std::span<const Id> colours, End end) const {
    return end.cell == none ? any_port : port(colours[end.cell], end.slot);
  }
  [[nodiscard]] Id port_count() const { return static_cast<Id>(ports_.size()); }
  [[nodiscard]] Id colour_of(Id port) const { return ports_[port].colour; }
  [[nodiscard]] const std::vector<Link>& links(Id port) const { return ports_[port].links; }
  /// The wire between two ports, which must be in the set.
  [[nodiscard]] const Link& link(Id from, Id to) const;

 private:
  /// Where a step takes the wires that end at a port.
  struct Move {
    Id port;
    Id step;
    /// Whether they are joined to the wires at that port, and not to the port itself.
    bool joins_wires;
  };
  struct PortState {
    Id colour = none;
    std::vector<Link> links;
    /// The far ends of `links`, as bits.
    std::vector<std::uint64_t> wired;
    std::vector<Move> moves;
  };

  [[nodiscard]] bool is_wired(Id a, Id b) const;
  [[nodiscard]] bool has_all_wires_of(Id a, Id b) const;
  void connect(Id a, Id b, Id step, Id a_before = none, Id b_before = none);
  void add_move(Id from, Move move);
  void apply(Id from, Id neighbour, Move move);
  void follow_wire(Id a, Id b);
  Id colour(Id label, Id origin, Id fact);
  void take_step(Id production, std::vector<Id> colours);

  // In matching.cpp.
  [[nodiscard]] std::uint64_t wire_key(Id label_a, Id slot_a, Id label_b, Id slot_b) const;
  void index_left_side(Id production);
  bool admits(Id production, Id cell, Id colour);
  void match_at_wire(Id a, Id b);
  void match_at_colour(Id colour);
  void extend_match(Id production, std::vector<Id>& colours);

  Hooks hooks_;
  std::vector<Label> labels_;
  /// For each label, the number of slots of those before it.
  std::vector<Id> first_slots_;
  std::vector<const Production*> productions_;
  std::vector<Id> first_sites_{0};
  Origins origins_;

  std::vector<Colour> colours_;
  std::unordered_map<std::uint64_t, Id> colour_numbers_;
  std::vector<std::vector<Id>> colours_of_label_;
  std::vector<PortState> ports_;
  std::deque<Step> steps_;
  std::unordered_set<std::uint64_t> moves_;
  bool uses_any_port_ = false;

  /// The left wires of each kind, and the left cells without a wire, each after its production.
  std::unordered_map<std::uint64_t, std::vector<std::pair<Id, Wire>>> left_wires_;
  std::unordered_map<Id, std::vector<std::pair<Id, Id>>> lone_cells_;
  /// The matches of left sides that can be found more than once.
  std::set<std::pair<Id, std::vector<Id>>> known_matches_;

  /// What is still to be followed up. Wires wait in a queue, so that the first reason is short.
  std::deque<Step> matches_;
  std::deque<std::pair<Id, Id>> new_wires_;
  Id matched_colours_ = 0;
  std::uint64_t work_ = 0;
  std::uint64_t max_work_ = 0;
};

}  // namespace joinable::flow
