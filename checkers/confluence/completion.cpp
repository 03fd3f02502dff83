// Knuth and Bendix's completion, held to rules that the given ones derive. Under an order on nets,
// two nets that must meet and do not yet give a rule from the greater one to a smaller reduct of
// its own. If this ends, the new rules join the sides of all the old ones and replace them, and
// Newman's lemma applies. The order is only a guide: termination is proved afterwards.
#include <algorithm>
#include <random>
#include <set>

#include "checkers/confluence/criteria.hpp"
#include "checkers/kernel/confluence.hpp"

namespace joinable {
namespace {

/// By weight, and then by the symbols that a walk from the outputs, or from the inputs, meets.
struct ReadingOrder {
  struct Letter {
    Index weight = 1;
    Index rank = 0;
  };
  std::unordered_map<Symbol, Letter> letters;
  bool from_inputs = false;
  bool last_port_first = false;

  /// Free ports read lowest. Nets compare as these lists do.
  [[nodiscard]] std::vector<Index> reading(const Graph& net, const Flow& flow) const {
    std::vector<Index> read{net.loops()};
    std::vector<bool> seen(net.cell_count());
    std::vector<Index> stack;
    for (Index port = net.free_count(); port-- > 0;) {
      const Index peer = net.peer(port);
      if (!net.is_free(peer) &&
          flow.is_output(net.symbol(net.cell_of(peer)), net.slot_of(peer)) != from_inputs) {
        stack.push_back(peer);
      }
    }
    while (!stack.empty()) {
      const Index port = stack.back();
      stack.pop_back();
      const Index cell = net.cell_of(port);
      if (net.is_free(port) || seen[cell]) {
        read.push_back(0);
        continue;
      }
      seen[cell] = true;
      read.push_back(letters.at(net.symbol(cell)).rank + 1);
      for (Index i = 0; i < net.slots(cell); ++i) {
        const Index next = net.port(cell, last_port_first ? i : net.slots(cell) - 1 - i);
        if (next != port) {
          stack.push_back(net.peer(next));
        }
      }
    }
    for (Index cell = 0; cell < net.cell_count(); ++cell) {
      read[0] += letters.at(net.symbol(cell)).weight;
    }
    return read;
  }
};

class Completion {
 public:
  Completion(const Problem& problem, const ReadingOrder& order, Effort effort,
             const Deadline& deadline)
      : problem_(problem),
        order_(order),
        effort_(effort),
        deadline_(deadline),
        system_{{},
                problem.system().signature,
                stays_acyclic(problem.system()),
                problem.system().ignore_loops},
        rewriter_(std::make_unique<Rewriter>(system_)) {}

  std::optional<evidence::Revision> run(Work budget) {
    const std::size_t most_rules = problem_.rule_count() + (std::size_t{12} << effort_);
    for (;;) {
      std::vector<Equation> open = open_equations(budget);
      if (open.empty()) {
        return revision();
      }
      // Small equations first: their rules often make the larger ones needless.
      std::ranges::stable_sort(open, {}, size_of);
      const std::size_t largest = size_of(open[0]) + 2;
      bool progressed = false;
      for (const Equation& equation : open) {
        if (work_ > budget || system_.rules.size() > most_rules) {
          return std::nullopt;
        }
        if (progressed && size_of(equation) > largest) {
          break;
        }
        const std::optional<Equation> rest = simplified(equation);
        if (rest && !add_rule_for(*rest)) {
          return std::nullopt;
        }
        progressed = progressed || rest;
      }
    }
  }

  [[nodiscard]] Work work() const { return work_; }

 private:
  using Equation = std::pair<Graph, Graph>;

  static std::size_t size_of(const Equation& equation) {
    return equation.first.cell_count() + equation.second.cell_count();
  }

  [[nodiscard]] Searcher own_rules() const { return {*rewriter_, work_for(0), deadline_}; }

  std::optional<Equation> simplified(const Equation& equation) {
    Normalisation a = normalise(own_rules(), {equation.first});
    Normalisation b = normalise(own_rules(), {equation.second});
    work_ += work_of(a.end) * (a.steps.size() + b.steps.size() + 4);
    if (canonical_key(a.end) == canonical_key(b.end)) {
      return std::nullopt;
    }
    return Equation{std::move(a.end[0]), std::move(b.end[0])};
  }

  /// The old rules and the critical pairs of the new ones that the new ones do not join.
  std::vector<Equation> open_equations(Work budget) {
    std::vector<Equation> open;
    const auto consider = [&](const Equation& equation) {
      if (std::optional<Equation> rest = simplified(equation)) {
        open.push_back(std::move(*rest));
      }
    };
    for (Index rule = 0; rule < problem_.rule_count(); ++rule) {
      consider({problem_.rewriter().left(rule), problem_.rewriter().right(rule, 0)[0]});
    }
    if (open.empty()) {
      const Problem own(system_, deadline_);
      for (std::size_t i = 0; i < own.pairs().size() && (open.empty() || work_ <= budget); ++i) {
        const Fork& peak = own.pairs()[i].peak;
        work_ += 4 * Work{peak.net.port_count()};
        consider(
            {rewriter_->apply(peak.net, peak.left)[0], rewriter_->apply(peak.net, peak.right)[0]});
      }
    }
    return open;
  }

  /// Adds a rule from one side, the greater if it can, to the least reduct that is soon found.
  bool add_rule_for(const Equation& equation) {
    const auto reading = [&](const Graph& net) { return order_.reading(net, problem_.flow()); };
    const bool first_is_greater = reading(equation.first) > reading(equation.second);
    const Graph& left = first_is_greater ? equation.first : equation.second;
    const Graph& other = first_is_greater ? equation.second : equation.first;
    const Context side = to_context(left);
    if (!kernel::has_plain_overlaps(Rule(side, side)) || !counts(system_, side.net())) {
      return false;
    }
    ReductSpace space(problem_.rewriter(), deadline_);
    Frontier frontier(space, space.add({left}), {.small_first = true});
    const std::vector<Index> enough = reading(other);
    std::vector<Index> least = reading(left);
    ReductSpace::Node best = 0;
    while (!frontier.is_done() && !space.is_spent(work_for(effort_) / 8) &&
           (best == 0 || least > enough)) {
      for (const ReductSpace::Node node : frontier.advance()) {
        if (std::vector<Index> read = reading(space.net(node)[0]); read < least) {
          least = std::move(read);
          best = node;
        }
      }
    }
    work_ += space.work() + 200 * system_.rules.size();
    if (best == 0) {
      return false;
    }
    Derivation steps = space.realise({left}, frontier.path_to(best));
    add_rule(Rule(side, to_context(problem_.rewriter().apply({left}, steps)[0])), std::move(steps));
    return true;
  }

  /// Rules whose left side the new one reduces go; what they joined comes back as an equation.
  void add_rule(Rule rule, Derivation steps) {
    const System single{{rule}};
    const Rewriter newest(single);
    for (auto old = static_cast<Index>(system_.rules.size()); old-- > 0;) {
      if (!newest.is_normal({rewriter_->left(old)})) {
        system_.rules.erase(system_.rules.begin() + old);
        derivations_.erase(derivations_.begin() + old);
      }
    }
    system_.rules.push_back(std::move(rule));
    derivations_.push_back(std::move(steps));
    rewriter_ = std::make_unique<Rewriter>(system_);
  }

  [[nodiscard]] evidence::Revision revision() const {
    evidence::Revision revision;
    for (std::size_t i = 0; i < derivations_.size(); ++i) {
      revision.added.emplace_back(system_.rules[i].left(), derivations_[i]);
    }
    const auto normalising = [&](const GraphSum& side) {
      Derivation steps = normalise(own_rules(), side).steps;
      for (Step& step : steps) {
        step.rule += problem_.rule_count();
      }
      return steps;
    };
    for (Index rule = 0; rule < problem_.rule_count(); ++rule) {
      revision.dropped.push_back({rule,
                                  {normalising({problem_.rewriter().left(rule)}),
                                   normalising(problem_.rewriter().right(rule, 0))}});
    }
    return revision;
  }

  const Problem& problem_;
  const ReadingOrder& order_;
  Effort effort_;
  const Deadline& deadline_;
  System system_;
  std::unique_ptr<Rewriter> rewriter_;
  std::vector<Derivation> derivations_;
  Work work_ = 0;
};

/// Distinct orders from a fixed seed: first with equal weights, then with others.
std::vector<ReadingOrder> reading_orders(const System& system, std::size_t count) {
  const std::vector<Symbol> alphabet = symbols(system);
  const bool strings = std::ranges::all_of(alphabet, [](Symbol s) { return s.arity() == 1; });
  std::minstd_rand random;  // NOLINT(cert-msc51-cpp): the same orders in every run.
  std::set<std::vector<Index>> seen;
  std::vector<ReadingOrder> orders;
  for (std::size_t draw = 0; orders.size() < count && draw < 8 * count + 100; ++draw) {
    const bool weighted = draw >= 100 && orders.size() % 4 != 0;
    const bool turned = draw % 2 == 1;
    ReadingOrder order{{}, strings && turned, !strings && turned};
    std::vector<Index> ranks;
    for (Index i = 0; i < alphabet.size(); ++i) {
      ranks.insert(ranks.begin() + static_cast<std::ptrdiff_t>(random() % (i + 1)), i);
    }
    std::vector<Index> identity{turned ? 1U : 0U};
    for (std::size_t i = 0; i < alphabet.size(); ++i) {
      const Index weight = weighted || draw >= 200 ? 1 + static_cast<Index>(random() % 4) : 1;
      order.letters[alphabet[i]] = {weight, ranks[i]};
      identity.insert(identity.end(), {weight, ranks[i]});
    }
    if (seen.insert(std::move(identity)).second) {
      orders.push_back(std::move(order));
    }
  }
  return orders;
}

}  // namespace

MaybeProof prove_by_completion(const Problem& problem, Effort effort, const Deadline& deadline) {
  if (!problem.is_plain()) {
    return std::nullopt;
  }
  const Work budget = 2 * work_for(effort);
  Work spent = 0;
  for (const ReadingOrder& order :
       reading_orders(problem.system(), std::size_t{6} << (2 * effort))) {
    Completion completion(problem, order, effort, deadline);
    if (std::optional<evidence::Revision> revision = completion.run(budget / (4 << effort))) {
      if (MaybeProof proof = prove_revised(problem, std::move(*revision), {prove_by_newman},
                                           std::min<Effort>(effort, 2), deadline)) {
        return proof;
      }
      spent += budget / 4;
    }
    spent += completion.work() + work_for(0) / 8;
    if (spent > budget) {
      break;
    }
  }
  return std::nullopt;
}

}  // namespace joinable
