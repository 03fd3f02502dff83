// Z3 is not linked but loaded, so that the worker can say which package is missing.
#pragma once

#include <z3.h>

#include <string>

#include "checkers/smt/protocol.hpp"

namespace joinable::smt {

/// Thrown to end the worker with this reply.
struct Failure {
  Status status;
  std::string message;
};

/// The address of a function of Z3. Throws Failure if the library cannot be loaded.
void* z3_function(const char* name);

}  // namespace joinable::smt

/// `Z3(mk_not)` is `Z3_mk_not` with its type from Z3's header, looked up once.
#define Z3(name)                                                                           \
  ([] {                                                                                    \
    static const auto function =                                                           \
        reinterpret_cast<decltype(&Z3_##name)>(::joinable::smt::z3_function("Z3_" #name)); \
    return function;                                                                       \
  }())
