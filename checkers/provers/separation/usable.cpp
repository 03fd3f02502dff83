// Usable rules. A net is abstracted to the pairs of ends that its wires join, an end being a free
// port or a slot of a symbol. A rule is usable once all inner wires of its left side are possible,
// and then adds the wires that its right side can make with whatever lies outside the match.
#include "checkers/provers/separation/usable.hpp"

#include <algorithm>

#include "checkers/provers/separation/invariants.hpp"

namespace joinable::separation {
namespace {

constexpr std::size_t most_ends = 16384;
constexpr std::size_t most_cached_bytes = 4U << 20U;

bool absorb(Bits& into, const Bits& more) {
  if (more.is_subset_of(into)) {
    return false;
  }
  into |= more;
  return true;
}

bool connect_all(std::vector<Bits>& neighbours, const Bits& from, const Bits& to) {
  bool grew = false;
  for (auto end = from.find_first(); end != Bits::npos; end = from.find_next(end)) {
    grew = absorb(neighbours[end], to) || grew;
  }
  return grew;
}

}  // namespace

bool has_bare_wire(const Graph& graph) {
  for (Index port = 0; port < graph.free_count(); ++port) {
    if (graph.is_free(graph.peer(port))) {
      return true;
    }
  }
  return false;
}

evidence::PossibleWires Future::wires() const {
  evidence::PossibleWires result;
  for (Index a = 0; a < neighbours.size(); ++a) {
    for (auto b = neighbours[a].find_first(); b <= a; b = neighbours[a].find_next(b)) {
      result.emplace_back(static_cast<Index>(b), a);
    }
  }
  return result;
}

Alphabet::Alphabet(const Rewriter& rewriter, std::vector<Symbol> symbols)
    : rewriter_(&rewriter), symbols_(std::move(symbols)), first_ends_{0} {
  for (Index letter = 0; letter < size(); ++letter) {
    const Symbol symbol = symbols_[letter];
    letters_.resize(std::max<std::size_t>(letters_.size(), symbol.id() + 1), no_index);
    letters_[symbol.id()] = letter;
    first_ends_.push_back(first_ends_.back() + symbol.arity() + 1);
  }
}

bool Alphabet::is_usable(const Graph& left, const Future& future) const {
  for (Index port = left.free_count(); port < left.port_count(); ++port) {
    const Bits& possible = future.neighbours[end(left, port)];
    if (left.is_free(left.peer(port)) ? possible.none() : !possible[end(left, left.peer(port))]) {
      return false;
    }
  }
  return true;
}

bool Alphabet::add_wires(const Move& move, Future& future) const {
  const Graph& left = *move.left;
  const Graph& right = *move.right;
  std::vector<Bits>& neighbours = future.neighbours;
  const Index ports = left.free_count();

  // What a wire of the right side can end at, when it leaves through each free port.
  std::vector<Index> inside(ports, no_index);
  std::vector<Bits> outside(ports, Bits(neighbours.size()));
  for (Index port = 0; port < ports; ++port) {
    if (left.is_free(left.peer(port))) {
      for (const Bits& row : neighbours) {
        outside[port] |= row;
      }
    } else {
      inside[port] = end(left, left.peer(port));
      outside[port] = neighbours[inside[port]];
    }
  }
  const auto leads_to = [&](Index port, Bits& scratch) -> const Bits& {
    if (right.is_free(port)) {
      return outside[port];
    }
    scratch.resize(neighbours.size());
    return scratch.reset().set(end(right, port));
  };
  Bits near;
  Bits far;
  // The match may join two free ports, and the wire then comes back into the right side.
  for (bool grew = true; grew;) {
    grew = false;
    for (Index out = 0; out < ports; ++out) {
      for (Index in = 0; in < ports; ++in) {
        if (in != out && (inside[in] == no_index || inside[out] == no_index ||
                          neighbours[inside[out]][inside[in]])) {
          grew = absorb(outside[out], leads_to(right.peer(in), far)) || grew;
        }
      }
    }
  }
  bool grew = false;
  for (Index port = 0; port < right.port_count(); ++port) {
    grew = connect_all(neighbours, leads_to(port, near), leads_to(right.peer(port), far)) || grew;
  }
  return grew;
}

void Alphabet::close(Future& future, const Deadline& deadline) const {
  const std::vector<Rule>& rules = system().rules;
  Bits usable(rules.size());
  const auto admit = [&](Index rule) {
    usable.set(rule);
    for (Index branch = 0; branch < rules[rule].branches().size(); ++branch) {
      future.may_vanish = future.may_vanish || rewriter_->right(rule, branch).empty();
      for (const Graph& right : rewriter_->right(rule, branch)) {
        future.moves.push_back({&rewriter_->left(rule), &right, &rules[rule].condition(branch)});
        add_wires(future.moves.back(), future);
      }
    }
  };
  for (bool grew = true; grew;) {
    grew = false;
    for (Index rule = 0; rule < rules.size(); ++rule) {
      if (!usable[rule] && is_usable(rewriter_->left(rule), future)) {
        deadline.enforce();
        admit(rule);
        grew = true;
      }
    }
    // Older rules wait until no new one comes, or a long chain of rules would take quadratic time.
    if (!grew) {
      for (const Move& move : future.moves) {
        deadline.enforce();
        grew = add_wires(move, future) || grew;
      }
    }
  }
}

std::shared_ptr<const Future> Alphabet::future(const Graph& net, bool reduces,
                                               const Deadline& deadline) {
  const std::size_t ends = std::size_t{first_ends_.back()} + net.free_count();
  if (ends > most_ends) {
    return nullptr;
  }
  std::vector<IndexPair> wires;
  for (Index port = 0; port < net.port_count(); ++port) {
    if (port < net.peer(port)) {
      wires.emplace_back(std::minmax(end(net, port), end(net, net.peer(port))));
    }
  }
  std::ranges::sort(wires);
  wires.erase(std::unique(wires.begin(), wires.end()), wires.end());
  if (const auto known = futures_.find(wires); reduces && known != futures_.end()) {
    return known->second;
  }

  const auto future = std::make_shared<Future>();
  future->neighbours.assign(ends, Bits(ends));
  for (const auto& [a, b] : wires) {
    future->neighbours[a].set(b);
    future->neighbours[b].set(a);
  }
  if (reduces) {
    close(*future, deadline);
    cached_bytes_ += ends * (64 + ends / 8);
    if (cached_bytes_ > most_cached_bytes) {
      futures_.clear();
      cached_bytes_ = 0;
    }
    futures_.emplace(std::move(wires), future);
  }
  return future;
}

Found find_disjoint_wires(const Problem& problem, Work& work) {
  const Alphabet& alphabet = problem.alphabet;
  Bits kept(problem.first.future.neighbours.size());
  kept.set();
  Bits common;
  const auto stranded = [&](Index end) {
    work.spend(1 + kept.num_blocks() / 4);
    common = problem.first.future.neighbours[end];
    common &= problem.second.future.neighbours[end];
    return !common.intersects(kept);
  };
  for (bool dropped = true; dropped;) {
    dropped = false;
    for (Index letter = 0; letter < alphabet.size(); ++letter) {
      const Index first = alphabet.first_end(letter);
      const Index past = alphabet.first_end(letter + 1);
      for (Index end = first; end < past && kept[first]; ++end) {
        if (stranded(end)) {
          kept.reset(first, past - first);
          dropped = true;
        }
      }
    }
  }
  for (Index port = 0; port < problem.first.net.free_count(); ++port) {
    if (stranded(alphabet.first_end(alphabet.size()) + port)) {
      return evidence::DisjointWires{port};
    }
  }
  return std::nullopt;
}

}  // namespace joinable::separation
