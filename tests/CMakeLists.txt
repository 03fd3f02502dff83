find_package(GTest REQUIRED)
include(GoogleTest)

joinable_suite(lib joinable::core)
if(JOINABLE_CHECKERS)
  joinable_suite(separation joinable_separation joinable_kernel)
endif()
