find_package(Boost 1.81 REQUIRED COMPONENTS json program_options)
find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
pkg_check_modules(z3 REQUIRED IMPORTED_TARGET z3)

joinable_module(solver joinable::core PkgConfig::z3 Threads::Threads)

joinable_module(kernel joinable_solver)
joinable_module(separation joinable_solver)
joinable_module(results joinable_kernel)
joinable_module(termination joinable_kernel)
