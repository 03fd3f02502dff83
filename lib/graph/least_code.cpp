#include "lib/graph/least_code.hpp"

#include <algorithm>

#include "lib/graph/colouring.hpp"

namespace joinable {
namespace {

constexpr Index small_graph = 16;
constexpr Index few_starts = 4;

}  // namespace

void LeastCode::find(const Deadline& deadline) {
  code.resize(std::size_t{graph.node_count()} + graph.port_count());
  numbers_.assign(graph.node_count(), no_index);
  walked_.clear();
  orbits_.reset(graph.node_count());
  refinements.clear();
  symmetries.clear();
  if (graph.node_count() > small_graph) {
    refine_and_choose(deadline);
    return;
  }
  const Index label = std::ranges::max(graph.labels);
  starts_.clear();
  for (Index node = 0; node < graph.node_count(); ++node) {
    if (graph.labels[node] == label) {
      starts_.push_back(node);
    }
  }
  choose_least(false, deadline);
  symmetries.clear();
}

// Every choice made here depends on the graph alone, never on how the nodes are numbered.
void LeastCode::refine_and_choose(const Deadline& deadline) {
  Colouring colouring(graph);
  std::size_t last_count = SIZE_MAX;
  for (Index turn = 0;;) {
    deadline.enforce();
    starts_ = colouring.rarest();
    if (starts_.size() <= few_starts) {
      break;
    }
    if (starts_.size() < last_count) {
      if (choose_least(true, deadline)) {
        return;
      }
      last_count = starts_.size();
      refinements.push_back({.seed = starts_.front()});
      colouring.spread(starts_);
    } else if (turn < Colouring::turn_count) {
      refinements.push_back({.turn = turn});
      colouring.follow_trips(turn++);
    } else {
      break;
    }
  }
  choose_least(false, deadline);
}

// Leaves the least code from `starts_` in `code`. With `only_if_alike`, gives up and says
// so as soon as two codes differ.
bool LeastCode::choose_least(bool only_if_alike, const Deadline& deadline) {
  tried_.assign(graph.node_count(), false);
  bool is_first = true;
  for (const Index start : starts_) {
    if (tried_[orbits_.find(start)]) {
      continue;
    }
    tried_[orbits_.find(start)] = true;
    if (graph.node_count() > small_graph) {
      deadline.enforce();
    }
    const auto comparison = walk(start, std::exchange(is_first, false), only_if_alike);
    if (std::is_eq(comparison)) {
      record_symmetry();
    } else if (std::is_lt(comparison)) {
      order = walked_;
    } else if (only_if_alike) {
      return false;
    }
  }
  return true;
}

// Writes the code from `start` over `code`, for as long as the result can be the lesser.
std::strong_ordering LeastCode::walk(Index start, bool is_less, bool stop_at_difference) {
  for (const Index node : walked_) {
    numbers_[node] = no_index;
  }
  walked_.assign(1, start);
  numbers_[start] = 0;
  Index next_number = graph.slots(start);
  char32_t* out = code.data();
  const auto write = [&](char32_t letter) {
    if (!is_less && letter != *out) {
      if (letter > *out || stop_at_difference) {
        return false;
      }
      is_less = true;
    }
    *out++ = letter;
    return true;
  };
  for (std::size_t next = 0; next < walked_.size(); ++next) {
    const Index node = graph.take(walked_, next, numbers_.data());
    if (!write(graph.labels[node])) {
      return std::strong_ordering::greater;
    }
    for (const NodeSlot& peer : graph.neighbours(node)) {
      if (numbers_[peer.node] == no_index) {
        numbers_[peer.node] = next_number;
        next_number += graph.slots(peer.node);
        walked_.push_back(peer.node);
      }
      if (!write(numbers_[peer.node] + peer.slot)) {
        return std::strong_ordering::greater;
      }
    }
  }
  return is_less ? std::strong_ordering::less : std::strong_ordering::equal;
}

void LeastCode::record_symmetry() {
  symmetries.emplace_back(order.front(), walked_.front());
  for (std::size_t i = 0; i < walked_.size(); ++i) {
    const bool tried = tried_[orbits_.find(walked_[i])] || tried_[orbits_.find(order[i])];
    orbits_.merge(walked_[i], order[i]);
    tried_[orbits_.find(walked_[i])] = tried;
  }
}

}  // namespace joinable
