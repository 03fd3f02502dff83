#include "checkers/reports/text.hpp"

#include <algorithm>
#include <string_view>

#include "checkers/reports/markup/escape.hpp"
#include "checkers/reports/notation.hpp"
#include "lib/base/words.hpp"

namespace joinable::reports {
namespace {

namespace ansi {
constexpr std::string_view bold = "1";
constexpr std::string_view faint = "2";
constexpr std::string_view red = "1;31";
constexpr std::string_view green = "1;32";
constexpr std::string_view yellow = "1;33";
constexpr std::string_view cyan = "36";
}  // namespace ansi

/// The only way by which text enters the report, so none of the user's can steer the terminal.
std::string styled(TextStyle style, std::string_view code, std::string_view text) {
  std::string safe = markup::printable(text);
  if (!style.colour || code.empty() || safe.empty()) {
    return safe;
  }
  return "\x1b[" + std::string(code) + "m" + safe + "\x1b[0m";
}

std::string listed(std::string first, const std::string& second, const char* separator = ", ") {
  if (!first.empty() && !second.empty()) {
    first += separator;
  }
  return first + second;
}

struct TextRow {
  std::string label;
  std::string text;
  std::string remark;
};

/// Three aligned columns. A net too wide for its column has its remark on the next line.
std::string table_text(const std::vector<TextRow>& rows, TextStyle style) {
  constexpr std::size_t widest_net = 56;
  std::size_t label_width = 8;
  std::size_t text_width = 0;
  for (const TextRow& row : rows) {
    label_width = std::max(label_width, markup::display_width(row.label) + 2);
    const std::size_t width = markup::display_width(row.text);
    if (!row.remark.empty() && width <= widest_net) {
      text_width = std::max(text_width, width);
    }
  }
  const std::string margin(2 + label_width, ' ');
  std::string out;
  for (const TextRow& row : rows) {
    out += "  " + styled(style, ansi::cyan, row.label);
    out.append(label_width - markup::display_width(row.label), ' ');
    const std::string text = styled(style, {}, row.text);
    for (std::size_t i = 0; i < text.size(); ++i) {
      if (text[i] != '\n') {
        out += text[i];
      } else if (i + 1 < text.size()) {
        out += '\n' + margin;
      }
    }
    if (!row.remark.empty()) {
      std::size_t width = markup::display_width(row.text);
      if (width > widest_net) {
        out += '\n' + margin;
        width = 0;
      }
      out.append(text_width + 4 - width, ' ');
      out += styled(style, ansi::faint, row.remark);
    }
    out += '\n';
  }
  return out;
}

void add_side_rows(std::vector<TextRow>& rows, const Document& document, const Diagram& diagram,
                   const std::string& label, const std::vector<ShownStep>& steps,
                   const std::string& end, TextStyle style) {
  constexpr std::size_t kept_at_each_end = 15;
  const bool cut = !style.verbose && steps.size() > 3 * kept_at_each_end;
  if (steps.empty()) {
    rows.push_back(
        {label, show_net(document, diagram.start, diagram.variables), listed("no step", end)});
  }
  for (std::size_t i = 0; i < steps.size(); ++i) {
    if (cut && i == kept_at_each_end) {
      i = steps.size() - kept_at_each_end;
      rows.push_back({"", "...", counted(i - kept_at_each_end, "step") + " that --verbose shows"});
    }
    rows.push_back(
        {i == 0 ? label : "  then", show_net(document, steps[i].result, diagram.variables),
         listed(listed("by " + steps[i].rule, steps[i].note), i + 1 == steps.size() ? end : "")});
  }
}

std::vector<TextRow> diagram_rows(const Document& document, const Diagram& diagram,
                                  TextStyle style) {
  std::vector<TextRow> rows = {{"start", show_net(document, diagram.start, diagram.variables),
                                diagram.condition.empty() ? "" : "when " + diagram.condition}};
  const bool two_sides = !diagram.right.empty() || !diagram.right_end.empty();
  add_side_rows(rows, document, diagram, two_sides ? "left" : "step", diagram.left,
                diagram.left_end, style);
  if (two_sides) {
    add_side_rows(rows, document, diagram, "right", diagram.right, diagram.right_end, style);
  }
  return rows;
}

std::string pairs_text(const Document& document, const std::vector<ShownPair>& pairs,
                       TextStyle style) {
  std::string out;
  for (std::size_t i = 0; i < pairs.size(); ++i) {
    const ShownPair& pair = pairs[i];
    const std::string_view colour = pair.status == PairStatus::apart  ? ansi::red
                                    : pair.status == PairStatus::open ? ansi::yellow
                                                                      : ansi::green;
    out += "\n  " +
           styled(style, ansi::bold, listed("pair " + std::to_string(i + 1), pair_title(pair))) +
           ": " + styled(style, colour, pair.summary) + "\n";
    for (const Diagram& diagram : pair.cases) {
      out += (&diagram == &pair.cases.front() ? "" : "\n") + diagram_text(document, diagram, style);
    }
  }
  return out;
}

/// A headline is the verdict's own words, which are coloured, and then its grounds.
std::string verdict_words(const Document& document, const Result& result) {
  if (result.claim == "confluent" || result.claim == "terminating") {
    return result.finding;
  }
  if (claim_of(document, result) == nullptr) {
    return listed(result.claim, result.finding, ": ");
  }
  return "assert " + result.claim + ": " +
         (result.verdict == Verdict::unknown ? result.finding : name_of(result.verdict));
}

std::string verdict_grounds(const Result& result) {
  std::string grounds = result.cause.empty() ? result.reason : result.cause;
  const bool negated = result.claim.starts_with("not ");
  const bool is_proof = result.verdict == (negated ? Verdict::refuted : Verdict::proved);
  if (negated && is_proof) {
    grounds = listed(result.finding, grounds, ": ");
  }
  if (!result.scope.empty() && (is_proof || !result.scope.starts_with("all nets"))) {
    grounds += (is_proof ? " (for " : " (among ") + result.scope + ")";
  }
  return grounds.empty() ? grounds : ": " + grounds;
}

}  // namespace

std::string place_text(const Location& where) {
  const std::string file = markup::one_line(where.file);
  return where.line == 0
             ? file
             : file + ":" + std::to_string(where.line) + ":" + std::to_string(where.column);
}

std::string headline(const Document& document, const Result& result) {
  return markup::one_line(verdict_words(document, result) + verdict_grounds(result));
}

std::string diagram_text(const Document& document, const Diagram& diagram, TextStyle style) {
  return table_text(diagram_rows(document, diagram, style), style);
}

std::string pair_title(const ShownPair& pair) {
  if (pair.cases.empty() || pair.cases[0].left.empty() || pair.cases[0].right.empty()) {
    return {};
  }
  const ShownStep& left = pair.cases[0].left[0];
  const ShownStep& right = pair.cases[0].right[0];
  return left.rule + " with " + (left.step.rule == right.step.rule ? "itself" : right.rule);
}

std::string explanation(const Document& document, const Result& result, TextStyle style) {
  std::string out;
  const bool brief = result.verdict == Verdict::proved && !style.verbose;
  if (result.witness) {
    out += '\n' + diagram_text(document, *result.witness, style);
  }
  if (result.derivation && !brief) {
    out += '\n' + diagram_text(document, *result.derivation, style);
  }
  std::vector<TextRow> details;
  const bool ends_say_why = result.witness && result.reason == "two normal forms";
  if (!result.cause.empty() && !result.reason.empty() && !ends_say_why) {
    details.push_back({"reason", result.reason, ""});
  }
  for (const Detail& detail : result.details) {
    details.push_back({detail.label, detail.text, ""});
  }
  if (!details.empty()) {
    out += '\n' + table_text(details, style);
  }
  out += pairs_text(document, result.pairs, style);
  out += result.help.empty() ? "" : "\n";
  for (const std::string& help : result.help) {
    out += "  " + styled(style, ansi::cyan, "help:") + " " + styled(style, {}, help) + "\n";
  }
  return out;
}

std::string diagnostic_text(const Diagnostic& diagnostic, TextStyle style) {
  Diagnostic shown = diagnostic;
  shown.where.file = markup::one_line(shown.where.file);
  std::string text = markup::printable(to_string(shown));
  const std::string label = name_of(diagnostic.severity) + std::string(":");
  const std::size_t at = text.find(label, shown.where.file.size());
  if (style.colour && at != std::string::npos) {
    text = styled(style, ansi::bold, text.substr(0, at)) +
           styled(style, diagnostic.severity == Severity::error ? ansi::red : ansi::yellow, label) +
           text.substr(at + label.size());
  }
  return text.ends_with('\n') ? text : text + '\n';
}

std::string result_text(const Document& document, const Result& result, Purpose purpose,
                        TextStyle style) {
  const std::string_view colour = result.verdict == Verdict::refuted ? ansi::red
                                  : fails(result, purpose)           ? ansi::yellow
                                                                     : ansi::green;
  return styled(style, ansi::bold, place_text(result.where) + ":") + " " +
         styled(style, colour, markup::one_line(verdict_words(document, result))) +
         markup::one_line(verdict_grounds(result)) + "\n" + explanation(document, result, style);
}

std::string summary_text(const Run& run) {
  const Tally total = tally(run);
  std::string parts;
  const auto add = [&](std::size_t count, const char* words) {
    parts = count == 0 ? parts : listed(parts, std::to_string(count) + " " + words);
  };
  add(total.proved, "proved");
  add(total.refuted, "refuted");
  add(total.passed, "with no counterexample found");
  add(total.unknown - total.passed, "undecided");
  std::string text = listed(counted(total.proved + total.refuted + total.unknown, "claim") +
                                " in " + counted(run.files.size(), "file"),
                            parts, ": ");
  if (total.bad_files > 0) {
    text += "; " + counted(total.bad_files, "file") + " with errors";
  }
  if (total.internal_faults > 0) {
    text += "; " + counted(total.internal_faults, "internal fault");
  }
  return text;
}

}  // namespace joinable::reports
