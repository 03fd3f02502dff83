#include <span>

#include "checkers/smt/worker.hpp"

asm(".pushsection .rodata\n"
    ".globl joinable_worker_begin, joinable_worker_end\n"
    ".hidden joinable_worker_begin, joinable_worker_end\n"
    "joinable_worker_begin: .incbin \"" JOINABLE_Z3_WORKER
    "\"\n"
    "joinable_worker_end:\n"
    ".popsection");
extern "C" const char joinable_worker_begin[];
extern "C" const char joinable_worker_end[];

namespace joinable::smt {

std::span<const char> worker_executable() { return {joinable_worker_begin, joinable_worker_end}; }

}  // namespace joinable::smt
