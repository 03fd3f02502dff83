#include "checkers/reports/wording/confluence/naming.hpp"

#include <set>

namespace joinable {
namespace {

/// What the first steps call each port or parameter of a cell, by cell and position.
using Suggestions = std::map<std::pair<std::uint32_t, std::size_t>, std::string>;

template <class Suggest>
Suggestions suggestions(const System& system, const Derivation& left, const Derivation& right,
                        const Suggest& suggest) {
  Suggestions found;
  for (const Derivation* side : {&left, &right}) {
    if (!side->empty()) {
      suggest(system.rules[side->front().rule], side->front().match.cells, found);
    }
  }
  return found;
}

void suggest_ports(const Rule& rule, const std::vector<std::uint32_t>& cells, Suggestions& found) {
  const Net& net = rule.left().net();
  const auto suggest = [&](Port port, const std::string& name) {
    if (const std::optional<Place> place = net.place(port)) {
      found.emplace(std::pair(cells[place->cell], place->slot), name);
    }
  };
  for (std::size_t i = 0; i < rule.info().ports.size(); ++i) {
    suggest(net.peer(rule.left().interface()[i]), rule.info().ports[i]);
  }
  for (const auto& [port, name] : rule.info().wire_names) {
    suggest(port, name);
  }
}

void suggest_parameters(const Rule& rule, const std::vector<std::uint32_t>& cells,
                        Suggestions& found) {
  for (std::size_t cell = 0; cell < cells.size(); ++cell) {
    const std::vector<Expr>& parameters = rule.left().net().cells()[cell].parameters;
    for (std::size_t i = 0; i < parameters.size(); ++i) {
      if (!parameters[i].is_constant()) {
        found.emplace(std::pair(cells[cell], i), rule.info().variables[parameters[i].index()]);
      }
    }
  }
}

class DistinctNames {
 public:
  DistinctNames(const Suggestions& suggested, std::string fallback)
      : suggested_(suggested), fallback_(std::move(fallback)) {}

  std::string take(std::uint32_t cell, std::size_t position) {
    const auto found = suggested_.find({cell, position});
    std::string name =
        found != suggested_.end() ? found->second : fallback_ + std::to_string(++unnamed_);
    while (!taken_.insert(name).second) {
      name += '\'';
    }
    return name;
  }

 private:
  const Suggestions& suggested_;
  std::string fallback_;
  std::size_t unnamed_ = 0;
  std::set<std::string> taken_;
};

}  // namespace

std::vector<std::string> parameter_names(const System& system, const Context& start,
                                         const Derivation& left, const Derivation& right,
                                         const std::string& fallback) {
  const Suggestions suggested = suggestions(system, left, right, suggest_parameters);
  DistinctNames names(suggested, fallback);
  std::vector<std::string> variables;
  for (std::uint32_t cell = 0; cell < start.net().cells().size(); ++cell) {
    for (std::size_t i = 0; i < start.net().cells()[cell].parameters.size(); ++i) {
      variables.push_back(fallback.empty() && !suggested.contains({cell, i}) ? ""
                                                                             : names.take(cell, i));
    }
  }
  return variables;
}

Diagram named_diagram(const System& system, const Context& start, const Derivation& left,
                      const Derivation& right, const Deadline& deadline) {
  const Net& net = start.net();
  const Suggestions suggested = suggestions(system, left, right, suggest_ports);
  DistinctNames names(suggested, "x");
  NamedSum named{{}, {start}};
  for (const Port port : start.interface()) {
    const Place place = net.place(net.peer(port)).value_or(Place{UINT32_MAX, 0});
    named.names.push_back(names.take(place.cell, place.slot));
  }
  for (const auto& [place, name] : suggested) {
    const Port port = net.cells()[place.first].ports[place.second];
    if (net.place(net.peer(port))) {
      named.wire_names.emplace(port, name);
    }
  }
  Diagram diagram = make_diagram(system, std::move(named), left, right, deadline);
  diagram.variables = parameter_names(system, start, left, right, "n");
  return diagram;
}

}  // namespace joinable
