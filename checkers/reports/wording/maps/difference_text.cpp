// The evidence that two nets are not isomorphic is a component with too few copies, which is hard
// to check by eye. So this looks for a plainer difference first: something to count in both nets.
#include <algorithm>
#include <array>
#include <map>
#include <utility>

#include "checkers/reports/wording/maps/obstacle_text.hpp"
#include "lib/base/cycles.hpp"
#include "lib/morphisms/partial_map.hpp"
#include "lib/morphisms/wording.hpp"

namespace joinable {
namespace {

/// Things of one kind: how many each net has, and a port of the first that was seen.
struct Tally {
  std::array<std::size_t, 2> counts{};
  std::size_t side = 0;
  Index port = no_index;
};

class DifferenceFinder {
 public:
  DifferenceFinder(const ShownNet& source, const ShownNet& target)
      : nets_{&source, &target},
        layouts_{Layout(source.net, labels_), Layout(target.net, labels_)} {}

  [[nodiscard]] const Layout& layout(std::size_t side) const { return layouts_[side]; }

  [[nodiscard]] std::optional<Explanation> by_nodes() const {
    const auto found = least_difference([](const Layout& net, auto count) {
      for (Index node = 0; node < net.node_count(); ++node) {
        // Cells first: a difference there often brings one in the free ports with it.
        count({net.is_cell(node) ? 0U : 1U, net.labels[node]}, net.first[node]);
      }
    });
    if (!found) {
      return std::nullopt;
    }
    const Layout& net = layouts_[found->second.side];
    const Index node = net.place(found->second.port).node;
    const char* other = net.is_free(found->second.port) ? "free port" : "loop";
    return compare(found->second,
                   net.is_cell(node) ? describe_label(net.net.cells()[node]) + " cell" : other, "");
  }

  [[nodiscard]] std::optional<Explanation> by_wires() const {
    const auto found = least_difference([](const Layout& net, auto count) {
      const auto kind = [&](NodeSlot at) {
        return std::uint64_t{net.labels[at.node]} << 32U | at.slot;
      };
      for (Index node = 0; node < net.node_count(); ++node) {
        for (Index slot = 0; slot < net.slots(node); ++slot) {
          const Index port = net.port({node, slot});
          if (port < net.peer(port)) {
            const std::uint64_t near = kind({node, slot});
            const std::uint64_t far = kind(net.peers[port]);
            count({std::min(near, far), std::max(near, far)}, port);
          }
        }
      }
    });
    if (!found) {
      return std::nullopt;
    }
    const ShownNet& net = *nets_[found->second.side];
    const Port port = layouts_[found->second.side].name_of(found->second.port);
    return compare(found->second, "wire",
                   " between " + net.role(port) + " and " + net.role(net.net.peer(port)));
  }

  [[nodiscard]] std::optional<Explanation> by_components() const {
    const auto found = least_difference([](const Layout& net, auto count) {
      for (const Component& component : net.components) {
        count({component.cells, 0}, net.first[net.members[component.begin]]);
      }
    });
    if (!found) {
      return std::nullopt;
    }
    return compare(found->second, "component", " of " + count_of(found->first.first, "cell"));
  }

  [[nodiscard]] std::optional<Explanation> by_round_trips() const {
    const auto found = least_difference([](const Layout& net, auto count) {
      std::vector<Index> next;
      next.reserve(net.port_count());
      for (const auto& [node, slot] : net.peers) {
        next.push_back(net.port({node, slot + 1 == net.slots(node) ? 0 : slot + 1}));
      }
      const Cycles trips = find_cycles(std::move(next));
      std::vector<std::uint64_t> lengths(trips.count);
      for (const Index trip : trips.of) {
        ++lengths[trip];
      }
      for (Index port = 0; port < net.port_count(); ++port) {
        if (const std::uint64_t length = std::exchange(lengths[trips.of[port]], 0); length != 0) {
          count({length, 0}, port);
        }
      }
    });
    if (!found) {
      return std::nullopt;
    }
    const auto& [counts, side, port] = found->second;
    Explanation explanation =
        compare(found->second, "round trip", " of " + count_of(found->first.first, "step"));
    explanation.names_ports = true;
    explanation.details.push_back(
        {"trips",
         "a step crosses a wire and moves on to the next port of the cell there, if any;\n"
         "one such trip starts at port " +
             nets_[side]->port(layouts_[side].name_of(port)) + " of " + nets_[side]->name});
    return explanation;
  }

 private:
  using Kind = std::pair<std::uint64_t, std::uint64_t>;

  template <class Survey>
  [[nodiscard]] std::optional<std::pair<Kind, Tally>> least_difference(Survey survey) const {
    std::map<Kind, Tally> tallies;
    for (std::size_t side = 0; side < layouts_.size(); ++side) {
      survey(layouts_[side], [&](const Kind& kind, Index port) {
        ++tallies.try_emplace(kind, Tally{{}, side, port}).first->second.counts[side];
      });
    }
    for (const auto& [kind, tally] : tallies) {
      if (tally.counts[0] != tally.counts[1]) {
        return std::pair(kind, tally);
      }
    }
    return std::nullopt;
  }

  [[nodiscard]] Explanation compare(const Tally& tally, const std::string& noun,
                                    const std::string& which) const {
    return {.reason = "the counts differ",
            .cause = nets_[0]->name + " has " + count_of(tally.counts[0], noun) + which + ", and " +
                     nets_[1]->name + " has " +
                     (tally.counts[1] == 0 ? "none" : std::to_string(tally.counts[1])),
            .names_ports = false};
  }

  NodeLabels labels_;
  std::array<const ShownNet*, 2> nets_;
  std::array<Layout, 2> layouts_;
};

}  // namespace

Explanation explain_difference(const MapQuestion& question, const obstacle::Surplus& surplus,
                               const ShownNet& source, const ShownNet& target) {
  const DifferenceFinder finder(source, target);
  for (const auto look : {&DifferenceFinder::by_nodes, &DifferenceFinder::by_wires,
                          &DifferenceFinder::by_components}) {
    if (auto explanation = (finder.*look)()) {
      return std::move(*explanation);
    }
  }
  if (!question.given.empty()) {
    PartialMap map(finder.layout(0), finder.layout(1), MorphismKind::isomorphism);
    if (const auto found = map.give(question.given)) {
      return explain_obstacle(question, *found, source, target);
    }
  }
  if (auto explanation = finder.by_round_trips()) {
    return std::move(*explanation);
  }
  const ShownNet& own = surplus.in_target ? target : source;
  const ShownNet& other = surplus.in_target ? source : target;
  PartialMap map(finder.layout(surplus.in_target ? 1 : 0), finder.layout(surplus.in_target ? 0 : 1),
                 MorphismKind::isomorphism);
  return {"a component has too few copies",
          own.name + " has more copies of the component at its port " + own.port(surplus.port) +
              " than " + other.name + " has",
          explain_attempts(map, {}, surplus.port, own, other)};
}

}  // namespace joinable
