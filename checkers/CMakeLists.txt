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

# Z3 is not linked but loaded on demand; smt/z3_library.hpp says why.
file(REAL_PATH ${pkgcfg_lib_z3_z3} z3_library)
target_include_directories(joinable_smt SYSTEM PRIVATE ${z3_INCLUDE_DIRS})
target_compile_definitions(joinable_smt PRIVATE JOINABLE_Z3_LIBRARY="${z3_library}")
target_link_libraries(joinable_reports PRIVATE PkgConfig::utf8proc)
target_compile_definitions(joinable_reports PRIVATE JOINABLE_VERSION="${PROJECT_VERSION}")
