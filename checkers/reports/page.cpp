// The page has the verdicts, each failure with its picture, the warnings, the critical pairs and
// the tables of rules. It is written with gaps for the pictures, so that all are laid out in one
// go. Its size is bounded, so later parts are left out once the earlier ones have filled it.
#include "checkers/reports/page.hpp"

#include <algorithm>
#include <array>
#include <numeric>
#include <set>
#include <sstream>

#include "checkers/reports/markup/escape.hpp"
#include "checkers/reports/table.hpp"
#include "checkers/reports/text.hpp"
#include "lib/base/words.hpp"

namespace joinable::reports {
namespace {

constexpr std::size_t most_pictures = 200;
constexpr std::size_t most_picture_bytes = 4'000'000;
constexpr std::size_t most_text_bytes = 2'000'000;
constexpr std::size_t longest_line = 2000;
constexpr std::size_t most_lines_in_a_block = 400;
/// Of the verdicts that fail and of the others; of the errors and warnings; and in each file, of
/// the critical pairs that fail and of the others.
constexpr std::size_t most_verdicts = 500;
constexpr std::size_t most_diagnostics = 200;
constexpr std::size_t most_pairs = 100;

constexpr const char* page_head = R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>joinable report</title>
<style>
body { font: 16px/1.5 system-ui, sans-serif; color: #1f2328; background: #fff;
       max-width: 70rem; margin: 0 auto; padding: 1rem 1rem 3rem; overflow-wrap: anywhere; }
h2 { border-bottom: 1px solid #d1d9e0; margin-top: 2.5rem; }
h3 { font-size: 1rem; margin: 2rem 0 .5rem; }
table { border-collapse: collapse; width: 100%; }
th, td { text-align: left; vertical-align: baseline; padding: .4rem .8rem .4rem 0;
         border-bottom: 1px solid #d1d9e0; }
td:nth-child(2) { min-width: 30%; }
code, pre { font: .85rem/1.5 "DejaVu Sans Mono", Menlo, Consolas, monospace; }
pre { background: #f6f8fa; border-radius: 6px; padding: .8rem; overflow-x: auto; }
figure { margin: 1rem 0; overflow-x: auto; }
details { border-bottom: 1px solid #d1d9e0; padding: .4rem 0; }
summary { cursor: pointer; }
a { color: #0860ca; }
.badge { border-radius: 1em; padding: .1em .7em; font-size: .85rem; font-weight: 600;
         white-space: nowrap; background: #eff2f5; }
.proved, .joined, .full { background: #dafbe1; color: #116329; }
.refuted, .apart, .error, .none { background: #ffebe9; color: #a40e26; }
.unknown, .open, .warning, .partial { background: #fff8c5; color: #7d4e00; }
.matrix { overflow-x: auto; }
.matrix table { width: auto; font-size: .85rem; overflow-wrap: normal; }
.matrix th, .matrix td { border: 1px solid #d1d9e0; padding: .1rem .4rem; min-width: 0; }
.matrix td { text-align: center; }
.matrix th[scope=col] { writing-mode: vertical-lr; text-align: right; padding: .4rem .1rem; }
.key { color: #59636e; font-size: .9rem; }
</style>
</head>
<body>
<h1>joinable report</h1>
)";

constexpr const char* picture_key =
    "<p class=\"key\">In the pictures, a cell is a triangle with its principal port at the apex; "
    "small numbers give "
    "the order of its other ports. A thick red wire joins an active pair. The next step matches "
    "the blue cells on the left, the orange cells on the right, and the violet cells on both "
    "sides.</p>\n";

std::string badge(const std::string& word) {
  return "<span class=\"badge " + word + "\">" + word + "</span>";
}

std::string line_html(const std::string& text) {
  return markup::xml(markup::abridged(text, longest_line));
}

/// A long block keeps its first and last lines.
std::string preformatted(const std::string& text) {
  std::vector<std::string> lines;
  std::istringstream in(text.substr(std::min(text.find_first_not_of('\n'), text.size())));
  for (std::string line; std::getline(in, line);) {
    lines.push_back(line_html(line) + '\n');
  }
  if (lines.size() > most_lines_in_a_block) {
    const auto first = lines.begin() + most_lines_in_a_block / 2;
    const auto last = lines.end() - most_lines_in_a_block / 2;
    *first = "  ... " + counted(static_cast<std::size_t>(last - first), "line") + " left out\n";
    lines.erase(first + 1, last);
  }
  return lines.empty()
             ? ""
             : std::accumulate(lines.begin(), lines.end(), std::string("<pre>")) + "</pre>\n";
}

/// Says that the page leaves something out, and which command shows it.
std::string omission(std::size_t count, const std::string& noun, const char* command,
                     bool may_be_more = false) {
  if (count == 0) {
    return {};
  }
  return std::string("<p class=\"key\">This page leaves out ") + (may_be_more ? "at least " : "") +
         counted(count, noun) + "; see <code>joinable " + command + "</code>.</p>\n";
}

std::string place_html(const Location& where) {
  return "<code>" + markup::xml(place_text(where)) + "</code>";
}

std::string anchor(std::size_t file, std::size_t result) {
  return "claim-" + std::to_string(file) + "-" + std::to_string(result);
}

bool has_section(const Result& result) {
  return result.verdict != Verdict::proved || result.witness || result.derivation ||
         result.program || !result.details.empty();
}

bool is_failing(const ShownPair& pair) {
  return pair.status == PairStatus::apart || pair.status == PairStatus::open;
}

class PageWriter {
 public:
  explicit PageWriter(const Run& run) : run_(run) {}

  std::string write(const SvgRenderer& render) {
    write_claims("Counterexamples", true);
    write_claims("Other claims", false);
    write_diagnostics();
    for (const CheckedFile& file : run_.files) {
      write_pairs(file, file.pairs_for_page);
      for (const Result& result : file.results) {
        if (file.pairs_for_page.empty()) {
          write_pairs(file, result.pairs);
        }
      }
    }
    write_tables();
    const std::vector<std::string> images = render(pictures_);
    return page_head + ("<p>" + markup::xml(summary_text(run_)) + "</p>\n") + verdicts_html() +
           (images.empty() ? "" : picture_key) + with_images(images) + "</body>\n</html>\n";
  }

 private:
  [[nodiscard]] bool is_full() const { return html_.size() > most_text_bytes; }

  void leave_gap(const std::function<pictures::Picture()>& make_picture) {
    if (pictures_.size() < most_pictures) {
      gaps_.push_back(html_.size());
      pictures_.push_back(make_picture());
    } else {
      ++undrawn_;
    }
  }

  [[nodiscard]] std::string with_images(const std::vector<std::string>& images) const {
    std::string html;
    std::size_t copied = 0;
    std::size_t bytes_left = most_picture_bytes;
    for (std::size_t i = 0; i < images.size(); ++i) {
      html.append(html_, copied, gaps_[i] - copied);
      copied = gaps_[i];
      if (images[i].size() > bytes_left) {
        html += "<p class=\"key\">The page has no room for this picture.</p>\n";
      } else {
        html += "<figure>" + images[i] + "</figure>\n";
        bytes_left -= images[i].size();
      }
    }
    return html + html_.substr(copied) + omission(undrawn_, "picture", "draw");
  }

  [[nodiscard]] std::string verdicts_html() const {
    std::string html = "<table>\n<tr><th>Verdict</th><th>Place</th><th>Finding</th></tr>\n";
    std::array<std::size_t, 2> passing_and_failing{};
    std::size_t left_out = 0;
    const auto row = [&](bool failing, const char* word, const std::string& place,
                         const std::string& text) {
      if (++passing_and_failing.at(failing ? 1 : 0) > most_verdicts) {
        ++left_out;
      } else {
        html += "<tr><td>" + badge(word) + "</td><td>" + place + "</td><td>" + line_html(text) +
                "</td></tr>\n";
      }
    };
    for (std::size_t f = 0; f < run_.files.size(); ++f) {
      const CheckedFile& file = run_.files[f];
      for (const Diagnostic& diagnostic : file.diagnostics) {
        if (diagnostic.severity == Severity::error) {
          row(true, "error", place_html(diagnostic.where), diagnostic.message);
        }
      }
      for (std::size_t r = 0; r < file.results.size(); ++r) {
        const Result& result = file.results[r];
        const std::string place = place_html(result.where);
        const bool passed = result.verdict == Verdict::unknown && !fails(result);
        row(fails(result), passed ? "tested" : name_of(result.verdict),
            anchors_.contains(anchor(f, r)) ? "<a href=\"#" + anchor(f, r) + "\">" + place + "</a>"
                                            : place,
            headline(*file.document, result));
      }
    }
    return html + "</table>\n" + omission(left_out, "verdict", "check");
  }

  void write_diagnostics() {
    const char* heading = "<h2>Errors and warnings</h2>\n";
    std::size_t count = 0;
    for (const CheckedFile& file : run_.files) {
      for (const Diagnostic& diagnostic : file.diagnostics) {
        if (++count <= most_diagnostics) {
          html_ += std::exchange(heading, "") + preformatted(diagnostic_text(diagnostic, {}));
        }
      }
    }
    html_ += omission(count - std::min(count, most_diagnostics), "more message", "check");
  }

  void write_claims(const std::string& title, bool refuted) {
    std::string heading = "<h2>" + title + "</h2>\n";
    std::size_t left_out = 0;
    for (std::size_t f = 0; f < run_.files.size(); ++f) {
      const CheckedFile& file = run_.files[f];
      for (std::size_t r = 0; r < file.results.size(); ++r) {
        const Result& result = file.results[r];
        if ((result.verdict == Verdict::refuted) != refuted || !has_section(result)) {
          continue;
        }
        html_ += std::exchange(heading, "");
        if (is_full()) {
          ++left_out;
        } else {
          write_claim(*file.document, result, anchor(f, r));
        }
      }
    }
    html_ += omission(left_out, "more claim", "check");
  }

  void write_claim(const Document& document, Result result, const std::string& id) {
    anchors_.insert(id);
    html_ += "<h3 id=\"" + id + "\">" + place_html(result.where) + " " +
             line_html(headline(document, result)) + "</h3>\n";
    if (result.verdict == Verdict::refuted || result.witness || result.derivation ||
        result.program) {
      leave_gap([&] {
        pictures::Picture picture = result_picture(document, result);
        picture.erase(picture.begin());  // That scene is the headline, which stands above.
        return picture;
      });
    }
    result.pairs.clear();
    html_ += preformatted(explanation(document, result, {.verbose = true}));
  }

  void write_pairs(const CheckedFile& file, const std::vector<ShownPair>& pairs) {
    if (pairs.empty()) {
      return;
    }
    html_ += "<h2>Critical pairs of " + markup::xml(markup::one_line(file.path)) + "</h2>\n";
    std::size_t listed = 0;
    for (const bool failing : {true, false}) {
      const std::size_t most = listed + most_pairs;
      for (std::size_t i = 0; i < pairs.size() && listed < most && !is_full(); ++i) {
        if (is_failing(pairs[i]) == failing) {
          constexpr std::size_t few = 8;
          write_pair(*file.document, pairs[i], i + 1, failing || pairs.size() <= few);
          ++listed;
        }
      }
    }
    html_ +=
        omission(pairs.size() - listed, "more pair", "pairs", pairs.size() == most_pairs_for_page);
  }

  void write_pair(const Document& document, const ShownPair& pair, std::size_t number, bool open) {
    const std::string title = pair_title(pair);
    html_ += open ? "<details open>" : "<details>";
    html_ += "<summary>" + badge(name_of(pair.status)) + " " + std::to_string(number) + ". " +
             line_html(title + (title.empty() ? "" : ": ") + pair.summary) + "</summary>\n";
    for (const Diagram& diagram : pair.cases) {
      leave_gap([&] { return pictures::Picture{pictures::diagram_scene(document, diagram)}; });
      html_ += preformatted(diagram_text(document, diagram, {.verbose = true}));
    }
    html_ += "</details>\n";
  }

  void write_tables() {
    std::size_t left_out = 0;
    for (const CheckedFile& file : run_.files) {
      if (!file.table || file.table->entries().empty()) {
        continue;
      }
      if (is_full()) {
        ++left_out;
        continue;
      }
      html_ += "<h2>Rule table of " + markup::xml(markup::one_line(file.path)) + "</h2>\n" +
               matrix_html(*file.document, *file.table) +
               preformatted(table_notes(*file.document, *file.table));
    }
    html_ += omission(left_out, "rule table", "table");
  }

  const Run& run_;
  /// All that follows the verdicts.
  std::string html_;
  std::set<std::string> anchors_;
  /// Where in `html_` each picture belongs.
  std::vector<std::size_t> gaps_;
  std::vector<pictures::Picture> pictures_;
  std::size_t undrawn_ = 0;
};

}  // namespace

pictures::Picture result_picture(const Document& document, const Result& result) {
  pictures::Picture picture = {{.title = headline(document, result)}};
  if (result.witness || result.derivation) {
    const Diagram& diagram = result.witness ? *result.witness : *result.derivation;
    picture.push_back(pictures::diagram_scene(
        document, diagram, starts_at_program(result, diagram) ? "program" : "start"));
  } else if (result.program) {
    picture.push_back(pictures::net_scene({.name = "program", .value = *result.program}));
  } else if (result.about) {
    std::ranges::move(pictures::claim_picture(document, *result.about),
                      std::back_inserter(picture));
  }
  return picture;
}

std::string html_report(const Run& run, const SvgRenderer& render) {
  return PageWriter(run).write(render);
}

}  // namespace joinable::reports
