#include "checkers/reports/text.hpp"

#include <algorithm>
#include <string_view>

#include "checkers/claims/decide.hpp"
#include "checkers/reports/markup/escape.hpp"
#include "checkers/reports/notation.hpp"
#include "lib/base/words.hpp"

namespace joinable::reports {
namespace {

std::string listed(std::string first, const std::string& second, const char* separator = ", ") {
  if (!first.empty() && !second.empty()) {
    first += separator;
  }
  return first + second;
}

constexpr const char* next_step_label = "  then";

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

/// One row for each step. The first is labelled `label`, and the last says what the `end` is.
void add_step_rows(std::vector<TextRow>& rows, const Document& document, const Diagram& diagram,
                   const std::string& label, const std::vector<ShownStep>& steps,
                   const std::string& end, TextStyle style) {
  constexpr std::size_t kept_at_each_end = 15;
  const bool cut = !style.verbose && steps.size() > 3 * kept_at_each_end;
  for (std::size_t i = 0; i < steps.size(); ++i) {
    if (cut && i == kept_at_each_end) {
      i = steps.size() - kept_at_each_end;
      rows.push_back({"", "...", counted(i - kept_at_each_end, "step") + " that --verbose shows"});
    }
    if (steps[i].omitted > 0) {
      rows.push_back({"", "...", counted(steps[i].omitted, "step") + " left out"});
    }
    rows.push_back(
        {i == 0 ? label : next_step_label, show_net(document, steps[i].result, diagram.variables),
         listed(listed("by " + steps[i].rule, steps[i].note), i + 1 == steps.size() ? end : "")});
  }
}

/// A program's own run continues its row. Two sides that part from one net each get a label.
std::vector<TextRow> diagram_rows(const Document& document, const Diagram& diagram, bool is_program,
                                  TextStyle style) {
  const std::string start = show_net(document, diagram.start, diagram.variables);
  std::vector<TextRow> rows = {{is_program ? "program" : "start", start,
                                listed(diagram.condition.empty() ? "" : "when " + diagram.condition,
                                       diagram.values.empty() ? "" : "as with " + diagram.values)}};
  const auto add_side = [&](const char* label, const std::vector<ShownStep>& steps,
                            const std::string& end) {
    if (steps.empty()) {
      rows.push_back({label, start, listed("no step", end)});
    }
    add_step_rows(rows, document, diagram, label, steps, end, style);
  };
  const bool two_sides = !diagram.right.empty() || !diagram.right_end.empty();
  const bool transforms = starts_with_transform(diagram.right);
  if (!transforms && (two_sides || !is_program)) {
    add_side(two_sides ? "left" : "step", diagram.left, diagram.left_end);
  } else if (diagram.left.empty()) {
    rows[0].remark = listed(rows[0].remark, diagram.left_end);
  } else {
    add_side(next_step_label, diagram.left, diagram.left_end);
  }
  if (two_sides) {
    add_side(transforms ? "transformed" : "right", diagram.right, diagram.right_end);
  }
  return rows;
}

/// The diagrams, and the programs that are no part of one.
std::string example_text(const Document& document, const Result& result, TextStyle style) {
  std::string out;
  bool shows_program = false;
  const auto add = [&](const Diagram& diagram) {
    const bool is_program = starts_at_program(result, diagram);
    shows_program = shows_program || is_program;
    out += '\n' + table_text(diagram_rows(document, diagram, is_program, style), style);
  };
  if (result.witness) {
    add(*result.witness);
  }
  if (result.derivation && (result.verdict != Verdict::proved || result.program || style.verbose)) {
    add(*result.derivation);
  }
  if (!result.program || shows_program) {
    return out;
  }
  std::vector<TextRow> rows = {{"program", show_net(document, *result.program), ""}};
  if (result.transformed) {
    rows.push_back({"transformed", show_net(document, *result.transformed), ""});
  }
  return '\n' + table_text(rows, style) + out;
}

std::string repair_text(const Document& document, const std::vector<std::string>& rules,
                        TextStyle style) {
  if (rules.empty()) {
    return {};
  }
  std::string out = "\n  " + styled(style, ansi::cyan, "repair:") + " " + repair_advice(rules) +
                    (document.language == Language::inet ? "" : " (in .inet notation)") + "\n\n";
  for (const std::string& rule : rules) {
    out += "    " + styled(style, {}, rule) + '\n';
  }
  return out;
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
std::string verdict_words(const Result& result) {
  if (!result.about) {
    return listed(result.claim, result.finding, ": ");
  }
  const Claim& claim = *result.about;
  const bool on_rules = claim.kind == ClaimKind::confluent || claim.kind == ClaimKind::terminating;
  if (on_rules && !claim.negated && !claim.from) {
    return result.finding;
  }
  return (claim.implicit ? "" : "assert ") + result.claim + ": " +
         (result.verdict == Verdict::unknown ? result.finding : name_of(result.verdict));
}

/// Whether the verdict speaks of every net in its scope, and not of one example among them.
bool is_universal(const Result& result) {
  if (!result.about || result.verdict == Verdict::unknown) {
    return false;
  }
  const Claim& claim = *result.about;
  const bool holds = (result.verdict == Verdict::proved) != claim.negated;
  return holds != (claim.kind == ClaimKind::stuck || claim.kind == ClaimKind::reachable);
}

/// What a reader might take a sound transform to promise, and it does not.
std::string reach_of_soundness(const Result& result) {
  return result.about->kind == ClaimKind::sound ? "; it keeps values, and need not keep termination"
                                                : "";
}

std::string caveats_text(const std::vector<Diagnostic>& caveats) {
  constexpr std::size_t most_shown = 2;
  std::string text;
  for (std::size_t i = 0; i < caveats.size() && i < most_shown; ++i) {
    text += (i == 0 ? "; but " : "; and ") + caveats[i].message;
  }
  return caveats.size() > most_shown
             ? text + "; and see " + counted(caveats.size() - most_shown, "more warning")
             : text;
}

std::string verdict_grounds(const Document& document, const Result& result) {
  std::string grounds = result.cause.empty() ? result.reason : result.cause;
  if (result.about && result.about->negated && result.verdict == Verdict::refuted) {
    grounds = listed(result.finding, grounds, ": ");
  }
  const System& system = document.system;
  const bool is_narrowed = !system.signature.empty() || !system.ranges.empty() ||
                           document.language == Language::ari ||
                           (result.about && result.about->from);
  if (!result.scope.empty() && (is_universal(result) || is_narrowed)) {
    grounds += is_universal(result) ? " (for " + result.scope + reach_of_soundness(result) + ")"
                                    : " (among " + result.scope + ")";
  }
  return (grounds.empty() ? grounds : ": " + grounds) + caveats_text(result.caveats);
}

}  // namespace

std::string place_text(const Location& where) {
  const std::string file = markup::one_line(where.file);
  return where.line == 0
             ? file
             : file + ":" + std::to_string(where.line) + ":" + std::to_string(where.column);
}

std::string headline(const Document& document, const Result& result) {
  return markup::one_line(verdict_words(result) + verdict_grounds(document, result));
}

std::string repair_advice(const std::vector<std::string>& rules) {
  return std::string(rules.size() == 1 ? "with this rule" : "with these rules") +
         " the system is proved confluent";
}

std::string diagram_text(const Document& document, const Diagram& diagram, TextStyle style) {
  return table_text(diagram_rows(document, diagram, false, style), style);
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
  std::string out = example_text(document, result, style);
  std::vector<TextRow> details;
  if (!result.cause.empty() && !result.reason.empty() && !result.ends_give_reason) {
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
  return out + repair_text(document, result.repair, style);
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
  return markup::without_commands(text.ends_with('\n') ? text : text + '\n');
}

std::string result_text(const Document& document, const Result& result, TextStyle style) {
  const std::string_view colour = result.verdict == Verdict::refuted         ? ansi::red
                                  : fails(result) || !result.caveats.empty() ? ansi::yellow
                                                                             : ansi::green;
  return markup::without_commands(styled(style, ansi::bold, place_text(result.where) + ":") + " " +
                                  styled(style, colour, markup::one_line(verdict_words(result))) +
                                  markup::one_line(verdict_grounds(document, result)) + "\n" +
                                  explanation(document, result, style));
}

std::string uncertified_text(const Run& run) {
  constexpr std::size_t most_named = 5;
  std::size_t count = 0;
  std::string names;
  for (const CheckedFile& file : run.files) {
    for (const Diagnostic& warning : file.diagnostics) {
      if (warning.code == not_certified_code && ++count <= most_named) {
        names = listed(names, place_text(warning.where));
      }
    }
  }
  return count == 0
             ? ""
             : markup::without_commands("; the certificate leaves out " + counted(count, "file") +
                                        ": " + names + (count > most_named ? " and more" : ""));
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
  if (total.without_confluence > 0) {
    text += "; confluence was not checked" +
            (run.files.size() == 1 ? "" : " in " + counted(total.without_confluence, "file"));
  }
  return text + uncertified_text(run);
}

}  // namespace joinable::reports
