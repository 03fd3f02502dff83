// The claims `reduces` and `joinable`.
#include <algorithm>

#include "checkers/provers/confluence/confluence.hpp"
#include "checkers/provers/reduction/meeting.hpp"
#include "checkers/provers/separation/separation.hpp"

namespace joinable {
namespace {

class MeetingSearch {
 public:
  using Found = std::optional<evidence::Evidence>;

  MeetingSearch(const System& system, const Sum& left, const Sum& right, bool right_reduces,
                const Deadline& deadline)
      : rewriter_(system, deadline),
        left_(prepared(left)),
        right_(prepared(right)),
        right_reduces_(right_reduces) {}

  /// Goes down one derivation, which finds a goal far beyond the reach of a search of all reducts.
  [[nodiscard]] Found follow_one_derivation(Effort effort, const Deadline& deadline) const {
    const Searcher searcher{rewriter_, 4 * work_for(effort), deadline};
    const Normalisation goal =
        right_reduces_ ? normalise(searcher, right_) : Normalisation{{}, right_};
    const std::string key = canonical_key(goal.end);
    const std::size_t size = cell_count(goal.end);
    Normalisation reached = normalise(searcher, left_, {}, [&](const GraphSum& sum) {
      return cell_count(sum) == size && canonical_key(sum) == key;
    });
    if (canonical_key(reached.end) != key) {
      return std::nullopt;
    }
    return meeting({std::move(reached.steps), goal.steps});
  }

  [[nodiscard]] Found search_all_reducts(Effort effort, const Deadline& deadline) const {
    const Searcher searcher{rewriter_, work_for(effort), deadline};
    const Reach right_reach{.max_steps = right_reduces_ ? SIZE_MAX : 0};
    if (auto join = find_join(searcher, left_, right_, {}, right_reach)) {
      return meeting(std::move(*join));
    }
    ReductSpace space(rewriter_, searcher.budget, deadline);
    Frontier from_left(space, space.add(left_));
    Frontier from_right(space, space.add(right_), right_reach);
    from_left.explore(searcher.budget / 2);
    from_right.explore(searcher.budget / 2);
    if (!from_left.is_complete() || !from_right.is_complete()) {
      return std::nullopt;
    }
    const std::size_t most = std::max(from_left.nodes().size(), from_right.nodes().size());
    return {{evidence::NoMeeting{{static_cast<std::uint32_t>(most)}}}};
  }

  [[nodiscard]] Found compare_normal_forms(Effort effort, const Deadline& deadline) const {
    const System& system = rewriter_.system();
    const auto counts_here = [&](const Graph& net) {
      return counts(system, to_context(net).net());
    };
    if (!std::ranges::all_of(left_, counts_here) || !std::ranges::all_of(right_, counts_here)) {
      return std::nullopt;
    }
    const Searcher searcher{rewriter_, 4 * work_for(effort), deadline};
    Normalisation a = normalise(searcher, left_);
    Normalisation b = a.finished ? normalise(searcher, right_) : Normalisation{};
    if (!b.finished || canonical_key(a.end) == canonical_key(b.end)) {
      return std::nullopt;
    }
    const Problem problem(system, deadline);
    for (const Method<ConfluenceAnswer>& method : proof_methods(problem)) {
      if (auto proof = method.attempt(effort > 0 ? effort - 1 : 0, deadline)) {
        return {
            {evidence::DifferentNormalForms{std::get<evidence::ConfluenceProof>(std::move(*proof)),
                                            std::move(a.steps), std::move(b.steps)}}};
      }
    }
    return std::nullopt;
  }

  [[nodiscard]] Found find_invariant(Effort effort, const Deadline& deadline) const {
    Separator separator(rewriter_);
    auto invariant = right_reduces_ ? separator.separate(left_, right_, effort, deadline)
                                    : separator.unreachable(left_, right_, effort, deadline);
    return invariant
               ? Found(evidence::Evidence{evidence::NoMeeting{{.invariant = std::move(invariant)}}})
               : std::nullopt;
  }

 private:
  [[nodiscard]] Found meeting(evidence::Join join) const {
    if (!rewriter_.has_one_typing(left_, join.left, right_, join.right)) {
      return std::nullopt;
    }
    return {{evidence::Meeting{std::move(join)}}};
  }

  [[nodiscard]] GraphSum prepared(const Sum& sum) const {
    GraphSum graphs = to_graphs(sum);
    for (Graph& graph : graphs) {
      graph.set_loops(rewriter_.system().ignore_loops ? 0 : graph.loops());
    }
    return graphs;
  }

  Rewriter rewriter_;
  GraphSum left_;
  GraphSum right_;
  bool right_reduces_;
};

}  // namespace

Outcome<evidence::Evidence> search_meeting(const Document& document, const Claim& claim,
                                           const CheckOptions& options, const Deadline& deadline) {
  const System& system = document.system;
  const NamedSum& left = document.nets.at(claim.operands.at(0)).value;
  const NamedSum& other = document.nets.at(claim.operands.at(1)).value;
  const std::optional<Sum> right =
      left.summands.empty() ? other.summands : aligned(other, left.names);
  if (!right) {
    return {{{evidence::DifferentFreePorts{}}}};
  }
  const MeetingSearch search(system, left.summands, *right, claim.kind == ClaimKind::joinable,
                             deadline);
  return run_portfolio<evidence::Evidence>(
      {{"all reducts", std::bind_front(&MeetingSearch::search_all_reducts, &search)},
       {"one derivation", std::bind_front(&MeetingSearch::follow_one_derivation, &search)},
       {"normal forms", std::bind_front(&MeetingSearch::compare_normal_forms, &search)},
       {"invariants", std::bind_front(&MeetingSearch::find_invariant, &search)}},
      options, deadline);
}

}  // namespace joinable
