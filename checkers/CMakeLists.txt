find_package(Boost 1.81 REQUIRED COMPONENTS json)
find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
pkg_check_modules(z3 REQUIRED z3)
pkg_check_modules(utf8proc REQUIRED IMPORTED_TARGET libutf8proc)

add_library(joinable_checkers STATIC)
add_library(joinable::checkers ALIAS joinable_checkers)
joinable_configure(joinable_checkers)
target_include_directories(joinable_checkers PUBLIC
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(joinable_checkers PUBLIC joinable::core
  PRIVATE joinable::properties Boost::json Threads::Threads ${CMAKE_DL_LIBS})

# tests/layers/layers.py says which of these may include which.
file(GLOB provers CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} provers/*)
foreach(folder IN ITEMS smt evidence kernel search ${provers} claims reports api)
  joinable_module(${folder})
endforeach()

# Z3 runs in a worker process, whose executable the library carries; smt/worker.hpp says why.
file(REAL_PATH ${pkgcfg_lib_z3_z3} z3_library)
add_executable(joinable_z3_worker z3_worker/main.cpp z3_worker/session.cpp z3_worker/z3_library.cpp)
joinable_configure(joinable_z3_worker)
set_target_properties(joinable_z3_worker PROPERTIES RUNTIME_OUTPUT_DIRECTORY z3_worker)
target_include_directories(joinable_z3_worker SYSTEM PRIVATE ${z3_INCLUDE_DIRS})
target_compile_definitions(joinable_z3_worker PRIVATE JOINABLE_Z3_LIBRARY="${z3_library}")
target_link_libraries(joinable_z3_worker PRIVATE Threads::Threads ${CMAKE_DL_LIBS})

# A source can depend only on a file whose name is the same in every configuration.
set(z3_worker ${CMAKE_CURRENT_BINARY_DIR}/z3_worker/executable)
add_custom_command(OUTPUT ${z3_worker} DEPENDS joinable_z3_worker VERBATIM
                   COMMAND ${CMAKE_COMMAND} -E copy $<TARGET_FILE:joinable_z3_worker> ${z3_worker})
target_sources(joinable_smt PRIVATE ${z3_worker})
set_source_files_properties(smt/worker_executable.cpp PROPERTIES
  OBJECT_DEPENDS ${z3_worker} COMPILE_DEFINITIONS JOINABLE_Z3_WORKER="${z3_worker}")
target_include_directories(joinable_smt SYSTEM PRIVATE ${z3_INCLUDE_DIRS})

target_link_libraries(joinable_reports PRIVATE PkgConfig::utf8proc)
target_compile_definitions(joinable_reports PRIVATE JOINABLE_VERSION="${PROJECT_VERSION}")
