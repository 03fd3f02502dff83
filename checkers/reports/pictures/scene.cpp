#include "checkers/reports/pictures/scene.hpp"

#include <algorithm>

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

Panel diagram_panel(const Diagram& diagram, const NamedSum& net) {
  Panel panel{.net = net, .variables = diagram.variables};
  if (std::string text = print(net, diagram.variables); !text.empty()) {
    panel.caption.push_back(std::move(text));
  }
  return panel;
}

void mark_match(Panel& panel, const Step& step, Side side) {
  for (const std::uint32_t cell : step.match.cells) {
    Side& mark = panel.matched[{step.summand, cell}];
    mark = mark == Side::none || mark == side ? side : Side::both;
  }
}

/// A long derivation keeps its first steps and its end.
void add_derivation(Scene& scene, const Diagram& diagram, Side side) {
  constexpr std::size_t most_panels = 5;
  const std::vector<ShownStep>& steps = side == Side::left ? diagram.left : diagram.right;
  std::size_t last = 0;
  const auto add_panel = [&](const NamedSum& net, std::vector<std::string> label) {
    Panel panel = diagram_panel(diagram, net);
    panel.row = scene.panels[last].row + 1;
    panel.column = side == Side::left ? 0 : 1;
    scene.arrows.push_back({last, scene.panels.size(), std::move(label), side});
    last = scene.panels.size();
    scene.panels.push_back(std::move(panel));
  };
  for (std::size_t i = 0; i < steps.size(); ++i) {
    if (i + 1 == most_panels && steps.size() > most_panels) {
      add_panel(steps.back().result, {std::to_string(steps.size() - i) + " more steps"});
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

}  // namespace

Scene net_scene(const NetDefinition& net) { return {.panels = {net_panel(net, 0, 0)}}; }

Scene rule_scene(const Rule& rule) {
  const RuleInfo& info = rule.info();
  const std::vector<Branch>& branches = rule.branches();
  Scene scene{.title = describe(rule)};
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

Scene diagram_scene(const Diagram& diagram, std::string title) {
  Scene scene{.title = std::move(title), .panels = {diagram_panel(diagram, diagram.start)}};
  scene.panels[0].name = diagram.condition.empty() ? "start" : "start, when " + diagram.condition;
  add_derivation(scene, diagram, Side::left);
  if (!diagram.right.empty() || !diagram.right_end.empty()) {
    scene.panels[0].columns = 2;
    add_derivation(scene, diagram, Side::right);
  }
  return scene;
}

Picture claim_picture(const Document& document, const Claim& claim) {
  if (claim.kind == ClaimKind::pushout) {
    return {square_scene(document, claim.operands)};
  }
  if (claim.kind >= ClaimKind::morphism) {
    return {map_scene(document, document.maps.at(claim.operands.at(0)))};
  }
  if (!claim.operands.empty()) {
    return {{.panels = {net_panel(document.nets.at(claim.operands.at(0)), 0, 0),
                        net_panel(document.nets.at(claim.operands.at(1)), 0, 1)}}};
  }
  constexpr std::size_t most_rules = 50;
  const std::vector<Rule>& rules = document.system.rules;
  Picture picture;
  for (std::size_t i = 0; i < std::min(rules.size(), most_rules); ++i) {
    picture.push_back(rule_scene(rules[i]));
  }
  if (rules.size() > most_rules) {
    picture.push_back(
        {.title = "and " + std::to_string(rules.size() - most_rules) + " more rules"});
  }
  return picture;
}

}  // namespace joinable::pictures
