// The order in which invariants are tried, and how far each goes at a level of effort.
#include "checkers/provers/separation/separation.hpp"

#include <algorithm>
#include <set>

#include "checkers/provers/separation/circuit.hpp"
#include "checkers/provers/separation/terms.hpp"
#include "checkers/provers/separation/values.hpp"

namespace joinable {
namespace separation {
namespace {

constexpr Effort first_effort_with_solver = 2;

class Attempts {
 public:
  Attempts(const Problem& problem, Effort effort, const Deadline& deadline)
      : problem_(problem), effort_(effort), deadline_(deadline) {}

  Found run() {
    // These take about linear time, so a large net gets more of it.
    const std::uint64_t ports = problem_.first.net.port_count() + problem_.second.net.port_count();
    for (const auto find : {find_disjoint_wires, find_rigid_cells, find_count}) {
      if (succeeds(scaled(40'000 + 20 * ports, effort_),
                   [&](Work& work) { return find(problem_, work); })) {
        return found_;
      }
    }
    bool all_trees = false;
    std::vector<TermProblem> open;
    for (Index root = 0; root < problem_.first.net.free_count(); ++root) {
      deadline_.enforce();
      auto terms = read_terms(problem_, root);
      if (!terms) {
        continue;
      }
      all_trees = all_trees || is_whole(*terms);
      if (!complete(*terms)) {
        open.push_back(std::move(*terms));
      }
      // A net of one tree can be read from a leaf too if it is a chain, which tells nothing new.
      if (found_ || all_trees) {
        break;
      }
    }
    if (!found_ && effort_ > 0) {
      found_ = solve_for_values(problem_, effort_, deadline_);
    }
    if (!found_ && effort_ >= first_effort_with_solver && !(all_trees && open.empty())) {
      solve(open, all_trees);
    }
    return found_;
  }

 private:
  template <class Search>
  bool succeeds(std::uint64_t units, const Search& search) {
    found_ = attempt(units, deadline_, search);
    return found_.has_value();
  }

  [[nodiscard]] bool is_whole(const TermProblem& terms) const {
    const auto covers = [](const Term& term, const Graph& net) {
      return term.nodes.size() + 1 == net.cell_count() + net.free_count() && net.loops() == 0;
    };
    return covers(terms.first.start, problem_.first.net) &&
           covers(terms.second.start, problem_.second.net);
  }

  /// Whether completion settles the terms, by separating them or by finding that they meet.
  bool complete(const TermProblem& terms) {
    const std::uint64_t units = scaled(25'000, effort_);
    std::vector<Approximation> approximations{{0, false}};
    for (Index depth = 0; depth < 2 * effort_; ++depth) {
      approximations.push_back({depth, true});
      approximations.push_back({depth + 1, false});
    }
    if (effort_ > 0) {
      // Without any sharing, completion is a quick way to see that most pairs do meet.
      approximations.insert(approximations.begin() + 1, {no_index, false});
    }
    for (const Approximation approximation : approximations) {
      const Completed completed = attempt(units, deadline_, [&](Work& work) {
        return complete_languages(terms, approximation, work);
      });
      found_ = completed.found;
      if (found_ || completed.meet) {
        return true;
      }
    }
    for (Index depth = 0; depth < effort_; ++depth) {
      for (const bool second : {false, true}) {
        if (succeeds(units, [&](Work& work) {
              return complete_algebra(terms, second, {depth, false}, work);
            })) {
          return true;
        }
      }
    }
    return false;
  }

  void solve(const std::vector<TermProblem>& open, bool all_trees) {
    const Effort level = effort_ - first_effort_with_solver;
    const std::uint64_t gates = std::min<std::uint64_t>(scaled(10'000, level), 640'000);
    const auto budget = static_cast<std::uint32_t>(scaled(160'000, std::min(level, 5U)));
    // Starting a solver costs more than most of the questions, so they share one.
    smt::Solver solver(deadline_);
    const auto ask = [&](const auto& search) {
      if (!found_) {
        solver.push();
        succeeds(gates, [&](Work& work) {
          Circuit circuit(solver, budget, work);
          return search(circuit);
        });
        solver.pop();
      }
    };
    ask([&](Circuit& circuit) { return solve_for_count(problem_, circuit); });
    for (Index size = 2; size <= 3 + level; ++size) {
      for (const TermProblem& terms : open) {
        ask([&](Circuit& circuit) { return solve_for_languages(terms, size, circuit); });
      }
      for (const bool second : {false, true}) {
        for (const TermProblem& terms : open) {
          // One automaton seldom does what two of its size cannot.
          if (size < 3 + level) {
            ask([&](Circuit& circuit) { return solve_for_algebra(terms, second, size, circuit); });
          }
        }
        if (!all_trees) {
          ask([&](Circuit& circuit) {
            return solve_for_colouring(problem_, second, size, circuit);
          });
        }
      }
    }
  }

  const Problem& problem_;
  Effort effort_;
  const Deadline& deadline_;
  Found found_;
};

struct SumSide {
  const GraphSum& nets;
  std::vector<std::shared_ptr<const Future>> futures;
};

/// Looks for a summand of `own` that stays apart from every summand of `other`.
std::optional<evidence::Separation> find_lone_summand(const Alphabet& alphabet, const SumSide& own,
                                                      const SumSide& other, Effort effort,
                                                      const Deadline& deadline) {
  for (Index summand = 0; summand < own.nets.size(); ++summand) {
    const Side first{own.nets[summand], *own.futures[summand]};
    if (first.future.may_vanish) {
      continue;
    }
    std::vector<evidence::SeparatedSummand> others;
    for (std::size_t i = 0; i < other.nets.size(); ++i) {
      const Problem problem{alphabet, first, {other.nets[i], *other.futures[i]}};
      Found found = Attempts(problem, effort, deadline).run();
      if (!found) {
        break;
      }
      others.push_back({other.futures[i]->wires(), std::move(*found)});
    }
    if (others.size() == other.nets.size()) {
      return evidence::Separation{alphabet.symbols(), false, summand, first.future.wires(),
                                  std::move(others)};
    }
  }
  return std::nullopt;
}

}  // namespace
}  // namespace separation

Separator::Separator(const Rewriter& rewriter)
    : rewriter_(&rewriter),
      alphabet_(std::make_unique<separation::Alphabet>(rewriter, symbols(rewriter.system()))) {}

Separator::~Separator() = default;

std::optional<evidence::Separation> Separator::separate(const GraphSum& left, const GraphSum& right,
                                                        Effort effort, const Deadline& deadline) {
  return search(left, right, true, effort, deadline);
}

std::optional<evidence::Separation> Separator::unreachable(const GraphSum& from,
                                                           const GraphSum& target, Effort effort,
                                                           const Deadline& deadline) {
  return search(from, target, false, effort, deadline);
}

std::optional<evidence::Separation> Separator::search(const GraphSum& left, const GraphSum& right,
                                                      bool right_reduces, Effort effort,
                                                      const Deadline& deadline) {
  std::set<Symbol> strangers;
  for (const GraphSum* sum : {&left, &right}) {
    for (const Graph& net : *sum) {
      for (Index cell = 0; cell < net.cell_count(); ++cell) {
        if (alphabet_->letter(net.symbol(cell)) == no_index) {
          strangers.insert(net.symbol(cell));
        }
      }
    }
  }
  std::optional<separation::Alphabet> wider;
  if (!strangers.empty()) {
    strangers.insert(alphabet_->symbols().begin(), alphabet_->symbols().end());
    wider.emplace(*rewriter_, std::vector(strangers.begin(), strangers.end()));
  }
  separation::Alphabet& alphabet = wider ? *wider : *alphabet_;

  separation::SumSide lefts{left};
  separation::SumSide rights{right};
  for (separation::SumSide* side : {&lefts, &rights}) {
    for (const Graph& net : side->nets) {
      side->futures.push_back(alphabet.future(net, side == &lefts || right_reduces, deadline));
      if (!side->futures.back()) {
        return std::nullopt;
      }
    }
  }
  auto found = find_lone_summand(alphabet, lefts, rights, effort, deadline);
  // For two plain nets the other way round is the same question, unless the left one can vanish.
  if (!found && (left.size() != 1 || right.size() != 1 || lefts.futures.front()->may_vanish)) {
    found = find_lone_summand(alphabet, rights, lefts, effort, deadline);
    if (found) {
      found->first_is_right = true;
    }
  }
  return found;
}

}  // namespace joinable
