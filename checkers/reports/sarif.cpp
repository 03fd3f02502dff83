// SARIF 2.1.0. Each kind of alert is a rule. An alert's fingerprint comes from what is wrong and
// not from where it stands, so it stays while the lines around it change. It has a key of its own:
// GitHub computes `primaryLocationLineHash` from the source, and warns of any other value there.
#include <algorithm>
#include <array>
#include <cctype>
#include <cstdint>
#include <iomanip>
#include <map>
#include <optional>
#include <span>
#include <sstream>
#include <string_view>

#include "checkers/reports/alerts.hpp"
#include "checkers/reports/formats.hpp"
#include "checkers/reports/json_text.hpp"
#include "checkers/reports/markup/escape.hpp"
#include "lib/base/words.hpp"

namespace joinable::reports {
namespace {

struct AlertKind {
  std::string_view id;
  std::string_view summary;
  std::string_view description;
  std::string_view help;
};

constexpr std::string_view map_help =
    "The message names the port at which the map goes wrong. 'joinable morphisms FILE A B' lists "
    "the morphisms between two nets.";
constexpr std::string_view reduction_help =
    "'joinable reduce FILE NET --trace' shows the steps that a net takes.";

constexpr auto alert_kinds = std::to_array<AlertKind>({
    {"confluent", "Confluence of the rules",
     "Rules are confluent if any two reducts of one net have a common reduct, so that the result "
     "does not depend on the order of the steps.",
     "The message shows a start net and two reducts that never meet. Change one of the two rules, "
     "or add a rule that joins the reducts. 'joinable pairs FILE' lists every critical pair."},
    {"terminating", "Termination of the rules",
     "Rules terminate if no net can be reduced for ever.",
     "The message shows steps that can be repeated without end. Change one of the rules in them."},
    {"isomorphic", "Isomorphism of two nets",
     "Two nets are isomorphic if some renaming of ports takes one to the other.",
     "The message gives a difference between the nets, or the renaming if none was expected. "
     "'joinable draw FILE NET' draws a net."},
    {"equal", "Equality of two nets",
     "Two nets are equal if some renaming that fixes the free ports takes one to the other.",
     "Check the names of the free ports, and the order of each cell's auxiliary ports. "
     "'joinable draw FILE NET' draws a net."},
    {"subnet", "One net as a part of another",
     "A is a subnet of B if B is a renaming of A glued to some net.", map_help},
    {"reduces", "Reduction of one net to another",
     "A reduces to B if it reaches a net equal to B in zero or more steps.", reduction_help},
    {"joinable", "A common reduct of two nets", "Two nets are joinable if they reach equal nets.",
     reduction_help},
    {"morphism", "A map as a morphism",
     "A morphism of nets keeps wires, cells, symbols and principal ports.", map_help},
    {"internal", "A map as an internal morphism",
     "The claim says that the map extends to an internal morphism.", map_help},
    {"almost_injective", "A map as an almost injective morphism",
     "The claim says that the map extends to an almost injective morphism.", map_help},
    {"isomorphism", "A map as an isomorphism",
     "An isomorphism is a morphism that has an inverse morphism.", map_help},
    {"pushout", "A square as a pushout",
     "A commuting square is a pushout if every other commuting square on its span has exactly one "
     "mediating morphism.",
     "The message gives the port where the square does not commute, or a square with no mediating "
     "morphism or with two. 'joinable draw FILE f g h k' draws the square."},
    {"stuck", "A program that stops on a pair without a rule",
     "A member of the family is stuck if it reaches an active pair that no step can consume.",
     "The message shows a program and its steps to the pair, or why no program gets stuck. Add a "
     "rule for the pair, or narrow the family. 'joinable table FILE' shows the missing rules."},
    {"reachable", "A pattern that a program reaches",
     "A pattern is reachable if it matches in a reduct of some member of the family.",
     "The message shows a program and its steps to the pattern, or why no program reaches it."},
    {"yields", "The result of a net",
     "A yields B if it reaches a net whose visible part, all that wires connect to a free port, "
     "equals B.",
     reduction_help},
    {"sound", "Soundness of a transform",
     "A transform is sound if the new net gives every value that the old one gives, at the same "
     "port.",
     "The message shows a program before and after the transform, with what each gives. Give the "
     "transform a guard or a larger left side, or claim it only 'from' the programs that you run."},
    {"property", "A property tested on random nets",
     "'joinable test' found a net on which a property of the rules fails.",
     "The message shows the shrunk net, and the --seed that finds it again."},
    {"undecided", "A claim that is neither proved nor refuted",
     "The search reached a bound before it found a proof or a counterexample.",
     "Raise --timeout, or narrow the nets that count with symbol declarations, 'assume acyclic' or "
     "'ignore loops'. The message names the bound."},
    {"bad-input", "A file that cannot be checked",
     "The file cannot be read, or breaks the rules of its language.",
     "Mend the fault that the message names. None of the file's claims counts as checked until "
     "then."},
    {internal_fault_code, "Evidence that does not hold, or another fault in joinable",
     "The evidence for a verdict failed its replay, or the program met an unexpected error.",
     "Nothing is known about the claim. Unless a certificate was edited, please report this with "
     "the file."},
    {missing_solver_code, "Z3 is not installed",
     "Some claims, and most rules with guards, need the Z3 solver.",
     "Install the package that the message names, and run the check again."},
});

constexpr AlertKind any_warning = {
    "", "A likely mistake", "The file is valid, but may not say what its author meant.",
    "The message says what is suspect. Warnings do not change the exit code."};

boost::json::object sarif_text(std::string_view text) { return {{"text", text}}; }

boost::json::object sarif_rule(const Alert& alert) {
  const auto* const known = std::ranges::find(alert_kinds, alert.kind, &AlertKind::id);
  const AlertKind& kind = known == alert_kinds.end() ? any_warning : *known;
  const std::string summary =
      std::string(kind.summary) + (kind.id.empty() ? ": " + alert.kind : "");
  return {{"id", alert.kind},
          {"shortDescription", sarif_text(summary)},
          {"fullDescription", sarif_text(kind.description)},
          {"help", sarif_text(kind.help)},
          {"defaultConfiguration", boost::json::object{{"level", name_of(alert.severity)}}}};
}

/// In a message, braces are placeholders and "[text](target)" is a link, as `Bid[0](1)` would be.
std::string message_literal(const std::string& text) {
  std::string literal;
  for (const char c : markup::abridged(text, 20'000)) {
    if (c == '{' || c == '}') {
      literal += c;
    } else if (c == '[' || c == ']' || c == '\\') {
      literal += '\\';
    }
    literal += c;
  }
  return literal;
}

boost::json::object sarif_artifact(const std::string& file) {
  const std::string uri = markup::percent_encoded(checkout_path(file), [](unsigned char c) {
    return std::isalnum(c) == 0 && c != '/' && c != '.' && c != '-' && c != '_';
  });
  boost::json::object artifact = {{"uri", uri.starts_with('/') ? "file://" + uri : uri}};
  if (!uri.starts_with('/')) {
    artifact["uriBaseId"] = "%SRCROOT%";
  }
  return artifact;
}

boost::json::object sarif_region(const Location& where) {
  return {{"startLine", where.line},
          {"startColumn", where.column},
          {"endLine", where.end_line},
          {"endColumn", where.end_column}};
}

boost::json::object sarif_location(const Location& where) {
  boost::json::object location;
  location["physicalLocation"] = {{"artifactLocation", sarif_artifact(where.file)},
                                  {"region", sarif_region(where)}};
  return location;
}

/// An insertion is the replacement of an empty region.
boost::json::object sarif_fix(const Fix& fix) {
  boost::json::object change;
  change["artifactLocation"] = sarif_artifact(fix.where.file);
  change["replacements"].emplace_array().emplace_back(boost::json::object{
      {"deletedRegion", sarif_region(fix.where)}, {"insertedContent", sarif_text(fix.text)}});
  boost::json::object object;
  object["description"] = sarif_text(message_literal(fix.description));
  object["artifactChanges"].emplace_array().emplace_back(std::move(change));
  return object;
}

/// FNV-1a, which unlike std::hash is the same in every build.
std::string stable_hash(const std::string& text) {
  std::uint64_t hash = 0xcbf29ce484222325;
  for (const char c : text) {
    hash = (hash ^ static_cast<unsigned char>(c)) * 0x100000001b3;
  }
  std::ostringstream out;
  out << std::hex << std::setw(16) << std::setfill('0') << hash;
  return out.str();
}

boost::json::object sarif_result(const Alert& alert, std::size_t rule_index,
                                 const std::string& fingerprint) {
  boost::json::object result = {
      {"ruleId", alert.kind}, {"ruleIndex", rule_index}, {"level", name_of(alert.severity)}};
  std::string message = message_literal(alert.message);
  boost::json::array related;
  for (const RelatedPlace& place : alert.related) {
    const std::size_t id = related.size() + 1;
    // GitHub shows a related location only where the message links to it.
    message += (id == 1 ? "\n\nSee [" : " and [") + message_literal(place.name) + "](" +
               std::to_string(id) + (id == alert.related.size() ? ")." : ")");
    boost::json::object location = sarif_location(place.where);
    location["id"] = id;
    location["message"] = sarif_text(message_literal(place.message));
    related.emplace_back(std::move(location));
  }
  result["message"] = sarif_text(message);
  result["locations"].emplace_array().emplace_back(sarif_location(alert.where));
  result["partialFingerprints"].emplace_object()["joinableFaultHash/v1"] = fingerprint;
  if (!related.empty()) {
    result["relatedLocations"] = std::move(related);
  }
  if (alert.fix) {
    result["fixes"].emplace_array().emplace_back(sarif_fix(*alert.fix));
  }
  return result;
}

/// GitHub rejects a whole report that has too many results. Gives a notification of those dropped.
std::optional<boost::json::object> drop_surplus(std::vector<Alert>& alerts) {
  constexpr std::size_t most_results = 25'000;
  if (alerts.size() <= most_results) {
    return std::nullopt;
  }
  sort_by_urgency(alerts);
  const auto surplus = std::span(alerts).subspan(most_results);
  const auto errors =
      static_cast<std::size_t>(std::ranges::count(surplus, Severity::error, &Alert::severity));
  const std::string note = "This report leaves out " + counted(errors, "error") + " and " +
                           counted(surplus.size() - errors, "warning") +
                           ", since GitHub takes at most " + std::to_string(most_results) +
                           " results. --format json has them all.";
  alerts.resize(most_results);
  return boost::json::object{{"level", "warning"}, {"message", sarif_text(note)}};
}

}  // namespace

std::string sarif_report(const Run& run) {
  boost::json::array rules;
  boost::json::array results;
  std::map<std::string, std::size_t> rule_indices;
  std::map<std::string, unsigned> occurrences;
  std::vector<Alert> alerts = collect_alerts(run);
  const std::optional<boost::json::object> omission = drop_surplus(alerts);
  for (const Alert& alert : alerts) {
    const auto [rule, is_new] = rule_indices.emplace(alert.kind, rules.size());
    if (is_new) {
      rules.emplace_back(sarif_rule(alert));
    }
    const std::string hash =
        stable_hash(checkout_path(alert.where.file) + '\n' + alert.kind + '\n' + alert.identity);
    results.emplace_back(
        sarif_result(alert, rule->second, hash + ":" + std::to_string(++occurrences[hash])));
  }
  boost::json::object only_run;
  only_run["tool"].emplace_object()["driver"] = {
      {"name", "joinable"}, {"semanticVersion", JOINABLE_VERSION}, {"rules", std::move(rules)}};
  only_run["columnKind"] = "unicodeCodePoints";
  only_run["newlineSequences"] = boost::json::array{"\r\n", "\n", "\r"};
  const Tally total = tally(run);
  boost::json::object invocation{
      {"executionSuccessful", total.internal_faults + total.bad_files == 0}};
  if (omission) {
    invocation["toolExecutionNotifications"].emplace_array().emplace_back(*omission);
  }
  only_run["invocations"].emplace_array().emplace_back(std::move(invocation));
  only_run["results"] = std::move(results);
  boost::json::object log = {{"$schema", "https://json.schemastore.org/sarif-2.1.0.json"},
                             {"version", "2.1.0"}};
  log["runs"].emplace_array().emplace_back(std::move(only_run));
  return json_text(log);
}

}  // namespace joinable::reports
