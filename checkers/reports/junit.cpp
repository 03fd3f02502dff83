// JUnit XML: a suite for each file and a case for each claim. An undecided claim is an error and
// not a skipped case, because a skipped case shows as green. There are no times, so that two runs
// give the same bytes.
#include <algorithm>
#include <map>

#include "checkers/reports/alerts.hpp"
#include "checkers/reports/formats.hpp"
#include "checkers/reports/markup/escape.hpp"
#include "checkers/reports/text.hpp"

namespace joinable::reports {
namespace {

struct CaseCounts {
  std::size_t tests = 0;
  std::size_t failures = 0;
  std::size_t errors = 0;
};

std::string attribute(const char* name, const std::string& value) {
  return std::string(" ") + name + "=\"" + markup::xml(markup::one_line(value)) + '"';
}

std::string count_attributes(CaseCounts counts) {
  return attribute("tests", std::to_string(counts.tests)) +
         attribute("failures", std::to_string(counts.failures)) +
         attribute("errors", std::to_string(counts.errors));
}

/// Jenkins takes what follows the last dot for a class, and the rest for its package. So
/// "rules/core/fans.inet" becomes "rules.core.fans_inet".
std::string class_name(std::string path) {
  std::ranges::replace(path, '.', '_');
  std::ranges::replace(path, '/', '.');
  return path.substr(path.starts_with('.') ? 1 : 0);
}

/// How often each class has had a case of each name.
using NameUses = std::map<std::pair<std::string, std::string>, unsigned>;

std::string suite_xml(const CheckedFile& file, NameUses& uses, CaseCounts& total) {
  const std::string suite = checkout_path(file.path);
  CaseCounts counts;
  std::string cases;
  // Services know a case by its name, so each has its own, and none holds a line number.
  const auto add_case = [&](std::string name, const Location& where, const std::string& element,
                            const std::string& attributes, const std::string& text) {
    if (const unsigned use = ++uses[{class_name(suite), name}]; use > 1) {
      name += " #" + std::to_string(use);
    }
    ++counts.tests;
    counts.failures += element == "failure" ? 1 : 0;
    counts.errors += element == "error" ? 1 : 0;
    cases += "    <testcase" + attribute("classname", class_name(suite)) + attribute("name", name) +
             attribute("file", checkout_path(where.file)) +
             (where.line == 0 ? "" : attribute("line", std::to_string(where.line))) + ">\n      <" +
             element + attributes + ">" + markup::xml(text) + "</" + element +
             ">\n    </testcase>\n";
  };
  std::string warnings;
  for (const Diagnostic& diagnostic : file.diagnostics) {
    if (diagnostic.severity == Severity::warning) {
      warnings += diagnostic_text(diagnostic, {});
    } else {
      add_case("input", diagnostic.where, "error",
               attribute("type", diagnostic.code.empty() ? "bad-input" : diagnostic.code) +
                   attribute("message", diagnostic.message),
               diagnostic_text(diagnostic, {}));
    }
  }
  for (const Result& result : file.results) {
    const std::string text = result_text(*file.document, result, {});
    if (fails(result)) {
      add_case(result.claim, result.where, result.verdict == Verdict::refuted ? "failure" : "error",
               attribute("type", name_of(result.verdict)) +
                   attribute("message", headline(*file.document, result)),
               text);
    } else {
      add_case(result.claim, result.where, "system-out", "", text);
    }
  }
  // GitLab ignores the output of a suite, and may drop that of a case that passes.
  if (!warnings.empty()) {
    add_case("warnings", {file.path}, "skipped", "", warnings);
  }
  total = {total.tests + counts.tests, total.failures + counts.failures,
           total.errors + counts.errors};
  return "  <testsuite" + attribute("name", suite) + count_attributes(counts) +
         attribute("skipped", warnings.empty() ? "0" : "1") + ">\n" + cases +
         (warnings.empty() ? "" : "    <system-err>" + markup::xml(warnings) + "</system-err>\n") +
         "  </testsuite>\n";
}

}  // namespace

std::string junit_report(const Run& run) {
  CaseCounts total;
  NameUses uses;
  std::string suites;
  for (const CheckedFile& file : run.files) {
    suites += suite_xml(file, uses, total);
  }
  return "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"joinable\"" +
         count_attributes(total) + ">\n" + suites + "</testsuites>\n";
}

}  // namespace joinable::reports
