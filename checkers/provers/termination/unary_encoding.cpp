// Solves constraints with Z3's SAT solver. Each node has a literal "at least k" for each k up to a
// ceiling, and one for being infinite. Values above the ceiling all look alike, which is safe on
// the larger side of an inequality and is ruled out on the smaller side.
#include <algorithm>

#include "checkers/provers/termination/constraints.hpp"

namespace joinable::termination {
namespace {

class UnaryEncoding {
 public:
  using Node = Constraints::Node;
  using Kind = Constraints::Kind;

  UnaryEncoding(const Constraints& constraints, const Deadline& deadline)
      : entries_(constraints.entries()),
        solver_(deadline, "QF_FD"),
        yes_(solver_.truth(true)),
        no_(solver_.truth(false)) {
    for (const Constraints::Entry& entry : entries_) {
      if (entry.kind == Kind::unknown) {
        ceiling_ = std::max(ceiling_, 3 * static_cast<std::size_t>(entry.finite) + 1);
      }
    }
    for (const Constraints::Entry& entry : entries_) {
      deadline.enforce();
      numbers_.push_back(encode(entry));
    }
  }

  Solution solve(std::uint32_t budget) {
    Solution solution{solver_.check(budget)};
    for (Node node = 0; solution.answer == smt::Answer::sat && node < entries_.size(); ++node) {
      solution.values.push_back(entries_[node].kind == Kind::unknown ? value_of(numbers_[node])
                                                                     : entries_[node].low);
    }
    return solution;
  }

 private:
  struct Number {
    std::vector<smt::Term> at_least;
    smt::Term infinite;
  };

  [[nodiscard]] smt::Term reaches(Node node, std::size_t k) const {
    const Number& number = numbers_[node];
    return k < number.at_least.size() ? number.at_least[k] : number.infinite;
  }
  [[nodiscard]] smt::Term conjunction(smt::Term a, smt::Term b) const {
    if (a.ast == yes_.ast || b.ast == no_.ast) {
      return b;
    }
    return b.ast == yes_.ast || a.ast == no_.ast ? a : a && b;
  }
  smt::Term disjunction(std::vector<smt::Term> terms) {
    std::erase_if(terms, [&](smt::Term term) { return term.ast == no_.ast; });
    if (terms.size() < 2) {
      return terms.empty() ? no_ : terms.front();
    }
    return solver_.any(terms);
  }
  void demand(smt::Term premise, smt::Term conclusion) {
    if (premise.ast != no_.ast && conclusion.ast != yes_.ast) {
      solver_.add(implies(premise, conclusion));
    }
  }

  smt::Term literal(const Constraints::Entry& entry, std::size_t k) {
    if (entry.low >= static_cast<Amount>(k) || entry.kind == Kind::constant) {
      return entry.low >= static_cast<Amount>(k) ? yes_ : no_;
    }
    if (entry.kind == Kind::unknown) {
      return solver_.fresh_bool();
    }
    if (entry.kind == Kind::min) {
      return conjunction(reaches(entry.a, k), reaches(entry.b, k));
    }
    if (entry.kind == Kind::max) {
      return disjunction({reaches(entry.a, k), reaches(entry.b, k)});
    }
    std::vector<smt::Term> ways;
    const std::size_t last = std::min(k, numbers_[entry.a].at_least.size());
    for (std::size_t i = entry.kind == Kind::plus ? 0 : 1; i <= last; ++i) {
      const std::size_t rest = entry.kind == Kind::plus ? k - i : (k + i - 1) / i;
      ways.push_back(conjunction(reaches(entry.a, i), reaches(entry.b, rest)));
    }
    if (entry.kind == Kind::plus) {
      ways.push_back(numbers_[entry.a].infinite);
    }
    return disjunction(std::move(ways));
  }

  smt::Term infinite(const Constraints::Entry& entry) {
    if (entry.low == infinity || entry.high != infinity) {
      return entry.low == infinity ? yes_ : no_;
    }
    if (entry.kind == Kind::unknown) {
      return solver_.fresh_bool();
    }
    const smt::Term a = numbers_[entry.a].infinite;
    const smt::Term b = numbers_[entry.b].infinite;
    return entry.kind == Kind::min ? conjunction(a, b) : disjunction({a, b});
  }

  Number encode(const Constraints::Entry& entry) {
    if (entry.kind == Kind::at_least) {
      const Number& smaller = numbers_[entry.b];
      for (std::size_t k = 0; k < smaller.at_least.size(); ++k) {
        demand(smaller.at_least[k], reaches(entry.a, k));
      }
      const bool may_overflow = entries_[entry.b].finite > static_cast<Amount>(ceiling_);
      demand(may_overflow ? smaller.at_least.back() : smaller.infinite, numbers_[entry.a].infinite);
      return {};
    }
    Number number{{}, infinite(entry)};
    for (std::size_t k = 0; k <= std::min(ceiling_, static_cast<std::size_t>(entry.finite)); ++k) {
      number.at_least.push_back(literal(entry, k));
    }
    if (entry.kind == Kind::unknown) {
      for (std::size_t k = 1; k < number.at_least.size(); ++k) {
        demand(number.at_least[k], number.at_least[k - 1]);
      }
      demand(number.infinite, number.at_least.back());
    }
    return number;
  }

  Amount value_of(const Number& number) {
    if (solver_.truth_of(number.infinite)) {
      return infinity;
    }
    const auto reached = std::ranges::count_if(
        number.at_least, [&](smt::Term term) { return solver_.truth_of(term); });
    return reached == 0 ? -infinity : static_cast<Amount>(reached - 1);
  }

  const std::vector<Constraints::Entry>& entries_;
  smt::Solver solver_;
  smt::Term yes_;
  smt::Term no_;
  std::size_t ceiling_ = 0;
  std::vector<Number> numbers_;
};

}  // namespace

Solution solve_in_unary(const Constraints& constraints, std::uint32_t budget,
                        const Deadline& deadline) {
  return UnaryEncoding(constraints, deadline).solve(budget);
}

}  // namespace joinable::termination
