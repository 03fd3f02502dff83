// `joinable test`, which tries properties on random nets.
#include <algorithm>

#include "checkers/claims/warnings/warnings.hpp"
#include "checkers/cli/inputs.hpp"
#include "checkers/cli/options.hpp"
#include "checkers/cli/reporter.hpp"
#include "checkers/reports/wording/tests.hpp"

namespace joinable::cli {
namespace {

constexpr Option cases_option{"cases", "N", "how many random nets to try (default: 5000)"};
constexpr Option size_option{"size", "N", "the most cells in a random net (default: 12)"};
constexpr std::uint64_t max_test_size = 10'000;

/// A file that claims confluence only of its programs is not held to it on all nets.
bool speaks_of_all_orders(const Document& document) {
  const auto claims = [&](bool from_family) {
    return std::ranges::any_of(document.claims, [&](const Claim& claim) {
      return claim.kind == ClaimKind::confluent && claim.from.has_value() == from_family;
    });
  };
  return claims(false) || !claims(true);
}

void test_file(reports::CheckedFile& file, const tester::Trials& trials,
               const CheckOptions& options) {
  const Document& document = *file.document;
  const auto add = [&](const Location& where, const std::string& name, const auto& test) {
    if (options.progress) {
      options.progress(file.path + ": testing " + name);
    }
    attempt(file, where,
            [&] { file.results.push_back(test(Deadline::after(options.timeout_seconds))); });
  };
  const auto add_property = [&](const std::string& name, const auto& try_property) {
    add({.file = file.path}, name,
        [&](const Deadline& end) { return describe(document, trials, try_property(end)); });
  };
  std::ranges::move(unclaimed_transforms(document), std::back_inserter(file.diagnostics));
  const System& system = document.system;
  if (document.asserted.empty() || !std::ranges::all_of(document.claims, tester::is_testable)) {
    if (speaks_of_all_orders(document)) {
      add({.file = file.path}, "orders of reduction", [&](const Deadline& end) {
        return describe(document, trials, try_orders(system, trials, end), end);
      });
    }
    if (!system.rules.empty()) {
      add_property("steps under renaming",
                   [&](const Deadline& end) { return try_renaming(system, trials, end); });
      add_property("squares of steps",
                   [&](const Deadline& end) { return try_squares(system, trials, end); });
    }
  }
  for (const Claim& claim : document.claims) {
    if (tester::is_testable(claim)) {
      add(claim.where, claim.text, [&](const Deadline& end) {
        return describe(document, claim, trials, try_claim(document, claim, trials, options, end),
                        end);
      });
    }
  }
}

ExitCode run_tests(const Arguments& arguments) {
  const CheckOptions options = check_options(arguments);
  tester::Trials trials{.seed = options.seed};
  trials.cases = arguments.number(cases_option, trials.cases, 1);
  trials.size =
      static_cast<std::uint32_t>(arguments.number(size_option, trials.size, 1, max_test_size));
  Reporter reporter(arguments);
  for_each_input(arguments, [&](reports::CheckedFile file) {
    if (file.document) {
      test_file(file, trials, options);
    }
    reporter.add(std::move(file));
  });
  return reporter.finish();
}

}  // namespace

Command test_command() {
  return {
      .name = "test",
      .operands = "PATH...",
      .summary = "try the rules and claims of each file on random nets",
      .description =
          "Places the left sides of the rules in random nets, and tries whether different "
          "orders of reduction can still meet, whether steps ignore the names of ports, and "
          "whether their squares are pushouts. Tries each 'pushout' and 'isomorphic' claim "
          "against random squares and renamings, and each claim about a family or a transform on "
          "programs. A failure is shrunk before it is shown. A "
          "pass proves nothing: 'joinable check' does that.",
      .options = {option::assertion, cases_option, size_option, option::seed, option::format,
                  option::output, option::timeout, option::counterexamples, option::report,
                  option::verbose},
      .examples = {{"joinable test rules.inet", "look for a counterexample"},
                   {"joinable test rules.inet --seed 7 --cases 20000 --size 30",
                    "look harder, among other and larger nets"}},
      .run = run_tests};
}

}  // namespace joinable::cli
