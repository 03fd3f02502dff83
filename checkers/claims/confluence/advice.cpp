#include "checkers/claims/confluence/advice.hpp"

#include <algorithm>

#include "checkers/provers/confluence/closer.hpp"
#include "checkers/provers/confluence/confluence.hpp"
#include "lib/base/partition.hpp"

namespace joinable {
namespace {

/// Directions for the ports of an untyped system with which its rules are well typed, if there are
/// any. Where there is a choice, principal ports are outputs and the others inputs.
std::optional<Signature> infer_directions(const Problem& problem) {
  // Each port of a symbol, and each free port of a rule, has a number `n`. The statements that it
  // is an output and that it is an input are `2 n` and `2 n + 1`, and equivalent ones are merged.
  std::map<Symbol, Index> first_port;
  Index count = 0;
  for (const Symbol symbol : symbols(problem.system())) {
    first_port[symbol] = std::exchange(count, count + symbol.arity() + 1);
  }
  std::vector<std::pair<Index, Index>> wires;
  const Rewriter& rewriter = problem.rewriter();
  for (Index rule = 0; rule < problem.rule_count(); ++rule) {
    const auto add_wires = [&](const Graph& side) {
      const auto number = [&](Index port) {
        return side.is_free(port)
                   ? count + port
                   : first_port.at(side.symbol(side.cell_of(port))) + side.slot_of(port);
      };
      for (Index port = 0; port < side.port_count(); ++port) {
        wires.emplace_back(number(port), number(side.peer(port)));
      }
    };
    add_wires(rewriter.left(rule));
    for (Index branch = 0; branch < problem.system().rules[rule].branches().size(); ++branch) {
      std::ranges::for_each(rewriter.right(rule, branch), add_wires);
    }
    count += rewriter.left(rule).free_count();
  }
  Partition statements(2 * std::size_t{count});
  for (const auto& [a, b] : wires) {
    statements.merge(2 * a, 2 * b + 1);
  }
  Signature signature;
  std::map<Index, bool> truth;
  // A cell with few ports is the likeliest to be a constructor, so those choose first.
  std::vector<std::pair<Symbol, Index>> by_arity(first_port.begin(), first_port.end());
  std::ranges::stable_sort(by_arity, {}, [](const auto& entry) { return entry.first.arity(); });
  for (const auto& [symbol, first] : by_arity) {
    for (Index slot = 0; slot <= symbol.arity(); ++slot) {
      const Index output = statements.find(2 * (first + slot));
      const Index input = statements.find(2 * (first + slot) + 1);
      if (output == input) {
        return std::nullopt;
      }
      truth.emplace(output, slot == 0);
      truth.emplace(input, slot != 0);
      signature[symbol].push_back({truth[output] ? Direction::out : Direction::in});
    }
  }
  return signature;
}

bool only_rings_fail(const Problem& problem, const Deadline& deadline) {
  PairCloser closer(problem, 1, deadline);
  const JoinFinder any_join = closer.any_join();
  return std::ranges::all_of(problem.pairs(), [&](const CriticalPair& pair) {
    return has_ring(pair.peak.net) || closer.close(pair, any_join).complete;
  });
}

/// Whether the file would still be read, and its rules be confluent.
bool helps(const Document& document, const Remedy& remedy, const Deadline& deadline) {
  System changed = document.system;
  changed.ignore_loops = changed.ignore_loops || remedy.ignore_loops;
  changed.assume_acyclic = changed.assume_acyclic || remedy.assume_acyclic;
  changed.signature.insert(remedy.declarations.begin(), remedy.declarations.end());
  const auto sees_loops = [](const Rule& rule) { return !rule.left().net().loops().empty(); };
  const auto is_ill_typed = [&](const NetDefinition& net) {
    return find_type_fault(changed.signature, net.value.summands).has_value();
  };
  // A rule that makes cycles keeps the rings among the pairs.
  return (!remedy.assume_acyclic || stays_acyclic(changed)) &&
         !(changed.ignore_loops && std::ranges::any_of(changed.rules, sees_loops)) &&
         (remedy.declarations.empty() || std::ranges::none_of(document.nets, is_ill_typed)) &&
         is_briefly_proved(changed, 1, deadline);
}

}  // namespace

bool is_briefly_proved(const System& system, Effort effort, const Deadline& deadline) {
  const auto proof = prove_briefly(Problem(system, deadline), effort, deadline);
  if (proof) {
    kernel::check_confluence(system, *proof, deadline);
  }
  return proof.has_value();
}

bool differ_only_in_loops(const Rewriter& rewriter, const evidence::Divergence& divergence) {
  const auto end_without_loops = [&](const Derivation& steps) {
    GraphSum end = rewriter.apply({to_graph(divergence.start)}, steps);
    std::ranges::for_each(end, [](Graph& summand) { summand.set_loops(0); });
    return canonical_key(end);
  };
  return end_without_loops(divergence.left) == end_without_loops(divergence.right);
}

void advise_assumptions(const Document& document, const Problem& problem,
                        const evidence::Divergence& divergence, const Deadline& deadline,
                        ConfluenceNotes& notes) {
  const System& system = problem.system();
  notes.only_rings_fail = !system.assume_acyclic && has_ring(to_graph(divergence.start)) &&
                          only_rings_fail(problem, deadline);
  if (document.language != Language::inet) {
    return;
  }
  std::vector<Remedy> remedies;
  if (differ_only_in_loops(problem.rewriter(), divergence)) {
    remedies.push_back({.ignore_loops = true});
  }
  const std::optional<Signature> declarations = !notes.only_rings_fail ? std::nullopt
                                                : system.signature.empty()
                                                    ? infer_directions(problem)
                                                    : Signature();
  if (declarations) {
    remedies.push_back({false, true, *declarations});
  }
  for (const Remedy& remedy : remedies) {
    if (helps(document, remedy, deadline)) {
      notes.remedy = remedy;
      return;
    }
  }
}

}  // namespace joinable
