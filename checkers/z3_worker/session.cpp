#include "checkers/z3_worker/session.hpp"

#include <new>
#include <utility>

namespace joinable::smt {
namespace {

std::string text_of(std::span<const Word> letters) { return {letters.begin(), letters.end()}; }

}  // namespace

void Session::require_success() const {
  if (const Z3_error_code code = Z3(get_error_code)(context_); code != Z3_OK) {
    throw Failure{code == Z3_MEMOUT_FAIL ? Status::out_of_memory : Status::fault,
                  Z3(get_error_msg)(context_, code)};
  }
}

Z3_ast Session::keep(Z3_ast term) {
  require_success();
  Z3(ast_vector_push)(context_, kept_, term);
  return term;
}

template <class Setter, class Value>
void Session::set_parameter(const std::string& name, Setter set, Value value) {
  Z3_params parameters = Z3(mk_params)(context_);
  Z3(params_inc_ref)(context_, parameters);
  set(context_, parameters, Z3(mk_string_symbol)(context_, name.c_str()), value);
  Z3(solver_set_params)(context_, solver_, parameters);
  Z3(params_dec_ref)(context_, parameters);
}

void Session::open(const std::string& logic) {
  if (context_ == nullptr) {
    Z3(global_param_set)("memory_max_size", std::to_string(solver_gibibytes * 1024).c_str());
  } else {
    close();
  }
  Z3_config config = Z3(mk_config)();
  context_ = Z3(mk_context_rc)(config);
  Z3(del_config)(config);
  if (context_ == nullptr) {
    throw std::bad_alloc();
  }
  // Errors are read from the context; the default handler would end the process.
  Z3(set_error_handler)(context_, nullptr);
  kept_ = Z3(mk_ast_vector)(context_);
  Z3(ast_vector_inc_ref)(context_, kept_);
  solver_ = logic.empty()
                ? Z3(mk_simple_solver)(context_)
                : Z3(mk_solver_for_logic)(context_, Z3(mk_string_symbol)(context_, logic.c_str()));
  Z3(solver_inc_ref)(context_, solver_);
  // Otherwise Ctrl-C would turn an answer into `unknown`.
  set_parameter("ctrl_c", Z3(params_set_bool), false);
}

void Session::close() {
  if (model_ != nullptr) {
    Z3(model_dec_ref)(context_, model_);
  }
  Z3(solver_dec_ref)(context_, solver_);
  Z3(ast_vector_dec_ref)(context_, kept_);
  Z3(del_context)(context_);
  *this = {};
}

std::string Session::check(Word budget) {
  if (std::exchange(budget_, budget) != budget) {
    set_parameter("rlimit", Z3(params_set_uint), budget);
  }
  const Z3_lbool answer = Z3(solver_check)(context_, solver_);
  if (Z3(get_error_code)(context_) == Z3_MEMOUT_FAIL) {
    throw std::bad_alloc();
  }
  if (answer != Z3_L_TRUE) {
    return answer == Z3_L_FALSE ? "unsat" : "unknown";
  }
  Z3_model model = Z3(solver_get_model)(context_, solver_);
  require_success();
  Z3(model_inc_ref)(context_, model);
  if (Z3_model old = std::exchange(model_, model)) {
    Z3(model_dec_ref)(context_, old);
  }
  return "sat";
}

Z3_ast Session::evaluated(Word term, bool with_defaults) {
  Z3_ast value = nullptr;
  if (model_ == nullptr ||
      !Z3(model_eval)(context_, model_, terms_.at(term), with_defaults, &value)) {
    throw Failure{Status::fault, "there is no model"};
  }
  return keep(value);
}

std::string Session::value_of(Word term) {
  Z3_ast value = evaluated(term, true);
  if (Z3(get_sort_kind)(context_, Z3(get_sort)(context_, value)) == Z3_BOOL_SORT) {
    return Z3(get_bool_value)(context_, value) == Z3_L_TRUE ? "1" : "0";
  }
  const char* digits = Z3(get_numeral_string)(context_, value);
  require_success();
  return digits;
}

std::string Session::in_prefix_order(Z3_ast formula, Z3_app applied) {
  for (unsigned i = 0; i < Z3(get_app_num_args)(context_, applied); ++i) {
    if (formula == Z3(get_app_arg)(context_, applied, i)) {
      return "v " + std::to_string(i) + ' ';
    }
  }
  if (Z3(get_ast_kind)(context_, formula) == Z3_NUMERAL_AST) {
    return std::string("n ") + Z3(get_numeral_string)(context_, formula) + ' ';
  }
  if (Z3(get_ast_kind)(context_, formula) != Z3_APP_AST) {
    return "? ";
  }
  Z3_app app = Z3(to_app)(context_, formula);
  const unsigned count = Z3(get_app_num_args)(context_, app);
  const Z3_decl_kind kind = Z3(get_decl_kind)(context_, Z3(get_app_decl)(context_, app));
  std::string text = "f " + std::to_string(kind) + ' ' + std::to_string(count) + ' ';
  for (unsigned i = 0; i < count; ++i) {
    text += in_prefix_order(Z3(get_app_arg)(context_, app, i), applied);
  }
  return text;
}

Z3_ast Session::make(Action action, std::span<const Word> operands) {
  switch (action) {
    case Action::truth:
      return Z3(mk_true)(context_);
    case Action::falsity:
      return Z3(mk_false)(context_);
    case Action::numeral:
      return Z3(mk_numeral)(
          context_, text_of(operands.subspan(1)).c_str(),
          operands[0] == 0 ? Z3(mk_int_sort)(context_) : Z3(mk_bv_sort)(context_, operands[0]));
    case Action::fresh_bool:
      return Z3(mk_fresh_const)(context_, "b", Z3(mk_bool_sort)(context_));
    case Action::fresh_int:
      return Z3(mk_fresh_const)(context_, "n", Z3(mk_int_sort)(context_));
    case Action::fresh_bits:
      return Z3(mk_fresh_const)(context_, "v", Z3(mk_bv_sort)(context_, operands[0]));
    case Action::fresh_relation: {
      const std::vector<Z3_sort> domain(operands[0], Z3(mk_int_sort)(context_));
      return Z3(func_decl_to_ast)(context_,
                                  Z3(mk_fresh_func_decl)(context_, "r", operands[0], domain.data(),
                                                         Z3(mk_bool_sort)(context_)));
    }
    default:
      std::vector<Z3_ast> terms;
      terms.reserve(operands.size());
      for (const Word number : operands) {
        terms.push_back(terms_.at(number));
      }
      return make_compound(action, terms);
  }
}

Z3_ast Session::make_compound(Action action, std::span<const Z3_ast> operands) {
  const auto count = static_cast<unsigned>(operands.size());
  const auto binary = [&](auto function) { return function(context_, operands[0], operands[1]); };
  const auto variadic = [&](auto function) { return function(context_, count, operands.data()); };
  const auto on_bits = [&] {
    return Z3(get_sort_kind)(context_, Z3(get_sort)(context_, operands[0])) == Z3_BV_SORT;
  };
  switch (action) {
    case Action::application:
      return Z3(mk_app)(context_, Z3(to_func_decl)(context_, operands[0]), count - 1,
                        operands.data() + 1);
    case Action::for_all: {
      std::vector<Z3_app> bound;
      for (Z3_ast variable : operands.subspan(1)) {
        bound.push_back(Z3(to_app)(context_, variable));
      }
      return Z3(mk_forall_const)(context_, 0, count - 1, bound.data(), 0, nullptr, operands[0]);
    }
    case Action::negation:
      return Z3(mk_not)(context_, operands[0]);
    case Action::conjunction:
      return variadic(Z3(mk_and));
    case Action::disjunction:
      return variadic(Z3(mk_or));
    case Action::implication:
      return binary(Z3(mk_implies));
    case Action::if_then_else:
      return Z3(mk_ite)(context_, operands[0], operands[1], operands[2]);
    case Action::equal:
      return binary(Z3(mk_eq));
    case Action::less:
      return binary(on_bits() ? Z3(mk_bvult) : Z3(mk_lt));
    case Action::less_equal:
      return binary(on_bits() ? Z3(mk_bvule) : Z3(mk_le));
    case Action::sum:
      return on_bits() ? binary(Z3(mk_bvadd)) : variadic(Z3(mk_add));
    case Action::difference:
      return on_bits() ? binary(Z3(mk_bvsub)) : variadic(Z3(mk_sub));
    case Action::product:
      return on_bits() ? binary(Z3(mk_bvmul)) : variadic(Z3(mk_mul));
    case Action::quotient:
      return binary(Z3(mk_div));
    case Action::modulus:
      return binary(Z3(mk_mod));
    default:
      throw Failure{Status::fault, "an unknown request"};
  }
}

std::string Session::perform(Action action, std::span<const Word> operands) {
  std::string reply;
  switch (action) {
    case Action::open:
      open(text_of(operands));
      break;
    case Action::turn_off:
      set_parameter(text_of(operands), Z3(params_set_bool), false);
      break;
    case Action::add:
      Z3(solver_assert)(context_, solver_, terms_.at(operands[0]));
      break;
    case Action::push:
      Z3(solver_push)(context_, solver_);
      break;
    case Action::pop:
      Z3(solver_pop)(context_, solver_, 1);
      break;
    case Action::check:
      return check(operands[0]);
    case Action::values:
      for (const Word term : operands) {
        reply += value_of(term) + ' ';
      }
      break;
    case Action::meaning: {
      Z3_ast applied = terms_.at(operands[0]);
      Z3_ast meaning = evaluated(operands[0], false);
      // A relation that no clause mentions has no meaning in the model.
      return meaning == applied ? "n 0" : in_prefix_order(meaning, Z3(to_app)(context_, applied));
    }
    default:
      terms_.push_back(keep(make(action, operands)));
  }
  require_success();
  return reply;
}

}  // namespace joinable::smt
