#include "checkers/provers/members/trace.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace joinable::members {
namespace {

/// The serial numbers after a step that takes `cells` away and makes `count` new ones.
std::vector<Index> serials_after(std::vector<Index> serials, std::span<const Index> cells,
                                 Index first_new, Index count) {
  for (const Index cell : cells) {
    serials[cell] = no_index;
  }
  std::erase(serials, no_index);
  for (Index i = 0; i < count; ++i) {
    serials.push_back(first_new + i);
  }
  return serials;
}

/// The given cells, with a free port for each wire that leaves them.
Graph cut_open(const Graph& net, std::span<const Index> cells) {
  std::vector<Index> images(net.cell_count(), no_index);
  std::vector<Index> ports;
  for (Index i = 0; i < cells.size(); ++i) {
    images[cells[i]] = i;
    for (Index slot = 0; slot < net.slots(cells[i]); ++slot) {
      ports.push_back(net.port(cells[i], slot));
    }
  }
  const auto leaves = [&](Index port) {
    return net.is_free(net.peer(port)) || images[net.cell_of(net.peer(port))] == no_index;
  };
  Graph part(static_cast<Index>(std::ranges::count_if(ports, leaves)));
  for (const Index cell : cells) {
    part.add_cell(net.symbol(cell), net.parameters(cell));
  }
  const auto image = [&](Index port) {
    return part.port(images[net.cell_of(port)], net.slot_of(port));
  };
  Index next_free = 0;
  for (const Index port : ports) {
    part.connect(image(port), leaves(port) ? next_free++ : image(net.peer(port)));
  }
  return part;
}

bool has_wires_of(const Graph& left, const Graph& host, std::span<const Index> cells) {
  const auto image = [&](Index port) {
    return host.port(cells[left.cell_of(port)], left.slot_of(port));
  };
  for (Index port = left.free_count(); port < left.port_count(); ++port) {
    if (!left.is_free(left.peer(port)) && host.peer(image(port)) != image(left.peer(port))) {
      return false;
    }
  }
  return true;
}

}  // namespace

Trace::Trace(const Rewriter& rewriter, Graph start, const Path& path, Work budget,
             const std::function<bool(const Graph&)>& stops)
    : rewriter_(rewriter), makers_(start.cell_count(), no_index) {
  std::vector<Index> serials(start.cell_count());
  std::iota(serials.begin(), serials.end(), 0);
  std::vector<Index> untouched(start.port_count(), no_index);
  moments_.push_back({std::move(start), std::move(serials), std::move(untouched)});
  for (std::size_t i = 0; i < path.steps.size() && work_ < budget; ++i) {
    Step step = path.steps[i];
    if ((stops && stops(net(length()))) || !step.match.splices.empty() ||
        rewriter.left(step.rule).loops() > 0) {
      break;
    }
    const Index next = i + 1 < path.steps.size() ? path.steps[i + 1].summand : path.summand;
    const Index part = next - std::exchange(step.summand, 0);
    if (part >= rewriter.right(step.rule, step.branch).size()) {
      break;  // The path leaves this summand behind.
    }
    extend(step, part);
  }
}

const Graph& Trace::right_side(Index time) const {
  return rewriter_.right(step(time).rule, step(time).branch)[events_[time].part];
}

void Trace::extend(const Step& step, Index part) {
  const Index time = length();
  const Moment& before = moments_.back();
  Graph after = std::move(rewriter_.apply(before.net, step)[part]);
  events_.push_back({step, part, static_cast<Index>(makers_.size())});
  const Index made = right_side(time).cell_count();
  makers_.resize(makers_.size() + made, time);

  // For each port that stays, what it was before.
  std::vector<Index> sources;
  for (Index port = 0; port < before.net.port_count(); ++port) {
    if (std::ranges::count(step.match.cells, before.net.cell_of(port)) == 0) {
      sources.push_back(port);
    }
  }
  const auto earlier = [&](Index port) {
    return port < sources.size() ? before.rewirings[sources[port]] : no_index;
  };
  std::vector<Index> rewirings(after.port_count());
  for (Index port = 0; port < after.port_count(); ++port) {
    const Index peer = after.peer(port);
    if (peer < port) {
      rewirings[port] = rewirings[peer];
    } else if (peer < sources.size() && before.net.peer(sources[port]) == sources[peer]) {
      rewirings[port] = earlier(port);
    } else {
      rewirings[port] = static_cast<Index>(rewirings_.size());
      rewirings_.push_back({time, {earlier(port), earlier(peer)}});
    }
  }
  work_ += after.port_count() + 20;
  moments_.push_back(
      {std::move(after),
       serials_after(before.serials, step.match.cells, events_.back().first_serial, made),
       std::move(rewirings)});
}

Path Trace::path_until(Index time) const {
  Path path;
  for (const Event& event : std::span(events_).first(time)) {
    path.append(std::span(&event.step, 1), event.part);
  }
  return path;
}

std::vector<Index> Trace::causes(Index time, std::span<const Index> cells) const {
  std::vector<bool> is_cause(time);
  std::vector<bool> is_followed(rewirings_.size());
  std::vector<Index> pending;
  const auto add_causes = [&](const Moment& moment, std::span<const Index> needed) {
    for (const Index cell : needed) {
      if (const Index maker = makers_[moment.serials[cell]]; maker != no_index) {
        is_cause[maker] = true;
      }
      for (Index slot = 0; slot < moment.net.slots(cell); ++slot) {
        const Index port = moment.net.port(cell, slot);
        if (std::ranges::count(needed, moment.net.cell_of(moment.net.peer(port))) != 0) {
          pending.push_back(moment.rewirings[port]);
        }
      }
    }
    while (!pending.empty()) {
      const Index wire = pending.back();
      pending.pop_back();
      if (wire != no_index && !is_followed[wire]) {
        is_followed[wire] = true;
        is_cause[rewirings_[wire].time] = true;
        std::ranges::copy(rewirings_[wire].earlier, std::back_inserter(pending));
      }
    }
  };
  add_causes(moments_[time], cells);
  std::vector<Index> times;
  for (Index earlier = time; earlier-- > 0;) {
    if (is_cause[earlier]) {
      times.push_back(earlier);
      add_causes(moments_[earlier], step(earlier).match.cells);
    }
  }
  std::ranges::reverse(times);
  return times;
}

std::optional<Trace::Replay> Trace::replay(std::span<const Index> times) const {
  return replay_from(net(0), moments_[0].serials, times);
}

std::optional<Trace::Replay> Trace::replay_alone(std::span<const Index> times) const {
  const Moment& first = moments_[times.front()];
  std::vector<Index> serials;
  for (const Index time : times) {
    for (const Index cell : step(time).match.cells) {
      if (moments_[time].serials[cell] < events_[times.front()].first_serial) {
        serials.push_back(moments_[time].serials[cell]);
      }
    }
  }
  std::ranges::sort(serials);
  std::vector<Index> cells;
  cells.reserve(serials.size());
  for (const Index serial : serials) {
    cells.push_back(static_cast<Index>(std::ranges::lower_bound(first.serials, serial) -
                                       first.serials.begin()));
  }
  return replay_from(cut_open(first.net, cells), std::move(serials), times);
}

std::optional<Trace::Replay> Trace::replay_from(Graph start, std::vector<Index> serials,
                                                std::span<const Index> times) const {
  Replay replayed{start, {}, std::move(start)};
  for (const Index time : times) {
    Step again = step(time);
    for (Index& cell : again.match.cells) {
      const Index serial = moments_[time].serials[cell];
      cell = static_cast<Index>(std::ranges::lower_bound(serials, serial) - serials.begin());
      if (cell == serials.size() || serials[cell] != serial) {
        return std::nullopt;
      }
    }
    if (!has_wires_of(rewriter_.left(again.rule), replayed.end, again.match.cells)) {
      return std::nullopt;
    }
    const Event& event = events_[time];
    replayed.end = std::move(rewriter_.apply(replayed.end, again)[event.part]);
    replayed.path.append(std::span(&again, 1), event.part);
    serials = serials_after(std::move(serials), again.match.cells, event.first_serial,
                            right_side(time).cell_count());
  }
  return replayed;
}

}  // namespace joinable::members
