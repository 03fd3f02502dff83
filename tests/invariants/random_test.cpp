// Holds invariants and their proofs against the reducts of members, on random rules and families.
#include <gtest/gtest.h>

#include <array>
#include <cstdlib>
#include <map>
#include <random>
#include <set>

#include "checkers/kernel/invariants/coloured_wires.hpp"
#include "checkers/kernel/members/member_nets.hpp"
#include "checkers/kernel/members/stuck_pairs.hpp"
#include "lib/families/enumeration.hpp"
#include "tests/invariants/proving.hpp"

namespace joinable {
namespace {

/// Writes a file with the families f and g, a pattern p, and the four claims about f.
class RandomProgram {
 public:
  explicit RandomProgram(unsigned seed) : random_(seed), has_parameters_(seed % 4 == 0) {}

  std::string text() {
    std::string file;
    for (std::size_t a = 0; a < kinds_.size(); ++a) {
      for (std::size_t b = 0; b <= a; ++b) {
        file += below(6) == 0 ? "" : interaction(kinds_[a], kinds_[b]);
      }
    }
    if (below(2) == 0) {
      const std::vector<std::string> ports = names(1 + below(3));
      file += net(ports, 1 + below(2), {"0", "_"}) + " => " + net(ports, below(2), {"1"}) + ";\n";
    }
    for (const auto& [name, ports] : {std::pair("f(a0)", 1U), std::pair("g(a0, a1)", 2U)}) {
      file += std::string("family ") + name + " = " + net(names(ports), below(2), {"0", "_"}) +
              " | " + net(names(ports), below(2), {"1"}, below(2) == 0 ? "@f" : "@g") + ";\n";
    }
    return file + "net p = " + net(names(1 + below(2)), 2, {"0", "1"}) + ";\n" +
           "assert not stuck from f; assert not reachable p from f;"
           "assert terminating from f; assert confluent from f;";
  }

 private:
  struct Kind {
    std::string name;
    std::size_t arity;
  };

  std::size_t below(std::size_t bound) { return random_() % bound; }
  static std::vector<std::string> names(std::size_t count) {
    std::vector<std::string> result;
    while (result.size() < count) {
      result.push_back("a" + std::to_string(result.size()));
    }
    return result;
  }
  [[nodiscard]] bool counts(const Kind& kind) const { return has_parameters_ && kind.name == "B"; }
  [[nodiscard]] std::string cell(const Kind& kind, const std::string& value,
                                 std::span<const std::string> ports) const {
    std::string term = kind.name + (counts(kind) ? "[" + value + "]" : "");
    for (std::size_t i = 0; i < kind.arity; ++i) {
      term += (i == 0 ? "(" : ", ") + ports[i];
    }
    return term + (kind.arity > 0 ? ")" : "");
  }

  /// Random cells, whose ports are paired at random with each other and with the free ports.
  std::string net(const std::vector<std::string>& free, std::size_t size,
                  const std::vector<std::string>& values, const std::string& nonterminal = "") {
    std::vector<Kind> cells;
    if (!nonterminal.empty()) {
      cells.push_back({nonterminal, nonterminal == "@g" ? 1U : 0U});
    }
    std::size_t ends = free.size() + (cells.empty() ? 0 : cells[0].arity + 1);
    for (std::size_t i = 0; i < size || ends % 2 == 1; ++i) {
      cells.push_back(kinds_[below(i < size ? kinds_.size() : 2)]);
      ends += cells.back().arity + 1;
    }
    std::vector<std::string> wires;
    for (std::size_t end = 0; end < ends; ++end) {
      wires.push_back("w" + std::to_string(end / 2));
      std::swap(wires.back(), wires[below(wires.size())]);
    }
    std::string equations;
    std::span<const std::string> rest = wires;
    const auto add = [&](const std::string& term, std::size_t used) {
      equations += (equations.empty() ? "" : ", ") + rest[0] + " ~ " + term;
      rest = rest.subspan(used);
    };
    std::ranges::for_each(free, [&](const std::string& port) { add(port, 1); });
    for (const Kind& kind : cells) {
      add(cell(kind, values[below(values.size())], rest.subspan(1)), kind.arity + 1);
    }
    return equations;
  }

  std::string interaction(const Kind& a, const Kind& b) {
    const std::vector<std::string> ports = names(a.arity + b.arity);
    const std::string left = cell(a, "n", ports) + " >< " +
                             cell(b, counts(a) ? "m" : "n", std::span(ports).subspan(a.arity));
    const bool has_n = counts(a) || counts(b);
    const auto right = [&] {
      const auto values = has_n ? std::vector<std::string>{"n", "n + 1", "n - 1", "0"}
                                : std::vector<std::string>{"0", "1"};
      const std::string first = net(ports, below(3), values);
      return ports.empty() || below(12) > 0 ? first : first + " + " + net(ports, below(2), values);
    };
    if (!has_n || below(2) == 0) {
      return left + " => " + right() + ";\n";
    }
    const std::string first = left + (below(2) == 0 ? " | n >= 0 => " : " | n != 1 => ") + right();
    return first + (below(2) == 0 ? " | _ => " + right() : "") + ";\n";
  }

  std::mt19937 random_;
  bool has_parameters_;
  std::vector<Kind> kinds_{{"A", 0}, {"B", 0}, {"F", 1}, {"G", 1}, {"D", 2}};
};

/// The first reducts of a net, by the specification of a step, and which steps to which.
struct FirstReducts {
  FirstReducts(const System& system, const Context& start) : nets{start} {
    constexpr std::size_t most = 12;
    std::map<std::string, std::size_t> numbers{{kernel::fingerprint({start}), 0}};
    while (next.size() < nets.size() && next.size() < most) {
      const Context net = nets[next.size()];
      next.emplace_back();
      for (const Rule& rule : system.rules) {
        for (const Sum& sum : reducts(rule, net)) {
          has_sums = has_sums || sum.size() != 1;
          for (const Context& summand : sum) {
            const auto [entry, is_new] =
                numbers.emplace(kernel::fingerprint({summand}), nets.size());
            nets.insert(nets.end(), is_new ? 1 : 0, summand);
            next.back().insert(entry->second);
          }
        }
      }
    }
  }

  [[nodiscard]] bool has_cycle() const {
    std::set<std::size_t> reached{0};
    for (std::size_t length = 0; length <= next.size(); ++length) {
      for (const std::size_t net : std::exchange(reached, {})) {
        if (net < next.size()) {
          reached.insert(next[net].begin(), next[net].end());
        }
      }
    }
    return !reached.empty();
  }
  [[nodiscard]] bool has_two_normal_forms() const {
    return !has_sums && std::ranges::count(next, std::set<std::size_t>()) > 1;
  }

  std::vector<Context> nets;
  std::vector<std::set<std::size_t>> next;
  bool has_sums = false;
};

bool has_stuck_pair(kernel::PairFates& fates, const Net& net) {
  for (std::uint32_t cell = 0; cell < net.cells().size(); ++cell) {
    if (const auto fate = fates.at(net, cell); fate && is_stuck(*fate)) {
      return true;
    }
  }
  return false;
}

TEST(RandomFamilies, NoProofIsContradictedByAMember) {
  std::array<std::size_t, 4> proofs{};
  std::array<std::size_t, 4> faults{};
  std::size_t reducts_seen = 0;
  const char* seeds = std::getenv("JOINABLE_SEEDS");
  for (unsigned seed = 0; seed < (seeds != nullptr ? std::stoul(seeds) : 120); ++seed) {
    const std::string text = RandomProgram(seed).text();
    SCOPED_TRACE(text);
    const Document document = read_text(text);
    const std::size_t family = *document.claims[0].from;
    const auto invariant = find_invariant(document, family, seed % 3, {});
    ASSERT_TRUE(invariant);
    kernel::check_wire_invariant(document, family, *invariant, {});
    const kernel::ColouredWires wires(document, *invariant);
    const Context& pattern = document.nets.at(0).value.summands.at(0);
    kernel::PairFates fates(document.system, {});
    std::array<bool, 4> is_false{};
    std::size_t members = 0;
    for_each_member(families::Grammar(document, family), {8, 2}, [&](const Member& member) {
      const FirstReducts found(document.system, kernel::member_net(document, family, member));
      for (const Context& net : std::span(found.nets).first(found.next.size())) {
        ++reducts_seen;
        EXPECT_TRUE(net.net().cells().size() > 6 || wires.occurs(net.net(), {}).is_true());
        is_false[0] = is_false[0] || has_stuck_pair(fates, net.net());
        is_false[1] = is_false[1] || !reducts(Rule(pattern, pattern), net).empty();
      }
      is_false[2] = is_false[2] || found.has_cycle();
      is_false[3] = is_false[3] || found.has_two_normal_forms();
      return ++members < 5;
    });
    for (std::size_t i = 0; i < proofs.size(); ++i) {
      const Effort effort = i < 2 && has_parameters(document.system) ? 1 : 0;
      const bool is_proved =
          testing_support::prove_by_invariant(document, document.claims[i], effort).has_value();
      EXPECT_FALSE(is_proved && is_false[i]) << document.claims[i].text;
      proofs[i] += is_proved ? 1 : 0;
      faults[i] += is_false[i] ? 1 : 0;
    }
  }
  EXPECT_GT(reducts_seen, 1000);
  for (std::size_t i = 0; i < proofs.size(); ++i) {
    EXPECT_GE(proofs[i], 20) << i;
    EXPECT_GE(faults[i], 3) << i;
  }
}

}  // namespace
}  // namespace joinable
