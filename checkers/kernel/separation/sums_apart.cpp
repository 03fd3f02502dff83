// Separation of sums. Each summand of a reduct descends from one summand of the start. So if a
// summand of one side always keeps a descendant, a common reduct of the sums holds a common
// descendant of that summand and of some summand of the other side.
#include "checkers/kernel/separation/separation.hpp"
#include "checkers/kernel/separation/side.hpp"

namespace joinable::kernel {
namespace {

void check_apart(const System& system, const Sum& left, const Sum& right, bool right_reduces,
                 const evidence::Separation& separation, const Deadline& deadline) {
  const std::span<const Rule> left_rules = system.rules;
  const auto right_rules = right_reduces ? left_rules : std::span<const Rule>();
  const bool swapped = separation.first_is_right;
  const Sum& firsts = swapped ? right : left;
  const Sum& seconds = swapped ? left : right;
  require(separation.summand < firsts.size(), "there is no such summand");
  require(separation.others.size() == seconds.size(), "a summand has no invariant");
  for (const Sum* sum : {&left, &right}) {
    for (const Context& net : *sum) {
      require(net.is_canonical() && net.interface().size() == firsts[0].interface().size(),
              "the nets do not share an interface");
    }
  }

  const EndNumbering numbering(separation.symbols);
  const Side first(numbering, firsts[separation.summand], swapped ? right_rules : left_rules,
                   separation.wires, deadline);
  require(!first.may_vanish(), "a usable rule can erase the net");
  for (std::size_t i = 0; i < seconds.size(); ++i) {
    const evidence::SeparatedSummand& other = separation.others[i];
    const Side second(numbering, seconds[i], swapped ? left_rules : right_rules, other.wires,
                      deadline);
    const TwoSides sides{system, first, second, deadline};
    std::visit([&](const auto& invariant) { check_invariant(sides, invariant); }, other.invariant);
  }
}

}  // namespace

void check_separation(const System& system, const Sum& left, const Sum& right,
                      const evidence::Separation& separation, const Deadline& deadline) {
  check_apart(system, left, right, true, separation, deadline);
}

void check_unreachable(const System& system, const Sum& from, const Sum& target,
                       const evidence::Separation& separation, const Deadline& deadline) {
  check_apart(system, from, target, false, separation, deadline);
}

}  // namespace joinable::kernel
