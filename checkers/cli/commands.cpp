// The table of commands, in the order of the help.
#include "checkers/cli/command.hpp"

namespace joinable::cli {

Command check_command();
Command pairs_command();
Command reduce_command();
Command morphisms_command();
Command test_command();
Command draw_command();
Command table_command();
Command expand_command();
Command generate_command();
Command replay_command();

const std::vector<Command>& commands() {
  static const std::vector<Command> table = {
      check_command(),    pairs_command(), reduce_command(), morphisms_command(), test_command(),
      generate_command(), table_command(), expand_command(), draw_command(),      replay_command(),
  };
  return table;
}

}  // namespace joinable::cli
