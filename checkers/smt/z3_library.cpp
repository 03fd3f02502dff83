#include "checkers/smt/z3_library.hpp"

#include <dlfcn.h>
#if __has_include(<malloc.h>)
#include <malloc.h>
#endif

#include <atomic>
#include <filesystem>
#include <string>

#include "checkers/smt/allocation.hpp"
#include "checkers/smt/solver.hpp"

namespace joinable::smt {
namespace {

std::atomic<bool> keeps_memory = false;

/// The library that the build found, or else one of its name wherever this machine keeps them.
void* open_z3() {
#ifdef M_MMAP_THRESHOLD
  if (keeps_memory) {
    mallopt(M_MMAP_THRESHOLD, 32 << 20);
    mallopt(M_TRIM_THRESHOLD, 128 << 20);
  }
#endif
  for (const std::filesystem::path built = JOINABLE_Z3_LIBRARY;
       const auto& path : {built, built.filename()}) {
    if (void* library = dlopen(path.c_str(), RTLD_LAZY)) {
      return library;
    }
  }
  throw MissingSolver(std::string("this needs Z3; install it (on Debian, the package libz3-4): ") +
                      dlerror());
}

}  // namespace

void keep_memory_between_solvers() { keeps_memory = true; }

void* z3_function(const char* name) {
  static void* const library = open_z3();
  void* function = dlsym(library, name);
  if (function == nullptr) {
    throw MissingSolver(
        std::string("this needs a newer Z3 (on Debian, the package libz3-4): it has no function ") +
        name);
  }
  return function;
}

}  // namespace joinable::smt
