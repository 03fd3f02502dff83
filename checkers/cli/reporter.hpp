// What every command that gives verdicts does with them: --format, --output, --verbose,
// --counterexamples, --report and the exit code.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "checkers/cli/command.hpp"
#include "checkers/reports/pictures/scene.hpp"
#include "checkers/reports/run.hpp"
#include "checkers/search/options.hpp"

namespace joinable::cli {

class Reporter {
 public:
  explicit Reporter(const Arguments& arguments);

  /// Prints the file's diagnostics, and its results too if they go to standard output as text.
  void add(reports::CheckedFile file);
  /// Writes one more file. A failure is reported and sets the exit code, and stops nothing else.
  void save(const std::string& path, const std::string& text);
  /// Writes all that is still to be written.
  ExitCode finish();

 private:
  void make_folder();
  void print(const std::string& text);
  void add_text(const std::string& paragraph);
  void complain(const std::string& message);
  /// The SVG of each picture, or after a complaint none.
  std::vector<std::string> render(const std::vector<pictures::Picture>& pictures);
  void save_counterexamples(const std::filesystem::path& folder);
  void add_tables();

  const Arguments& arguments_;
  std::string format_;
  CheckOptions options_;
  /// Counterexamples and the page get the time that the claims have left unused.
  Deadline deadline_;
  std::optional<std::filesystem::path> counterexample_folder_;
  reports::Run run_;
  /// The text report so far, if it goes to a file.
  std::string text_;
  bool needs_blank_line_ = false;
  bool write_failed_ = false;
  bool can_print_ = true;
};

}  // namespace joinable::cli
