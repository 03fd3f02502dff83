// Partial order reduction. Write N => M if conflict-free steps take N to M. Any other step from N
// is one of those or commutes with them: if it gives N', then N' => M or N' => M' for a step from M
// to M'. The list holds, for each step from a listed net, a net that the result reaches by =>. So
// by induction every reduct of the member reaches a listed net by =>. Therefore:
// - A stuck pair or a match of the pattern, which => preserves, shows in a listed net.
// - If all listed nets reach one of them, so do all reducts, and the member is confluent.
// - If N => M and N starts an infinite derivation, so does M, since only finitely many of its steps
//   are absorbed. So the member terminates unless the list has a cycle.
// Steps on different summands do not affect each other, and an infinite derivation of a sum has an
// infinite branch by Koenig's lemma. So only confluence needs whole sums.
#include "checkers/kernel/members/explored_members.hpp"

#include <algorithm>
#include <unordered_map>

#include "checkers/kernel/members/conflicts.hpp"
#include "checkers/kernel/reducts.hpp"

namespace joinable::kernel {
namespace {

/// Walks edges backward from `pending`, and on from each node for which `arrive` holds.
void walk_backward(const Successors& graph, std::vector<std::uint32_t> pending,
                   const std::function<bool(std::uint32_t)>& arrive) {
  Successors predecessors(graph.size());
  for (std::uint32_t node = 0; node < graph.size(); ++node) {
    for (const std::uint32_t next : graph[node]) {
      predecessors[next].push_back(node);
    }
  }
  while (!pending.empty()) {
    const std::uint32_t node = pending.back();
    pending.pop_back();
    std::ranges::copy_if(predecessors[node], std::back_inserter(pending), arrive);
  }
}

}  // namespace

std::vector<bool> reaches_cycle(const Successors& graph) {
  // For each node, how many of its edges are not known to lead to finite paths only.
  std::vector<std::size_t> open;
  std::vector<std::uint32_t> ends;
  for (std::uint32_t node = 0; node < graph.size(); ++node) {
    open.push_back(graph[node].size());
    if (graph[node].empty()) {
      ends.push_back(node);
    }
  }
  walk_backward(graph, ends, [&](std::uint32_t node) { return --open[node] == 0; });
  return {open.begin(), open.end()};
}

std::vector<bool> reaches_node(const Successors& graph, std::uint32_t target) {
  std::vector<bool> reaches(graph.size());
  reaches.at(target) = true;
  walk_backward(graph, {target},
                [&](std::uint32_t node) { return !reaches[node] && (reaches[node] = true); });
  return reaches;
}

bool fixes_its_steps(const System& system, const Context& member) {
  const Net& net = member.net();
  return system.signature.empty() || !has_bare_wires(system) ||
         std::ranges::none_of(member.interface(),
                              [&](Port port) { return net.is_free(net.peer(port)); });
}

ExplorationChecker::ExplorationChecker(const Document& document, const Claim& claim,
                                       const Deadline& deadline)
    : system_(document.system),
      kind_(claim.kind),
      deadline_(deadline),
      is_conflict_free_(conflict_free_rules(document, claim, deadline)),
      fates_(system_, deadline),
      pattern_(kind_ == ClaimKind::reachable ? pattern_system(document, claim) : System()) {}

std::vector<Sum> ExplorationChecker::parts_of(Sum sum) const {
  if (kind_ == ClaimKind::confluent) {
    return {std::move(sum)};
  }
  std::vector<Sum> parts;
  for (Context& summand : sum) {
    parts.push_back({std::move(summand)});
  }
  return parts;
}

void ExplorationChecker::require_no_example(const Sum& reduct) {
  require(possible_steps(pattern_, reduct, deadline_).empty(), "a listed net has the pattern");
  if (kind_ == ClaimKind::stuck) {
    const Net& net = reduct.front().net();
    for (std::uint32_t cell = 0; cell < net.cells().size(); ++cell) {
      require(fates_.at(net, cell).value_or(PairFate::consumable) == PairFate::consumable,
              "a listed net may have a stuck pair");
    }
  }
}

void ExplorationChecker::check(const Context& net, const evidence::ExploredMember& explored) {
  require(!explored.reducts.empty(), "no reduct is listed");
  // The list has the steps of every typing of the member, and a join may not mix them.
  require(kind_ != ClaimKind::confluent || fixes_its_steps(system_, net),
          "the steps of a member depend on the type of a wire between its free ports");
  std::vector<Sum> ends;
  // Equal nets are one node of the graph, which is the first of them.
  std::vector<std::uint32_t> nodes;
  std::unordered_map<std::string, std::uint32_t> node_by_end;
  std::unordered_map<std::string, std::uint32_t> node_by_start;
  for (const evidence::ListedReduct& reduct : explored.reducts) {
    Sum start{net};
    if (!ends.empty()) {
      require(reduct.parent < ends.size() && reduct.step, "a listed net comes from none before it");
      const std::vector<Sum> parts =
          parts_of(run(system_, ends[reduct.parent], {*reduct.step}, deadline_));
      require(reduct.summand < parts.size(), "a listed net is no summand of its step");
      start = parts[reduct.summand];
    }
    for (const Step& step : reduct.run) {
      require(step.rule < is_conflict_free_.size() && is_conflict_free_[step.rule],
              "a step that may be in conflict is taken without its rivals");
    }
    const auto position = static_cast<std::uint32_t>(ends.size());
    ends.push_back(run(system_, start, reduct.run, deadline_));
    const std::string name =
        explored.reducts.size() == 1 ? "" : fingerprint(ends.back(), deadline_);
    nodes.push_back(node_by_end.emplace(name, position).first->second);
    if (position > 0) {
      node_by_start.emplace(fingerprint(start, deadline_), nodes.back());
    }
  }

  Successors graph(ends.size());
  for (std::uint32_t node = 0; node < ends.size(); ++node) {
    if (nodes[node] != node) {
      graph[node] = {nodes[node]};
      continue;
    }
    require_no_example(ends[node]);
    for (const Step& step : possible_steps(system_, ends[node], deadline_, {net})) {
      for (const Sum& part : parts_of(run(system_, ends[node], {step}, deadline_))) {
        const auto next = node_by_start.find(fingerprint(part, deadline_));
        require(next != node_by_start.end(), "a step leads out of the listed nets");
        graph[node].push_back(next->second);
      }
    }
  }
  if (kind_ == ClaimKind::terminating) {
    require(!reaches_cycle(graph).front(), "the listed nets have a cycle");
  } else if (kind_ == ClaimKind::confluent) {
    require(explored.meeting < graph.size() &&
                std::ranges::count(reaches_node(graph, explored.meeting), false) == 0,
            "the listed nets do not all meet");
  }
}

}  // namespace joinable::kernel
