# A project of its own, which tests a compiler pass with the installed generators:
#
#   cmake -S examples/pass -B build-pass -DCMAKE_PREFIX_PATH=<where joinable is installed>
#   cmake --build build-pass && ctest --test-dir build-pass
cmake_minimum_required(VERSION 3.25)
project(joinable_example_pass LANGUAGES CXX)

if(NOT TARGET joinable::properties)
  find_package(joinable REQUIRED COMPONENTS properties)
endif()
find_package(GTest REQUIRED)

add_executable(example_pass cancel_negations.cpp cancel_negations_test.cpp)
target_link_libraries(example_pass PRIVATE joinable::properties GTest::gtest_main)

enable_testing()
add_test(NAME example_pass COMMAND example_pass)
# RapidCheck takes its seed and its effort from the environment.
set_tests_properties(example_pass PROPERTIES ENVIRONMENT "RC_PARAMS=seed=1 max_success=300")
