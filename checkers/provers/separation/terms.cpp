// Reads nets as terms. No declaration is needed: a walk from the root enters each cell at some
// slot, and that slot is taken as the output of its symbol from then on.
#include "checkers/provers/separation/terms.hpp"

namespace joinable::separation {
namespace {

class TermReader {
 public:
  explicit TermReader(const Alphabet& alphabet)
      : alphabet_(alphabet), outputs_(alphabet.size(), no_index) {}

  std::optional<Term> read(const Graph& graph, Index root, bool has_variables) {
    Term term;
    std::vector<Index> entries{graph.peer(root)};
    for (std::size_t next = 0; next < entries.size(); ++next) {
      const Index port = entries[next];
      if (graph.is_free(port)) {
        term.nodes.push_back({alphabet_.size() + port, has_variables ? port : no_index});
        continue;
      }
      const Index cell = graph.cell_of(port);
      const Index letter = alphabet_.letter(graph.symbol(cell));
      if (outputs_[letter] == no_index) {
        outputs_[letter] = graph.slot_of(port);
        chosen_.push_back(letter);
      } else if (outputs_[letter] != graph.slot_of(port)) {
        return std::nullopt;
      }
      term.nodes.push_back(
          {letter, no_index, static_cast<Index>(entries.size()), graph.slots(cell) - 1});
      for (Index slot = 0; slot < graph.slots(cell); ++slot) {
        if (slot != outputs_[letter]) {
          entries.push_back(graph.peer(graph.port(cell, slot)));
        }
      }
    }
    list_variables(term);
    return term;
  }

  bool read_rules(const Future& future, TermSide& side) {
    for (const Move& move : future.moves) {
      bool done = false;
      for (Index root = 0; !done && root < move.left->free_count(); ++root) {
        chosen_.clear();
        auto left = read_whole(*move.left, root);
        auto right =
            left && move.left->cell_count() > 0 ? read_whole(*move.right, root) : std::nullopt;
        done = right.has_value();
        if (done) {
          side.rules.emplace_back(std::move(*left), std::move(*right));
        } else {
          for (const Index letter : chosen_) {
            outputs_[letter] = no_index;
          }
        }
      }
      if (!done) {
        return false;
      }
    }
    return true;
  }

  [[nodiscard]] std::vector<Index> outputs() const {
    std::vector<Index> result = outputs_;
    std::ranges::replace(result, no_index, 0U);
    return result;
  }

 private:
  std::optional<Term> read_whole(const Graph& graph, Index root) {
    auto term = read(graph, root, true);
    if (term && term->nodes.size() != graph.cell_count() + graph.free_count() - 1) {
      term.reset();
    }
    return term;
  }

  static void list_variables(Term& term) {
    for (std::vector<Index> pending{0}; !pending.empty();) {
      const Term::Node& node = term.nodes[pending.back()];
      pending.pop_back();
      if (node.variable != no_index) {
        term.variables.push_back(node.variable);
      }
      for (Index i = node.arity; i-- > 0;) {
        pending.push_back(node.first_argument + i);
      }
    }
  }

  const Alphabet& alphabet_;
  std::vector<Index> outputs_;
  /// The symbols whose output the current try has fixed.
  std::vector<Index> chosen_;
};

}  // namespace

std::optional<TermProblem> read_terms(const Problem& problem, Index root) {
  TermReader reader(problem.alphabet);
  auto first = reader.read(problem.first.net, root, false);
  auto second = first ? reader.read(problem.second.net, root, false) : std::nullopt;
  if (!second) {
    return std::nullopt;
  }
  TermProblem terms{{root}, {std::move(*first)}, {std::move(*second)}};
  if (!reader.read_rules(problem.first.future, terms.first) ||
      !reader.read_rules(problem.second.future, terms.second)) {
    return std::nullopt;
  }
  terms.reading.outputs = reader.outputs();
  return terms;
}

std::vector<TermRule> forward_rules(const TermSide& side) {
  std::vector<TermRule> rules;
  rules.reserve(side.rules.size());
  for (const auto& [left, right] : side.rules) {
    rules.push_back({&left, &right});
  }
  return rules;
}

std::vector<TermRule> algebra_rules(const TermProblem& problem, bool accepts_second) {
  std::vector<TermRule> rules = forward_rules(problem.side(accepts_second));
  for (const auto& [left, right] : problem.side(!accepts_second).rules) {
    rules.push_back({&right, &left});
  }
  return rules;
}

}  // namespace joinable::separation
