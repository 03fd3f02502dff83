#include "checkers/reports/alerts.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <filesystem>
#include <functional>
#include <map>
#include <sstream>
#include <system_error>
#include <utility>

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
std::string claim_kind(const Result& result) {
  if (!result.about) {
    return "property";
  }
  std::istringstream words(result.claim);
  std::string keyword;
  words >> keyword;
  if (result.about->negated) {
    words >> keyword;
  }
  return keyword;
}

/// Adds the rules after the last line that has any text. The file's code page was guessed, so the
/// length of that line is certain only if it is ASCII; otherwise they go to the top.
Fix repair_fix(const CheckedFile& file, const std::vector<std::string>& rules) {
  const Source& source = file.document->sources.front();
  const std::string_view kept =
      std::string_view(source.text).substr(0, source.text.find_last_not_of('\n') + 1);
  const std::string_view last_line = kept.substr(kept.rfind('\n') + 1);
  const bool appends = std::ranges::all_of(last_line, [](unsigned char c) { return c < 0x80; });
  const auto line = static_cast<std::uint32_t>(appends ? 1 + std::ranges::count(kept, '\n') : 1);
  const auto column = static_cast<std::uint32_t>(appends ? 1 + last_line.size() : 1);
  Fix fix{
      {source.path, line, column, line, column},
      "",
      "Repair: " + repair_advice(rules) + ". That joins ends which may have been meant to differ."};
  for (const std::string& rule : rules) {
    fix.text += appends ? file.line_end + rule : rule + file.line_end;
  }
  return fix;
}

Alert result_alert(const CheckedFile& file, const Result& result) {
  const Document& document = *file.document;
  const bool refuted = result.verdict == Verdict::refuted;
  Alert alert{.kind = refuted ? claim_kind(result) : "undecided",
              .severity = refuted ? Severity::error : Severity::warning,
              .where = full_region(result.where),
              .headline = headline(document, result),
              .identity = result.claim,
              .is_verdict = true};
  alert.message = alert.headline + '\n' + explanation(document, result, {});
  alert.message.pop_back();
  std::vector<std::string> rules;
  for (const ShownStep* step : blamed_steps(result)) {
    if (!step->is_transform) {
      rules.push_back(print(document.system.rules.at(step->step.rule)));
    }
    const Location where = full_region(step->where);
    const bool is_built_in = step->where.line == 0;
    if (!is_built_in && place_text(where) != place_text(alert.where)) {
      const char* const role = step->is_transform ? "at fault: " : "a rule of the pair: ";
      alert.related.push_back({where, step->rule, role + step->rule});
    }
  }
  std::ranges::sort(rules);
  for (const std::string& rule : rules) {
    alert.identity += '\n' + rule;
  }
  if (!result.repair.empty() && document.language == Language::inet && file.path != "-") {
    alert.fix = repair_fix(file, result.repair);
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
  std::map<std::array<std::string, 3>, const CheckedFile*> first_reported_by;
  for (const CheckedFile& file : run.files) {
    const auto add = [&](Alert alert) {
      Location place = alert.where;
      place.file = checkout_path(place.file);
      // The text of a verdict also depends on the rest of the file that was checked.
      const std::array key = {place_text(place), alert.kind,
                              alert.is_verdict ? alert.identity : alert.message};
      if (first_reported_by.emplace(key, &file).first->second == &file) {
        alerts.push_back(std::move(alert));
      }
    };
    for (const Diagnostic& diagnostic : file.diagnostics) {
      add(diagnostic_alert(diagnostic));
    }
    for (const Result& result : file.results) {
      if (fails(result)) {
        add(result_alert(file, result));
      }
    }
  }
  return alerts;
}

void sort_by_urgency(std::vector<Alert>& alerts) {
  std::ranges::stable_sort(alerts, std::greater<>(), [](const Alert& alert) {
    return std::pair(alert.severity == Severity::error, alert.is_verdict);
  });
}

std::string checkout_path(const std::string& file) {
  namespace fs = std::filesystem;
  std::error_code fault;
  const fs::path given = fs::absolute(file, fault);
  const fs::path whole = fs::weakly_canonical(given.parent_path(), fault) / given.filename();
  const char* const workspace = std::getenv("GITHUB_WORKSPACE");
  for (const char* const root : {workspace == nullptr ? "." : workspace, "."}) {
    const fs::path real_root = fs::canonical(root, fault);
    // A repository has lines only under a file's real path. A link keeps its name if it leads out.
    for (const auto& [path, base] :
         {std::pair(fs::weakly_canonical(given, fault), real_root), std::pair(whole, real_root),
          std::pair(given.lexically_normal(), real_root),
          std::pair(given.lexically_normal(), fs::absolute(root, fault).lexically_normal())}) {
      const fs::path relative = path.lexically_relative(base);
      if (!relative.empty() && *relative.begin() != "..") {
        return relative.generic_string();
      }
    }
  }
  return whole.empty() ? file : whole.generic_string();
}

}  // namespace joinable::reports
