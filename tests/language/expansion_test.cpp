// The reader is trusted, so its expansions are held against texts that are written out here by
// joining strings, without any of its code.
#include <gtest/gtest.h>

#include <algorithm>
#include <random>

#include "tests/language/reading.hpp"

namespace joinable::testing_support {
namespace {

using Words = std::vector<std::string>;

std::string joined(const Words& words) {
  std::string text;
  for (const std::string& word : words) {
    text += (text.empty() ? "" : ", ") + word;
  }
  return text;
}

Words numbered(const std::string& stem, std::size_t count) {
  Words words;
  while (words.size() < count) {
    words.push_back(stem + std::to_string(words.size()));
  }
  return words;
}

struct CellText {
  std::string symbol;
  Words parameters;
  Words ports;

  [[nodiscard]] std::string with(const Words& arguments) const {
    return symbol + "[" + joined(parameters) + "](" + joined(arguments) + ")";
  }
  [[nodiscard]] std::string text() const { return with(ports); }
  [[nodiscard]] CellText renamed(const std::string& values, const std::string& wires) const {
    return {symbol, numbered(values, parameters.size()), numbered(wires, ports.size())};
  }
};

std::string annihilated(const CellText& a, const CellText& b) {
  Words equations;
  for (std::size_t i = 0; i < a.ports.size(); ++i) {
    equations.push_back(a.ports[i] + " ~ " + b.ports[i]);
  }
  return joined(equations);
}

std::string commuted(const CellText& a, const CellText& b) {
  const auto wire = [](std::size_t i, std::size_t j) {
    return "g" + std::to_string(i) + "_" + std::to_string(j);
  };
  Words equations;
  for (std::size_t i = 0; i < a.ports.size(); ++i) {
    equations.push_back(a.ports[i] + " ~ " +
                        b.with(numbered("g" + std::to_string(i) + "_", b.ports.size())));
  }
  for (std::size_t j = 0; j < b.ports.size(); ++j) {
    Words column;
    for (std::size_t i = 0; i < a.ports.size(); ++i) {
      column.push_back(wire(i, j));
    }
    equations.push_back(b.ports[j] + " ~ " + a.with(column));
  }
  return joined(equations);
}

/// A table with one schema of each kind, and the same table written out.
std::pair<std::string, std::string> random_table(std::mt19937& random) {
  std::string table;
  const auto group = [&](const std::string& name) {
    std::vector<CellText> cells;
    Words shapes;
    for (const std::string& symbol : numbered("S" + name, 1 + random() % 3)) {
      // The names in a shape are those that the schemas use for other things.
      cells.push_back({symbol, numbered("i", random() % 3), numbered("a", random() % 4)});
      shapes.push_back(cells.back().text());
    }
    table += "group " + name + " = " + joined(shapes) + ";";
    return cells;
  };
  const std::vector<CellText> g = group("g");
  const std::vector<CellText> h = group("h");
  const CellText fan{"Fan", {"i0", "i1"}, numbered("a", random() % 4)};
  const CellText raised{"Fan", {"i1 + 7", "i0"}, fan.ports};
  table +=
      "for X in g: " + fan.text() + " >< X | i0 < i1 => commute Fan[i1 + K, i0] | _ => commute;";
  table +=
      "for X in g: X >< X => annihilate; for X, Y in g: X >< Y => commute;"
      "for X in g, Y in h: Y >< X => commute; for X in h: X >< Ref[i0](a0) => X ~ @body(a0);"
      "const K = 7; net body(t, u) = t ~ Fun(x, Fun(x, u));";

  std::string written;
  const auto add = [&](const CellText& a, const CellText& b, const std::string& right) {
    written += a.text() + " >< " + b.text() + right + ";";
  };
  for (const CellText& shape : g) {
    const CellText x = shape.renamed("m", "p");
    add(fan, x, " | i0 < i1 => " + commuted(raised, x) + " | _ => " + commuted(fan, x));
  }
  for (const CellText& x : g) {
    add(x, x.renamed("i", "q"), " => " + annihilated(x, x.renamed("i", "q")));
  }
  for (std::size_t i = 0; i < g.size(); ++i) {
    for (std::size_t j = i + 1; j < g.size(); ++j) {
      add(g[i], g[j].renamed("m", "q"), " => " + commuted(g[i], g[j].renamed("m", "q")));
    }
  }
  for (const CellText& x : g) {
    for (const CellText& y : h) {
      add(y, x.renamed("m", "q"), " => " + commuted(y, x.renamed("m", "q")));
    }
  }
  for (const CellText& x : h) {
    add(x, {"Ref", {"k"}, {"u"}}, " => " + x.text() + " ~ Fun(v, Fun(v, u))");
  }
  return {table, written};
}

TEST(Expansion, SchemasTakeTheStepsOfTheTableWrittenOut) {
  std::mt19937 random(1);
  int steps = 0;
  for (int number = 0; number < 60; ++number) {
    const auto [table, written] = random_table(random);
    const std::vector<Rule> made = system_of(table).rules;
    const std::vector<Rule> expected = system_of(written).rules;
    ASSERT_EQ(made.size(), expected.size()) << table;
    for (std::size_t i = 0; i < 4 * made.size(); ++i) {
      const Rule& rule = expected[i / 4];
      const std::vector<Cell>& pair = rule.left().net().cells();
      const Context open = active_pair(pair[0].symbol, pair[1].symbol);
      std::vector<Expr> values(4);
      // Few values make equal ones likely, and many tell the parameters apart.
      std::ranges::generate(values, [&] {
        return Expr::constant(static_cast<std::int64_t>(random() % (i % 2 == 0 ? 2 : 99)));
      });
      const Context host(substitute(open.net(), values), open.interface());
      const std::vector<Sum> ours = reducts(made[i / 4], host);
      const std::vector<Sum> theirs = reducts(rule, host);
      ASSERT_TRUE(std::ranges::is_permutation(
          ours, theirs, [](const Sum& a, const Sum& b) { return equal(a.at(0), b.at(0)); }))
          << print(made[i / 4]) << " against " << print(rule);
      steps += static_cast<int>(ours.size());
    }
  }
  EXPECT_GT(steps, 2000);
}

/// Equations in which `$` follows every name, so that a copy can be given names of its own.
struct NetText {
  std::size_t ports;
  Words with_references;
  Words written_out;
};

/// Wires a few cells and earlier nets at random, which makes loops and bare wires too.
NetText random_net(std::mt19937& random, const std::vector<NetText>& earlier) {
  NetText net{1 + random() % 4};
  constexpr std::size_t cell_kinds = 2;
  const auto slots = [&](std::size_t part) {
    return part < cell_kinds ? 2 * part + 1 : earlier[part - cell_kinds].ports;
  };
  std::vector<std::size_t> parts;
  std::size_t ends = net.ports;
  for (std::size_t count = random() % 4; parts.size() < count || ends % 2 == 1;) {
    ends += slots(parts.emplace_back(random() % (cell_kinds + earlier.size())));
  }
  Words wires;
  for (std::size_t i = 0; i < ends; ++i) {
    wires.insert(wires.begin() + static_cast<std::ptrdiff_t>(random() % (i + 1)),
                 "w" + std::to_string(i / 2) + "$");
  }
  auto next = wires.begin();
  // The ports are written in another order than that of the header.
  for (std::size_t port = net.ports; port-- > 0;) {
    net.with_references.push_back("p" + std::to_string(port) + "$ ~ " + *next++);
  }
  net.written_out = net.with_references;
  for (const std::size_t part : parts) {
    const Words own(next, next + static_cast<std::ptrdiff_t>(slots(part)));
    next += static_cast<std::ptrdiff_t>(own.size());
    const bool is_cell = part < cell_kinds;
    net.with_references.push_back(
        own[0] +
        (is_cell ? " ~ C" + std::to_string(part) : " ~ @n" + std::to_string(part - cell_kinds)) +
        "(" + joined({own.begin() + 1, own.end()}) + ")");
    if (is_cell) {
      net.written_out.push_back(net.with_references.back());
      continue;
    }
    const std::string suffix = "_" + std::to_string(net.with_references.size()) + "$";
    net.written_out.push_back(filled(joined(earlier[part - cell_kinds].written_out), suffix));
    for (std::size_t port = 0; port < own.size(); ++port) {
      net.written_out.push_back("p" + std::to_string(port) + suffix + " ~ " + own[port]);
    }
  }
  return net;
}

TEST(Expansion, NamedNetsEqualTheirTextsCopiedIn) {
  std::mt19937 random(2);
  int with_loops = 0;
  for (int number = 0; number < 100; ++number) {
    std::vector<NetText> nets;
    std::string text;
    while (nets.size() < 5) {
      const std::string name = "n" + std::to_string(nets.size());
      const NetText& net = nets.emplace_back(random_net(random, nets));
      text.insert(0, "net " + name + "(" + joined(numbered("p", net.ports)) +
                         ") = " + filled(joined(net.with_references), "") + ";");
    }
    const NamedSum last = read_text(text).nets[0].value;
    ASSERT_TRUE(equal(last, read_net(filled(joined(nets.back().written_out), "")))) << text;
    with_loops += last.summands[0].net().loops().empty() ? 0 : 1;
  }
  EXPECT_GT(with_loops, 10);
}

}  // namespace
}  // namespace joinable::testing_support
