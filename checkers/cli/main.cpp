// Finds the command and runs it. Whatever goes wrong ends here, in a message and an exit code.
#include <algorithm>
#include <csignal>
#include <cstdlib>
#include <exception>
#include <new>
#include <utility>

#include "checkers/cli/console.hpp"
#include "checkers/cli/files.hpp"
#include "checkers/cli/options.hpp"
#include "checkers/cli/output_guard.hpp"
#include "checkers/smt/solver.hpp"

namespace joinable::cli {
namespace {

const Command& find_command(const std::string& name) {
  const auto found = std::ranges::find(commands(), name, &Command::name);
  if (found != commands().end()) {
    return *found;
  }
  std::string message = name.starts_with('-') ? "a command must come before '" + name + "'"
                                              : "there is no command '" + name + "'";
  const char* separator = "; the commands are ";
  for (const Command& command : commands()) {
    message += std::exchange(separator, ", ");
    message += command.name;
  }
  throw UsageError(message);
}

ExitCode dispatch(const std::vector<std::string>& words) {
  if (words.empty()) {
    print_err(program_help());
    return ExitCode::bad_input;
  }
  if (words[0] == "--version") {
    print_out("joinable " JOINABLE_VERSION "\n");
    return ExitCode::success;
  }
  if (words[0] == "--help" || words[0] == "-h" || words[0] == "help") {
    print_out(words.size() == 1 ? program_help() : command_help(find_command(words[1])));
    return ExitCode::success;
  }
  const Command& command = find_command(words[0]);
  try {
    const Arguments arguments = parse_arguments(command, {words.begin() + 1, words.end()});
    if (arguments.has(option::help)) {
      print_out(command_help(command));
      return ExitCode::success;
    }
    if (writes_files(arguments)) {
      // The files are still wanted when nobody reads what is printed.
      std::signal(SIGPIPE, SIG_IGN);
    }
    return command.run(arguments);
  } catch (const UsageError& error) {
    throw UsageError(error.what() + ("\nTry 'joinable " + words[0] + " --help'."));
  }
}

ExitCode complain(ExitCode code, const std::string& message) {
  print_diagnostic({.where = {.file = "joinable"}, .message = message});
  return code;
}

ExitCode report_current_exception() {
  try {
    throw;
  } catch (const InputError& error) {
    std::ranges::for_each(error.diagnostics(), print_diagnostic);
    return ExitCode::bad_input;
  } catch (const UsageError& error) {
    return complain(ExitCode::bad_input, error.what());
  } catch (const Clash& clash) {
    return complain(ExitCode::bad_input, clash.what());
  } catch (const WriteError& error) {
    return complain(ExitCode::bad_input, error.what());
  } catch (const smt::MissingSolver& error) {
    return complain(ExitCode::bad_input, error.what());
  } catch (const LimitError& error) {
    return complain(ExitCode::undecided, std::string("stopped at ") + error.what());
  } catch (const std::bad_alloc&) {
    print_err("joinable: error: out of memory\n");
    return ExitCode::undecided;
  } catch (const std::exception& error) {
    return complain(ExitCode::internal_fault, std::string("internal fault: ") + error.what());
  } catch (...) {
    return complain(ExitCode::internal_fault, "internal fault: an unknown exception");
  }
}

/// For an exception that escapes from a thread or a destructor.
[[noreturn]] void report_termination() {
  std::set_terminate([] { std::_Exit(static_cast<int>(ExitCode::internal_fault)); });
  std::_Exit(static_cast<int>(std::current_exception()
                                  ? report_current_exception()
                                  : complain(ExitCode::internal_fault, "internal fault")));
}

}  // namespace
}  // namespace joinable::cli

int main(int argc, char** argv) {
  std::set_terminate(joinable::cli::report_termination);
  // A file that outgrows its limit is then a failed write like any other.
  std::signal(SIGXFSZ, SIG_IGN);
  try {
    const auto code = joinable::cli::dispatch({argv + std::min(argc, 1), argv + argc});
    joinable::cli::clear_progress();
    return static_cast<int>(code);
  } catch (...) {
    return static_cast<int>(joinable::cli::report_current_exception());
  }
}
