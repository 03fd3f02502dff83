// Tree automata. If the component of a free port is a tree, and each usable rule puts a tree in the
// place of a tree with the same root and leaves, then that component changes only by steps of
// linear term rewriting. An automaton is closed under l -> r if, whichever states the variables
// stand for, r reaches each state that l reaches. It then accepts the reducts of all that it
// accepts.
#include <algorithm>

#include "checkers/kernel/separation/side.hpp"

namespace joinable::kernel {
namespace {

/// A node is a cell, or a free port if `port` is set. Parents come before their arguments.
struct TreeNode {
  std::uint32_t letter = 0;
  std::optional<std::uint32_t> port;
  Numbers arguments;
};
using Tree = std::vector<TreeNode>;

/// Cells are entered through their output alone, so the walk meets none twice.
std::optional<Tree> read_tree(const Context& net, std::uint32_t root, const Numbers& outputs,
                              const EndNumbering& numbering) {
  Tree tree;
  std::vector<Port> entries{net.net().peer(net.interface()[root])};
  for (std::size_t i = 0; i < entries.size(); ++i) {
    TreeNode& node = tree.emplace_back();
    const auto place = net.net().place(entries[i]);
    if (!place) {
      node.port = interface_position(net, entries[i]);
      node.letter = static_cast<std::uint32_t>(outputs.size()) + *node.port;
      continue;
    }
    const Cell& cell = net.net().cells()[place->cell];
    node.letter = numbering.letter(cell.symbol);
    if (outputs[node.letter] != place->slot) {
      return std::nullopt;
    }
    for (std::uint32_t slot = 0; slot < cell.ports.size(); ++slot) {
      if (slot != place->slot) {
        node.arguments.push_back(static_cast<std::uint32_t>(entries.size()));
        entries.push_back(net.net().peer(cell.ports[slot]));
      }
    }
  }
  return tree;
}

/// A side as a term and a term rewriting system.
struct TreeSide {
  Tree start;
  std::vector<std::pair<Tree, Tree>> rules;
};

std::pair<Tree, Tree> read_tree_rule(const Move& move, const Numbers& outputs,
                                     const EndNumbering& numbering) {
  const auto read_whole = [&](const Context& net, std::uint32_t root) {
    auto tree = read_tree(net, root, outputs, numbering);
    const std::size_t whole = net.net().cells().size() + net.interface().size() - 1;
    return tree && tree->size() == whole ? tree : std::nullopt;
  };
  for (std::uint32_t root = 0; root < move.left->interface().size(); ++root) {
    const auto left = read_whole(*move.left, root);
    const auto right = read_whole(*move.right, root);
    if (left && right && !left->front().port) {
      return {*left, *right};
    }
  }
  throw Rejected("a usable rule does not rewrite a tree to a tree");
}

TreeSide read_tree_side(const Side& side, const evidence::TermReading& reading) {
  require(reading.outputs.size() == side.numbering().symbols().size(), "a symbol has no output");
  require(reading.root < side.net().interface().size(), "there is no such free port");
  const auto start = read_tree(side.net(), reading.root, reading.outputs, side.numbering());
  require(start.has_value(), "the net is not a tree at the port");
  TreeSide result{*start, {}};
  for (const Move& move : side.moves()) {
    result.rules.push_back(read_tree_rule(move, reading.outputs, side.numbering()));
  }
  return result;
}

class AutomatonRunner {
 public:
  AutomatonRunner(const evidence::TreeAutomaton& automaton, const Deadline& deadline)
      : accepting_(automaton.accepting), deadline_(deadline) {
    std::map<std::uint32_t, Numbers> moves;
    for (const auto& [from, to] : automaton.moves) {
      moves[from].push_back(to);
      above_[from] = {from};
      above_[to] = {to};
    }
    for (const evidence::TreeTransition& transition : automaton.transitions) {
      transitions_[transition.letter].push_back(&transition);
      above_[transition.target] = {transition.target};
    }
    for (auto& [state, above] : above_) {
      deadline.enforce();
      for (Numbers pending{state}; !pending.empty();) {
        const std::uint32_t from = pending.back();
        pending.pop_back();
        std::ranges::copy_if(moves[from], std::back_inserter(pending),
                             [&set = above](std::uint32_t to) { return set.insert(to).second; });
      }
    }
  }

  [[nodiscard]] bool accepts(const Tree& term) const {
    const auto constant = [&](const TreeNode& leaf) { return step(leaf, {}); };
    return run(term, constant).contains(accepting_);
  }

  void require_closed(const Tree& from, const Tree& to) const {
    const auto any_state = [&](const TreeNode& leaf) {
      Runs runs;
      for (const auto& entry : above_) {
        runs[entry.first] = {{{*leaf.port, entry.first}}};
      }
      return runs;
    };
    std::map<Binding, NumberSet> demands;
    for (const auto& [state, bindings] : run(from, any_state)) {
      for (const Binding& binding : bindings) {
        demands[binding].insert(state);
      }
    }
    for (const auto& demand : demands) {
      const Runs reached = run(to, [&](const TreeNode& leaf) {
        Runs runs;
        for (const std::uint32_t state : above_.at(demand.first.at(*leaf.port))) {
          runs[state] = {{}};
        }
        return runs;
      });
      for (const std::uint32_t state : demand.second) {
        require(reached.contains(state), "an automaton is not closed under a usable rule");
      }
    }
  }

  /// Whether some term is accepted by both, by the pairs of states that one term can reach.
  [[nodiscard]] bool meets(const AutomatonRunner& other) const {
    std::set<std::pair<std::uint32_t, std::uint32_t>> pairs;
    const auto combine = [&](const evidence::TreeTransition& a, const evidence::TreeTransition& b) {
      if (std::ranges::equal(
              a.arguments, b.arguments,
              [&](std::uint32_t p, std::uint32_t q) { return pairs.contains({p, q}); }) &&
          !pairs.contains({a.target, b.target})) {
        for (const std::uint32_t p : above_.at(a.target)) {
          for (const std::uint32_t q : other.above_.at(b.target)) {
            pairs.emplace(p, q);
          }
        }
      }
    };
    for (std::size_t before = SIZE_MAX; before != pairs.size();) {
      before = pairs.size();
      for (const auto& entry : transitions_) {
        for (const auto* a : entry.second) {
          deadline_.enforce();
          for (const auto* b : other.reading(entry.first)) {
            combine(*a, *b);
          }
        }
      }
    }
    return pairs.contains({accepting_, other.accepting_});
  }

 private:
  /// A state for each variable, and for each state the bindings under which a term reaches it.
  using Binding = std::map<std::uint32_t, std::uint32_t>;
  using Runs = std::map<std::uint32_t, std::set<Binding>>;
  using Transitions = std::vector<const evidence::TreeTransition*>;

  [[nodiscard]] const Transitions& reading(std::uint32_t letter) const {
    static const Transitions none;
    const auto found = transitions_.find(letter);
    return found == transitions_.end() ? none : found->second;
  }

  [[nodiscard]] std::set<Binding> product(const std::set<Binding>& a,
                                          const std::set<Binding>& b) const {
    require(a.size() * b.size() <= 1'000'000, "an automaton has too many runs");
    deadline_.enforce();
    std::set<Binding> result;
    for (const Binding& x : a) {
      for (Binding y : b) {
        y.insert(x.begin(), x.end());
        result.insert(std::move(y));
      }
    }
    return result;
  }

  [[nodiscard]] Runs step(const TreeNode& node, const std::vector<Runs>& below) const {
    Runs runs;
    for (const auto* transition : reading(node.letter)) {
      if (!std::ranges::equal(node.arguments, transition->arguments,
                              [&](std::uint32_t argument, std::uint32_t state) {
                                return below[argument].contains(state);
                              })) {
        continue;
      }
      std::set<Binding> bindings{{}};
      for (std::size_t i = 0; i < node.arguments.size(); ++i) {
        bindings = product(bindings, below[node.arguments[i]].at(transition->arguments[i]));
      }
      for (const std::uint32_t state : above_.at(transition->target)) {
        runs[state].insert(bindings.begin(), bindings.end());
      }
    }
    return runs;
  }

  template <class Leaf>
  [[nodiscard]] Runs run(const Tree& tree, const Leaf& leaf) const {
    deadline_.enforce();
    std::vector<Runs> runs(tree.size());
    for (std::size_t i = tree.size(); i-- > 0;) {
      runs[i] = tree[i].port ? leaf(tree[i]) : step(tree[i], runs);
    }
    return runs.front();
  }

  std::uint32_t accepting_;
  const Deadline& deadline_;
  std::map<std::uint32_t, Transitions> transitions_;
  /// The states that empty moves lead to from each state, itself included.
  std::map<std::uint32_t, NumberSet> above_;
};

void require_holds_reducts(const AutomatonRunner& automaton, const TreeSide& side) {
  require(automaton.accepts(side.start), "an automaton does not accept its net");
  for (const auto& [left, right] : side.rules) {
    automaton.require_closed(left, right);
  }
}

}  // namespace

void check_invariant(const TwoSides& sides, const evidence::DisjointLanguages& languages) {
  const AutomatonRunner first(languages.first, sides.deadline);
  const AutomatonRunner second(languages.second, sides.deadline);
  require_holds_reducts(first, read_tree_side(sides.first, languages.reading));
  require_holds_reducts(second, read_tree_side(sides.second, languages.reading));
  require(!first.meets(second), "some term is accepted by both automata");
}

void check_invariant(const TwoSides& sides, const evidence::OrderedAlgebra& algebra) {
  const AutomatonRunner automaton(algebra.automaton, sides.deadline);
  const Side& accepted = algebra.accepts_second ? sides.second : sides.first;
  const Side& other = algebra.accepts_second ? sides.first : sides.second;
  require_holds_reducts(automaton, read_tree_side(accepted, algebra.reading));
  const TreeSide rejected = read_tree_side(other, algebra.reading);
  for (const auto& [left, right] : rejected.rules) {
    automaton.require_closed(right, left);
  }
  require(!automaton.accepts(rejected.start), "the automaton accepts both nets");
}

}  // namespace joinable::kernel
