# Settings that every target of the project shares.
function(joinable_configure target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  # Private headers are named from the root, as in "lib/graph/graph.hpp".
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR})
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wshadow -Wno-missing-field-initializers
                                           $<$<BOOL:${JOINABLE_WERROR}>:-Werror>)
  if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
    # GCC 12 takes the files of a unity build for headers, and sees faults in the
    # standard library that are not there when it optimises.
    target_compile_options(${target} PRIVATE -Wno-subobject-linkage
                           $<$<CONFIG:Release>:-Wno-restrict -Wno-stringop-overread
                                              -Wno-maybe-uninitialized>)
  endif()
  if(NOT PROJECT_IS_TOP_LEVEL)
    # Another project builds only the parts that it uses.
    set_target_properties(${target} PROPERTIES EXCLUDE_FROM_ALL TRUE)
  endif()
endfunction()

# joinable_module(FOLDER) adds the sources under that folder to joinable_checkers. Each folder is a
# target of its own, so that a unity build does not mix the private names of two.
function(joinable_module folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/${folder}/*.cpp)
  string(MAKE_C_IDENTIFIER joinable_${folder} target)
  add_library(${target} OBJECT ${sources})
  joinable_configure(${target})
  target_include_directories(${target} PRIVATE ${CMAKE_CURRENT_SOURCE_DIR}/include)
  # The hot loops are in the core library, and -O3 would only lengthen the build.
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O2>)
  target_link_libraries(${target} PRIVATE joinable::properties Boost::json)
  target_sources(joinable_checkers PRIVATE $<TARGET_OBJECTS:${target}>)
endfunction()

# joinable_suite(FOLDER DEPENDENCY...) makes the GoogleTest program test_FOLDER.
function(joinable_suite folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/${folder}/*.cpp)
  add_executable(test_${folder} ${sources})
  joinable_configure(test_${folder})
  # The tests' own code takes far longer to optimise than to run.
  target_compile_options(test_${folder} PRIVATE -O0)
  target_compile_definitions(test_${folder} PRIVATE JOINABLE_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  target_link_libraries(test_${folder} PRIVATE GTest::gtest_main ${ARGN})
  gtest_discover_tests(test_${folder} TEST_PREFIX ${folder}. DISCOVERY_MODE PRE_TEST
                       DISCOVERY_TIMEOUT 60)
endfunction()
