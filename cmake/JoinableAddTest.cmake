# joinable_add_test(FILE [NAME name] [COMMAND check|test] [OPTIONS option...])
#
# Registers a rule file, or a folder of them, as a CTest test. It passes when `joinable check`
# proves every claim; a refuted or undecided claim fails it. FILE is relative to the current source
# folder, and the name is by default "joinable.FILE".
function(joinable_add_test file)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "NAME;COMMAND" "OPTIONS")
  if(arg_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "joinable_add_test: unknown arguments: ${arg_UNPARSED_ARGUMENTS}")
  endif()
  if(NOT TARGET joinable::joinable)
    message(FATAL_ERROR "joinable_add_test needs the program, which is built with JOINABLE_CHECKERS")
  endif()
  if(NOT DEFINED arg_NAME)
    set(arg_NAME "joinable.${file}")
  endif()
  if(NOT DEFINED arg_COMMAND)
    set(arg_COMMAND check)
  endif()
  add_test(NAME "${arg_NAME}" COMMAND joinable::joinable ${arg_COMMAND} ${arg_OPTIONS} -- "${file}"
           WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}")
  # As a part of another project, the program is built only once a test needs it.
  get_target_property(program joinable::joinable ALIASED_TARGET)
  if(program)
    set_target_properties(${program} PROPERTIES EXCLUDE_FROM_ALL FALSE)
  endif()
endfunction()
