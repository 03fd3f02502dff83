#include "checkers/cli/reporter.hpp"

#include <algorithm>
#include <map>
#include <system_error>

#include "checkers/claims/rule_table.hpp"
#include "checkers/cli/console.hpp"
#include "checkers/cli/files.hpp"
#include "checkers/cli/options.hpp"
#include "checkers/cli/saved_files.hpp"
#include "checkers/reports/counterexamples/cut_down.hpp"
#include "checkers/reports/formats.hpp"
#include "checkers/reports/page.hpp"
#include "checkers/reports/pictures/pictures.hpp"
#include "checkers/reports/text.hpp"
#include "checkers/smt/solver.hpp"

namespace joinable::cli {
namespace {

std::string formatted(const std::string& format, const reports::Run& run) {
  if (format == "sarif") {
    return reports::sarif_report(run);
  }
  if (format == "junit") {
    return reports::junit_report(run);
  }
  return format == "github" ? reports::github_report(run) : reports::json_report(run);
}

/// One verdict speaks for itself, unless it passes and could be taken for more than it is.
bool needs_summary(const reports::Run& run) {
  if (run.files.size() != 1 || !reports::uncertified_text(run).empty()) {
    return !run.files.empty();
  }
  const reports::CheckedFile& file = run.files[0];
  return file.results.size() > 1 || (file.results.size() == 1 && !reports::fails(file.results[0]) &&
                                     reports::omits_confluence(file));
}

ExitCode exit_code(const reports::Run& run, bool write_failed) {
  const reports::Tally total = reports::tally(run);
  if (total.internal_faults > 0) {
    return ExitCode::internal_fault;
  }
  if (total.bad_files > 0 || write_failed) {
    return ExitCode::bad_input;
  }
  if (total.refuted > 0) {
    return ExitCode::refuted;
  }
  return total.unknown > total.passed ? ExitCode::undecided : ExitCode::success;
}

}  // namespace

Reporter::Reporter(const Arguments& arguments)
    : arguments_(arguments),
      format_(arguments.text(option::format, "text")),
      options_(check_options(arguments)),
      deadline_(Deadline::after(options_.timeout_seconds)) {}

void Reporter::make_folder() {
  if (arguments_.has(option::counterexamples)) {
    const std::string folder = arguments_.text(option::counterexamples);
    std::error_code fault;
    std::filesystem::create_directories(folder, fault);
    if (fault) {
      complain(WriteError(folder, fault.value()).what());
    } else {
      counterexample_folder_ = folder;
    }
  }
}

void Reporter::add(reports::CheckedFile file) {
  // Not before the input is known to be safe, but before the outputs that may go into it.
  if (run_.files.empty()) {
    make_folder();
  }
  reports::warn_of_caveats(file);
  std::ranges::for_each(file.diagnostics, print_diagnostic);
  if (format_ == "text") {
    const reports::TextStyle style{.colour = !arguments_.has(option::output) && output_has_colour(),
                                   .verbose = arguments_.has(option::verbose)};
    for (const Result& result : file.results) {
      add_text(reports::result_text(*file.document, result, style));
    }
  }
  run_.files.push_back(std::move(file));
}

void Reporter::add_text(const std::string& paragraph) {
  const std::string text = (needs_blank_line_ ? "\n" : "") + paragraph;
  needs_blank_line_ = std::ranges::count(paragraph, '\n') > 1;
  if (arguments_.has(option::output)) {
    text_ += text;
  } else {
    print(text);
  }
}

/// A failure costs neither the files nor the verdicts that the exit code stands for.
void Reporter::print(const std::string& text) {
  try {
    if (can_print_) {
      print_out(text);
    }
  } catch (const WriteError& error) {
    can_print_ = false;
    if (!error.is_closed_pipe()) {
      complain(error.what());
    }
  }
}

void Reporter::complain(const std::string& message) {
  print_diagnostic({.where = {.file = "joinable"}, .message = message});
  write_failed_ = true;
}

void Reporter::save(const std::string& path, const std::string& text) {
  try {
    write_file(path, text);
  } catch (const WriteError& error) {
    complain(error.what());
  }
}

std::vector<std::string> Reporter::render(const std::vector<pictures::Picture>& pictures) {
  show_progress("drawing");
  pictures::DrawingLimits limits;
  limits.seconds_in_all = std::min(limits.seconds_in_all, deadline_.seconds_left());
  try {
    pictures::Images images = pictures::to_svg(pictures, limits);
    if (!images.complaint.empty()) {
      print_diagnostic({.severity = Severity::warning,
                        .where = {.file = "joinable"},
                        .message = "Graphviz failed on some nets: " + images.complaint});
    }
    return std::move(images.svg);
  } catch (const pictures::LayoutError& error) {
    complain(error.what());
  }
  return {};
}

void Reporter::save_counterexamples(const std::filesystem::path& folder) {
  std::map<std::string, unsigned> uses;
  std::vector<std::string> names;
  std::vector<pictures::Picture> pictures;
  // The other half is for the pictures.
  const Deadline cutting = deadline_.rest(0, deadline_.seconds_left() / 2);
  for (const reports::CheckedFile& file : run_.files) {
    for (const Result& result : file.results) {
      if (result.verdict == Verdict::refuted) {
        std::string name = counterexample_stem(file.path);
        if (const unsigned use = ++uses[name]; use > 1) {
          name += "-" + std::to_string(use);
        }
        names.push_back((folder / name).string());
        show_progress("cutting down " + names.back() + ".inet");
        save(names.back() + ".inet",
             counterexamples::cut_down(*file.document, result, options_, cutting));
        pictures.push_back(reports::result_picture(*file.document, result));
      }
    }
  }
  const std::vector<std::string> images = render(pictures);
  for (std::size_t i = 0; i < images.size(); ++i) {
    save(names[i] + ".svg", images[i]);
  }
}

void Reporter::add_tables() {
  constexpr double seconds_for_all = 5;
  const Deadline deadline =
      deadline_.rest(0, std::min(seconds_for_all, deadline_.seconds_left() / 2));
  show_progress("making the tables of rules");
  for (reports::CheckedFile& file : run_.files) {
    try {
      if (file.document) {
        file.table = std::make_shared<const tables::RuleTable>(*file.document, deadline);
      }
    } catch (const smt::MissingSolver&) {
      continue;  // No verdict rests on a table, so the page goes without this one.
    }
  }
}

ExitCode Reporter::finish() {
  if (format_ != "text") {
    text_ = formatted(format_, run_);
  } else if (needs_summary(run_)) {
    needs_blank_line_ = true;
    add_text(reports::summary_text(run_) + '\n');
  }
  if (const std::string path = arguments_.text(option::output, "-"); path == "-") {
    print(text_);
  } else {
    save(path, text_);
  }
  std::size_t claims = 0;
  for (const reports::CheckedFile& file : run_.files) {
    claims += file.results.size();
  }
  deadline_ = deadline_.repeated(claims).rest(grace_seconds);
  if (counterexample_folder_) {
    save_counterexamples(*counterexample_folder_);
  }
  if (arguments_.has(option::report)) {
    add_tables();
    save(arguments_.text(option::report),
         reports::html_report(run_, [this](const auto& pictures) { return render(pictures); }));
  }
  return exit_code(run_, write_failed_);
}

}  // namespace joinable::cli
