find_package(Boost 1.81 REQUIRED COMPONENTS json program_options)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(joinable ${sources})
add_executable(joinable::joinable ALIAS joinable)
joinable_configure(joinable)
target_compile_definitions(joinable PRIVATE JOINABLE_VERSION="${PROJECT_VERSION}")
target_link_libraries(joinable PRIVATE joinable::checkers joinable::properties Boost::json
                                       Boost::program_options)
