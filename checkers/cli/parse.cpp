// From words to Arguments. The only file that knows Boost.ProgramOptions.
#include <algorithm>
#include <boost/program_options/errors.hpp>
#include <boost/program_options/options_description.hpp>
#include <boost/program_options/parsers.hpp>

#include "checkers/cli/options.hpp"

namespace joinable::cli {
namespace {

std::vector<std::string> split_at(std::string_view text, char separator) {
  std::vector<std::string> parts(1);
  for (const char c : text) {
    if (c == separator) {
      parts.emplace_back();
    } else {
      parts.back() += c;
    }
  }
  return parts;
}

void check_value(const Option& option, const std::string& value) {
  const std::string name = "--" + std::string(option.name);
  if (value.empty()) {
    throw UsageError(name + " needs a value: " + std::string(option.value));
  }
  const std::vector<std::string> choices = split_at(option.value, '|');
  if (choices.size() > 1 && std::ranges::find(choices, value) == choices.end()) {
    throw UsageError(name + " takes " + std::string(option.value) + ", not '" + value + "'");
  }
}

void check_operand_count(const Command& command, const std::vector<std::string>& operands) {
  const std::vector<std::string> names = split_at(command.operands, ' ');
  if (operands.size() < names.size() && !names[operands.size()].starts_with('[')) {
    throw UsageError("missing " + names[operands.size()] + ": the usage is 'joinable " +
                     std::string(command.name) + " " + std::string(command.operands) + "'");
  }
  if (operands.size() > names.size() && names.back().find("...") == std::string::npos) {
    throw UsageError("one operand too many: '" + operands[names.size()] + "'");
  }
}

std::vector<boost::program_options::option> tokenise(const std::vector<Option>& accepted,
                                                     const std::vector<std::string>& words) {
  namespace po = boost::program_options;
  po::options_description known;
  for (const Option& option : accepted) {
    std::string spelling(option.name);
    if (spelling == "help" || spelling == "output" || spelling == "jobs") {
      spelling += {',', spelling.front()};
    }
    known.add_options()(spelling.c_str(), new po::untyped_value(option.value.empty()));
  }
  try {
    // Without abbreviations, a new option can never change what a script means.
    const int style = po::command_line_style::unix_style ^ po::command_line_style::allow_guessing;
    return po::command_line_parser(words).options(known).style(style).run().options;
  } catch (const po::error& error) {
    throw UsageError(error.what());
  }
}

}  // namespace

Arguments parse_arguments(const Command& command, const std::vector<std::string>& words) {
  std::vector<Option> accepted = command.options;
  for (const Option& option : universal_options) {
    if (std::ranges::find(accepted, option.name, &Option::name) == accepted.end()) {
      accepted.push_back(option);
    }
  }
  Arguments arguments;
  for (const auto& word : tokenise(accepted, words)) {
    const std::string value = word.value.empty() ? "" : word.value.front();
    const auto option = std::ranges::find(accepted, word.string_key, &Option::name);
    if (option == accepted.end()) {
      arguments.operands.push_back(value);
      continue;
    }
    if (!option->value.empty()) {
      check_value(*option, value);
    }
    arguments.values[word.string_key].push_back(value);
  }
  if (!arguments.has(option::help)) {
    check_operand_count(command, arguments.operands);
  }
  return arguments;
}

}  // namespace joinable::cli
