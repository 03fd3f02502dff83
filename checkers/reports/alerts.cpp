#include "checkers/reports/alerts.hpp"

#include <algorithm>
#include <cstdlib>
#include <filesystem>

#include "checkers/reports/markup/escape.hpp"
#include "checkers/reports/text.hpp"

namespace joinable::reports {
namespace {

Location full_region(Location where) {
  where.line = std::max(where.line, 1U);
  where.column = std::max(where.column, 1U);
  if (std::pair(where.end_line, where.end_column) <= std::pair(where.line, where.column)) {
    where.end_line = where.line;
    where.end_column = where.column + 1;
  }
  return where;
}

/// The word after `assert` and `not`. What is tested without being a claim has one kind in all.
std::string claim_kind(const Document& document, const Result& result) {
  if (result.claim != "confluent" && claim_of(document, result) == nullptr) {
    return "property";
  }
  const std::string text = result.claim.substr(result.claim.starts_with("not ") ? 4 : 0);
  return text.substr(0, text.find(' '));
}

Alert result_alert(const Document& document, const Result& result) {
  const bool refuted = result.verdict == Verdict::refuted;
  Alert alert{.kind = refuted ? claim_kind(document, result) : "undecided",
              .severity = refuted ? Severity::error : Severity::warning,
              .where = full_region(result.where),
              .headline = headline(document, result),
              .identity = result.claim};
  alert.message = alert.headline + '\n' + explanation(document, result, {});
  alert.message.pop_back();
  std::vector<std::string> rules;
  for (const ShownStep* step : blamed_steps(result)) {
    rules.push_back(step->is_transform ? "" : print(document.system.rules.at(step->step.rule)));
    const Location where = full_region(step->where);
    const bool is_built_in = step->where.line == 0;
    if (!is_built_in && place_text(where) != place_text(alert.where)) {
      alert.related.push_back({where, "a rule of the pair: " + step->rule});
    }
  }
  std::ranges::sort(rules);
  for (const std::string& rule : rules) {
    alert.identity += '\n' + rule;
  }
  return alert;
}

Alert diagnostic_alert(const Diagnostic& diagnostic) {
  const char* const plain_kind = diagnostic.severity == Severity::error ? "bad-input" : "warning";
  const std::string message = markup::printable(diagnostic.message);
  // Messages quote line numbers, so the line's own text says better which fault this is.
  std::string identity = diagnostic.source_line;
  std::erase_if(identity, [](char c) { return c == ' ' || c == '\t'; });
  return {.kind = diagnostic.code.empty() ? plain_kind : diagnostic.code,
          .severity = diagnostic.severity,
          .where = full_region(diagnostic.where),
          .headline = message.substr(0, message.find('\n')),
          .message = message,
          .identity = std::move(identity)};
}

}  // namespace

std::vector<Alert> collect_alerts(const Run& run) {
  std::vector<Alert> alerts;
  for (const CheckedFile& file : run.files) {
    std::ranges::transform(file.diagnostics, std::back_inserter(alerts), diagnostic_alert);
    for (const Result& result : file.results) {
      if (fails(result, run.purpose)) {
        alerts.push_back(result_alert(*file.document, result));
      }
    }
  }
  return alerts;
}

std::string checkout_path(const std::string& file) {
  namespace fs = std::filesystem;
  std::error_code fault;
  // Folders are resolved, since the working folder is; a linked file keeps the name it is known by.
  const fs::path given = fs::absolute(file, fault);
  const fs::path whole = fs::weakly_canonical(given.parent_path(), fault) / given.filename();
  const char* const workspace = std::getenv("GITHUB_WORKSPACE");
  for (const char* const root : {workspace == nullptr ? "." : workspace, "."}) {
    const fs::path base = fs::canonical(root, fault);
    for (const fs::path& path : {given.lexically_normal(), whole}) {
      const fs::path relative = path.lexically_relative(base);
      if (!relative.empty() && *relative.begin() != "..") {
        return relative.generic_string();
      }
    }
  }
  return whole.empty() ? file : whole.generic_string();
}

}  // namespace joinable::reports
