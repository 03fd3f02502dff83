// `joinable test`, which tries properties on random nets.
#include "checkers/claims/tester/properties.hpp"
#include "checkers/cli/inputs.hpp"
#include "checkers/cli/options.hpp"
#include "checkers/cli/reporter.hpp"

namespace joinable::cli {
namespace {

constexpr Option cases_option{"cases", "N", "how many random nets to try (default: 5000)"};
constexpr Option size_option{"size", "N", "the most cells in a random net (default: 12)"};
constexpr std::uint64_t max_test_size = 10'000;

ExitCode run_tests(const Arguments& arguments) {
  const CheckOptions options = check_options(arguments);
  tester::Trials trials{.seed = options.seed};
  trials.cases = arguments.number(cases_option, trials.cases, 1);
  trials.size =
      static_cast<std::uint32_t>(arguments.number(size_option, trials.size, 1, max_test_size));
  Reporter reporter(arguments, reports::Purpose::testing);
  for_each_input(arguments.operands, [&](reports::CheckedFile file) {
    const auto add = [&](const Location& where, const std::string& name, const auto& test) {
      if (options.progress) {
        options.progress(file.path + ": testing " + name);
      }
      attempt(file, where,
              [&] { file.results.push_back(test(Deadline::after(options.timeout_seconds))); });
    };
    if (file.document) {
      const Document& document = *file.document;
      const Location whole_file{.file = file.path};
      add(whole_file, "orders of reduction",
          [&](const Deadline& end) { return tester::test_orders(document, trials, end); });
      if (!document.system.rules.empty()) {
        add(whole_file, "steps under renaming",
            [&](const Deadline& end) { return tester::test_renaming(document, trials, end); });
        add(whole_file, "squares of steps",
            [&](const Deadline& end) { return tester::test_squares(document, trials, end); });
      }
      for (const Claim& claim : document.claims) {
        if (tester::is_testable(claim)) {
          add(claim.where, claim.text, [&](const Deadline& end) {
            return tester::test_claim(document, claim, trials, end);
          });
        }
      }
    }
    reporter.add(std::move(file));
  });
  return reporter.finish();
}

}  // namespace

Command test_command() {
  return {.name = "test",
          .operands = "PATH...",
          .summary = "try the rules and squares of each file on random nets",
          .description =
              "Plants the left sides of the rules in random nets, and tries whether different "
              "orders of reduction can still meet, whether steps ignore the names of ports, and "
              "whether their squares are pushouts. Tries each 'pushout' and 'isomorphic' claim "
              "against random squares and renamings. A failure is shrunk before it is shown. A "
              "pass proves nothing: 'joinable check' does that.",
          .options = {cases_option, size_option, option::seed, option::format, option::output,
                      option::timeout, option::counterexamples, option::report, option::verbose},
          .examples = {{"joinable test rules.inet", "look for a counterexample"},
                       {"joinable test rules.inet --seed 7 --cases 20000 --size 30",
                        "look harder, among other and larger nets"}},
          .run = run_tests};
}

}  // namespace joinable::cli
