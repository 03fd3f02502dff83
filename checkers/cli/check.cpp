// `joinable check` and `joinable pairs`, which differ only in the claims that they decide.
#include <algorithm>

#include "checkers/api/record.hpp"
#include "checkers/claims/warnings/caveats.hpp"
#include "checkers/claims/warnings/guard_warnings.hpp"
#include "checkers/claims/warnings/warnings.hpp"
#include "checkers/cli/console.hpp"
#include "checkers/cli/inputs.hpp"
#include "checkers/cli/options.hpp"
#include "checkers/cli/reporter.hpp"
#include "checkers/reports/page.hpp"
#include "checkers/reports/text.hpp"

namespace joinable::cli {
namespace {

Answer check_with_progress(const Document& document, const Claim& claim, CheckOptions options,
                           const Deadline& deadline) {
  if (options.progress) {
    options.progress = [prefix = reports::place_text(claim.where) + ": " + claim.text + ": "](
                           const std::string& activity) { show_progress(prefix + activity); };
    options.progress("searching");
  }
  return check(document, claim, options, deadline);
}

/// The file's own claim of confluence if it has one, and otherwise one in its place.
Claim confluence_claim(const Document& document) {
  const auto own = std::ranges::find_if(document.claims, [](const Claim& claim) {
    return claim.kind == ClaimKind::confluent && !claim.negated && !claim.from;
  });
  if (own != document.claims.end()) {
    return *own;
  }
  return {.where = {document.sources.front().path, 1, 1, 1, 1}, .implicit = true};
}

/// Only the page is to list all pairs. The other reports keep a few that were left open, as they
/// would without it.
void leave_pairs_to_page(Result& result, reports::CheckedFile& file) {
  constexpr std::size_t most_kept = 10;
  file.pairs_for_page = std::exchange(result.pairs, {});
  for (const ShownPair& pair : file.pairs_for_page) {
    if (result.verdict == Verdict::unknown && pair.status == PairStatus::open &&
        result.pairs.size() < most_kept) {
      result.pairs.push_back(pair);
    }
  }
}

/// The first error of a file that has one, as an error of the file as a whole.
Diagnostic first_error(const reports::CheckedFile& file) {
  const auto first = std::ranges::find(file.diagnostics, Severity::error, &Diagnostic::severity);
  const Diagnostic& error =
      file.diagnostics.at(static_cast<std::size_t>(first - file.diagnostics.begin()));
  const std::string place = error.where.line == 0 ? "" : reports::place_text(error.where) + ": ";
  return {.where = {file.path}, .message = place + error.message};
}

ExitCode decide_inputs(const Arguments& arguments, bool pairs_only) {
  CheckOptions options = check_options(arguments);
  options.show_pairs = pairs_only || arguments.has(option::report);
  options.most_pairs = pairs_only ? options.most_pairs : reports::most_pairs_for_page;
  const bool certifies = arguments.has(option::certificate);
  Reporter reporter(arguments);
  std::vector<CheckedDocument> decided;
  std::vector<Diagnostic> omitted;
  for_each_input(arguments, [&](reports::CheckedFile file) {
    const std::size_t decided_before = decided.size();
    if (file.document) {
      const Document& document = *file.document;
      // The warnings take their time from that of the first claim.
      Deadline deadline = Deadline::after(options.timeout_seconds);
      attempt(file, {.file = file.path}, [&] {
        std::ranges::move(find_warnings(document), std::back_inserter(file.diagnostics));
        if (!pairs_only) {
          std::ranges::move(unclaimed_transforms(document), std::back_inserter(file.diagnostics));
        }
        std::ranges::move(
            empty_range_warnings(document, Deadline::after(options.timeout_seconds / 10)),
            std::back_inserter(file.diagnostics));
        std::ranges::move(guard_warnings(document, options), std::back_inserter(file.diagnostics));
      });
      CheckedDocument entry{file.document};
      for (const Claim& claim :
           pairs_only ? std::vector{confluence_claim(document)} : document.claims) {
        attempt(file, claim.where, [&] {
          Answer answer = check_with_progress(document, claim, options, deadline);
          Result result = record_of(answer).result;
          if (!pairs_only && options.show_pairs && claim.kind == ClaimKind::confluent &&
              !claim.from) {
            leave_pairs_to_page(result, file);
          }
          if (certifies) {
            entry.answers.push_back(std::move(answer));
          }
          file.results.push_back(std::move(result));
        });
        deadline = Deadline::after(options.timeout_seconds);
      }
      if (entry.answers.size() == document.claims.size()) {
        decided.push_back(std::move(entry));
      }
    }
    if (certifies && decided.size() == decided_before) {
      omitted.push_back(first_error(file));
    }
    reporter.add(std::move(file));
  });
  if (!decided.empty()) {
    reporter.save(arguments.text(option::certificate), write_certificate(decided, omitted));
  } else if (certifies) {
    print_diagnostic({.severity = Severity::warning,
                      .where = {arguments.text(option::certificate)},
                      .message = "no certificate is written, since no file could be checked"});
  }
  return reporter.finish();
}

}  // namespace

Command check_command() {
  return {
      .name = "check",
      .operands = "PATH...",
      .summary = "decide every claim of each file",
      .description =
          "Decides every claim of each file, or of each rule file under a folder; '-' is standard "
          "input. A file that asserts nothing claims that its rules are confluent, and that its "
          "transforms are sound. Files ending in "
          ".in are read as Inpla, in .ari as ARI, and all others as .inet.",
      .options = {option::assertion, option::format, option::output, option::timeout, option::jobs,
                  option::seed, option::engine, option::certificate, option::counterexamples,
                  option::report, option::verbose},
      .examples = {{"joinable check rules.inet", "prove the rules confluent, or show why not"},
                   {"joinable check program.in --assert 'not stuck from program'",
                    "find a missing rule before an Inpla program runs"},
                   {"joinable check rules/ --format sarif --output joinable.sarif",
                    "check a folder for code scanning"},
                   {"joinable check rules.inet --counterexamples failures --report report.html",
                    "save each failure as a small file and a picture, and write a page"}},
      .run = [](const Arguments& arguments) { return decide_inputs(arguments, false); }};
}

Command pairs_command() {
  return {.name = "pairs",
          .operands = "FILE",
          .summary = "list the critical pairs and how each joins or fails",
          .description =
              "Lists the critical pairs of the file's rules and how each one joins or fails. The "
              "verdict and the exit code are those of the claim 'confluent', whatever the file "
              "asserts.",
          .options = {option::format, option::output, option::timeout, option::jobs, option::seed,
                      option::counterexamples, option::report, option::verbose},
          .examples = {{"joinable pairs rules.inet", "list the pairs"},
                       {"joinable pairs rules.inet --report pairs.html", "draw them too"}},
          .run = [](const Arguments& arguments) { return decide_inputs(arguments, true); }};
}

}  // namespace joinable::cli
