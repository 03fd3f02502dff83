#include "checkers/reports/counterexamples/excerpt.hpp"

#include <algorithm>

#include "checkers/reports/markup/escape.hpp"
#include "checkers/reports/text.hpp"
#include "lib/formats/inet/printer.hpp"
#include "lib/formats/text/fresh_names.hpp"

namespace joinable::counterexamples {
namespace {

std::string comment_line(const std::string& text) { return "// " + markup::one_line(text) + '\n'; }

class Restater {
 public:
  Restater(const Document& document, const Claim& claim, const Result& result)
      : document_(document), claim_(claim), result_(result) {}

  Restatement run(bool from_program) && {
    restated_.claim = claim_.text;
    if (claim_.kind == ClaimKind::sound) {
      define_transform(document_.transforms.at(claim_.operands.at(0)));
    } else if (claim_.kind >= ClaimKind::morphism && claim_.kind <= ClaimKind::pushout) {
      define_maps();
    } else {
      for (const std::size_t index : std::set(claim_.operands.begin(), claim_.operands.end())) {
        const NetDefinition& net = document_.nets.at(index);
        define_net(net.name, net.value);
      }
    }
    if (from_program) {
      const std::size_t end = claim_.from ? claim_.text.rfind(" from ") : std::string::npos;
      restated_.claim =
          claim_.text.substr(0, end) + " from " + define_net("program", *result_.program);
    } else if (claim_.from) {
      define_family(*claim_.from);
    }
    define_ends(from_program);
    return std::move(restated_);
  }

 private:
  /// Gives the name that it got. Those that the claim uses are defined first, and so keep theirs.
  std::string define_net(const std::string& wanted, const NamedSum& sum) {
    const std::string name = names_.make(wanted);
    const std::string statement = "net " + name + " = " + print(sum) + ";";
    // A rule may leave a range, but a net that is written down may not.
    const bool reads_back = std::ranges::none_of(sum.summands, [&](const Context& summand) {
      return in_range(document_.system, summand.net()).is_false();
    });
    restated_.statements += reads_back ? statement + '\n' : comment_line(statement);
    add_symbols(sum.summands, restated_.symbols);
    return name;
  }

  void define_maps() {
    std::set<std::size_t> nets;
    std::string maps;
    for (const std::size_t index : std::set(claim_.operands.begin(), claim_.operands.end())) {
      const MapDefinition& map = document_.maps.at(index);
      nets.insert({map.source, map.target});
      std::string images;
      for (const auto& [from, to] : map.images) {
        images += (images.empty() ? "" : ", ") + std::to_string(from) + " -> " + std::to_string(to);
      }
      maps += "map " + map.name + ": " + document_.nets.at(map.source).name + " -> " +
              document_.nets.at(map.target).name + " = {" + images + "};\n";
    }
    for (const std::size_t index : nets) {
      // A map speaks of ports by number, and only explicit notation keeps the numbers.
      const NetDefinition& net = document_.nets.at(index);
      restated_.statements +=
          "net " + net.name + " = " + print_explicit(net.value.summands.at(0).net()) + ";\n";
      add_symbols(net.value.summands, restated_.symbols);
    }
    restated_.statements += maps;
  }

  /// With the families that it uses. A net that is defined already serves as its own family.
  void define_family(std::size_t first) {
    for (std::vector<std::size_t> due{first}; !due.empty();) {
      const Family& family = document_.families.at(due.back());
      due.pop_back();
      if (!names_.reserve(family.name)) {
        continue;
      }
      restated_.statements += print(family, document_.families) + '\n';
      for (const Alternative& alternative : family.alternatives) {
        add_symbols({alternative.net}, restated_.symbols);
        for (const Nonterminal& nonterminal : alternative.nonterminals) {
          due.push_back(nonterminal.family);
        }
      }
    }
  }

  void define_transform(const Transform& transform) {
    for (const MemberVariable& variable : transform.over) {
      define_family(variable.family);
    }
    names_.reserve(transform.name);
    restated_.statements += print(transform, document_.families) + '\n';
    std::ranges::copy(symbols(System{.rules = transform.rules}),
                      std::inserter(restated_.symbols, restated_.symbols.end()));
  }

  void define_ends(bool from_program) {
    if (result_.transformed) {
      if (!from_program) {
        define_net("program", *result_.program);
      }
      restated_.statements += comment_line("After the transform, the value at " + result_.port +
                                           " is lost or changed.");
      define_net("transformed", *result_.transformed);
    } else if (claim_.operands.empty() && result_.witness) {
      const Diagram& witness = *result_.witness;
      restated_.statements +=
          comment_line(std::string(from_program ? "program" : "start") +
                       " reduces to both left and right, which have no common reduct.");
      if (!from_program) {
        define_net("start", witness.start);
      }
      define_net("left", end_of(witness, witness.left));
      define_net("right", end_of(witness, witness.right));
    }
  }

  const Document& document_;
  const Claim& claim_;
  const Result& result_;
  FreshNames names_;
  Restatement restated_;
};

}  // namespace

void add_symbols(const Sum& sum, std::set<Symbol>& found) {
  for (const Context& summand : sum) {
    for (const Cell& cell : summand.net().cells()) {
      found.insert(cell.symbol);
    }
  }
}

Restatement restate(const Document& document, const Claim& claim, const Result& result,
                    bool from_program) {
  return Restater(document, claim, result).run(from_program);
}

std::string excerpt(const Document& document, const Result& result, const Restatement& restated,
                    const RuleSet& rules) {
  const System& whole = document.system;
  System part{.assume_acyclic = whole.assume_acyclic, .ignore_loops = whole.ignore_loops};
  std::string rule_lines;
  for (const std::uint32_t index : rules) {
    const Rule& rule = part.rules.emplace_back(whole.rules.at(index));
    rule_lines += comment_line(reports::place_text(rule.info().where)) + print(rule) + '\n';
  }
  std::set<Symbol> used = restated.symbols;
  std::ranges::copy(symbols(part), std::inserter(used, used.end()));
  std::string values;
  if (result.about && result.about->kind == ClaimKind::sound) {
    // A proof that refutes `not sound` speaks of all values, and a counterexample of those it has.
    std::vector<Symbol> kept = document.values;
    std::erase_if(kept, [&](Symbol symbol) { return result.program && !used.contains(symbol); });
    used.insert(kept.begin(), kept.end());
    values = print_values(kept);
  }

  part.rules.clear();
  part.signature = whole.signature;
  part.ranges = whole.ranges;
  const auto is_unused = [&](const auto& entry) { return !used.contains(entry.first); };
  std::erase_if(part.ranges, is_unused);
  // With no declaration left, the assumptions would lose their meaning.
  if (!used.empty()) {
    std::erase_if(part.signature, is_unused);
  }
  std::string text = std::string(first_words) + reports::place_text(result.where) + '\n' +
                     comment_line(reports::headline(document, result));
  for (const std::string& paragraph : {print(part) + values, rule_lines, restated.statements}) {
    text += paragraph.empty() ? "" : '\n' + paragraph + (paragraph.ends_with('\n') ? "" : "\n");
  }
  return text + "\nassert " + restated.claim + ";\n";
}

}  // namespace joinable::counterexamples
