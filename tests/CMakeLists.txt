find_package(GTest REQUIRED)
include(GoogleTest)

# Each folder with a *_test.cpp is a suite.
file(GLOB suites CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */*_test.cpp)
list(TRANSFORM suites REPLACE "/.*" "")
list(REMOVE_DUPLICATES suites)
foreach(suite IN LISTS suites)
  joinable_suite(${suite} joinable::checkers joinable::properties)
endforeach()
add_subdirectory(${PROJECT_SOURCE_DIR}/examples/pass pass)
add_subdirectory(cli)
add_subdirectory(fuzz)
