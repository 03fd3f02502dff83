# With JOINABLE_FUZZ each target is a libFuzzer program. Without, it is only compiled, so that it
# keeps up with the code.
function(joinable_fuzzer reader library)
  if(JOINABLE_FUZZ)
    add_executable(fuzz_${reader} ${reader}.cpp)
    target_link_options(fuzz_${reader} PRIVATE -fsanitize=fuzzer)
  else()
    add_library(fuzz_${reader} OBJECT ${reader}.cpp)
  endif()
  joinable_configure(fuzz_${reader})
  target_link_libraries(fuzz_${reader} PRIVATE ${library})
endfunction()

foreach(reader inet ari inpla)
  joinable_fuzzer(${reader} joinable::core)
endforeach()
if(JOINABLE_CHECKERS)
  joinable_fuzzer(certificate joinable::checkers)
endif()
