// A regular file is written beside its place under another name and then renamed, which is atomic.
// What is no regular file cannot be replaced, and must not be: others hold it open.
#include "checkers/cli/files.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <optional>
#include <system_error>

#include "checkers/cli/console.hpp"
#include "checkers/cli/options.hpp"

namespace joinable::cli {
namespace {

/// Follows symbolic links to the name that is to be replaced, which need not exist yet. Gives
/// nothing if the path leads to a descriptor of some process, as /dev/stdout and /dev/fd/3 do.
std::optional<std::filesystem::path> replaceable_name(const std::string& path) {
  constexpr int most_links = 40;
  std::filesystem::path name = path;
  std::error_code ignored;
  for (int links = 0; std::filesystem::is_symlink(name, ignored); ++links) {
    if (links == most_links) {
      throw WriteError(path, ELOOP);
    }
    if (std::filesystem::canonical(name.parent_path(), ignored).string().starts_with("/proc/")) {
      return std::nullopt;
    }
    name = name.parent_path() / std::filesystem::read_symlink(name, ignored);
  }
  return name;
}

/// Writes and closes. Gives 0, or the number of the first error.
int write_and_close(int descriptor, std::string_view text) {
  const int fault = write_all(descriptor, text) ? 0 : errno;
  return close(descriptor) == 0 || fault != 0 ? fault : errno;
}

bool is_open_as(int descriptor, const struct stat& file) {
  struct stat open_file{};
  return fstat(descriptor, &open_file) == 0 && open_file.st_dev == file.st_dev &&
         open_file.st_ino == file.st_ino;
}

int write_in_place(const std::string& path, const struct stat& file, std::string_view text) {
  clear_progress();
  // A file that is already our output must not be opened again: the two would overwrite each other.
  for (const int stream : {STDOUT_FILENO, STDERR_FILENO}) {
    if (is_open_as(stream, file)) {
      return write_all(stream, text) ? 0 : errno;
    }
  }
  const int descriptor = open(path.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC);
  return descriptor < 0 ? errno : write_and_close(descriptor, text);
}

mode_t new_file_mode() {
  const mode_t mask = umask(0);
  umask(mask);
  return 0666 & ~mask;
}

int replace_file(const std::filesystem::path& name, mode_t mode, std::string_view text) {
  std::string draft = (name.parent_path() / ".joinable-XXXXXX").string();
  const int descriptor = mkostemp(draft.data(), O_CLOEXEC);
  if (descriptor < 0) {
    return errno;
  }
  // Some file systems have no modes, which is no reason to lose the text.
  fchmod(descriptor, mode);
  int fault = write_and_close(descriptor, text);
  if (fault == 0 && std::rename(draft.c_str(), name.c_str()) != 0) {
    fault = errno;
  }
  if (fault != 0) {
    unlink(draft.c_str());
  }
  return fault;
}

}  // namespace

WriteError::WriteError(const std::string& path, int error_number)
    : Error("cannot write " + path + ": " + std::generic_category().message(error_number)),
      is_closed_pipe_(error_number == EPIPE) {}

bool write_all(int descriptor, std::string_view text) noexcept {
  while (!text.empty()) {
    const ssize_t written = write(descriptor, text.data(), text.size());
    if (written >= 0) {
      text.remove_prefix(static_cast<std::size_t>(written));
    } else if (errno != EINTR) {
      return false;
    }
  }
  return true;
}

void write_file(const std::string& path, std::string_view text) {
  if (path == "-") {
    print_out(text);
    return;
  }
  struct stat file{};
  const bool exists = stat(path.c_str(), &file) == 0;
  int fault = 0;
  if (is_written_in_place(path)) {
    fault = write_in_place(path, file, text);
  } else if (exists && access(path.c_str(), W_OK) != 0) {
    fault = errno;
  } else {
    fault = replace_file(replaceable_name(path).value(),
                         exists ? file.st_mode & 0777 : new_file_mode(), text);
  }
  if (fault != 0) {
    throw WriteError(path, fault);
  }
}

bool is_written_in_place(const std::string& path) {
  struct stat file{};
  return (stat(path.c_str(), &file) == 0 && !S_ISREG(file.st_mode)) || !replaceable_name(path);
}

bool writes_files(const Arguments& arguments) {
  return arguments.has(option::counterexamples) ||
         std::ranges::any_of(file_options, [&](const Option& option) {
           return arguments.text(option, "-") != "-";
         });
}

void write_output(const Arguments& arguments, std::string_view text) {
  write_file(arguments.text(option::output, "-"), text);
}

}  // namespace joinable::cli
