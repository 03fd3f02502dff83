// Annotations for GitHub Actions. The runner reads a command to the end of its line, and its
// properties up to a comma or colon, so those characters are percent-encoded.
#include <string_view>

#include "checkers/reports/alerts.hpp"
#include "checkers/reports/formats.hpp"
#include "checkers/reports/markup/escape.hpp"
#include "checkers/reports/text.hpp"

namespace joinable::reports {
namespace {

std::string command_data(const std::string& text) {
  return markup::percent_encoded(
      markup::valid_utf8(text), [](unsigned char c) { return c == '%' || c == '\r' || c == '\n'; });
}

std::string command_property(const std::string& text) {
  return markup::percent_encoded(markup::valid_utf8(text), [](unsigned char c) {
    return c == '%' || c == '\r' || c == '\n' || c == ':' || c == ',';
  });
}

std::string annotation(const char* level, const Location& where, const std::string& title,
                       const std::string& message) {
  std::string line =
      std::string("::") + level + " file=" + command_property(checkout_path(where.file)) +
      ",line=" + std::to_string(where.line) + ",endLine=" + std::to_string(where.end_line);
  // GitHub takes columns only within one line, and counts the last one in.
  if (where.end_line == where.line) {
    line += ",col=" + std::to_string(where.column) +
            ",endColumn=" + std::to_string(where.end_column - 1);
  }
  constexpr std::size_t longest_title = 200;
  constexpr std::size_t longest_message = 4000;
  return line + ",title=" + command_property(markup::abridged(title, longest_title)) +
         "::" + command_data(markup::abridged(message, longest_message)) + '\n';
}

}  // namespace

std::string github_report(const Run& run) {
  std::string text;
  std::vector<Alert> alerts = collect_alerts(run);
  // GitHub shows only the first ten annotations of each level.
  sort_by_urgency(alerts);
  for (const Alert& alert : alerts) {
    text += annotation(name_of(alert.severity), alert.where, alert.headline, alert.message);
    for (const RelatedPlace& place : alert.related) {
      text += annotation("notice", place.where, alert.headline, place.message);
    }
  }
  return text + summary_text(run) + '\n';
}

}  // namespace joinable::reports
