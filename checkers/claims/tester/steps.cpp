// Properties of single steps. They hold for any rules, so they try the library on the user's own
// kind of net, and a failure is the library's fault. Steps are found on graphs, where their number
// can be bounded, and taken by gluing.
#include <algorithm>

#include "checkers/claims/tester/properties.hpp"
#include "checkers/provers/random_nets/reduct_graph.hpp"
#include "checkers/reports/wording/tests.hpp"
#include "lib/base/words.hpp"
#include "properties/sampling/nets.hpp"
#include "properties/steps.hpp"
#include "properties/universality.hpp"

namespace joinable::tester {
namespace {

/// Gluing is slower than the search for forks, so these properties get a share of the cases.
constexpr std::uint64_t cases_per_net = 5;
constexpr std::size_t max_listed_steps = 1000;
constexpr std::size_t rivals_per_square = 4;

struct StepFault {
  std::string what;
  std::vector<Detail> details;
};

/// Says what is wrong with one step, if anything.
using StepProperty =
    std::function<std::optional<StepFault>(sampling::Dice&, const Context&, const Step&)>;

class StepTrial {
 public:
  StepTrial(const System& system, const Deadline& deadline)
      : rewriter_(system, deadline), deadline_(deadline) {}

  [[nodiscard]] const Rewriter& rewriter() const { return rewriter_; }

  void run(Result& result, const Trials& trials, const StepProperty& property) {
    Trials share = trials;
    share.cases = (trials.cases - 1) / cases_per_net + 1;
    const auto host_of = host_source(rewriter_.system(), share);
    std::uint64_t nets = 0;
    for (; nets < share.cases && !deadline_.passed(); ++nets) {
      const Context host = host_of(nets);
      const auto fails = [&](const Context& net) { return try_net(net, nets, property); };
      if (fails(host)) {
        shrink_host(rewriter_.system(), host, [&](const Context& smaller) {
          deadline_.enforce();
          return fails(smaller);
        });
        report(result, trials);
        return;
      }
    }
    conclude_unrefuted(result, counted(steps_, "step") + " in " + counted(nets, "random net"),
                       nets == share.cases, trials, deadline_);
  }

 private:
  struct Failure {
    Context host;
    Step step;
    StepFault fault;
  };

  /// A step whose parameters grow too large is passed over.
  bool try_net(const Context& host, std::uint64_t seed, const StepProperty& property) {
    try {
      const std::vector<Step> steps =
          list_steps(rewriter_, {to_graph(host)}, max_listed_steps).steps;
      if (steps.empty()) {
        return false;
      }
      sampling::Dice dice(seed);
      const Step step = dice.pick(steps);
      std::optional<StepFault> fault = property(dice, host, step);
      ++steps_;
      if (fault) {
        failure_ = {host, step, std::move(*fault)};
      }
      return fault.has_value();
    } catch (const LimitError&) {
      return false;
    }
  }

  void report(Result& result, const Trials& trials) const {
    const System& system = rewriter_.system();
    result.where = system.rules[failure_->step.rule].info().where;
    result.verdict = Verdict::refuted;
    result.finding = "fails";
    result.reason = failure_->fault.what;
    result.derivation = make_diagram(system, with_letters({failure_->host}), {failure_->step}, {});
    result.details = failure_->fault.details;
    add_seed(result, trials);
    result.help.emplace_back("this is a fault in joinable, not in the rules: please report it");
  }

  Rewriter rewriter_;
  const Deadline& deadline_;
  std::uint64_t steps_ = 0;
  std::optional<Failure> failure_;
};

/// The steps of the renamed net at the images of the cells of `step`: one, or one for each way to
/// place the bare wires. Nothing if those are too many to list.
std::optional<std::vector<Step>> counterparts(const Rewriter& rewriter, Step step, const Net& net,
                                              const PartialInjection& renaming,
                                              const Context& renamed) {
  for (std::uint32_t& cell : step.match.cells) {
    cell = renamed.net().place(*renaming.image(net.cells()[cell].ports[0]))->cell;
  }
  if (step.match.splices.empty()) {
    return std::vector{step};
  }
  StepList list = list_steps(rewriter, {to_graph(renamed)}, max_listed_steps);
  std::erase_if(list.steps, [&](const Step& other) {
    return other.rule != step.rule || other.match.cells != step.match.cells;
  });
  return list.is_complete ? std::optional(std::move(list.steps)) : std::nullopt;
}

std::optional<StepFault> find_square_fault(sampling::Dice& dice, const Square& square,
                                           const std::string& name) {
  if (!commutes(square)) {
    return StepFault{"the " + name + " square does not commute", {{"square", shown(square)}}};
  }
  const auto rival =
      closes_loop_jointly(square) ? std::nullopt : find_rival(dice, square, rivals_per_square);
  if (!rival) {
    return std::nullopt;
  }
  return StepFault{"the " + name + " square is no pushout: " + describe(*rival),
                   {{"square", shown(square)}, {"rival", shown(rival->square)}}};
}

}  // namespace

Result test_renaming(const Document& document, const Trials& trials, const Deadline& deadline,
                     const StepFunction& take) {
  Result result = blank_result(document, "steps under renaming");
  StepTrial trial(document.system, deadline);
  trial.run(result, trials, [&](sampling::Dice& dice, const Context& host, const Step& step) {
    const Rule& rule = document.system.rules[step.rule];
    const Sum expected = take(rule, step.branch, host, step.match).sum;
    const PartialInjection renaming = sampling::random_renaming(dice, host.net());
    const Context renamed = sampling::scrambled(dice, host, renaming);
    const auto others = counterparts(trial.rewriter(), step, host.net(), renaming, renamed);
    const bool agrees = !others || std::ranges::any_of(*others, [&](const Step& other) {
      const Reduct reduct = take(rule, other.branch, renamed, other.match);
      return reduct.condition.is_true() && equal_sums(reduct.sum, expected);
    });
    return agrees ? std::nullopt
                  : std::optional(StepFault{"the same step gives another result on a renamed net",
                                            {{"net", print_explicit(host.net())},
                                             {"renamed", print_explicit(renamed.net())}}});
  });
  return result;
}

Result test_squares(const Document& document, const Trials& trials, const Deadline& deadline,
                    const SquaresFunction& squares_of) {
  const System& system = document.system;
  Result result = blank_result(document, "squares of steps");
  std::uint64_t loop_cases = 0;
  std::optional<std::pair<Context, Step>> smallest_loop_case;
  const auto property = [&](sampling::Dice& dice, const Context& host, const Step& step) {
    bool is_loop_case = false;
    for (const auto& [left, right] :
         squares_of(system.rules[step.rule], step.branch, host, step.match)) {
      for (const auto& [square, name] : {std::pair(&left, "left"), std::pair(&right, "right")}) {
        if (auto fault = find_square_fault(dice, *square, name)) {
          return fault;
        }
        is_loop_case = is_loop_case || closes_loop_jointly(*square);
      }
    }
    if (is_loop_case &&
        (loop_cases++ == 0 ||
         host.net().carrier().size() < smallest_loop_case->first.net().carrier().size())) {
      smallest_loop_case = {host, step};
    }
    return std::optional<StepFault>();
  };
  StepTrial(system, deadline).run(result, trials, property);
  if (result.verdict != Verdict::refuted && smallest_loop_case) {
    const auto& [host, step] = *smallest_loop_case;
    result.details.push_back(
        {"note",
         "in " + counted(loop_cases, "step") +
             ", a side of the rule and its context close a loop together, as with\n" +
             describe(system.rules[step.rule]) + " in " + print(with_letters({host})) +
             "\nSuch a square commutes but is no pushout, which is no fault of the rules."});
  }
  return result;
}

}  // namespace joinable::tester
