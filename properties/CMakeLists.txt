find_package(rapidcheck REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(joinable_properties STATIC ${sources})
add_library(joinable::properties ALIAS joinable_properties)
joinable_configure(joinable_properties)
target_include_directories(joinable_properties PUBLIC
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(joinable_properties PUBLIC joinable::core rapidcheck)
