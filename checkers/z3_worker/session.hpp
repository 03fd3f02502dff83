// Turns the requests of the protocol into calls of Z3.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "checkers/z3_worker/z3_library.hpp"

namespace joinable::smt {

/// One solver at a time, with its terms and its latest model.
class Session {
 public:
  /// Gives the text of the reply, which is empty for most actions. Throws Failure.
  std::string perform(Action action, std::span<const Word> operands);

 private:
  void open(const std::string& logic);
  void close();
  template <class Setter, class Value>
  void set_parameter(const std::string& name, Setter set, Value value);
  std::string check(Word budget);
  Z3_ast evaluated(Word term, bool with_defaults);
  std::string value_of(Word term);
  std::string in_prefix_order(Z3_ast formula, Z3_app applied);
  Z3_ast make(Action action, std::span<const Word> operands);
  Z3_ast make_compound(Action action, std::span<const Z3_ast> operands);
  /// Makes a term live as long as the solver.
  Z3_ast keep(Z3_ast term);
  void require_success() const;

  Z3_context context_ = nullptr;
  Z3_solver solver_ = nullptr;
  Z3_model model_ = nullptr;
  Z3_ast_vector kept_ = nullptr;
  std::vector<Z3_ast> terms_;
  /// That of the last check. Setting it costs more than a small question does.
  Word budget_ = 0;
};

}  // namespace joinable::smt
