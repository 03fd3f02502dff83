# What find_package(joinable) reads.
#
#   joinable::core        nets, rules, morphisms and the readers; needs neither Z3 nor RapidCheck
#   joinable::properties  generators and laws; defined where RapidCheck is found
#   joinable::checkers    verdicts and certificates; defined where Boost.JSON is found too
#   joinable::joinable    the program, and with it the function joinable_add_test
include(CMakeFindDependencyMacro)
find_dependency(Threads)

if(NOT TARGET joinable::utf8proc)
  find_library(JOINABLE_UTF8PROC utf8proc)
  if(NOT JOINABLE_UTF8PROC)
    set(joinable_FOUND FALSE)
    set(joinable_NOT_FOUND_MESSAGE "joinable needs utf8proc (Debian: libutf8proc-dev)")
    return()
  endif()
  add_library(joinable::utf8proc UNKNOWN IMPORTED)
  set_target_properties(joinable::utf8proc PROPERTIES IMPORTED_LOCATION "${JOINABLE_UTF8PROC}")
endif()

include("${CMAKE_CURRENT_LIST_DIR}/core.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/program.cmake" OPTIONAL)
include("${CMAKE_CURRENT_LIST_DIR}/JoinableAddTest.cmake")
find_package(rapidcheck QUIET)
if(rapidcheck_FOUND)
  include("${CMAKE_CURRENT_LIST_DIR}/properties.cmake" OPTIONAL)
endif()
if(TARGET joinable::properties AND EXISTS "${CMAKE_CURRENT_LIST_DIR}/checkers.cmake")
  find_package(Boost 1.81 QUIET CONFIG COMPONENTS json)
  if(TARGET Boost::json)
    include("${CMAKE_CURRENT_LIST_DIR}/checkers.cmake")
  endif()
endif()

foreach(joinable_component IN LISTS joinable_FIND_COMPONENTS)
  if(TARGET joinable::${joinable_component})
    set(joinable_${joinable_component}_FOUND TRUE)
  elseif(joinable_FIND_REQUIRED_${joinable_component})
    set(joinable_FOUND FALSE)
    set(joinable_NOT_FOUND_MESSAGE "There is no joinable::${joinable_component} here. The \
components are core, properties (which needs RapidCheck), checkers (which needs Boost.JSON too) \
and joinable.")
  endif()
endforeach()
unset(joinable_component)
