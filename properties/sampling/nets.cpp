// Each net draws its own density of wires, so that open nets, closed components and rings all
// occur often. Port numbers and the order of cells are shuffled, since no result may depend on
// them.
#include "properties/sampling/nets.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <map>

#include "lib/families/values.hpp"

namespace joinable::sampling {
namespace {

PortType opposite_of(PortType type) {
  type.direction = type.direction == Direction::in ? Direction::out : Direction::in;
  return type;
}

/// The type as which each port of the interface is joined. A bare wire may have any.
std::vector<PortType> end_types(Dice& dice, const NetFamily& family, const Context& model) {
  if (family.signature.empty() || family.symbols.empty()) {
    return std::vector<PortType>(model.interface().size());
  }
  const Net& net = model.net();
  std::map<Port, PortType> bare_ends;
  std::vector<PortType> types;
  for (const Port port : model.interface()) {
    if (const auto place = net.place(net.peer(port))) {
      types.push_back(
          opposite_of(family.signature.at(net.cells()[place->cell].symbol)[place->slot]));
    } else if (const auto other = bare_ends.find(net.peer(port)); other != bare_ends.end()) {
      types.push_back(opposite_of(other->second));
    } else {
      types.push_back(bare_ends[port] = dice.pick(family.signature.at(dice.pick(family.symbols))));
    }
  }
  return types;
}

/// How many open ports can have no partner, going by their types alone.
std::size_t surplus(const NetFamily& family, const Draft& draft) {
  const std::vector<Port> open = draft.open_ports();
  if (family.signature.empty()) {
    return open.size() % 2;
  }
  std::map<std::string, std::int64_t> balance;
  for (const Port port : open) {
    balance[draft.type(port).sort] += draft.type(port).direction == Direction::out ? 1 : -1;
  }
  std::size_t total = 0;
  for (const auto& [sort, excess] : balance) {
    total += std::abs(excess);
  }
  return total;
}

}  // namespace

void require_consistent(const NetFamily& family) {
  if (family.signature.empty()) {
    if (family.acyclic && !family.symbols.empty()) {
      throw Error("a family of acyclic nets needs a signature");
    }
    return;
  }
  for (const Symbol symbol : family.symbols) {
    const auto types = family.signature.find(symbol);
    if (types == family.signature.end() || types->second.size() != symbol.arity() + 1) {
      throw Error("the signature of the family does not type every port of " + symbol.name());
    }
  }
}

std::vector<Port> random_ports(Dice& dice, std::size_t count) {
  const std::size_t max_gap = dice.percent(10) ? 100'000 : 2;
  std::vector<Port> ports;
  for (Port next = dice.below(max_gap); ports.size() < count; next += 1 + dice.below(max_gap)) {
    ports.push_back(next);
  }
  dice.shuffle(ports);
  return ports;
}

PartialInjection random_seam(Dice& dice, std::vector<Port> from, std::vector<Port> to) {
  dice.shuffle(from);
  dice.shuffle(to);
  const std::size_t most = std::min(from.size(), to.size());
  const std::size_t count = dice.percent(40) ? most : dice.below(most + 1);
  from.resize(count);
  to.resize(count);
  return chord(from, to);
}

PartialInjection random_injection(Dice& dice, std::uint32_t max_pairs) {
  const std::vector<Port> ports = random_ports(dice, dice.below(max_pairs + std::size_t{1}));
  return random_seam(dice, ports, ports);
}

WPermutation random_w_permutation(Dice& dice, std::uint32_t max_wires) {
  const std::size_t wire_ends = std::size_t{2} * dice.below(max_wires + std::size_t{1});
  std::vector<Port> ports = random_ports(dice, wire_ends + dice.below(3));
  std::vector<PortPair> wires;
  for (std::size_t i = 0; i < wire_ends; i += 2) {
    wires.emplace_back(ports[i], ports[i + 1]);
  }
  return WPermutation(wires, {ports.begin() + static_cast<std::ptrdiff_t>(wire_ends), ports.end()});
}

PartialInjection random_renaming(Dice& dice, const Net& net) {
  return chord({net.carrier().begin(), net.carrier().end()},
               random_ports(dice, net.carrier().size()));
}

Net scrambled(Dice& dice, const Net& net, const PartialInjection& renaming) {
  const Net renamed = rename(net, renaming);
  std::vector<PortPair> wires = renamed.wiring().wires();
  for (auto& [a, b] : wires) {
    if (dice.percent(50)) {
      std::swap(a, b);
    }
  }
  std::vector<Cell> cells = renamed.cells();
  dice.shuffle(wires);
  dice.shuffle(cells);
  return {wires, std::move(cells), {renamed.loops().begin(), renamed.loops().end()}};
}

Context scrambled(Dice& dice, const Context& context) {
  return scrambled(dice, context, random_renaming(dice, context.net()));
}

Context scrambled(Dice& dice, const Context& context, const PartialInjection& renaming) {
  Interface interface = context.interface();
  for (Port& port : interface) {
    port = *renaming.image(port);
  }
  return {scrambled(dice, context.net(), renaming), std::move(interface)};
}

Integer random_value(Dice& dice, const NetFamily& family) {
  if (!family.values.empty() && dice.percent(40)) {
    const Integer value = dice.pick(family.values);
    const Integer near = dice.percent(50) ? value : value + dice.between(-1, 1);
    return dice.percent(15) ? 0 - near : near;
  }
  if (dice.percent(2)) {
    constexpr std::array<std::int64_t, 4> word_edges{INT32_MIN, INT32_MAX, INT64_MIN, INT64_MAX};
    const Integer edge = dice.pick(word_edges);
    return edge + dice.between(-1, 1);
  }
  return dice.percent(85) ? dice.between(-2, 3) : dice.between(-30, 30);
}

namespace {

/// The search can take long, and each cell of a symbol would repeat it, so the latest are kept.
const std::vector<families::Tuple>& some_tuples_within(const NetFamily& family, Symbol symbol) {
  constexpr std::size_t choices = 8;
  constexpr std::size_t most_kept = 256;
  struct Search {
    Expr range;
    std::vector<Integer> values;
    std::vector<families::Tuple> tuples;
  };
  thread_local std::map<Symbol, Search> searches;
  if (searches.size() > most_kept) {
    searches.clear();
  }
  const Expr& range = family.ranges.at(symbol);
  Search& search = searches[symbol];
  if (search.range != range || search.values != family.values) {
    search = {range, family.values,
              families::tuples_within(range, symbol.parameter_count(), family.values, choices)};
  }
  return search.tuples;
}

}  // namespace

bool move_into_range(Dice& dice, const NetFamily& family, Symbol symbol,
                     std::vector<Expr>& parameters) {
  constexpr int tries = 16;
  const auto range = family.ranges.find(symbol);
  for (int i = 0; range != family.ranges.end() && substitute(range->second, parameters).is_false();
       ++i) {
    if (parameters.empty()) {
      return false;
    }
    if (i < tries) {
      Expr& changed = parameters[dice.below(parameters.size())];
      changed = Expr::constant(random_value(dice, family));
      continue;
    }
    const std::vector<families::Tuple>& tuples = some_tuples_within(family, symbol);
    if (tuples.empty()) {
      return false;
    }
    std::ranges::transform(dice.pick(tuples), parameters.begin(), Expr::constant);
  }
  return true;
}

void add_random_cells(Dice& dice, const NetFamily& family, Draft& draft, std::size_t count) {
  for (std::size_t i = 0; i < count && !family.symbols.empty(); ++i) {
    const Symbol symbol = dice.pick(family.symbols);
    std::vector<Expr> parameters(symbol.parameter_count());
    std::ranges::generate(parameters, [&] { return Expr::constant(random_value(dice, family)); });
    if (move_into_range(dice, family, symbol, parameters)) {
      draft.parameters(draft.add_cell(symbol)) = std::move(parameters);
    }
  }
}

Context complete(Dice& dice, Draft draft) {
  constexpr std::array<unsigned, 5> densities{0, 25, 50, 75, 100};
  draft.wire(dice, dice.pick(densities));
  while (dice.percent(15)) {
    draft.ensure_loops(draft.loops() + 1);
  }
  while (dice.percent(15)) {
    draft.add_bare_wire();
  }
  const Context finished = draft.finish();
  Interface interface = finished.interface();
  dice.shuffle(interface);
  return scrambled(dice, Context(finished.net(), std::move(interface)));
}

Context random_context(Dice& dice, const NetFamily& family, std::uint32_t max_cells) {
  Draft draft(family);
  add_random_cells(dice, family, draft, dice.below(max_cells + std::size_t{1}));
  return complete(dice, std::move(draft));
}

AcNet random_ac_net(Dice& dice, const NetFamily& family, std::uint32_t max_cells) {
  const Net net = random_context(dice, family, max_cells).net();
  Port fresh = net.fresh_port();
  std::vector<PortPair> axioms;
  std::vector<PortPair> cuts;
  const auto lay_chain = [&](Port from, Port to) {
    for (; dice.percent(35); fresh += 2) {
      axioms.emplace_back(from, fresh);
      cuts.emplace_back(fresh, fresh + 1);
      from = fresh + 1;
    }
    axioms.emplace_back(from, to);
  };
  for (const auto& [from, to] : net.wiring().wires()) {
    lay_chain(from, to);
  }
  std::vector<Port> loops;
  for (const Port loop : net.loops()) {
    if (dice.percent(30)) {
      loops.push_back(loop);
    } else {
      const Port other_end = fresh++;
      cuts.emplace_back(loop, other_end);
      lay_chain(loop, other_end);
    }
  }
  return {WPermutation(axioms, loops), WPermutation(cuts), net.cell_permutation()};
}

std::optional<Context> random_replacement(Dice& dice, const NetFamily& family, const Context& model,
                                          std::uint32_t cells,
                                          const std::function<Expr()>& parameter) {
  constexpr int balancing_tries = 12;
  Draft draft(family);
  for (const PortType& type : end_types(dice, family, model)) {
    draft.add_end(type);
  }
  add_random_cells(dice, family, draft, cells);
  for (int i = 0; i < balancing_tries && surplus(family, draft) > 0; ++i) {
    Draft larger = draft;
    add_random_cells(dice, family, larger, 1);
    if (surplus(family, larger) < surplus(family, draft)) {
      draft = std::move(larger);
    }
  }
  draft.wire(dice, 100);
  if (!draft.open_ports().empty()) {
    return std::nullopt;
  }
  for (std::uint32_t cell = 0; cell < draft.cells().size(); ++cell) {
    std::ranges::generate(draft.parameters(cell), parameter);
    if (!move_into_range(dice, family, draft.cells()[cell].symbol, draft.parameters(cell))) {
      return std::nullopt;
    }
  }
  draft.ensure_loops(dice.percent(5) ? 1 : 0);
  return draft.finish();
}

Sum random_sum(Dice& dice, const NetFamily& family, std::uint32_t max_cells) {
  const Context model = random_context(dice, family, max_cells);
  const auto value = [&] { return Expr::constant(random_value(dice, family)); };
  Sum sum;
  for (std::uint32_t count = dice.below(4); sum.size() < count;) {
    const auto other =
        random_replacement(dice, family, model, dice.below(max_cells + std::size_t{1}), value);
    sum.push_back(scrambled(dice, other && dice.percent(70) ? *other : model));
    // Two replacements may each have given a bare wire of the model another type.
    if (!family.signature.empty() && find_type_fault(family.signature, sum)) {
      sum.back() = model;
    }
  }
  return sum;
}

}  // namespace joinable::sampling
