// A transform that is proved changes no value. The rules, the transforms and the contexts are
// random, and the contexts owe nothing to the prover's own search for counterexamples.
#include <gtest/gtest.h>

#include <filesystem>

#include "checkers/kernel/transforms/transforms.hpp"
#include "checkers/kernel/transforms/values.hpp"
#include "checkers/provers/transforms/proofs.hpp"
#include "checkers/search/join.hpp"

namespace joinable {
namespace random_transforms {
namespace {

using sampling::Dice;

/// Adds cells at the free ports of a left side, mostly by their principal ports, and joins some
/// ports.
Graph in_random_context(Dice& dice, const Document& document, const Rule& rule) {
  const Signature& signature = document.system.signature;
  const std::vector<Symbol> all = symbols(document.system);
  const auto number = [&] { return Expr::constant(dice.between(-3, 4)); };
  std::vector<Expr> numbers(rule.variable_count());
  std::ranges::generate(numbers, number);
  const Graph left = to_graph({substitute(rule.left().net(), numbers), rule.left().interface()});

  std::vector<Cell> cells = to_context(left).net().cells();
  std::vector<PortPair> wires;
  std::vector<std::pair<Port, PortType>> open;
  const auto type_of = [&](Symbol symbol, Index slot) {
    return signature.empty() ? PortType() : signature.at(symbol)[slot];
  };
  const auto fit = [&](const PortType& a, const PortType& b) {
    return signature.empty() || (a.sort == b.sort && a.direction != b.direction);
  };
  for (Index port = left.free_count(); port < left.port_count(); ++port) {
    if (left.is_free(left.peer(port))) {
      open.emplace_back(port, type_of(left.symbol(left.cell_of(port)), left.slot_of(port)));
    } else if (port < left.peer(port)) {
      wires.emplace_back(port, left.peer(port));
    }
  }
  Port fresh = left.port_count();
  for (int turn = 0; turn < 40 && open.size() > 1; ++turn) {
    dice.shuffle(open);
    const auto [port, type] = open.back();
    const Symbol symbol = dice.pick(dice.percent(60) ? document.values : all);
    const Index slot = dice.percent(85) ? 0 : dice.below(symbol.arity() + 1);
    if (dice.percent(4) && fit(type, open[0].second)) {
      wires.emplace_back(port, open[0].first);
      open = {open.begin() + 1, open.end() - 1};
    } else if (fit(type, type_of(symbol, slot)) && (turn < 12 || symbol.arity() == 0)) {
      open.pop_back();
      Cell& cell =
          cells.emplace_back(Cell{symbol, {}, std::vector<Expr>(symbol.parameter_count())});
      std::ranges::generate(cell.parameters, number);
      for (Index own = 0; own <= symbol.arity(); ++own) {
        cell.ports.push_back(fresh++);
        if (own != slot) {
          open.emplace_back(cell.ports.back(), type_of(symbol, own));
        }
      }
      wires.emplace_back(port, cell.ports[slot]);
    }
  }
  Interface interface;
  for (const auto& end : open) {
    interface.push_back(wires.emplace_back(end.first, fresh++).second);
  }
  return to_graph({Net(wires, std::move(cells)), std::move(interface)});
}

struct Tally {
  std::size_t kept = 0;
  std::size_t changed = 0;
};

void run_in_contexts(Dice& dice, const Document& document, const Transform& transform, int contexts,
                     Tally& tally) {
  const Deadline deadline;
  const Rewriter rewriter(document.system);
  const Searcher searcher{rewriter, 3000, deadline};
  const System own{transform.rules, document.system.signature};
  const Rewriter transformer(own);
  for (int turn = 0; turn < contexts; ++turn) {
    const GraphSum program{in_random_context(dice, document, dice.pick(transform.rules))};
    const std::vector<Step> places = transformer.steps(program);
    if (places.empty()) {
      continue;
    }
    const Context before = to_context(normalise(searcher, program).end[0]);
    const Normalisation after = normalise(searcher, transformer.apply(program, dice.pick(places)));
    for (Index port = 0; after.finished && port < before.interface().size(); ++port) {
      if (const auto value = kernel::value_at(document.values, before, port)) {
        const auto now = kernel::value_at(document.values, to_context(after.end[0]), port);
        ++(now && equal(*value, *now) ? tally.kept : tally.changed);
      }
    }
  }
}

/// By the prover alone: no search for a counterexample comes first, to hide a wrong proof.
std::optional<evidence::SoundTransform> proof_of(const Document& document, const Claim& claim) {
  transforms::Setting setting(document, claim, {});
  TransformNotes notes;
  auto proof = transforms::SoundnessProver(setting, notes).prove(0, false);
  EXPECT_TRUE(!proof || kernel::check_transform(document, claim, {*proof}, {}));
  return proof;
}

/// Functions on words of two letters, and on a pair of them. Half of the files declare types.
std::string random_file(Dice& dice) {
  const auto one_of = [&](std::initializer_list<const char*> texts) {
    return std::string(texts.begin()[dice.below(texts.size())]);
  };
  // NOLINTBEGIN(performance-inefficient-string-concatenation): these rules are a few bytes long.
  const auto calls = [&](std::string to, std::uint32_t count) {
    for (; count > 0; --count) {
      to = dice.percent(15) ? "Two(" + to + ", " + one_of({"E", "P(E)"}) + ")"
                            : one_of({"F(", "G("}) + to + ")";
    }
    return to;
  };
  const auto letters = [&](const std::string& rest) {
    return dice.percent(25) ? rest : one_of({"P(", "Q("}) + rest + ")";
  };
  std::string text =
      "values E, P, Q; Era >< E => ; Era >< P(x) => x ~ Era; Era >< Q(x) => x ~ Era;\n";
  if (dice.percent(50)) {
    text +=
        "symbol E: out; symbol P(in): out; symbol Q(in): out; symbol Era: in;\n"
        "symbol F(out): in; symbol G(out): in; symbol Two(out, in): in;\n";
  }
  for (const std::string function : {"F(r)", "G(r)"}) {
    text += function + " >< E => r ~ " + one_of({"E", "E", "P(E)"}) + ";\n";
    for (const std::string letter : {"P(x)", "Q(x)"}) {
      const std::string result = letters("w");
      const std::string body =
          dice.percent(12) ? "x ~ Era, w ~ E" : "x ~ " + calls("w", dice.below(2));
      text += dice.percent(10)
                  ? ""
                  : function + " >< " + letter + " => r ~ " + result + ", " + body + ";\n";
    }
  }
  text += "Two(r, y) >< E => " + one_of({"r ~ y", "r ~ E, y ~ Era"}) + ";\n";
  for (const std::string letter : {"P(x)", "Q(x)"}) {
    const std::string result = letters("w");
    text += "Two(r, y) >< " + letter + " => r ~ " + result + ", " +
            one_of({"x ~ Two(w, y)", "y ~ Two(w, x)", "x ~ w, y ~ Era"}) + ";\n";
  }
  // NOLINTEND(performance-inefficient-string-concatenation)
  for (int i = 0; i < 8; ++i) {
    const bool is_binary = dice.percent(30);
    const auto side = [&](std::uint32_t least) {
      const std::string output = calls("r", least + dice.below(2));
      const std::string first = calls(is_binary ? "Two(" + output + ", w)" : output, dice.below(2));
      return "x ~ " + first + (is_binary ? ", y ~ " + calls("w", dice.below(2)) : "");
    };
    const std::string left = side(is_binary ? 0 : 1);
    text += "transform t" + std::to_string(i) + ": " + left + " => " + side(0) + ";\n";
  }
  return text;
}

TEST(RandomTransforms, OneThatIsProvedChangesNoValue) {
  Dice dice(15);
  Tally proved;
  Tally others;
  std::size_t simulations = 0;
  for (int file = 0; file < 40; ++file) {
    const std::string text = random_file(dice);
    const Document document = read_text(text);
    for (const Claim& claim : std::span(document.claims).subspan(1)) {
      const auto proof = proof_of(document, claim);
      simulations += proof && !proof->proofs[0].simulations.back().laws.empty() ? 1 : 0;
      run_in_contexts(dice, document, document.transforms[claim.operands[0]], proof ? 60 : 4,
                      proof ? proved : others);
      ASSERT_EQ(proved.changed, 0U) << claim.text << " of\n" << text;
    }
  }
  EXPECT_GE(simulations, 15U);
  EXPECT_GE(proved.kept, 500U);
  // The contexts can tell.
  EXPECT_GE(others.changed, 50U);
}

TEST(RandomTransforms, ThoseOfTheCasesChangeNoValue) {
  Dice dice(15);
  int transforms_with_values = 0;
  for (const auto& entry :
       std::filesystem::directory_iterator(JOINABLE_SOURCE_DIR "/tests/cases/transforms")) {
    const Document document = read_file(entry.path().string());
    for (const Claim& claim : document.claims) {
      if (claim.kind != ClaimKind::sound || claim.negated || claim.from) {
        continue;
      }
      const Transform& transform = document.transforms[claim.operands[0]];
      if (transform.over.empty() && !has_bare_wires({transform.rules})) {
        Tally tally;
        run_in_contexts(dice, document, transform, 150, tally);
        EXPECT_EQ(tally.changed, 0U) << claim.text;
        transforms_with_values += tally.kept > 0 ? 1 : 0;
      }
    }
  }
  EXPECT_GE(transforms_with_values, 20);
}

}  // namespace
}  // namespace random_transforms
}  // namespace joinable
