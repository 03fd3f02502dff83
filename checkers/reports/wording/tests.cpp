#include "checkers/reports/wording/tests.hpp"

namespace joinable::tester {

Result blank_result(const Document& document, const std::string& property) {
  const std::vector<Rule>& rules = document.system.rules;
  const std::string& path = document.sources.front().path;
  const bool has_own_rule = !rules.empty() && rules[0].info().where.file == path;
  return {.where = has_own_rule ? rules[0].info().where : Location{path, 1, 1, 1, 1},
          .claim = property};
}

void conclude_unrefuted(Result& result, const std::string& tried, bool is_complete,
                        const Trials& trials, const Deadline& deadline) {
  result.verdict = Verdict::unknown;
  result.status = Status::passed;
  result.finding = "no counterexample found";
  result.reason = "tried " + tried + " (seed " + std::to_string(trials.seed) + ")";
  try {
    if (!is_complete) {
      deadline.enforce();
    }
  } catch (const LimitError& limit) {
    result.status = Status::stopped;
    result.finding = cut_short;
    result.reason = std::string(limit.what()) + ", having " + result.reason;
    result.help.emplace_back("raise --timeout, or lower --cases or --size");
  }
}

void add_seed(Result& result, const Trials& trials) {
  std::string options = "--seed " + std::to_string(trials.seed);
  if (trials.cases != Trials().cases) {
    options += " --cases " + std::to_string(trials.cases);
  }
  if (trials.size != Trials().size) {
    options += " --size " + std::to_string(trials.size);
  }
  result.details.push_back({"repeat", "with " + options});
}

}  // namespace joinable::tester
