#include "checkers/reports/pictures/scene.hpp"

#include <algorithm>

#include "checkers/reports/notation.hpp"
#include "lib/base/words.hpp"

namespace joinable::pictures {
namespace {

Panel net_panel(const NetDefinition& net, std::size_t row, std::size_t column) {
  return {
      .row = row, .column = column, .name = net.name, .net = net.value, .with_cuts = net.with_cuts};
}

/// Maps speak of the Ex-collapse, so no cuts are drawn.
Panel corner_panel(const NetDefinition& net, std::size_t row, std::size_t column) {
  return {.row = row, .column = column, .name = net.name, .net = net.value, .numbers_ports = true};
}

std::vector<std::string> map_label(const MapDefinition& map) {
  constexpr std::size_t most_images = 12;
  constexpr std::size_t images_in_a_line = 3;
  std::vector<std::string> lines = {map.name};
  for (std::size_t i = 0; i < std::min(map.images.size(), most_images); ++i) {
    if (i % images_in_a_line == 0) {
      lines.emplace_back();
    } else {
      lines.back() += ", ";
    }
    lines.back() +=
        std::to_string(map.images[i].first) + "→" + std::to_string(map.images[i].second);
  }
  if (map.images.size() > most_images) {
    lines.emplace_back("…");
  }
  return lines;
}

Panel diagram_panel(const Document& document, const Diagram& diagram, const NamedSum& net) {
  const bool is_empty = net.summands.size() == 1 && net.summands[0].net().carrier().empty();
  return {.caption = {is_empty ? "" : reports::show_net(document, net, diagram.variables)},
          .net = net,
          .variables = diagram.variables};
}

void mark_match(Panel& panel, const Step& step, Side side) {
  for (const std::uint32_t cell : step.match.cells) {
    Side& mark = panel.matched[{step.summand, cell}];
    mark = mark == Side::none || mark == side ? side : Side::both;
  }
}

/// A long derivation keeps its first steps and its end.
void add_derivation(Scene& scene, const Document& document, const Diagram& diagram, Side side) {
  constexpr std::size_t most_panels = 5;
  const std::vector<ShownStep>& steps = side == Side::left ? diagram.left : diagram.right;
  std::size_t last = 0;
  const auto add_panel = [&](const NamedSum& net, std::vector<std::string> label) {
    Panel panel = diagram_panel(document, diagram, net);
    panel.row = scene.panels[last].row + 1;
    panel.column = side == Side::left ? 0 : 1;
    scene.arrows.push_back({last, scene.panels.size(), std::move(label), side});
    last = scene.panels.size();
    scene.panels.push_back(std::move(panel));
  };
  for (std::size_t i = 0; i < steps.size(); ++i) {
    if (steps[i].omitted > 0 || (i + 1 == most_panels && steps.size() > most_panels)) {
      add_panel(steps.back().result,
                {counted(steps.size() - i + steps.back().omitted, "more step")});
      break;
    }
    mark_match(scene.panels[last], steps[i].step, side);
    add_panel(steps[i].result, steps[i].note.empty() ? std::vector{steps[i].rule}
                                                     : std::vector{steps[i].rule, steps[i].note});
  }
  if (steps.empty()) {
    add_panel(diagram.start, {"no step"});
  }
  scene.panels[last].name = side == Side::left ? diagram.left_end : diagram.right_end;
}

/// The first rules, and a count of the others.
Picture rules_picture(const std::vector<Rule>& rules) {
  constexpr std::size_t most_rules = 50;
  Picture picture;
  for (std::size_t i = 0; i < std::min(rules.size(), most_rules); ++i) {
    picture.push_back(rule_scene(rules[i]));
  }
  if (rules.size() > most_rules) {
    picture.push_back({.title = "and " + counted(rules.size() - most_rules, "more rule")});
  }
  return picture;
}

/// The alternative as it is written, with `@name` for each nonterminal and `_` for any value.
Panel alternative_panel(const Document& document, const Family& family,
                        const Alternative& alternative) {
  Panel panel;
  const Net& net = alternative.net.net();
  std::vector<Cell> cells = net.cells();
  for (const Nonterminal& nonterminal : alternative.nonterminals) {
    Symbol& symbol = cells[nonterminal.cell].symbol;
    symbol = Symbol("@" + document.families[nonterminal.family].name, symbol.arity(),
                    symbol.parameter_count());
    panel.placeholders.insert(symbol);
  }
  for (const Cell& cell : cells) {
    for (const Expr& parameter : cell.parameters) {
      panel.variables.resize(
          std::max<std::size_t>(panel.variables.size(), parameter.variable_bound()), "_");
    }
  }
  const std::vector<Port> loops(net.loops().begin(), net.loops().end());
  panel.net = {
      family.ports,
      {Context(Net(net.wiring().wires(), std::move(cells), loops), alternative.net.interface())}};
  return panel;
}

}  // namespace

Scene net_scene(const NetDefinition& net) { return {.panels = {net_panel(net, 0, 0)}}; }

Scene rule_scene(const Rule& rule) {
  const RuleInfo& info = rule.info();
  const std::vector<Branch>& branches = rule.branches();
  Scene scene{.title = describe(rule), .aligns_ports = true};
  scene.panels.push_back({.rows = std::max<std::size_t>(1, branches.size()),
                          .net = {info.ports, {rule.left()}},
                          .variables = info.variables});
  for (std::size_t i = 0; i < branches.size(); ++i) {
    scene.panels.push_back({.row = i,
                            .column = 1,
                            .net = {info.ports, branches[i].right},
                            .variables = info.variables});
    Arrow arrow{.from = 0, .to = i + 1};
    if (!branches[i].guard.is_true()) {
      arrow.label = {(i == 0 ? "if " : "else if ") + print(branches[i].guard, info.variables)};
    } else if (i > 0) {
      arrow.label = {"otherwise"};
    }
    scene.arrows.push_back(std::move(arrow));
  }
  return scene;
}

Picture transform_picture(const Document& document, const Transform& transform) {
  Picture picture = rules_picture(transform.rules);
  std::string members;
  for (const MemberVariable& variable : transform.over) {
    members += ", for " + variable.symbol.name() + " in " + document.families[variable.family].name;
    for (Scene& scene : picture) {
      for (Panel& panel : scene.panels) {
        panel.placeholders.insert(variable.symbol);
      }
    }
  }
  for (Scene& scene : picture) {
    scene.title = scene.panels.empty() ? scene.title : "transform " + scene.title + members;
  }
  return picture;
}

Scene family_scene(const Document& document, const Family& family) {
  constexpr std::size_t most_alternatives = 48;
  constexpr std::size_t columns = 4;
  const std::size_t count = family.alternatives.size();
  Scene scene{.title = "family " + family.name, .aligns_ports = count > 0};
  if (count > most_alternatives) {
    scene.title +=
        ": " + std::to_string(most_alternatives) + " of " + counted(count, "alternative");
  }
  for (std::size_t i = 0; i < std::min(count, most_alternatives); ++i) {
    Panel& panel =
        scene.panels.emplace_back(alternative_panel(document, family, family.alternatives[i]));
    panel.row = i / columns;
    panel.column = i % columns;
  }
  return scene;
}

Scene map_scene(const Document& document, const MapDefinition& map) {
  return {.panels = {corner_panel(document.nets.at(map.source), 0, 0),
                     corner_panel(document.nets.at(map.target), 0, 1)},
          .arrows = {{0, 1, map_label(map)}}};
}

Scene square_scene(const Document& document, const std::vector<std::size_t>& maps) {
  const MapDefinition& f = document.maps.at(maps.at(0));
  const MapDefinition& g = document.maps.at(maps.at(1));
  const MapDefinition& h = document.maps.at(maps.at(2));
  const MapDefinition& k = document.maps.at(maps.at(3));
  if (f.source != g.source || f.target != h.source || g.target != k.source ||
      h.target != k.target) {
    throw Error(
        "a square takes maps f: R -> S, g: R -> S', h: S -> T and k: S' -> T, in this order");
  }
  const std::vector<NetDefinition>& nets = document.nets;
  return {
      .panels = {corner_panel(nets.at(f.source), 0, 0), corner_panel(nets.at(f.target), 0, 1),
                 corner_panel(nets.at(g.target), 1, 0), corner_panel(nets.at(h.target), 1, 1)},
      .arrows = {
          {0, 1, map_label(f)}, {0, 2, map_label(g)}, {1, 3, map_label(h)}, {2, 3, map_label(k)}}};
}

Scene diagram_scene(const Document& document, const Diagram& diagram,
                    const std::string& start_name) {
  Scene scene{.panels = {diagram_panel(document, diagram, diagram.start)}, .aligns_ports = true};
  scene.panels[0].name =
      start_name + (diagram.condition.empty() ? "" : ", when " + diagram.condition);
  add_derivation(scene, document, diagram, Side::left);
  if (!diagram.right.empty() || !diagram.right_end.empty()) {
    scene.panels[0].columns = 2;
    add_derivation(scene, document, diagram, Side::right);
  }
  return scene;
}

Picture claim_picture(const Document& document, const Claim& claim) {
  if (claim.kind == ClaimKind::pushout) {
    return {square_scene(document, claim.operands)};
  }
  if (claim.kind >= ClaimKind::morphism && claim.kind <= ClaimKind::isomorphism) {
    return {map_scene(document, document.maps.at(claim.operands.at(0)))};
  }
  if (claim.kind == ClaimKind::sound) {
    return transform_picture(document, document.transforms.at(claim.operands.at(0)));
  }
  Picture picture(claim.operands.empty() ? 0 : 1);
  for (std::size_t i = 0; i < claim.operands.size(); ++i) {
    picture[0].panels.push_back(net_panel(document.nets.at(claim.operands[i]), 0, i));
  }
  if (claim.from) {
    picture.push_back(family_scene(document, document.families.at(*claim.from)));
  }
  return picture.empty() ? rules_picture(document.system.rules) : picture;
}

}  // namespace joinable::pictures
