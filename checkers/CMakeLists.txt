find_package(Boost 1.81 REQUIRED COMPONENTS json)
find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
pkg_check_modules(z3 REQUIRED IMPORTED_TARGET z3)

joinable_module(solver joinable::core PkgConfig::z3 Threads::Threads)

joinable_module(kernel joinable_solver)
joinable_module(separation joinable_solver)
joinable_module(results joinable_kernel)
joinable_module(termination joinable_kernel)

pkg_check_modules(utf8proc REQUIRED IMPORTED_TARGET libutf8proc)
joinable_module(markup PkgConfig::utf8proc)
joinable_module(pictures joinable_markup joinable_results)
joinable_module(reports joinable_pictures Boost::json)
target_compile_definitions(joinable_reports PRIVATE JOINABLE_VERSION="${PROJECT_VERSION}")
joinable_module(counterexamples joinable_reports $<TARGET_NAME_IF_EXISTS:joinable_claims>)
