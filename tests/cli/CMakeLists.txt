# These tests use the program as a script would, and read its reports with Python's own parsers.
find_package(Python3 3.10 REQUIRED COMPONENTS Interpreter)
file(GLOB scripts CONFIGURE_DEPENDS test_*.py)
foreach(script IN LISTS scripts)
  cmake_path(GET script STEM module)
  string(REPLACE "test_" "cli." name ${module})
  add_test(NAME ${name} COMMAND Python3::Interpreter -B -m unittest ${module}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT JOINABLE=$<TARGET_FILE:joinable>)
endforeach()
add_test(NAME layers COMMAND Python3::Interpreter -B -m unittest test_layers
         WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}/tests/layers)

add_executable(add_numbers ${PROJECT_SOURCE_DIR}/examples/library/add_numbers.cpp)
joinable_configure(add_numbers)
target_link_libraries(add_numbers PRIVATE joinable::core)
add_test(NAME examples.library
         COMMAND add_numbers ${PROJECT_SOURCE_DIR}/examples/library/addition.inet)
add_executable(rules_test ${PROJECT_SOURCE_DIR}/examples/library/rules_test.cpp)
joinable_configure(rules_test)
target_link_libraries(rules_test PRIVATE joinable::checkers GTest::gtest_main)
add_test(NAME examples.rules_test COMMAND rules_test
         WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}/examples/library)
joinable_add_test(../../examples/library/addition.inet NAME examples.joinable_add_test)
