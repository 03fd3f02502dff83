// Counts of parameters, such as a total that the rules only move from cell to cell. The
// coefficients are guessed from sample steps, and each step that refutes a guess becomes a sample.
#include <map>

#include "checkers/provers/separation/values.hpp"

namespace joinable::separation {
namespace {

class ParameterCountSearch {
 public:
  ParameterCountSearch(const ValueTask& task, Integer modulus)
      : task_(task),
        problem_(task.problem),
        alphabet_(problem_.alphabet),
        solver_(task.solver),
        modulus_(std::move(modulus)) {}

  Found run() {
    const auto on_sample = [&](const Gain& sample) {
      return is_harmless(sample, [&](const Coefficient& coefficient, const Expr& amount) {
        const smt::Term factor = solver_.number(amount.value());
        return factor * unknown(coefficient);
      });
    };
    solver_.add(!on_sample(gain(problem_.first.net, problem_.second.net)));
    for (std::uint64_t guesses = scaled(2, task_.effort);
         guesses > 0 && solver_.check(budget_of_a_question) == smt::Answer::sat; --guesses) {
      std::map<Coefficient, Integer> guess;
      for (const auto& [coefficient, term] : unknowns_) {
        const Integer value = solver_.integer_of(term);
        guess[coefficient] = modulus_ == 0 ? value : (value % modulus_ + modulus_) % modulus_;
      }
      const std::optional<std::vector<Gain>> samples = refuting_steps(guess);
      if (!samples || samples->empty()) {
        return samples ? Found(as_count(guess)) : std::nullopt;
      }
      for (const Gain& sample : *samples) {
        solver_.add(on_sample(sample));
      }
    }
    return std::nullopt;
  }

 private:
  /// A symbol's letter, and 0 for its constant or `i + 1` for its parameter `i`.
  using Coefficient = std::pair<Index, Index>;
  /// By how much one net outweighs another, as what each coefficient is multiplied with.
  using Gain = std::map<Coefficient, Expr>;

  [[nodiscard]] Gain gain(const Graph& from, const Graph& to) const {
    Gain sum;
    for (const auto& [net, op] : {std::pair(&to, Op::add), std::pair(&from, Op::subtract)}) {
      for (Index cell = 0; cell < net->cell_count(); ++cell) {
        const std::span<const Expr> parameters = net->parameters(cell);
        for (Index i = 0; i <= parameters.size(); ++i) {
          Expr& entry = sum[{alphabet_.letter(net->symbol(cell)), i}];
          entry = Expr::binary(op, entry, i == 0 ? Expr::constant(1) : parameters[i - 1]);
        }
      }
    }
    return sum;
  }

  /// Either the coefficients or what they multiply must be numbers.
  template <class Product>
  smt::Term is_harmless(const Gain& gain, const Product& product) {
    smt::Term sum = solver_.number(0);
    for (const auto& [coefficient, amount] : gain) {
      sum = sum + product(coefficient, amount);
    }
    return modulus_ == 0 ? sum >= solver_.number(0) : divides(modulus_, sum);
  }

  smt::Term unknown(const Coefficient& coefficient) {
    constexpr std::int64_t largest = 4;
    const auto [entry, is_new] = unknowns_.try_emplace(coefficient);
    if (is_new) {
      entry->second = solver_.fresh_int();
      // A constant may have to make up for any number in a rule.
      if (coefficient.second > 0) {
        solver_.add(entry->second >= solver_.number(-largest));
        solver_.add(entry->second <= solver_.number(largest));
      }
    }
    return entry->second;
  }

  /// For each move that can spoil the count, its gain on some values. Nothing if Z3 gives up.
  std::optional<std::vector<Gain>> refuting_steps(std::map<Coefficient, Integer>& guess) {
    std::vector<Gain> samples;
    for (const Side* side : {&problem_.first, &problem_.second}) {
      for (const Move& move : side->future.moves) {
        Gain change =
            side == &problem_.first ? gain(*move.left, *move.right) : gain(*move.right, *move.left);
        const smt::Term spoils =
            !is_harmless(change, [&](const Coefficient& coefficient, const Expr& amount) {
              const smt::Term factor = solver_.number(guess[coefficient]);
              return factor * solver_.value(amount);
            });
        const smt::Answer answer = solver_.check_with(
            solver_.holds(task_.applies(*side, move)) && spoils, budget_of_a_question);
        if (answer == smt::Answer::unknown) {
          return std::nullopt;
        }
        if (answer == smt::Answer::sat) {
          for (auto& [coefficient, amount] : change) {
            amount = Expr::constant(solver_.integer_of(solver_.value(amount)));
          }
          samples.push_back(std::move(change));
        }
      }
    }
    return samples;
  }

  [[nodiscard]] evidence::WeightedCount as_count(
      const std::map<Coefficient, Integer>& guess) const {
    evidence::WeightedCount count{std::vector<Integer>(alphabet_.size() + 1), modulus_,
                                  std::vector<Expr>(alphabet_.size())};
    for (const auto& [coefficient, value] : guess) {
      const auto [letter, position] = coefficient;
      if (position == 0) {
        count.weights[letter] = value;
      } else if (value != 0) {
        Expr term = Expr::variable(position - 1);
        term = value == 1 ? term : Expr::binary(Op::multiply, Expr::constant(value), term);
        Expr& sum = count.by_parameters[letter];
        sum = sum.is_false() ? term : Expr::binary(Op::add, sum, term);
      }
    }
    return count;
  }

  const ValueTask& task_;
  const Problem& problem_;
  const Alphabet& alphabet_;
  smt::Solver& solver_;
  Integer modulus_;
  std::map<Coefficient, smt::Term> unknowns_;
};

}  // namespace

Found solve_for_parameter_count(const ValueTask& task, const Integer& modulus) {
  task.solver.push();
  Found found = ParameterCountSearch(task, modulus).run();
  task.solver.pop();
  return found;
}

}  // namespace joinable::separation
