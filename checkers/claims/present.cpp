#include "checkers/claims/present.hpp"

#include <algorithm>

#include "checkers/confluence/naming.hpp"
#include "checkers/confluence/wording.hpp"
#include "checkers/kernel/claims.hpp"
#include "checkers/morphisms/map_claims.hpp"
#include "checkers/separation/separation.hpp"
#include "checkers/solver/solver.hpp"
#include "checkers/termination/termination.hpp"
#include "lib/base/words.hpp"

namespace joinable {
namespace {

class Presenter {
 public:
  Presenter(const Document& document, const Claim& claim, const Deadline& deadline, Result& result)
      : document_(document), claim_(claim), deadline_(deadline), result_(result) {}

  void operator()(const evidence::ConfluenceProof& proof) const {
    result_.reason = describe(proof);
    note_cycle_maker(document_.system, result_);
  }

  void operator()(const evidence::Divergence& divergence) const {
    present_divergence(document_.system, divergence, deadline_, result_);
    note_cycle_maker(document_.system, result_);
    const auto [left, right] = std::ranges::mismatch(divergence.left, divergence.right);
    if (claim_.implicit && left != divergence.left.end() && right != divergence.right.end()) {
      // Of two rules, the later one is the likelier to be new.
      const Location& where =
          document_.system.rules[std::max(left->rule, right->rule)].info().where;
      const Location& other =
          document_.system.rules[std::min(left->rule, right->rule)].info().where;
      result_.where = where.line > 0 ? where : other.line > 0 ? other : result_.where;
    }
  }

  void operator()(const evidence::TerminationProof& proof) const {
    result_.reason = proof.rounds.empty() ? "no rules" : "by " + describe(proof.rounds);
  }

  void operator()(const evidence::EndlessDerivation& endless) const {
    const evidence::Loop& loop = endless.loop;
    result_.reason = "a net contains itself again after " + counted(loop.steps.size(), "step");
    result_.derivation = named_diagram(document_.system, loop.start, loop.steps, {});
    const Context& end =
        end_of(*result_.derivation, result_.derivation->left).summands[loop.summand];
    const bool is_exact = std::ranges::equal(
        loop.start.net().cells(), loop.cells, [&](const Cell& cell, std::uint32_t copy) {
          return cell.parameters == end.net().cells()[copy].parameters;
        });
    result_.derivation->left_end =
        is_exact ? "which contains the start net"
                 : "which contains the start net but for parameters that no step tests";
  }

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

  void operator()(const evidence::OnMaps& evidence) const {
    Result described = describe_map_evidence(document_, claim_, evidence.maps);
    if (described.verdict != result_.verdict) {
      throw kernel::Rejected("the evidence is worded as the opposite of what it shows");
    }
    result_ = std::move(described);
  }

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
  const Deadline& deadline_;
  Result& result_;
};

std::string adjective_of(ClaimKind kind) {
  switch (kind) {
    case ClaimKind::confluent:
      return "confluent";
    case ClaimKind::terminating:
      return "terminating";
    case ClaimKind::reduces:
      return "reachable";
    default:
      return "joinable";
  }
}

}  // namespace

Result undecided(const Document& document, const Claim& claim, std::string reason) {
  const bool on_rules = claim.kind == ClaimKind::confluent || claim.kind == ClaimKind::terminating;
  return {.where = claim.where,
          .claim = claim.text,
          .finding = "undecided",
          .reason = std::move(reason),
          .scope = on_rules ? describe_scope(document) : ""};
}

Result establish(const Document& document, const Claim& claim, const evidence::Evidence& evidence,
                 const Deadline& deadline, bool notes_solver) {
  Result result = undecided(document, claim, "");
  const std::size_t solvers_before = smt::Solver::started();
  conclude(result, claim, kernel::check_claim(document, claim, evidence, deadline),
           adjective_of(claim.kind));
  if (notes_solver && smt::Solver::started() > solvers_before) {
    result.details.push_back({"note", "the replay called Z3, for conditions on parameters"});
  }
  std::visit(Presenter(document, claim, deadline, result), evidence.value);
  return result;
}

}  // namespace joinable
