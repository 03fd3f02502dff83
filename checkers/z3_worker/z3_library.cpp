#include "checkers/z3_worker/z3_library.hpp"

#include <dlfcn.h>

#include <cstring>
#include <initializer_list>
#include <string>

namespace joinable::smt {
namespace {

/// The library that the build found, or else one of its name wherever this machine keeps them.
void* open_z3() {
  const char* const built = JOINABLE_Z3_LIBRARY;
  for (const char* path : {built, std::strrchr(built, '/') + 1}) {
    if (void* library = dlopen(path, RTLD_LAZY)) {
      return library;
    }
  }
  throw Failure{
      Status::missing_library,
      std::string("this needs Z3; install it (on Debian, the package libz3-4): ") + dlerror()};
}

}  // namespace

void* z3_function(const char* name) {
  static void* const library = open_z3();
  void* function = dlsym(library, name);
  if (function == nullptr) {
    throw Failure{
        Status::missing_library,
        std::string("this needs a newer Z3 (on Debian, the package libz3-4): it has no function ") +
            name};
  }
  return function;
}

}  // namespace joinable::smt
