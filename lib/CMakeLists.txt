find_package(Boost 1.81 REQUIRED)
find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
pkg_check_modules(utf8proc REQUIRED IMPORTED_TARGET libutf8proc)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(joinable_core STATIC ${sources})
add_library(joinable::core ALIAS joinable_core)
joinable_configure(joinable_core)
target_include_directories(joinable_core PUBLIC
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(joinable_core PRIVATE Threads::Threads
  "$<BUILD_INTERFACE:Boost::headers;PkgConfig::utf8proc>" $<INSTALL_INTERFACE:joinable::utf8proc>)
# Loading two fields at once stalls on the separate stores that have just written them.
# GCC's merging of common code also slows threaded code down.
set(threaded_code_options -fno-tree-vectorize -fno-tree-slp-vectorize
  "$<$<AND:$<CXX_COMPILER_ID:GNU>,$<CONFIG:Release>>:-fno-gcse$<SEMICOLON>-fno-crossjumping>")
set_source_files_properties(reducer/execute.cpp PROPERTIES COMPILE_OPTIONS "${threaded_code_options}")
