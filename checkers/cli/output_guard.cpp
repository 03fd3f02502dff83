#include "checkers/cli/output_guard.hpp"

#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <iterator>
#include <set>
#include <system_error>

#include "checkers/cli/files.hpp"
#include "checkers/cli/options.hpp"
#include "checkers/cli/saved_files.hpp"
#include "lib/formats/read.hpp"

namespace joinable::cli {
namespace {

/// Where the path leads once its folders are made, also through a link to a file that is not there.
std::filesystem::path destination(const std::string& path) {
  namespace fs = std::filesystem;
  constexpr int most_links = 40;
  std::error_code fault;
  fs::path name = fs::absolute(path, fault);
  for (int links = 0; links < most_links; ++links) {
    const fs::path resolved = fs::weakly_canonical(name, fault);
    const fs::path next = fs::is_symlink(resolved, fault)
                              ? resolved.parent_path() / fs::read_symlink(resolved, fault)
                              : resolved;
    if (next.empty() || next == name) {
      break;
    }
    name = next;
  }
  return name;
}

/// The same for all names of one file. Empty for a pipe, a device or a folder, which is never
/// replaced.
std::string identity(const struct stat& file) {
  return S_ISREG(file.st_mode) ? std::to_string(file.st_dev) + ":" + std::to_string(file.st_ino)
                               : "";
}

std::string identity(int descriptor) {
  struct stat file{};
  return fstat(descriptor, &file) == 0 ? identity(file) : "";
}

std::string identity(const std::string& path) {
  struct stat file{};
  if (stat(path.c_str(), &file) == 0) {
    return identity(file);
  }
  const std::filesystem::path name = destination(path);
  return stat(name.c_str(), &file) == 0 ? identity(file) : name.string();
}

}  // namespace

OutputGuard::OutputGuard(const Arguments& arguments, Prints prints,
                         const std::vector<std::string>& inputs) {
  const bool is_text = arguments.text(option::format, "text") == "text";
  for (const Option& option : file_options) {
    const std::string path = arguments.text(option, "-");
    if (path == "-") {
      continue;
    }
    add(option, path, is_text ? prints : Prints::report);
    if (arguments.text(option::output, "-") == "-" && !is_written_in_place(path) &&
        identity(path) == identity(STDOUT_FILENO)) {
      throw Clash("--" + std::string(option.name) + " and standard output would both write " +
                  path);
    }
  }
  if (arguments.has(option::counterexamples)) {
    add_counterexamples(arguments, inputs);
  }
}

void OutputGuard::add(const Option& option, const std::string& path, Prints prints) {
  const std::string writer = "--" + std::string(option.name);
  const std::string file = identity(path);
  if (file.empty()) {
    return;
  }
  const std::string real = destination(path);
  std::error_code ignored;
  if (std::filesystem::exists(real, ignored) && !is_written_in_place(path)) {
    for (const std::string& name : {path, real}) {
      if (has_rule_ending(name) &&
          (prints != Prints::statements || language_of(name) != Language::inet)) {
        throw Clash((writer + " would overwrite ")
                        .append(name)
                        .append(", whose ending is that of a rule file"));
      }
    }
  }
  if (const auto [other, is_new] = writers_.emplace(file, writer); !is_new) {
    throw Clash(other->second + " and " + writer + " would both write " + path);
  }
}

/// Nobody knows yet which claims fail, so every name that a counterexample could get counts.
void OutputGuard::add_counterexamples(const Arguments& arguments,
                                      const std::vector<std::string>& inputs) {
  namespace fs = std::filesystem;
  const fs::path given = arguments.text(option::counterexamples);
  const fs::path folder = destination(given / ".") / "";
  std::set<std::string> stems;
  std::ranges::transform(inputs, std::inserter(stems, stems.end()), counterexample_stem);
  std::set<fs::path> names;
  std::error_code fault;
  for (fs::directory_iterator entry(folder, fault), end; !fault && entry != end;
       entry.increment(fault)) {
    names.insert(entry->path().filename());
  }
  // Another output may have such a name that is not taken yet. Its identity is then its path.
  for (const auto& [file, writer] : writers_) {
    if (fs::path(file).parent_path() / "" == folder) {
      names.insert(fs::path(file).filename());
    }
  }
  if (!fs::exists(folder, fault)) {
    add(option::counterexamples, folder.parent_path(), Prints::report);
  }
  for (const fs::path& name : names) {
    if (stems.contains(stem_of_saved_name(name))) {
      add(option::counterexamples, given / name,
          name.extension() == ".inet" ? Prints::statements : Prints::report);
    }
  }
}

std::string OutputGuard::operator()(const std::string& path) const {
  const auto writer = writers_.find(path == "-" ? identity(STDIN_FILENO) : identity(path));
  if (writer != writers_.end()) {
    throw Clash(writer->second + " would overwrite " +
                (path == "-" ? "the file on standard input" : path) + ", which this run reads");
  }
  return load_file(path);
}

}  // namespace joinable::cli
