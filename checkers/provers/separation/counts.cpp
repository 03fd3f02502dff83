// Weighted counts of cells and loops. Each usable rule adds a fixed vector to the counts, so two
// nets can meet only if the difference of their counts lies in the lattice of those vectors, and in
// their cone. A diagonal form decides the first question, and linear arithmetic the second.
#include <algorithm>
#include <cstdlib>
#include <numeric>

#include "checkers/provers/separation/circuit.hpp"
#include "checkers/provers/separation/invariants.hpp"

namespace joinable::separation {
namespace {

/// An entry for each symbol, and last for loops.
using Counts = std::vector<std::int64_t>;

/// Wanted are weights under which no drift is negative and the gap is positive.
struct CountProblem {
  std::vector<Counts> drifts;
  Counts gap;
};

CountProblem count_problem(const Problem& problem, Work& work) {
  const Alphabet& alphabet = problem.alphabet;
  const bool loops_count = !alphabet.system().ignore_loops;
  const auto difference = [&](const Graph& a, const Graph& b) {
    work.spend(alphabet.size() + a.cell_count() + b.cell_count());
    Counts counts(alphabet.size() + 1);
    for (const auto& [graph, sign] : {std::pair(&a, 1), std::pair(&b, -1)}) {
      for (Index cell = 0; cell < graph->cell_count(); ++cell) {
        counts[alphabet.letter(graph->symbol(cell))] += sign;
      }
      counts.back() += loops_count ? sign * std::int64_t{graph->loops()} : 0;
    }
    return counts;
  };
  CountProblem result{{}, difference(problem.first.net, problem.second.net)};
  const auto add = [&](const Graph& gained, const Graph& lost) {
    result.drifts.push_back(difference(gained, lost));
    for (const auto& [graph, sign] : {std::pair(&gained, 1), std::pair(&lost, -1)}) {
      if (loops_count && has_bare_wire(*graph)) {
        result.drifts.emplace_back(alphabet.size() + 1).back() = sign;
      }
    }
  };
  for (const Move& move : problem.first.future.moves) {
    add(*move.right, *move.left);
  }
  for (const Move& move : problem.second.future.moves) {
    add(*move.left, *move.right);
  }
  std::ranges::sort(result.drifts);
  result.drifts.erase(std::unique(result.drifts.begin(), result.drifts.end()), result.drifts.end());
  return result;
}

bool is_zero(const Counts& counts) {
  return std::ranges::all_of(counts, [](std::int64_t count) { return count == 0; });
}

evidence::WeightedCount weighted_count(const Counts& weights, std::int64_t sign,
                                       std::int64_t modulus) {
  evidence::WeightedCount count{{}, modulus};
  for (const std::int64_t weight : weights) {
    count.weights.emplace_back(modulus == 0 ? sign * weight
                                            : (weight % modulus + modulus) % modulus);
  }
  return count;
}

/// Tries each symbol alone, the loops alone, and all cells together.
Found find_monotone(const CountProblem& problem) {
  const std::size_t size = problem.gap.size();
  for (std::size_t choice = 0; choice <= size; ++choice) {
    const std::size_t from = choice < size ? choice : 0;
    const std::size_t to = choice < size ? choice + 1 : size - 1;
    const auto total = [&](const Counts& counts) {
      return std::accumulate(counts.data() + from, counts.data() + to, std::int64_t{0});
    };
    const std::int64_t sign = total(problem.gap) > 0 ? 1 : -1;
    if (total(problem.gap) != 0 && std::ranges::all_of(problem.drifts, [&](const Counts& drift) {
          return sign * total(drift) >= 0;
        })) {
      Counts weights(size);
      std::fill(weights.data() + from, weights.data() + to, 1);
      return weighted_count(weights, sign, 0);
    }
  }
  return std::nullopt;
}

/// Makes the drifts diagonal. Row operations keep their lattice; column operations change the basis
/// of the weights, and are applied to the gap and to a unit matrix too, which stand below them.
class Lattice {
 public:
  Lattice(const CountProblem& problem, Work& work)
      : rows_(problem.drifts), drifts_(rows_.size()), width_(problem.gap.size()), work_(work) {
    work.spend(width_ * width_ / 8);
    rows_.push_back(problem.gap);
    for (std::size_t column = 0; column < width_; ++column) {
      rows_.emplace_back(width_)[column] = 1;
    }
  }

  Found find_preserved() {
    for (std::size_t at = 0; at < width_; ++at) {
      while (choose_pivot(at) && !clear_around(at)) {
      }
      const std::int64_t modulus = at < drifts_ ? std::abs(rows_[at][at]) : 0;
      const std::int64_t gap = rows_[drifts_][at];
      if (modulus == 0 ? gap != 0 : gap % modulus != 0) {
        Counts weights;
        for (std::size_t row = drifts_ + 1; row < rows_.size(); ++row) {
          weights.push_back(rows_[row][at]);
        }
        return weighted_count(weights, gap > 0 ? 1 : -1, modulus);
      }
    }
    return std::nullopt;
  }

 private:
  /// Moves the least entry other than 0 of what is left to the diagonal.
  bool choose_pivot(std::size_t at) {
    std::int64_t least = INT64_MAX;
    std::pair<std::size_t, std::size_t> place;
    for (std::size_t row = at; row < drifts_ && least > 1; ++row) {
      work_.spend(1 + width_ / 8);
      for (std::size_t column = at; column < width_; ++column) {
        if (rows_[row][column] != 0 && std::abs(rows_[row][column]) < least) {
          least = std::abs(rows_[row][column]);
          place = {row, column};
        }
      }
    }
    if (least == INT64_MAX) {
      return false;
    }
    std::swap(rows_[at], rows_[place.first]);
    for (Counts& row : rows_) {
      std::swap(row[at], row[place.second]);
    }
    return true;
  }

  /// Leaves remainders in the pivot's row and column, and says whether they are all 0.
  bool clear_around(std::size_t at) {
    bool clear = true;
    for (std::size_t row = at + 1; row < drifts_; ++row) {
      const std::int64_t times = rows_[row][at] / rows_[at][at];
      for (std::size_t column = at; times != 0 && column < width_; ++column) {
        subtract(rows_[row][column], times, rows_[at][column]);
      }
      clear = clear && rows_[row][at] == 0;
    }
    for (std::size_t column = at + 1; column < width_; ++column) {
      const std::int64_t times = rows_[at][column] / rows_[at][at];
      for (std::size_t row = at; times != 0 && row < rows_.size(); ++row) {
        subtract(rows_[row][column], times, rows_[row][at]);
      }
      clear = clear && rows_[at][column] == 0;
    }
    return clear;
  }

  /// Gives up on entries whose products could overflow.
  void subtract(std::int64_t& entry, std::int64_t times, std::int64_t amount) {
    work_.spend();
    if (std::abs(times) > INT32_MAX || std::abs(amount) > INT32_MAX ||
        std::abs(entry) > INT32_MAX) {
      throw OutOfWork();
    }
    entry -= times * amount;
  }

  std::vector<Counts> rows_;
  std::size_t drifts_;
  std::size_t width_;
  Work& work_;
};

}  // namespace

Found find_count(const Problem& problem, Work& work) {
  const CountProblem counts = count_problem(problem, work);
  if (is_zero(counts.gap)) {
    return std::nullopt;
  }
  const Found monotone = find_monotone(counts);
  return monotone ? monotone : Lattice(counts, work).find_preserved();
}

Found solve_for_count(const Problem& problem, Circuit& circuit) {
  // Only the entries other than 0 reach the solver, so the rows are not paid for as gates.
  Work work(5'000'000, circuit.work().deadline());
  const CountProblem counts = count_problem(problem, work);
  if (is_zero(counts.gap)) {
    return std::nullopt;
  }
  smt::Solver& solver = circuit.solver();
  const smt::Term zero = solver.number(0);
  std::vector<smt::Term> weights(counts.gap.size(), zero);
  const auto total = [&](const Counts& row) {
    smt::Term sum = zero;
    for (std::size_t i = 0; i < row.size(); ++i) {
      if (row[i] != 0) {
        weights[i] = weights[i].ast == zero.ast ? solver.fresh_int() : weights[i];
        sum = sum + solver.number(row[i]) * weights[i];
      }
    }
    return sum;
  };
  solver.add(total(counts.gap) > zero);
  for (const Counts& drift : counts.drifts) {
    solver.add(total(drift) >= zero);
  }
  if (!circuit.solve()) {
    return std::nullopt;
  }
  evidence::WeightedCount count;
  for (const smt::Term weight : weights) {
    count.weights.push_back(solver.integer_of(weight));
  }
  return count;
}

}  // namespace joinable::separation
