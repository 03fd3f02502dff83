// Searches for tensors, which order all nets whatever their wiring: the two sides of each rule are
// contracted with unknown entries, and compared entry by entry.
#include <algorithm>
#include <array>
#include <cmath>

#include "checkers/kernel/orders/contraction.hpp"
#include "checkers/provers/termination/constraints.hpp"

namespace joinable::termination {
namespace {

class UnknownTensors {
 public:
  using Value = Constraints::Node;

  UnknownTensors(Constraints& constraints, const Task& task, Semiring semiring,
                 std::uint32_t dimension)
      : constraints_(constraints), semiring_(semiring), dimension_(dimension) {
    for (const Symbol symbol : task.symbols) {
      const double size = std::min(std::pow(dimension, symbol.arity() + 1), largest_amount);
      charge(static_cast<std::uint64_t>(size));
      std::vector<std::optional<Value>>& tensor = tensors_[symbol];
      tensor.emplace_back(constraints.unknown(2));
      constraints.at_least(*tensor.front(), one());
      while (tensor.size() < static_cast<std::size_t>(size)) {
        tensor.emplace_back(constraints.unknown(2, zero()));
      }
    }
  }

  Value one() { return constraints_.constant(semiring_ == Semiring::natural ? 1 : 0); }
  Value times(Value a, Value b) {
    return semiring_ == Semiring::natural ? constraints_.times(a, b) : constraints_.plus(a, b);
  }
  Value plus(Value a, Value b) {
    if (semiring_ == Semiring::natural) {
      return constraints_.plus(a, b);
    }
    return semiring_ == Semiring::tropical ? constraints_.min(a, b) : constraints_.max(a, b);
  }
  [[nodiscard]] const std::vector<std::optional<Value>>& tensor(Symbol symbol) const {
    return tensors_.at(symbol);
  }
  void charge(std::uint64_t size) { constraints_.charge(size / 16 + 1); }

  void compare(const kernel::RuleCase& item) {
    kernel::SparseTensor<Value> left = kernel::contract(*item.left, dimension_, *this);
    kernel::SparseTensor<Value> right = kernel::contract(*item.right, dimension_, *this);
    const Value strict = constraints_.strictness();
    const Value absent = constraints_.constant(zero());
    for (const auto& entry : left) {
      right.emplace(entry.first, absent);
    }
    const kernel::Colouring first(item.left->interface().size(), 1);
    for (const auto& [colours, value] : right) {
      const bool decides = semiring_ != Semiring::natural || colours == first;
      constraints_.at_least(left.emplace(colours, absent).first->second,
                            decides ? constraints_.plus(value, strict) : value);
    }
  }

  [[nodiscard]] evidence::Tensors decode(const std::vector<Amount>& values) const {
    constexpr std::array names{"natural", "tropical", "arctic"};
    evidence::Tensors order{names.at(static_cast<std::size_t>(semiring_)), dimension_};
    for (const auto& [symbol, unknowns] : tensors_) {
      evidence::Tensor& tensor = order.symbols.emplace_back(symbol, unknowns.size()).second;
      for (std::size_t i = 0; i < unknowns.size(); ++i) {
        if (const Amount value = values[*unknowns[i]]; value != zero()) {
          tensor[i] = static_cast<std::int64_t>(value);
        }
      }
    }
    return order;
  }

 private:
  [[nodiscard]] Amount zero() const {
    if (semiring_ == Semiring::natural) {
      return 0;
    }
    return semiring_ == Semiring::tropical ? infinity : -infinity;
  }

  Constraints& constraints_;
  Semiring semiring_;
  std::uint32_t dimension_;
  std::map<Symbol, std::vector<std::optional<Value>>> tensors_;
};

}  // namespace

Attempt find_tensors(const Task& task, Semiring semiring, std::uint32_t dimension) {
  return solve_for_order(task, [&](Constraints& constraints) -> Decoder {
    UnknownTensors tensors(constraints, task, semiring, dimension);
    for (const kernel::RuleCase& item : task.open.cases) {
      tensors.compare(item);
    }
    return [tensors](const std::vector<Amount>& values) { return tensors.decode(values); };
  });
}

}  // namespace joinable::termination
