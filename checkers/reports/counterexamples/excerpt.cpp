#include "checkers/reports/counterexamples/excerpt.hpp"

#include <set>

#include "checkers/reports/markup/escape.hpp"
#include "checkers/reports/text.hpp"

namespace joinable::counterexamples {
namespace {

std::string comment_line(const std::string& text) { return "// " + markup::one_line(text) + '\n'; }

std::string map_statement(const Document& document, const MapDefinition& map) {
  std::string images;
  for (const auto& [from, to] : map.images) {
    images += (images.empty() ? "" : ", ") + std::to_string(from) + " -> " + std::to_string(to);
  }
  return "map " + map.name + ": " + document.nets.at(map.source).name + " -> " +
         document.nets.at(map.target).name + " = {" + images + "};\n";
}

/// The statements that define what the claim names; adds the symbols in them to `used`.
std::string definitions(const Document& document, const Claim& claim, const Result& result,
                        std::set<Symbol>& used) {
  std::string nets;
  // A map speaks of ports by number, and only explicit notation keeps the numbers.
  const bool has_maps = claim.kind >= ClaimKind::morphism;
  const auto define = [&](const std::string& name, const NamedSum& sum) {
    nets += "net " + name + " = " +
            (has_maps ? print_explicit(sum.summands.at(0).net()) : print(sum)) + ";\n";
    for (const Context& summand : sum.summands) {
      for (const Cell& cell : summand.net().cells()) {
        used.insert(cell.symbol);
      }
    }
  };
  std::set<std::size_t> named(claim.operands.begin(), claim.operands.end());
  std::string maps;
  if (has_maps) {
    for (const std::size_t index : std::exchange(named, {})) {
      const MapDefinition& map = document.maps.at(index);
      named.insert({map.source, map.target});
      maps += map_statement(document, map);
    }
  }
  for (const std::size_t index : named) {
    define(document.nets.at(index).name, document.nets.at(index).value);
  }
  if (named.empty() && result.witness) {
    const Diagram& witness = *result.witness;
    nets += comment_line("start reduces to both left and right, which have no common reduct.");
    define("start", witness.start);
    define("left", end_of(witness, witness.left));
    define("right", end_of(witness, witness.right));
  }
  return nets + maps;
}

}  // namespace

std::string excerpt(const Document& document, const Claim& claim, const Result& result,
                    const RuleSet& rules) {
  const System& whole = document.system;
  System part{.assume_acyclic = whole.assume_acyclic, .ignore_loops = whole.ignore_loops};
  std::string rule_lines;
  for (const std::uint32_t index : rules) {
    const Rule& rule = part.rules.emplace_back(whole.rules.at(index));
    rule_lines += comment_line(reports::place_text(rule.info().where)) + print(rule) + '\n';
  }
  const std::vector<Symbol> in_rules = symbols(part);
  std::set<Symbol> used(in_rules.begin(), in_rules.end());
  const std::string named = definitions(document, claim, result, used);

  part.rules.clear();
  part.signature = whole.signature;
  // With no declaration left, the assumptions would lose their meaning.
  if (!used.empty()) {
    std::erase_if(part.signature, [&](const auto& entry) { return !used.contains(entry.first); });
  }
  std::string text = comment_line("From " + reports::place_text(result.where)) +
                     comment_line(reports::headline(document, result));
  for (const std::string& paragraph : {print(part), rule_lines, named}) {
    text += paragraph.empty() ? "" : '\n' + paragraph + (paragraph.ends_with('\n') ? "" : "\n");
  }
  return text + "\nassert " + claim.text + ";\n";
}

}  // namespace joinable::counterexamples
