// `joinable generate`.
#include "checkers/cli/command.hpp"

namespace joinable::cli {

Command generate_command() {
  return {.name = "generate", .operands = "FILE FAMILY", .run = [](const Arguments&) {
            return ExitCode::bad_input;
          }};
}

}  // namespace joinable::cli
