// Turns the rules of a repair into statements. What is proved is the file with those statements at
// its end, read again, so they mean to the user's next run what they meant here.
#include "checkers/provers/confluence/repair.hpp"

#include <algorithm>
#include <cctype>
#include <set>

#include "checkers/claims/confluence/advice.hpp"
#include "checkers/claims/confluence/conditions.hpp"

namespace joinable {
namespace {

/// Names the ports and variables of one new rule as the user's own rules name them.
class RepairNames {
 public:
  explicit RepairNames(const Document& document) : document_(document) {}

  RuleInfo info_for(const Rule& rule) {
    RuleInfo info;
    const Net& left = rule.left().net();
    for (const Port port : rule.left().interface()) {
      const Place place = left.place(left.peer(port)).value();
      info.ports.push_back(unused(port_name(left.cells()[place.cell].symbol, place.slot), "x"));
    }
    info.variables.resize(rule.variable_count());
    for (const Cell& cell : left.cells()) {
      for (std::size_t i = 0; i < cell.parameters.size(); ++i) {
        if (!cell.parameters[i].is_constant()) {
          info.variables[cell.parameters[i].index()] = unused(variable_name(cell.symbol, i), "n");
        }
      }
    }
    return info;
  }

 private:
  /// Of the names that `name_in` gives for cells of the symbol in the rules, the first that is
  /// plainly the user's and still free here.
  template <class NameIn>
  [[nodiscard]] std::string first_name(Symbol symbol, const NameIn& name_in) const {
    for (const Rule& rule : document_.system.rules) {
      std::vector<const Context*> sides{&rule.left()};
      for (const Branch& branch : rule.branches()) {
        sides.push_back(&branch.right.at(0));
      }
      for (const Context* side : sides) {
        for (const Cell& cell : side->net().cells()) {
          std::string name = cell.symbol == symbol ? name_in(rule.info(), *side, cell) : "";
          if (!name.empty() && std::islower(static_cast<unsigned char>(name[0])) != 0 &&
              !taken_.contains(name) && is_in_sources(name)) {
            return name;
          }
        }
      }
    }
    return "";
  }

  [[nodiscard]] std::string port_name(Symbol symbol, std::size_t slot) const {
    return first_name(symbol, [&](const RuleInfo& info, const Context& side, const Cell& cell) {
      const Interface& free = side.interface();
      const auto found = std::ranges::find(free, side.net().peer(cell.ports[slot]));
      return found == free.end() ? "" : info.ports[static_cast<std::size_t>(found - free.begin())];
    });
  }

  [[nodiscard]] std::string variable_name(Symbol symbol, std::size_t position) const {
    return first_name(symbol, [&](const RuleInfo& info, const Context& /*side*/, const Cell& cell) {
      const Expr& parameter = cell.parameters[position];
      return parameter.op() == Op::variable ? info.variables[parameter.index()] : "";
    });
  }

  [[nodiscard]] bool is_in_sources(const std::string& name) const {
    return std::ranges::any_of(document_.sources, [&](const Source& source) {
      return source.text.find(name) != std::string::npos;
    });
  }

  /// `name`, or else one that the file has nowhere, since it might be that of a constant.
  std::string unused(std::string name, const std::string& stem) {
    for (std::size_t number = 1; name.empty(); ++number) {
      name = stem + std::to_string(number);
      name = taken_.contains(name) || is_in_sources(name) ? "" : name;
    }
    taken_.insert(name);
    return name;
  }

  const Document& document_;
  std::set<std::string> taken_;
};

/// Throws InputError if the statements do not read.
System system_with(const Document& document, const std::vector<std::string>& statements) {
  std::vector<Source> sources = document.sources;
  for (const std::string& statement : statements) {
    sources[0].text += "\n" + statement;
  }
  return read_file(sources[0].path,
                   [&](const std::string& path) {
                     const auto found = std::ranges::find(sources, path, &Source::path);
                     if (found == sources.end()) {
                       throw Error("it was not read before");
                     }
                     return found->text;
                   })
      .system;
}

}  // namespace

std::vector<std::string> find_repair(const Document& document, const Problem& problem,
                                     const Deadline& deadline) {
  if (document.language != Language::inet || document.sources.empty()) {
    return {};
  }
  ConditionSimplifier conditions(deadline);
  std::set<std::vector<std::string>> tried;
  std::vector<std::string> repair;
  search_repairs(problem, deadline, [&](std::span<const Rule> rules, Effort effort) {
    constexpr std::size_t most_tried = 4;
    std::vector<std::string> statements;
    for (const Rule& rule : rules) {
      const Branch& branch = rule.branches()[0];
      statements.push_back(
          print(Rule(rule.left(), {{conditions.simplified(branch.guard), branch.right}},
                     RepairNames(document).info_for(rule))));
    }
    try {
      if (tried.insert(statements).second &&
          is_briefly_proved(system_with(document, statements), effort, deadline)) {
        repair = std::move(statements);
      }
    } catch (const InputError&) {
      return false;
    }
    return !repair.empty() || tried.size() == most_tried;
  });
  return repair;
}

}  // namespace joinable
