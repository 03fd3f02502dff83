# A project of its own that uses joinable: from an installation, or with -DJOINABLE_GIT_URL=...
# from a repository.
cmake_minimum_required(VERSION 3.25)
project(uses_joinable LANGUAGES CXX)

if(JOINABLE_GIT_URL)
  include(FetchContent)
  set(JOINABLE_GIT_TAG main CACHE STRING "The commit to build")
  FetchContent_Declare(joinable GIT_REPOSITORY ${JOINABLE_GIT_URL} GIT_TAG ${JOINABLE_GIT_TAG})
  FetchContent_MakeAvailable(joinable)
else()
  find_package(joinable 0.1 REQUIRED)
endif()

add_executable(add_numbers add_numbers.cpp)
target_link_libraries(add_numbers PRIVATE joinable::core)

enable_testing()
add_test(NAME add_numbers COMMAND add_numbers ${PROJECT_SOURCE_DIR}/addition.inet)
if(TARGET joinable::checkers)
  find_package(GTest REQUIRED)
  add_executable(rules_test rules_test.cpp)
  target_link_libraries(rules_test PRIVATE joinable::checkers GTest::gtest_main)
  add_test(NAME rules_test COMMAND rules_test WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  # Runs the test that is there to fail, and looks for its counterexample.
  add_test(NAME shows_counterexample WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
           COMMAND rules_test --gtest_also_run_disabled_tests --gtest_filter=*WithAShortcut)
  set_tests_properties(shows_counterexample PROPERTIES
                       PASS_REGULAR_EXPRESSION "not confluent.*start.*left.*right.*FAILED")
endif()
if(TARGET joinable::joinable)
  joinable_add_test(addition.inet OPTIONS --timeout 10)
endif()
