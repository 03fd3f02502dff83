find_package(GTest REQUIRED)
include(GoogleTest)

joinable_suite(lib joinable::core)
