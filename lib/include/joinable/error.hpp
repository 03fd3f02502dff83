// What the library throws. It never exits or aborts on a caller's mistake.
#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <vector>

namespace joinable {

/// A value that breaks its definition, or an operation outside its domain.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Work that stopped at a bound. The message names the bound: "the time limit of 60 s".
class LimitError : public Error {
 public:
  using Error::Error;
};

/// A stretch of a source file. Lines and columns count from 1, columns in code points, and the
/// end is exclusive. Line 0 stands for the file as a whole.
struct Location {
  std::string file;
  std::uint32_t line = 0;
  std::uint32_t column = 0;
  std::uint32_t end_line = 0;
  std::uint32_t end_column = 0;
};

enum class Severity : std::uint8_t { error, warning };

struct Diagnostic {
  Severity severity = Severity::error;
  Location where;
  std::string message;
  /// The text of the line `where.line`, or nothing.
  std::string source_line;
  /// A stable name for a kind of warning, such as "vicious-circle".
  std::string code;
};

/// "file:line:column: error: message", then the source line with a caret under the place.
std::string to_string(const Diagnostic& diagnostic);

/// Input that cannot be read, with every fault that was found in it.
class InputError : public Error {
 public:
  explicit InputError(std::vector<Diagnostic> diagnostics);
  InputError(Location where, std::string message);
  [[nodiscard]] const std::vector<Diagnostic>& diagnostics() const { return diagnostics_; }

 private:
  std::vector<Diagnostic> diagnostics_;
};

}  // namespace joinable
