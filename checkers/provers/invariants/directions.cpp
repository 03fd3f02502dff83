// The two ends of a wire point opposite ways, so the ports fall into classes, much like sorts, and
// each class has two choices. They are made so that cells have one output where they can, as the
// cells of terms do. If that leaves a cycle, the choices nearest to it are tried.
#include "checkers/provers/invariants/directions.hpp"

#include <algorithm>
#include <bit>
#include <map>

#include "checkers/kernel/kernel.hpp"
#include "lib/base/partition.hpp"

namespace joinable::invariants {
namespace {

class DirectionSearch {
 public:
  DirectionSearch(const Document& document, const evidence::WireInvariant& invariant,
                  kernel::Labelling labelling)
      : wires_(document, invariant), sides_(std::size_t{2} * wires_.port_count()) {
    std::map<Symbol, std::uint32_t> first_colours;
    for (std::uint32_t port = 0; port < wires_.port_count(); ++port) {
      for (const std::uint32_t other : wires_.neighbours(port)) {
        relate(port, other, true);
      }
      const std::uint32_t colour = wires_.colour_of(port);
      if (const evidence::CellColour& cell = wires_.colours()[colour];
          labelling == kernel::Labelling::symbols && !cell.family) {
        const std::uint32_t first = first_colours.try_emplace(cell.symbol, colour).first->second;
        relate(port, wires_.port(first, port - wires_.port(colour, 0)), false);
      }
    }
    for (const evidence::ColouredStep& step : invariant.steps) {
      const Rule& rule = document.system.rules[step.rule];
      std::span<const std::uint32_t> rest = step.right;
      for (const Context& summand : rule.branches()[step.branch].right) {
        relate_interface(outer_ports(rule.left(), step.left), summand, rest);
        rest = rest.subspan(summand.net().cells().size());
      }
    }
    for (const auto& [nonterminal, alternative, cells] : invariant.alternatives) {
      std::vector<std::uint32_t> ports(wires_.slot_count(nonterminal));
      std::iota(ports.begin(), ports.end(), wires_.port(nonterminal, 0));
      const Family& family = document.families[*wires_.colours()[nonterminal].family];
      relate_interface(ports, family.alternatives[alternative].net, cells);
    }
    for (std::uint32_t port = 0; port < wires_.port_count(); ++port) {
      roots_.push_back(sides_.find(2 * port));
      is_consistent_ = is_consistent_ && roots_.back() != sides_.find(2 * port + 1);
      ports_of_class_[roots_.back() / 2].push_back(port);
    }
    is_turned_.resize(wires_.port_count());
  }

  [[nodiscard]] bool is_consistent() const { return is_consistent_; }

  /// Starts from the declared directions, or else with the results of families as outputs.
  void choose(const Signature& declared) {
    for (auto colour = static_cast<std::uint32_t>(wires_.colours().size()); colour-- > 0;) {
      const evidence::CellColour& cell = wires_.colours()[colour];
      const auto types = cell.family ? declared.end() : declared.find(cell.symbol);
      for (std::uint32_t slot = 0; types != declared.end() && slot < types->second.size(); ++slot) {
        set(wires_.port(colour, slot), types->second[slot].direction == Direction::out);
      }
      if (declared.empty() && cell.family && wires_.slot_count(colour) > 0) {
        set(wires_.port(colour, 0), true);
      }
    }
    for (bool improves = declared.empty(); improves;) {
      improves = false;
      for (const auto& [root, ports] : ports_of_class_) {
        const std::size_t before = oddness(ports);
        turn(root);
        oddness(ports) < before ? void(improves = true) : turn(root);
      }
    }
  }

  [[nodiscard]] std::vector<std::uint32_t> classes() const {
    std::vector<std::uint32_t> roots;
    roots.reserve(ports_of_class_.size());
    for (const auto& entry : ports_of_class_) {
      roots.push_back(entry.first);
    }
    return roots;
  }
  void turn(std::uint32_t root) { is_turned_[root] = !is_turned_[root]; }

  [[nodiscard]] std::vector<std::uint32_t> outputs() const {
    std::vector<std::uint32_t> ports;
    for (std::uint32_t port = 0; port < wires_.port_count(); ++port) {
      if (is_output(port)) {
        ports.push_back(port);
      }
    }
    return ports;
  }

 private:
  static constexpr std::uint32_t no_port = UINT32_MAX;

  /// Each port is two members of the partition: itself as an output, and as an input.
  void relate(std::uint32_t a, std::uint32_t b, bool are_opposite) {
    if (a != no_port && b != no_port) {
      sides_.merge(2 * a, 2 * b + (are_opposite ? 1 : 0));
      sides_.merge(2 * a + 1, 2 * b + (are_opposite ? 0 : 1));
    }
  }

  [[nodiscard]] std::vector<std::uint32_t> outer_ports(
      const Context& side, std::span<const std::uint32_t> colours) const {
    std::vector<std::uint32_t> ports;
    for (const Port free : side.interface()) {
      const std::optional<Place> place = side.net().place(side.net().peer(free));
      ports.push_back(place ? wires_.port(colours[place->cell], place->slot) : no_port);
    }
    return ports;
  }

  void relate_interface(const std::vector<std::uint32_t>& old_ports, const Context& side,
                        std::span<const std::uint32_t> colours) {
    const std::vector<std::uint32_t> new_ports = outer_ports(side, colours);
    const detail::PortIndex positions(side.interface(), "");
    for (std::size_t i = 0; i < old_ports.size(); ++i) {
      const bool is_bare = new_ports[i] == no_port;
      relate(
          old_ports[i],
          is_bare ? old_ports[positions.find(side.net().peer(side.interface()[i]))] : new_ports[i],
          is_bare);
    }
  }

  [[nodiscard]] bool is_output(std::uint32_t port) const {
    return (roots_[port] % 2 == 0) != is_turned_[roots_[port] / 2];
  }
  void set(std::uint32_t port, bool as_output) {
    if (is_output(port) != as_output) {
      turn(roots_[port] / 2);
    }
  }

  /// How many of the colours with these ports, which are sorted, lack exactly one output.
  [[nodiscard]] std::size_t oddness(const std::vector<std::uint32_t>& ports) const {
    std::size_t count = 0;
    for (std::size_t i = 0; i < ports.size(); ++i) {
      const std::uint32_t colour = wires_.colour_of(ports[i]);
      if (i > 0 && colour == wires_.colour_of(ports[i - 1])) {
        continue;
      }
      std::uint32_t outputs = 0;
      for (std::uint32_t slot = 0; slot < wires_.slot_count(colour); ++slot) {
        outputs += is_output(wires_.port(colour, slot)) ? 1 : 0;
      }
      count += outputs == 1 ? 0 : 1;
    }
    return count;
  }

  kernel::ColouredWires wires_;
  Partition sides_;
  std::vector<std::uint32_t> roots_;
  std::map<std::uint32_t, std::vector<std::uint32_t>> ports_of_class_;
  /// By the least port of each class.
  std::vector<bool> is_turned_;
  bool is_consistent_ = true;
};

}  // namespace

RestrictedRules restrict_with_directions(const Document& document,
                                         const evidence::WireInvariant& invariant,
                                         kernel::Labelling labelling, const Deadline& deadline) {
  // Choices are tried in the order of a Gray code, over the first few classes.
  constexpr std::size_t most_classes = 5;
  constexpr std::size_t most_steps_in_all = 20'000;
  DirectionSearch search(document, invariant, labelling);
  if (search.is_consistent()) {
    search.choose(document.system.signature);
    const std::vector<std::uint32_t> classes = search.classes();
    const std::size_t choices = std::size_t{1} << std::min(classes.size(), most_classes);
    for (std::size_t choice = 1; true; ++choice) {
      deadline.enforce();
      try {
        std::vector<std::uint32_t> outputs = search.outputs();
        System system = kernel::restrict_rules(document, invariant, labelling, outputs);
        if (stays_acyclic(system)) {
          return {std::move(system), std::move(outputs)};
        }
      } catch (const kernel::Rejected&) {  // NOLINT(bugprone-empty-catch): a member has a cycle.
      }
      if (choice == choices || choice * invariant.steps.size() > most_steps_in_all) {
        break;
      }
      search.turn(classes[std::countr_zero(choice)]);
    }
  }
  return {kernel::restrict_rules(document, invariant, labelling, std::nullopt), std::nullopt};
}

}  // namespace joinable::invariants
