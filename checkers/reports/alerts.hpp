// What a service shows at a line of a file: each claim that fails, each error and each warning.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "checkers/reports/run.hpp"

namespace joinable::reports {

/// A rule or transform at fault that stands elsewhere than the alert.
struct RelatedPlace {
  Location where;
  /// "bid (line 2)".
  std::string name;
  std::string message;
};

/// Text to insert at the start of `where`.
struct Fix {
  Location where;
  std::string text;
  std::string description;
};

struct Alert {
  /// A stable name for the kind of alert: "confluent", "undecided", "bad-input", "vicious-circle".
  std::string kind;
  Severity severity = Severity::error;
  /// Has a line and an end, even where it is about a file as a whole.
  Location where;
  std::string headline;
  /// The headline and all that the text report puts under it.
  std::string message;
  std::vector<RelatedPlace> related;
  /// Text that stays the same while the fault does, however lines move.
  std::string identity;
  std::optional<Fix> fix;
  /// Whether it is about a claim, and not an error or warning in the input.
  bool is_verdict = false;
};

/// A fault in a file that several others include gives one alert.
std::vector<Alert> collect_alerts(const Run& run);
/// Puts those that fail the build first, for a service that takes only so many.
void sort_by_urgency(std::vector<Alert>& alerts);

/// The path from the root of the checkout, which is $GITHUB_WORKSPACE if the file is in there and
/// otherwise the working folder. Links are resolved. Absolute for a file outside both.
std::string checkout_path(const std::string& file);

}  // namespace joinable::reports
