#include "checkers/cli/reporter.hpp"

#include <algorithm>

#include "checkers/cli/console.hpp"
#include "checkers/cli/files.hpp"
#include "checkers/cli/options.hpp"
#include "checkers/markup/escape.hpp"
#include "checkers/reports/formats.hpp"
#include "checkers/reports/text.hpp"

namespace joinable::cli {

Reporter::Reporter(const Arguments& arguments, reports::Purpose purpose)
    : arguments_(arguments),
      format_(arguments.text(option::format, "text")),
      run_{.purpose = purpose} {}

void Reporter::add(reports::CheckedFile file) {
  std::ranges::for_each(file.diagnostics, print_diagnostic);
  if (format_ == "text") {
    const reports::TextStyle style{.colour = !arguments_.has(option::output) && output_has_colour(),
                                   .verbose = arguments_.has(option::verbose)};
    for (const Result& result : file.results) {
      add_text(reports::result_text(*file.document, result, run_.purpose, style));
    }
  }
  run_.files.push_back(std::move(file));
}

void Reporter::add_text(const std::string& paragraph) {
  const std::string text = (gap_is_due_ ? "\n" : "") + paragraph;
  gap_is_due_ = std::ranges::count(paragraph, '\n') > 1;
  if (arguments_.has(option::output)) {
    text_ += text;
  } else {
    print_out(text);
  }
}

void Reporter::save(const std::string& path, const std::string& text) {
  try {
    write_file(path, text);
  } catch (const WriteError& error) {
    print_diagnostic({.where = {.file = "joinable"}, .message = error.what()});
    write_failed_ = true;
  }
}

ExitCode Reporter::finish() {
  const reports::Tally total = reports::tally(run_);
  if (format_ != "text") {
    text_ = reports::json_report(run_);
  } else if (run_.files.size() > 1 || total.proved + total.refuted + total.unknown > 1) {
    gap_is_due_ = true;
    add_text(reports::summary_text(run_) + '\n');
  }
  save(arguments_.text(option::output, "-"), text_);

  if (total.internal_faults > 0) {
    return ExitCode::internal_fault;
  }
  if (total.bad_files > 0 || write_failed_) {
    return ExitCode::bad_input;
  }
  if (total.refuted > 0) {
    return ExitCode::refuted;
  }
  const bool undecided = total.unknown > 0 && run_.purpose == reports::Purpose::deciding;
  return undecided ? ExitCode::undecided : ExitCode::success;
}

}  // namespace joinable::cli
