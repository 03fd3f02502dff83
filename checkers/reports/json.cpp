// The JSON report. Nets are in term notation whatever the language of the file, so that a script
// can hand them back to the reader.
#include "checkers/reports/formats.hpp"
#include "checkers/reports/json_text.hpp"

namespace joinable::reports {
namespace {

void set_unless_empty(boost::json::object& object, const char* key, const std::string& text) {
  if (!text.empty()) {
    object[key] = text;
  }
}

boost::json::array steps_json(const Diagram& diagram, const std::vector<ShownStep>& steps) {
  boost::json::array list;
  for (const ShownStep& step : steps) {
    boost::json::object entry = place_json(step.where);
    entry["rule"] = step.rule;
    set_unless_empty(entry, "note", step.note);
    if (step.omitted > 0) {
      entry["omitted"] = step.omitted;
    }
    entry["net"] = print(step.result, diagram.variables);
    list.emplace_back(std::move(entry));
  }
  return list;
}

boost::json::object diagram_json(const Diagram& diagram, bool two_sided = true) {
  boost::json::object object = {{"start", print(diagram.start, diagram.variables)},
                                {"left", print(end_of(diagram, diagram.left), diagram.variables)}};
  if (two_sided) {
    object["right"] = print(end_of(diagram, diagram.right), diagram.variables);
  }
  set_unless_empty(object, "condition", diagram.condition);
  set_unless_empty(object, "values", diagram.values);
  set_unless_empty(object, "left_end", diagram.left_end);
  set_unless_empty(object, "right_end", diagram.right_end);
  object["left_steps"] = steps_json(diagram, diagram.left);
  object["right_steps"] = steps_json(diagram, diagram.right);
  return object;
}

boost::json::object pair_json(const ShownPair& pair) {
  boost::json::array cases;
  for (const Diagram& diagram : pair.cases) {
    cases.emplace_back(diagram_json(diagram));
  }
  return {{"status", name_of(pair.status)}, {"summary", pair.summary}, {"cases", std::move(cases)}};
}

boost::json::object result_json(const CheckedFile& file, const Result& result) {
  boost::json::object object = place_json(result.where);
  object["input"] = file.path;
  object["claim"] = result.claim;
  object["verdict"] = name_of(result.verdict);
  object["status"] = name_of(result.verdict == Verdict::unknown ? result.status : Status::decided);
  object["finding"] = result.finding;
  object["reason"] = result.reason;
  set_unless_empty(object, "cause", result.cause);
  set_unless_empty(object, "scope", result.scope);
  if (result.program) {
    object["program"] = print(*result.program);
  }
  if (result.transformed) {
    object["transformed"] = print(*result.transformed);
  }
  set_unless_empty(object, "port", result.port);
  if (!result.repair.empty()) {
    object["repair"] = boost::json::array(result.repair.begin(), result.repair.end());
  }
  if (result.witness) {
    object["witness"] = diagram_json(*result.witness);
  }
  if (result.derivation) {
    object["derivation"] = diagram_json(*result.derivation, !result.derivation->right.empty());
  }
  for (const Diagnostic& caveat : result.caveats) {
    boost::json::value& caveats = object["caveats"];
    (caveats.is_null() ? caveats.emplace_array() : caveats.as_array())
        .emplace_back(boost::json::object{{"code", caveat.code}, {"message", caveat.message}});
  }
  boost::json::array pairs;
  for (const ShownPair& pair : result.pairs) {
    pairs.emplace_back(pair_json(pair));
  }
  boost::json::array details;
  for (const Detail& detail : result.details) {
    details.emplace_back(boost::json::object{{"label", detail.label}, {"text", detail.text}});
  }
  object["pairs"] = std::move(pairs);
  object["details"] = std::move(details);
  object["help"] = boost::json::array(result.help.begin(), result.help.end());
  return object;
}

}  // namespace

std::string json_report(const Run& run) {
  boost::json::array results;
  boost::json::array errors;
  boost::json::array warnings;
  boost::json::array without_confluence;
  for (const CheckedFile& file : run.files) {
    if (omits_confluence(file)) {
      without_confluence.emplace_back(file.path);
    }
    for (const Result& result : file.results) {
      results.emplace_back(result_json(file, result));
    }
    for (const Diagnostic& diagnostic : file.diagnostics) {
      boost::json::object entry = place_json(diagnostic.where);
      entry["message"] = diagnostic.message;
      set_unless_empty(entry, "code", diagnostic.code);
      (diagnostic.severity == Severity::error ? errors : warnings).emplace_back(std::move(entry));
    }
  }
  boost::json::object report;
  report["format"] = json_format;
  report["results"] = std::move(results);
  report["errors"] = std::move(errors);
  report["warnings"] = std::move(warnings);
  if (!without_confluence.empty()) {
    report["confluence_not_checked"] = std::move(without_confluence);
  }
  return json_text(report);
}

}  // namespace joinable::reports
