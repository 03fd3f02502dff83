// A derivation with the causes of each step, so that some of its steps can be taken on their own.
#pragma once

#include <array>
#include <functional>
#include <optional>

#include "checkers/provers/members/path.hpp"
#include "checkers/search/reduct_space.hpp"

namespace joinable::members {

/// Time t is the moment before the t-th step. Each cell has a serial number that it keeps for life.
class Trace {
 public:
  /// Follows `path` from `start` until `stops` holds for a net, `budget` is spent or a step has a
  /// bare wire or a loop on its left. The rewriter must outlive the trace.
  Trace(const Rewriter& rewriter, Graph start, const Path& path, Work budget,
        const std::function<bool(const Graph&)>& stops = {});

  [[nodiscard]] Index length() const { return static_cast<Index>(events_.size()); }
  [[nodiscard]] Work work() const { return work_; }
  [[nodiscard]] const Graph& net(Index time) const { return moments_[time].net; }
  [[nodiscard]] const Step& step(Index time) const { return events_[time].step; }
  /// The summand of its right side that a step puts in.
  [[nodiscard]] const Graph& right_side(Index time) const;
  [[nodiscard]] Path path_until(Index time) const;

  /// The steps, in order, that made these cells of the net at `time` and the wires between them.
  /// It may miss a step that only passed a wire on; `replay` then fails.
  [[nodiscard]] std::vector<Index> causes(Index time, std::span<const Index> cells) const;

  struct Replay {
    Graph start;
    Path path;
    Graph end;
  };
  /// Takes only the given steps, from the first net. Nothing if one of them is then impossible.
  [[nodiscard]] std::optional<Replay> replay(std::span<const Index> times) const;
  /// The same from the least net that they need: the cells that they consume and do not make.
  [[nodiscard]] std::optional<Replay> replay_alone(std::span<const Index> times) const;

 private:
  struct Moment {
    Graph net;
    /// For each cell. They rise, since a step puts its new cells last.
    std::vector<Index> serials;
    /// For each port, the entry of `rewirings_` for its wire, or `no_index` if that is untouched.
    std::vector<Index> rewirings;
  };
  struct Event {
    Step step;
    Index part;
    Index first_serial;
  };
  /// A step made a wire, out of those that its two ends had before.
  struct Rewiring {
    Index time;
    std::array<Index, 2> earlier;
  };

  void extend(const Step& step, Index part);
  [[nodiscard]] std::optional<Replay> replay_from(Graph start, std::vector<Index> serials,
                                                  std::span<const Index> times) const;

  const Rewriter& rewriter_;
  std::vector<Moment> moments_;
  std::vector<Event> events_;
  std::vector<Rewiring> rewirings_;
  /// For each serial number, the time of the step that made the cell, or `no_index`.
  std::vector<Index> makers_;
  Work work_ = 0;
};

}  // namespace joinable::members
