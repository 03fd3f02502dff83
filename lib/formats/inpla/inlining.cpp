// Inpla's compiler drops an equation `w ~ t` on a wire, and puts `t` at the wire's other end. We
// follow its quirks too, since they show in what programs print:
// - It makes one pass over the equations.
// - When it drops the first equation that is still in its list, it loses the next one from the list
//   as well. That equation stays in the rule, but is not dropped and takes in no term.
// - A rule used against its written direction has had two such passes.
#include <array>
#include <numeric>
#include <utility>

#include "lib/formats/inpla/rule_table.hpp"
#include "lib/graph/graph.hpp"

namespace joinable::inpla {
namespace {

using reducer::Item;

class Inliner {
 public:
  explicit Inliner(reducer::Body& body)
      : body_(body),
        items_(std::exchange(body.items, {})),
        starts_(reducer::term_starts(items_)),
        equation_of_(items_.size()),
        other_end_(items_.size()),
        replacement_(items_.size(), no_index) {
    std::vector<Index> first_end(body.wires, no_index);
    for (Index at = 0; at < items_.size(); ++at) {
      equation_of_[at] = static_cast<Index>(sides_.size());
      if (items_[at].kind == Item::Kind::equation) {
        sides_.push_back({starts_[at - 1] - 1, at - 1});
      } else if (items_[at].kind == Item::Kind::wire) {
        if (const Index first = std::exchange(first_end[items_[at].index], at); first != no_index) {
          other_end_[at] = first;
          other_end_[first] = at;
        }
      }
    }
    host_.resize(sides_.size());
    std::iota(host_.begin(), host_.end(), 0);
  }

  void run() {
    Index first_visible = 0;
    for (Index equation = 0; equation < sides_.size(); ++equation) {
      if (drop(equation, first_visible) && equation == first_visible) {
        first_visible = ++equation + 1;
      }
    }
    std::vector<Index> renumbered(std::exchange(body_.wires, 0), no_index);
    for (Index equation = 0; equation < sides_.size(); ++equation) {
      if (host_[equation] == equation) {
        write(sides_[equation][0], renumbered);
        write(sides_[equation][1], renumbered);
        body_.equation();
      }
    }
  }

 private:
  /// The equation that the terms of `equation` are now part of. This is a union-find whose roots
  /// are the equations that stay, so `Partition`, which takes the least as the root, will not do.
  Index host(Index equation) {
    while (host_[equation] != equation) {
      equation = host_[equation] = host_[host_[equation]];
    }
    return equation;
  }
  /// The last item of the term that now stands for the one ending at `at`.
  [[nodiscard]] Index current(Index at) const {
    while (replacement_[at] != no_index) {
      at = replacement_[at];
    }
    return at;
  }

  bool drop(Index equation, Index first_visible) {
    for (const int side : {0, 1}) {
      const Index name = current(sides_[equation][side]);
      if (items_[name].kind != Item::Kind::wire) {
        continue;
      }
      const Index target = host(equation_of_[other_end_[name]]);
      if (target != equation && target >= first_visible) {
        replacement_[other_end_[name]] = current(sides_[equation][1 - side]);
        host_[equation] = target;
        return true;
      }
    }
    return false;
  }

  void write(Index root, std::vector<Index>& renumbered) {
    // The stretches of items that are left to write, the innermost last.
    std::vector<std::pair<Index, Index>> open{{starts_[root], root}};
    while (!open.empty()) {
      const Index at = open.back().first++;
      if (at == open.back().second) {
        open.pop_back();
      }
      if (const Index term = replacement_[at]; term != no_index) {
        open.emplace_back(starts_[term], term);
      } else if (items_[at].kind == Item::Kind::wire) {
        Index& wire = renumbered[items_[at].index];
        wire = wire == no_index ? body_.wires : wire;
        body_.wire(wire);
      } else {
        body_.add(items_[at]);
      }
    }
  }

  reducer::Body& body_;
  std::vector<Item> items_;
  std::vector<Index> starts_;
  std::vector<Index> equation_of_;
  std::vector<Index> other_end_;
  std::vector<Index> replacement_;
  /// The last item of each side of each equation.
  std::vector<std::array<Index, 2>> sides_;
  std::vector<Index> host_;
};

}  // namespace

void inline_wires(Choice& choice) {
  if (choice.origin == Choice::Origin::built_in) {
    return;
  }
  Definition& definition = choice.definition;
  // A rule for an integer or a wildcard is always entered from its agent.
  const bool is_bare = choice.origin == Choice::Origin::wildcard ||
                       (definition.second && definition.second->parameter_count() > 0);
  const bool runs_backwards = is_bare ? definition.is_turned : choice.swapped;
  for (reducer::Case& option : definition.rule.cases) {
    for (int pass = runs_backwards ? 0 : 1; pass < 2 && option.body; ++pass) {
      Inliner(*option.body).run();
    }
  }
}

}  // namespace joinable::inpla
