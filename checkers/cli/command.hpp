// What a command is: its help, its options and a function to run. Each command has a file of its
// own and one entry in the table in commands.cpp.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "joinable/error.hpp"

namespace joinable::cli {

enum class ExitCode : std::uint8_t {
  success = 0,
  refuted = 1,
  bad_input = 2,
  undecided = 3,
  internal_fault = 4
};

/// A command line that makes no sense.
class UsageError : public Error {
 public:
  using Error::Error;
};

struct Option {
  /// Without its dashes.
  std::string_view name;
  /// What the help calls its value ("FILE"), the values to choose from ("svg|dot"), which the
  /// parser enforces, or nothing for a switch.
  std::string_view value;
  std::string_view help;
};

/// A parsed command line. A value of the wrong kind throws UsageError when it is asked for.
struct Arguments {
  std::vector<std::string> operands;
  /// By option, in the order given.
  std::map<std::string, std::vector<std::string>, std::less<>> values;

  [[nodiscard]] bool has(const Option& option) const { return values.contains(option.name); }
  [[nodiscard]] std::vector<std::string> texts(const Option& option) const;
  /// Of several values, this and the following take the last.
  [[nodiscard]] std::string text(const Option& option, const std::string& fallback = {}) const;
  [[nodiscard]] std::uint64_t number(const Option& option, std::uint64_t fallback,
                                     std::uint64_t least = 0,
                                     std::uint64_t most = UINT64_MAX) const;
  [[nodiscard]] double seconds(const Option& option, double fallback) const;
};

struct Example {
  std::string_view command_line;
  std::string_view effect;
};

struct Command {
  std::string_view name;
  /// As in a usage line, which also says how many are allowed: "FILE [NET]", "PATH...".
  std::string_view operands;
  /// One line for the list of commands.
  std::string_view summary;
  /// A paragraph for the command's own help.
  std::string_view description;
  /// The options that its help lists. Those of `universal_options` are accepted in any case.
  std::vector<Option> options;
  std::vector<Example> examples;
  /// What it throws is reported: LimitError with exit code 3, InputError, UsageError, Clash and
  /// WriteError with 2, and all else with 4.
  ExitCode (*run)(const Arguments&);
};

const std::vector<Command>& commands();

/// Parses the words after the command's name. Throws UsageError.
Arguments parse_arguments(const Command& command, const std::vector<std::string>& words);

std::string program_help();
std::string command_help(const Command& command);

}  // namespace joinable::cli
