// The help texts, made from the table of commands.
#include <algorithm>

#include "checkers/cli/options.hpp"

namespace joinable::cli {
namespace {

/// `text` wrapped to a terminal's 80 columns, with every line but the first indented to `column`.
std::string wrapped(std::string_view text, std::size_t column) {
  constexpr std::size_t width = 80;
  std::string out;
  std::size_t used = column;
  while (!text.empty()) {
    const std::string_view word = text.substr(0, text.find(' '));
    text.remove_prefix(std::min(text.size(), word.size() + 1));
    if (!out.empty() && used + 1 + word.size() > width) {
      out += '\n' + std::string(column, ' ');
      used = column;
    } else if (!out.empty()) {
      out += ' ';
      ++used;
    }
    out += word;
    used += word.size();
  }
  return out + '\n';
}

std::string help_entry(std::string_view term, std::string_view argument, std::string_view meaning) {
  constexpr std::size_t column = 26;
  std::string head = "  " + std::string(term) + (argument.empty() ? "" : " ");
  head += argument;
  head += head.size() + 2 > column ? '\n' + std::string(column, ' ')
                                   : std::string(column - head.size(), ' ');
  return head + wrapped(meaning, column);
}

std::string example_entry(const Example& example) {
  return "  " + std::string(example.command_line) + "\n      " + wrapped(example.effect, 6);
}

}  // namespace

std::string program_help() {
  std::string text =
      "joinable checks interaction nets: their rules, programs, transforms and maps.\n\n"
      "Usage: joinable COMMAND [OPTION]... OPERAND...\n\nCommands:\n";
  for (const Command& command : commands()) {
    text += help_entry(command.name, command.operands, command.summary);
  }
  text += "\nOptions:\n" + help_entry("--help", "", "show this help; after a command, its options");
  text += help_entry("--version", "", "show the version");
  text += "\nExamples:\n";
  for (const Example& example : commands().front().examples) {
    text += example_entry(example);
  }
  return text +
         "\nExit codes: 0 all proved, 1 a claim refuted, 2 bad input or usage,\n"
         "3 a claim undecided, 4 an internal fault.\n";
}

std::string command_help(const Command& command) {
  std::string text = "Usage: joinable " + std::string(command.name) + " [OPTION]... " +
                     std::string(command.operands) + "\n\n" + wrapped(command.description, 0) +
                     "\nOptions:\n";
  std::vector<Option> options = command.options;
  options.push_back(option::help);
  for (const Option& option : options) {
    text += help_entry("--" + std::string(option.name), option.value, option.help);
  }
  text += "\nExamples:\n";
  for (const Example& example : command.examples) {
    text += example_entry(example);
  }
  return text;
}

}  // namespace joinable::cli
