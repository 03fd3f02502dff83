// Tuning the allocator affects the whole process, so the library does it only if the program asks.
#pragma once

namespace joinable::smt {

/// Each solver fills some 17 MB of tables. Keeping that memory for the next spares half its start.
/// It takes effect when Z3 is loaded, so runs without Z3 keep the allocator's own settings.
void keep_memory_between_solvers();

}  // namespace joinable::smt
