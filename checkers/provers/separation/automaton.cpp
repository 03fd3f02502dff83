// Runs of tree automata: on terms, on terms with variables, and of two automata together.
#include "checkers/provers/separation/automaton.hpp"

#include <algorithm>
#include <unordered_map>
#include <utility>

namespace joinable::separation {
namespace {

/// The product of two automata takes a bit for each pair of states.
constexpr std::size_t most_states = 8192;

constexpr std::uint64_t halves(Index high, Index low) { return std::uint64_t{high} << 32U | low; }
constexpr Index high_half(std::uint64_t both) { return static_cast<Index>(both >> 32U); }
constexpr Index low_half(std::uint64_t both) { return static_cast<Index>(both); }

template <class T>
void make_set(std::vector<T>& items) {
  std::ranges::sort(items);
  items.erase(std::unique(items.begin(), items.end()), items.end());
}

}  // namespace

/// Lists of states, each named by one number: `no_index` if empty, the state if it is alone, and
/// otherwise a number past all states that stands for two lists in a row.
class Automaton::Bindings {
 public:
  Index join(Index front, Index back) {
    if (front == no_index || back == no_index) {
      return std::min(front, back);
    }
    const auto [entry, added] =
        names_.try_emplace(halves(front, back), static_cast<Index>(most_states + parts_.size()));
    if (added) {
      parts_.emplace_back(front, back);
    }
    return entry->second;
  }

  [[nodiscard]] States list(Index name) const {
    States states;
    for (std::vector<Index> pending{name}; !pending.empty();) {
      const Index next = pending.back();
      pending.pop_back();
      if (next < most_states) {
        states.push_back(next);
      } else if (next != no_index) {
        pending.push_back(parts_[next - most_states].second);
        pending.push_back(parts_[next - most_states].first);
      }
    }
    return states;
  }

 private:
  std::unordered_map<std::uint64_t, Index> names_;
  std::vector<IndexPair> parts_;
};

Index Automaton::add_state() {
  if (states_.size() == most_states) {
    throw OutOfWork();
  }
  const auto state = static_cast<Index>(states_.size());
  states_.emplace_back().above = {state};
  return state;
}

void Automaton::add_transition(Index letter, States arguments, Index target) {
  work_.spend(20);
  const auto index = static_cast<Index>(data_.transitions.size());
  by_letter_.resize(std::max<std::size_t>(by_letter_.size(), letter + 1));
  by_letter_[letter].push_back(index);
  for (Index position = 0; position < arguments.size(); ++position) {
    states_[arguments[position]].readers.emplace_back(index, position);
  }
  data_.transitions.push_back({letter, std::move(arguments), target});
}

void Automaton::add_move(Index from, Index to) {
  states_[from].moves.push_back(to);
  data_.moves.emplace_back(from, to);
}

void Automaton::follow_moves() {
  if (moves_followed_ == data_.moves.size()) {
    return;
  }
  moves_followed_ = data_.moves.size();
  States seen_from(states_.size(), no_index);
  for (Index state = 0; state < states_.size(); ++state) {
    States& above = states_[state].above;
    above = {state};
    seen_from[state] = state;
    for (std::size_t next = 0; next < above.size(); ++next) {
      work_.spend(1 + states_[above[next]].moves.size());
      for (const Index to : states_[above[next]].moves) {
        if (std::exchange(seen_from[to], state) != state) {
          above.push_back(to);
        }
      }
    }
    std::ranges::sort(above);
  }
}

std::span<const Index> Automaton::reading(Index letter) const {
  return letter < by_letter_.size() ? by_letter_[letter] : std::span<const Index>();
}

Automaton::Runs Automaton::match_node(const Term& term, Index index, const std::vector<Runs>& below,
                                      Bindings& bindings) const {
  const Term::Node& node = term.nodes[index];
  Runs runs;
  std::vector<Index> partial;
  std::vector<Index> longer;
  for (const Index number : reading(node.letter)) {
    const evidence::TreeTransition& transition = data_.transitions[number];
    work_.spend();
    partial.assign(1, no_index);
    for (Index i = 0; i < node.arity && !partial.empty(); ++i) {
      const Index state = transition.arguments[i];
      const Runs& argument = below[node.first_argument + i];
      longer.clear();
      for (auto run = std::ranges::lower_bound(argument, halves(state, 0));
           run != argument.end() && high_half(*run) == state; ++run) {
        work_.spend(2 * partial.size());
        for (const Index front : partial) {
          longer.push_back(bindings.join(front, low_half(*run)));
        }
      }
      std::swap(partial, longer);
    }
    const auto targets =
        index == 0 ? std::span(&transition.target, 1) : std::span(states_[transition.target].above);
    work_.spend(partial.size() * targets.size());
    for (const Index binding : partial) {
      for (const Index target : targets) {
        runs.push_back(halves(target, binding));
      }
    }
  }
  make_set(runs);
  return runs;
}

Automaton::Matches Automaton::match(const Term& term) const {
  Bindings bindings;
  std::vector<Runs> runs(term.nodes.size());
  for (auto index = static_cast<Index>(runs.size()); index-- > 0;) {
    if (term.nodes[index].variable == no_index) {
      runs[index] = match_node(term, index, runs, bindings);
    } else {
      work_.spend(1 + states_.size() / 4);
      for (Index state = 0; state < states_.size(); ++state) {
        runs[index].push_back(halves(state, state));
      }
    }
    if (runs[index].empty()) {
      return {};
    }
  }
  Matches matches;
  work_.spend(8 * runs.front().size());
  for (const std::uint64_t run : runs.front()) {
    matches[bindings.list(low_half(run))].push_back(high_half(run));
  }
  return matches;
}

States Automaton::run(const Term& term, const States& binding) const {
  std::vector<States> reached(term.nodes.size());
  for (std::size_t index = reached.size(); index-- > 0;) {
    const Term::Node& node = term.nodes[index];
    States& states = reached[index];
    const auto take = [&](Index number) {
      const evidence::TreeTransition& transition = data_.transitions[number];
      for (Index i = 1; i < node.arity; ++i) {
        if (!std::ranges::binary_search(reached[node.first_argument + i],
                                        transition.arguments[i])) {
          return;
        }
      }
      const States& above = states_[transition.target].above;
      work_.spend(above.size());
      states.insert(states.end(), above.begin(), above.end());
    };
    if (node.variable != no_index) {
      states = states_[binding[node.variable]].above;
    } else if (node.arity == 0) {
      std::ranges::for_each(reading(node.letter), take);
    } else {
      for (const Index state : reached[node.first_argument]) {
        work_.spend(1 + states_[state].readers.size() / 2);
        for (const auto& [number, position] : states_[state].readers) {
          if (position == 0 && data_.transitions[number].letter == node.letter) {
            take(number);
          }
        }
      }
    }
    if (states.empty()) {
      return {};
    }
    work_.spend(4);
    make_set(states);
  }
  return reached.front();
}

bool Automaton::meets(const Automaton& other) const {
  const std::size_t width = other.states_.size();
  Bits reached(states_.size() * width);
  std::vector<IndexPair> pending;
  const auto reach = [&](Index p, Index q) {
    if (!reached.test_set(p * width + q)) {
      pending.emplace_back(p, q);
    }
  };
  const auto combine = [&](Index mine, Index theirs) {
    const evidence::TreeTransition& a = data_.transitions[mine];
    const evidence::TreeTransition& b = other.data_.transitions[theirs];
    if (a.letter == b.letter && std::ranges::equal(a.arguments, b.arguments, [&](Index p, Index q) {
          return reached.test(p * width + q);
        })) {
      reach(a.target, b.target);
    }
  };
  for (Index number = 0; number < data_.transitions.size(); ++number) {
    if (data_.transitions[number].arguments.empty()) {
      for (const Index theirs : other.reading(data_.transitions[number].letter)) {
        combine(number, theirs);
      }
    }
  }
  const std::size_t goal = data_.accepting * width + other.data_.accepting;
  while (!pending.empty() && !reached.test(goal)) {
    const auto [p, q] = pending.back();
    pending.pop_back();
    const State& mine = states_[p];
    const State& theirs = other.states_[q];
    work_.spend(1 + mine.moves.size() + theirs.moves.size() +
                mine.readers.size() * theirs.readers.size() / 2);
    for (const Index to : mine.moves) {
      reach(to, q);
    }
    for (const Index to : theirs.moves) {
      reach(p, to);
    }
    for (const IndexPair& a : mine.readers) {
      for (const IndexPair& b : theirs.readers) {
        combine(a.first, b.first);
      }
    }
  }
  return reached.test(goal);
}

}  // namespace joinable::separation
