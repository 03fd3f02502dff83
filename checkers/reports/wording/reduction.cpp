// Puts evidence about the reducts of given nets into words.
#include <algorithm>

#include "checkers/evidence/evidence.hpp"
#include "checkers/provers/separation/separation.hpp"
#include "checkers/reports/wording/confluence/confluence.hpp"
#include "checkers/reports/wording/describe.hpp"
#include "lib/base/words.hpp"

namespace joinable {
namespace {

class ReductionWording {
 public:
  ReductionWording(const Subject& subject, Result& result)
      : document_(subject.document), claim_(subject.claim), result_(result) {}

  void operator()(const evidence::Meeting& meeting) const {
    const auto& [left, right] = meeting.join;
    result_.reason = claim_.kind == ClaimKind::reduces
                         ? name(0) + " reaches " + name(1) + " in " + counted(left.size(), "step")
                         : "they meet after " + std::to_string(left.size()) + " and " +
                               counted(right.size(), "step");
    if (claim_.kind == ClaimKind::reduces && is_short(0, left)) {
      result_.derivation = make_diagram(document_.system, net(0), left, {});
    } else if (claim_.negated) {
      add_end("both reach", 0, left);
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
    result_.reason = "the rules are confluent, and the nets have different normal forms";
    add_end(name(0) + " ends as", 0, forms.left);
    add_end(name(1) + " ends as", 1, forms.right);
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

  void add_end(std::string label, std::size_t operand, const Derivation& steps) const {
    const Rewriter rewriter(document_.system);
    const GraphSum end = rewriter.apply(to_graphs(net(operand).summands), steps);
    result_.details.push_back({std::move(label), print(NamedSum{net(operand).names, to_sum(end)})});
  }

  const Document& document_;
  const Claim& claim_;
  Result& result_;
};

}  // namespace

void word_reduction(const Subject& subject, Result& result) {
  if (subject.decision.evidence) {
    std::visit(ReductionWording(subject, result), subject.decision.evidence->value);
  }
}

}  // namespace joinable
