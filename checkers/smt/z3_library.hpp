// Z3 is loaded when it is first needed. Most runs never need it, and loading its 23 MB would double
// the time and the memory that they take to start.
#pragma once

#include <z3.h>

namespace joinable::smt {

/// The address of a function of Z3. Throws Error if the library cannot be loaded.
void* z3_function(const char* name);

}  // namespace joinable::smt

/// `Z3(mk_not)` is `Z3_mk_not` with its type from Z3's header, looked up once.
#define Z3(name)                                                                           \
  ([] {                                                                                    \
    static const auto function =                                                           \
        reinterpret_cast<decltype(&Z3_##name)>(::joinable::smt::z3_function("Z3_" #name)); \
    return function;                                                                       \
  }())
