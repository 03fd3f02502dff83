// Puts evidence about the reducts of given nets into words.
#include <algorithm>

#include "checkers/claims/reduction.hpp"
#include "checkers/evidence/evidence.hpp"
#include "checkers/kernel/kernel.hpp"
#include "checkers/reports/wording/confluence/confluence.hpp"
#include "checkers/reports/wording/describe.hpp"
#include "checkers/reports/wording/large_nets.hpp"
#include "checkers/reports/wording/separation.hpp"
#include "lib/base/words.hpp"
#include "lib/graph/parts.hpp"

namespace joinable {
namespace {

class ReductionWording {
 public:
  ReductionWording(const Subject& subject, Result& result)
      : document_(subject.document),
        claim_(subject.claim),
        deadline_(subject.deadline),
        result_(result) {}

  void operator()(const evidence::Meeting& meeting) const {
    const auto& [left, right] = meeting.join;
    result_.reason = claim_.kind == ClaimKind::reduces
                         ? name(0) + " reaches " + name(1) + " in " + counted(left.size(), "step")
                         : "they meet after " + std::to_string(left.size()) + " and " +
                               counted(right.size(), "step");
    if (claim_.kind == ClaimKind::reduces && is_short(0, left)) {
      result_.derivation = make_diagram(document_.system, net(0), left, {}, deadline_);
    } else if (claim_.negated) {
      add_net("both reach", end_of(0, left));
    }
  }

  void operator()(const evidence::DifferentFreePorts& /*evidence*/) const {
    result_.reason = "the nets have different free ports";
    for (const std::size_t operand : {0, 1}) {
      std::string ports;
      for (const std::string& port : net(operand).names) {
        ports += (ports.empty() ? "" : ", ") + port;
      }
      result_.details.push_back({name(operand), ports.empty() ? "no free ports" : ports});
    }
  }

  void operator()(const evidence::NoMeeting& apart) const {
    const evidence::Apartness& apartness = apart.apartness;
    if (apartness.invariant) {
      result_.reason = reason(*apartness.invariant);
      result_.details.push_back(
          {"why", "with " + name(0) + " on the left and " + name(1) +
                      " on the right: " + explain(*apartness.invariant, net(0).names)});
    } else if (claim_.kind == ClaimKind::reduces) {
      result_.reason = name(0) + " reaches " + counted(apartness.reducts, "net") +
                       ", itself included, and none equals " + name(1);
    } else {
      result_.reason =
          describe(apartness) + ", of at most " + counted(apartness.reducts, "net") + " each";
    }
  }

  void operator()(const evidence::DifferentNormalForms& forms) const {
    const GraphSum left = end_of(0, forms.left);
    const GraphSum right = end_of(1, forms.right);
    const Index port = first_difference(left, right);
    if (claim_.kind == ClaimKind::yields) {
      result_.reason = "the rules are confluent, and the nets give different results";
      add_net(name(0) + " gives", visible_part(left), port);
      add_net(name(1) + " gives", visible_part(right), port);
      return;
    }
    result_.reason = "the rules are confluent, and the nets have different normal forms";
    add_net(name(0) + " ends as", left, port);
    add_net(name(1) + " ends as", right, port);
    advise_yields(left);
  }

  void operator()(const evidence::GoalOutOfReach& evidence) const {
    const std::size_t goal = evidence.goal_is_left ? 0 : 1;
    const Graph target = end_of(goal, {}).at(0);
    const Index first = evidence.ports.at(0);
    const auto free_ports =
        std::ranges::count_if(evidence.ports, [&](Index port) { return target.is_free(port); });
    const std::string place = !target.is_free(first)
                                  ? "its " + target.symbol(target.cell_of(first)).name()
                              : free_ports == 1 ? names()[first]
                                                : "its free ports";
    result_.reason = !target.is_free(first) && evidence.ports.size() == 1
                         ? "no reduct of " + name(1 - goal) + " has a cell like the " +
                               target.symbol(target.cell_of(first)).name() + " of " + name(goal)
                         : "no order of steps gives " + name(1 - goal) + " what " + name(goal) +
                               " has at " + place;
    if (claim_.kind == ClaimKind::joinable) {
      result_.reason += ", and " + name(goal) + " takes no step";
    }
  }

  void operator()(const evidence::Yield& yield) const {
    result_.reason = name(0) + " gives " + name(1) + " in " + counted(yield.steps.size(), "step");
    if (is_short(0, yield.steps)) {
      result_.derivation = make_diagram(document_.system, net(0), yield.steps, {}, deadline_);
      result_.derivation->left_end = "a net whose visible part is " + name(1);
    }
  }

  void operator()(const evidence::NoYield& evidence) const {
    result_.reason = "the reducts of " + name(0) + " have at most " +
                     counted(evidence.reducts, "visible part") + ", and none equals " + name(1);
  }

  void operator()(const evidence::OnInvariant& /*evidence*/) const {
    result_.reason =
        "an invariant of the wires keeps " + name(1) + " out of every reduct of " + name(0);
  }

  void operator()(const evidence::GarbageInGoal& /*evidence*/) const {
    result_.reason = name(1) + " has a part that no wire connects to a free port, and a visible " +
                     "part never has";
    result_.help.push_back("leave that part out of " + name(1) +
                           ", or compare whole nets with `reduces`");
  }

  void add_notes(const ReductionNotes& notes) const {
    const std::string verb = !notes.finished         ? (notes.is_visible_part ? " shows" : " is")
                             : notes.is_visible_part ? " gives"
                                                     : " ends as";
    add_net(name(0) + verb + (notes.finished ? "" : " after " + counted(notes.steps, "step")),
            notes.reached, first_difference(notes.reached, end_of(1, {})));
    advise_yields(notes.reached);
  }

  /// The kernel accepts no other evidence for these claims.
  void operator()(const auto& /*evidence*/) const {}

 private:
  [[nodiscard]] const std::string& name(std::size_t operand) const {
    return document_.nets[claim_.operands[operand]].name;
  }
  [[nodiscard]] const NamedSum& net(std::size_t operand) const {
    return document_.nets[claim_.operands[operand]].value;
  }

  /// Whether every net on the way is worth keeping for a report.
  [[nodiscard]] bool is_short(std::size_t operand, const Derivation& steps) const {
    constexpr std::size_t most = 200;
    return steps.size() <= most &&
           std::ranges::all_of(net(operand).summands, [](const Context& summand) {
             return summand.net().cells().size() <= most;
           });
  }

  /// The free ports in the order in which the evidence counts them.
  [[nodiscard]] const std::vector<std::string>& names() const {
    return net(net(0).summands.empty() ? 1 : 0).names;
  }

  [[nodiscard]] GraphSum end_of(std::size_t operand, const Derivation& steps) const {
    return to_graphs(
        kernel::run(document_.system, aligned(net(operand), names()).value(), steps, deadline_));
  }

  void add_net(std::string label, const GraphSum& sum, Index first_port = 0) const {
    result_.details.push_back(
        {std::move(label), show_briefly(document_, names(), sum, first_port)});
  }

  void advise_yields(const GraphSum& reached) const {
    if (claim_.kind == ClaimKind::reduces && !claim_.negated &&
        canonical_key(visible_part(reached)) == canonical_key(end_of(1, {}))) {
      result_.help.push_back("the free ports show " + name(1) + ", and the rest is garbage; " +
                             "`assert yields " + name(0) + " " + name(1) + ";` leaves it out");
    }
  }

  const Document& document_;
  const Claim& claim_;
  const Deadline& deadline_;
  Result& result_;
};

}  // namespace

void word_reduction(const Subject& subject, Result& result) {
  const ReductionWording wording(subject, result);
  if (subject.decision.evidence) {
    std::visit(wording, subject.decision.evidence->value);
  }
  if (subject.decision.reduction) {
    wording.add_notes(*subject.decision.reduction);
  }
}

}  // namespace joinable
