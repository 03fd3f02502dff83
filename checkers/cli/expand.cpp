// `joinable expand`.
#include "checkers/cli/command.hpp"

namespace joinable::cli {

Command expand_command() {
  return {.name = "expand", .operands = "FILE", .run = [](const Arguments&) {
            return ExitCode::bad_input;
          }};
}

}  // namespace joinable::cli
