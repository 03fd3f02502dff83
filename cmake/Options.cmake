# Built by itself, the project has every part. Within another project it has those parts whose
# dependencies are there, so that the core library never asks for Z3 or RapidCheck.
include(CMakeDependentOption)

set(with_properties ON)
set(with_checkers ON)
if(NOT PROJECT_IS_TOP_LEVEL)
  find_package(rapidcheck QUIET)
  find_package(Boost 1.81 QUIET COMPONENTS json program_options)
  find_package(PkgConfig REQUIRED)
  pkg_check_modules(z3 QUIET z3)
  if(NOT rapidcheck_FOUND)
    set(with_properties OFF)
  endif()
  if(NOT Boost_FOUND OR NOT z3_FOUND)
    set(with_checkers OFF)
  endif()
endif()

option(JOINABLE_PROPERTIES "Build the generators and laws (needs RapidCheck)" ${with_properties})
cmake_dependent_option(JOINABLE_CHECKERS "Build the checkers and the program (needs Z3)"
                       ${with_checkers} JOINABLE_PROPERTIES OFF)
cmake_dependent_option(JOINABLE_TESTS "Build the tests (needs GoogleTest and Python)"
                       ${PROJECT_IS_TOP_LEVEL} JOINABLE_CHECKERS OFF)
option(JOINABLE_INSTALL "Add the rules for cmake --install" ${PROJECT_IS_TOP_LEVEL})
option(JOINABLE_FUZZ "Build the libFuzzer programs, and all else with sanitizers (needs Clang)" OFF)
option(JOINABLE_WERROR "Treat the compiler's warnings as errors" OFF)
