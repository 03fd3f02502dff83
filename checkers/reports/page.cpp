// The page has the verdicts, then each failure with its picture, then the critical pairs. It is
// written with gaps for the pictures, so that all of them are laid out in one go.
#include "checkers/reports/page.hpp"

#include <algorithm>

#include "checkers/reports/markup/escape.hpp"
#include "checkers/reports/text.hpp"

namespace joinable::reports {
namespace {

/// Beyond so many in one file, pairs that join are given as text alone.
constexpr std::size_t most_drawn_pairs = 200;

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
.proved, .joined { background: #dafbe1; color: #116329; }
.refuted, .apart, .error { background: #ffebe9; color: #a40e26; }
.unknown, .open, .warning { background: #fff8c5; color: #7d4e00; }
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

std::string preformatted(const std::string& text) {
  const std::size_t start = text.find_first_not_of('\n');
  return start == std::string::npos ? "" : "<pre>" + markup::xml(text.substr(start)) + "</pre>\n";
}

std::string place_html(const Location& where) {
  return "<code>" + markup::xml(place_text(where)) + "</code>";
}

std::string anchor(std::size_t file, std::size_t result) {
  return "claim-" + std::to_string(file) + "-" + std::to_string(result);
}

bool has_section(const Result& result) {
  return result.verdict != Verdict::proved || result.witness || result.derivation ||
         !result.details.empty();
}

class PageWriter {
 public:
  explicit PageWriter(const Run& run) : run_(run) {}

  std::string write(const SvgRenderer& render) {
    html_ = page_head + ("<p>" + markup::xml(summary_text(run_)) + "</p>\n");
    write_verdicts();
    write_diagnostics();
    const std::size_t key_place = html_.size();
    write_claims("Counterexamples", true);
    write_claims("Other claims", false);
    for (const CheckedFile& file : run_.files) {
      write_pairs(file, file.pairs_for_page);
      for (const Result& result : file.results) {
        if (file.pairs_for_page.empty()) {
          write_pairs(file, result.pairs);
        }
      }
    }
    const std::vector<std::string> images = render(pictures_);
    std::string page = html_.substr(0, key_place) + (images.empty() ? "" : picture_key);
    std::size_t copied = key_place;
    for (std::size_t i = 0; i < images.size(); ++i) {
      page.append(html_, copied, gaps_[i] - copied);
      page += "<figure>" + images[i] + "</figure>\n";
      copied = gaps_[i];
    }
    return page + html_.substr(copied) + "</body>\n</html>\n";
  }

 private:
  void leave_gap(pictures::Picture picture) {
    gaps_.push_back(html_.size());
    pictures_.push_back(std::move(picture));
  }

  void write_verdicts() {
    html_ += "<table>\n<tr><th>Verdict</th><th>Place</th><th>Finding</th></tr>\n";
    const auto row = [&](const char* word, const std::string& place, const std::string& text) {
      html_ += "<tr><td>" + badge(word) + "</td><td>" + place + "</td><td>" + markup::xml(text) +
               "</td></tr>\n";
    };
    for (std::size_t f = 0; f < run_.files.size(); ++f) {
      const CheckedFile& file = run_.files[f];
      for (const Diagnostic& diagnostic : file.diagnostics) {
        if (diagnostic.severity == Severity::error) {
          row("error", place_html(diagnostic.where), diagnostic.message);
        }
      }
      for (std::size_t r = 0; r < file.results.size(); ++r) {
        const Result& result = file.results[r];
        const std::string place = place_html(result.where);
        const bool passed = result.verdict == Verdict::unknown && !fails(result, run_.purpose);
        row(passed ? "tested" : name_of(result.verdict),
            has_section(result) ? "<a href=\"#" + anchor(f, r) + "\">" + place + "</a>" : place,
            headline(*file.document, result));
      }
    }
    html_ += "</table>\n";
  }

  void write_diagnostics() {
    const char* heading = "<h2>Errors and warnings</h2>\n";
    for (const CheckedFile& file : run_.files) {
      for (const Diagnostic& diagnostic : file.diagnostics) {
        html_ += std::exchange(heading, "") + preformatted(diagnostic_text(diagnostic, {}));
      }
    }
  }

  void write_claims(const std::string& title, bool refuted) {
    std::string heading = "<h2>" + title + "</h2>\n";
    for (std::size_t f = 0; f < run_.files.size(); ++f) {
      const CheckedFile& file = run_.files[f];
      for (std::size_t r = 0; r < file.results.size(); ++r) {
        if ((file.results[r].verdict == Verdict::refuted) == refuted &&
            has_section(file.results[r])) {
          html_ += std::exchange(heading, "");
          write_claim(*file.document, file.results[r], anchor(f, r));
        }
      }
    }
  }

  void write_claim(const Document& document, Result result, const std::string& id) {
    html_ += "<h3 id=\"" + id + "\">" + place_html(result.where) + " " +
             markup::xml(headline(document, result)) + "</h3>\n";
    if (result.verdict == Verdict::refuted || result.witness || result.derivation) {
      pictures::Picture picture = result_picture(document, result);
      picture.erase(picture.begin());  // The heading above has said it.
      leave_gap(std::move(picture));
    }
    result.pairs.clear();
    html_ += preformatted(explanation(document, result, {.verbose = true}));
  }

  void write_pairs(const CheckedFile& file, const std::vector<ShownPair>& pairs) {
    if (pairs.empty()) {
      return;
    }
    html_ += "<h2>Critical pairs of " + markup::xml(markup::one_line(file.path)) + "</h2>\n";
    const auto is_trouble = [](const ShownPair& pair) {
      return pair.status == PairStatus::apart || pair.status == PairStatus::open;
    };
    std::size_t drawn_troubles = 0;
    for (std::size_t i = 0; i < pairs.size(); ++i) {
      const ShownPair& pair = pairs[i];
      const bool drawn = (is_trouble(pair) ? drawn_troubles++ : i) < most_drawn_pairs;
      const std::string title = pair_title(pair);
      constexpr std::size_t few = 8;
      html_ += is_trouble(pair) || pairs.size() <= few ? "<details open>" : "<details>";
      html_ += "<summary>" + badge(name_of(pair.status)) + " " + std::to_string(i + 1) + ". " +
               markup::xml(title + (title.empty() ? "" : ": ") + pair.summary) + "</summary>\n";
      for (const Diagram& diagram : pair.cases) {
        if (drawn) {
          leave_gap({pictures::diagram_scene(diagram)});
        }
        html_ += preformatted(diagram_text(*file.document, diagram, {.verbose = true}));
      }
      html_ += "</details>\n";
    }
  }

  const Run& run_;
  std::string html_;
  /// Where in `html_` each picture belongs.
  std::vector<std::size_t> gaps_;
  std::vector<pictures::Picture> pictures_;
};

}  // namespace

pictures::Picture result_picture(const Document& document, const Result& result) {
  pictures::Picture picture = {{.title = headline(document, result)}};
  if (result.witness || result.derivation) {
    picture.push_back(
        pictures::diagram_scene(result.witness ? *result.witness : *result.derivation));
  } else if (const Claim* claim = claim_of(document, result)) {
    std::ranges::move(pictures::claim_picture(document, *claim), std::back_inserter(picture));
  }
  return picture;
}

std::string html_report(const Run& run, const SvgRenderer& render) {
  return PageWriter(run).write(render);
}

}  // namespace joinable::reports
