// Writing files whole or not at all.
#pragma once

#include <string>
#include <string_view>

#include "checkers/cli/command.hpp"

namespace joinable::cli {

class WriteError : public Error {
 public:
  WriteError(const std::string& path, int error_number);
  /// Whether the reader of a pipe has gone, as `head` does when it has enough.
  [[nodiscard]] bool is_closed_pipe() const { return is_closed_pipe_; }

 private:
  bool is_closed_pipe_;
};

/// Whether every byte was written; if not, `errno` says why.
bool write_all(int descriptor, std::string_view text) noexcept;

/// Replaces the file, or leaves it as it was and throws WriteError. "-" is standard output; a
/// device, a pipe or an open descriptor such as /dev/stdout is written to where it stands.
void write_file(const std::string& path, std::string_view text);
/// Whether `write_file` adds to what the path names, and replaces nothing.
bool is_written_in_place(const std::string& path);
/// Whether some option names a file or a folder to write.
bool writes_files(const Arguments& arguments);
/// Writes to the file that --output names, or else to standard output.
void write_output(const Arguments& arguments, std::string_view text);

}  // namespace joinable::cli
