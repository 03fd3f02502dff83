// Tensors over a semiring (the weighted type graphs of Bruggink, Koenig and Zantema). The weight of
// a net is linear in the tensor of each of its parts, so it follows the rule's tensors entry by
// entry. No cell's first entry is zero, so the colouring with the first colour alone always counts.
// Over the natural numbers a decrease at that entry therefore survives every context. Where the sum
// is a minimum or a maximum, it keeps the weight finite, and every entry has to decrease.
#include <algorithm>

#include "checkers/kernel/orders/contraction.hpp"
#include "checkers/kernel/orders/orders.hpp"

namespace joinable::kernel {
namespace {

struct TensorArithmetic {
  using Value = Integer;

  [[nodiscard]] Integer one() const { return natural ? 1 : 0; }
  [[nodiscard]] Integer times(const Integer& a, const Integer& b) const {
    return natural ? a * b : a + b;
  }
  [[nodiscard]] Integer plus(const Integer& a, const Integer& b) const {
    if (natural) {
      return a + b;
    }
    return tropical ? std::min(a, b) : std::max(a, b);
  }
  [[nodiscard]] const evidence::Tensor& tensor(Symbol symbol) const { return tensors.at(symbol); }
  void charge(std::size_t size) const {
    require(size < (1U << 26), "a tensor is too large to check");
    deadline.enforce();
  }

  bool natural;
  bool tropical;
  SymbolTable<evidence::Tensor> tensors;
  const Deadline& deadline;
};

/// The least change among the entries of `side`, each of which `other` must have too. The tropical
/// zero is the greatest element and any other zero the least, so `side` is the left one only there.
Change entrywise(const SparseTensor<Integer>& side, const SparseTensor<Integer>& other,
                 bool tropical) {
  Change change = Change::smaller;
  for (const auto& [colours, value] : side) {
    const auto found = other.find(colours);
    if (found == other.end()) {
      return Change::unknown;
    }
    change = std::min(change, tropical ? change_between(value, found->second)
                                       : change_between(found->second, value));
  }
  return change;
}

void require_tensor(Symbol symbol, const evidence::Tensor& tensor, std::uint32_t dimension,
                    const Integer& least) {
  std::size_t size = 1;
  for (std::uint32_t slot = 0; slot <= symbol.arity() && size <= tensor.size(); ++slot) {
    size *= dimension;
  }
  require(size == tensor.size(), "a tensor has the wrong size");
  require(tensor.front().has_value(), "the first entry of a tensor is zero");
  for (const std::optional<Integer>& entry : tensor) {
    require(!entry || *entry >= least, "an entry of a tensor is too small");
  }
}

}  // namespace

Changes compare(const Obligations& open, const evidence::Tensors& order, const Deadline& deadline) {
  TensorArithmetic ring{order.semiring == "natural", order.semiring == "tropical",
                        SymbolTable<evidence::Tensor>(order.symbols), deadline};
  require(ring.natural || ring.tropical || order.semiring == "arctic", "an unknown semiring");
  require(order.dimension >= 1 && order.dimension <= UINT8_MAX, "a dimension is out of range");
  for (const auto& [symbol, tensor] : order.symbols) {
    require_tensor(symbol, tensor, order.dimension, ring.one());
  }
  Changes changes;
  for (const RuleCase& item : open.cases) {
    const Net& left_net = item.left->net();
    if (open.system->ignore_loops && (!left_net.loops().empty() || bare_wire_count(left_net) > 0)) {
      changes.push_back(Change::unknown);  // Dropping a loop is harmless, but gaining one is not.
      continue;
    }
    const SparseTensor<Integer> left = contract(*item.left, order.dimension, ring);
    const SparseTensor<Integer> right = contract(*item.right, order.dimension, ring);
    Change change = ring.tropical ? entrywise(left, right, true) : entrywise(right, left, false);
    if (ring.natural && change != Change::unknown) {
      const Colouring first(item.left->interface().size(), 1);
      change = change_between(left.at(first), right.at(first));
    }
    changes.push_back(change);
  }
  return changes;
}

}  // namespace joinable::kernel
