// Keeps the outputs of a run off its inputs, off other rule files, and off each other.
#pragma once

#include <cstdint>
#include <map>
#include <stdexcept>
#include <string>
#include <vector>

#include "checkers/cli/command.hpp"

namespace joinable::cli {

/// An output that must not be written. It is no `Error`, which a reader would take for a file that
/// cannot be read, and carry on.
class Clash : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// What a command prints as text. Only statements may take the place of a .inet file.
enum class Prints : std::uint8_t { report, statements };

/// A FileLoader. A command reads all its input through one before it writes anything.
class OutputGuard {
 public:
  /// `inputs` are the files that counterexamples are named after. Throws Clash.
  explicit OutputGuard(const Arguments& arguments, Prints prints = Prints::report,
                       const std::vector<std::string>& inputs = {});

  /// Loads the file, or throws Clash if it is an output.
  std::string operator()(const std::string& path) const;

 private:
  void add(const Option& option, const std::string& path, Prints prints);
  void add_counterexamples(const Arguments& arguments, const std::vector<std::string>& inputs);

  /// The option that writes each file, by the file's identity.
  std::map<std::string, std::string> writers_;
};

}  // namespace joinable::cli
