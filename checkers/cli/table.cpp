// `joinable table`.
#include "checkers/cli/command.hpp"

namespace joinable::cli {

Command table_command() {
  return {.name = "table", .operands = "FILE", .run = [](const Arguments&) {
            return ExitCode::bad_input;
          }};
}

}  // namespace joinable::cli
