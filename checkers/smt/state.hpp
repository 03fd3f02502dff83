// What the files of the wrapper share. No file outside this folder includes it.
#pragma once

#include <cstdint>
#include <deque>
#include <exception>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "checkers/smt/solver.hpp"
#include "checkers/smt/worker.hpp"

namespace joinable::smt {

/// Requests pile up until one needs an answer, so a question costs one exchange with the worker.
struct Solver::State {
  /// What a `Term` points to.
  struct Node {
    Word number = 0;
    bool is_fresh = false;
  };

  Deadline deadline;
  std::vector<Word> requests;
  std::deque<Node> nodes;
  std::vector<Word> fresh_terms;
  /// Each is made once, so that callers can tell it by its address.
  Term truth;
  Term falsity;
  std::unordered_map<std::uint32_t, Term> variables;
  /// Those that have been read from the model, by the numbers of their terms.
  std::unordered_map<Word, std::string> values;
  /// Taken at the first question. If it is lost, `failure` says why, to each later question too.
  std::unique_ptr<Worker> worker;
  std::exception_ptr failure;

  void request(Action action, std::span<const Word> operands = {}, std::string_view text = {});
  std::string ask(Action action, std::span<const Word> operands);
};

inline Word number_of(Term term) { return static_cast<Solver::State::Node*>(term.ast)->number; }

Term make_term(Solver& solver, Action action, std::span<const Word> operands = {},
               std::string_view text = {});
Term make_compound(Solver& solver, Action action, std::span<const Term> operands);

}  // namespace joinable::smt
