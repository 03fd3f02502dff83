// `joinable draw`: nets, rules, transforms, families, maps and squares, found by name or by line.
#include <algorithm>

#include "checkers/cli/files.hpp"
#include "checkers/cli/inputs.hpp"
#include "checkers/cli/options.hpp"
#include "checkers/reports/pictures/pictures.hpp"

namespace joinable::cli {
namespace {

constexpr Option picture_format{"format", "svg|dot",
                                "the form of the picture (default: dot if --output ends in .dot "
                                "or .gv, and otherwise svg)"};

bool stands_for_net(const Document& document, const Family& family) {
  return std::ranges::find(document.nets, family.name, &NetDefinition::name) != document.nets.end();
}

/// All that has the name, or that starts on the line whose number it is. No name means everything.
pictures::Picture select_scenes(const Document& document, const std::string& wanted) {
  const auto is_wanted = [&](const std::string& name, const Location& where) {
    return wanted.empty() || name == wanted ||
           (where.file == document.sources.front().path && std::to_string(where.line) == wanted);
  };
  pictures::Picture picture;
  for (const Rule& rule : document.system.rules) {
    if (is_wanted(rule.info().name, rule.info().where)) {
      picture.push_back(pictures::rule_scene(rule));
    }
  }
  for (const NetDefinition& net : document.nets) {
    if (is_wanted(net.name, net.where)) {
      picture.push_back(pictures::net_scene(net));
    }
  }
  for (const Transform& transform : document.transforms) {
    if (is_wanted(transform.name, transform.where)) {
      std::ranges::move(pictures::transform_picture(document, transform),
                        std::back_inserter(picture));
    }
  }
  for (const Family& family : document.families) {
    if (is_wanted(family.name, family.where) && !stands_for_net(document, family)) {
      picture.push_back(pictures::family_scene(document, family));
    }
  }
  for (const MapDefinition& map : document.maps) {
    if (!wanted.empty() && is_wanted(map.name, map.where)) {
      picture.push_back(pictures::map_scene(document, map));
    }
  }
  for (const Claim& claim : document.claims) {
    if (claim.kind == ClaimKind::pushout && is_wanted("pushout", claim.where)) {
      picture.push_back(pictures::square_scene(document, claim.operands));
      picture.back().title = claim.text;
    }
  }
  return picture;
}

std::string known_names(const Document& document) {
  constexpr std::size_t most_names = 20;
  std::vector<std::string> names;
  std::ranges::transform(document.nets, std::back_inserter(names), &NetDefinition::name);
  std::ranges::transform(document.maps, std::back_inserter(names), &MapDefinition::name);
  std::ranges::transform(document.transforms, std::back_inserter(names), &Transform::name);
  for (const Family& family : document.families) {
    if (!stands_for_net(document, family)) {
      names.push_back(family.name);
    }
  }
  for (const Rule& rule : document.system.rules) {
    const RuleInfo& info = rule.info();
    names.push_back(info.name.empty() ? std::to_string(info.where.line) : info.name);
  }
  // The instances of a schema share its name.
  names.erase(std::unique(names.begin(), names.end()), names.end());
  std::string list;
  for (std::size_t i = 0; i < std::min(names.size(), most_names); ++i) {
    list += (i == 0 ? "; it has " : ", ") + names[i];
  }
  return names.size() > most_names ? list + " and more" : list;
}

/// The positions of the maps if there are four names and each is a map's, and otherwise nothing.
std::vector<std::size_t> square_maps(const Document& document,
                                     const std::vector<std::string>& names) {
  std::vector<std::size_t> maps;
  for (const std::string& name : names) {
    const auto map = std::ranges::find(document.maps, name, &MapDefinition::name);
    if (map != document.maps.end()) {
      maps.push_back(static_cast<std::size_t>(map - document.maps.begin()));
    }
  }
  return names.size() == 4 && maps.size() == 4 ? maps : std::vector<std::size_t>();
}

pictures::Picture choose_picture(const Document& document, std::vector<std::string> names) {
  if (const std::vector<std::size_t> maps = square_maps(document, names); !maps.empty()) {
    return {pictures::square_scene(document, maps)};
  }
  names.resize(std::max<std::size_t>(names.size(), 1));
  pictures::Picture picture;
  for (const std::string& name : names) {
    pictures::Picture scenes = select_scenes(document, name);
    if (scenes.empty()) {
      throw Error(name.empty() ? "this file has no net and no rule to draw"
                               : "this file has nothing to draw that is called '" + name + "'" +
                                     known_names(document));
    }
    std::ranges::move(scenes, std::back_inserter(picture));
  }
  return picture;
}

void refuse_large_nets(const pictures::Picture& picture) {
  for (const pictures::Scene& scene : picture) {
    for (const pictures::Panel& panel : scene.panels) {
      for (const Context& summand : panel.net.summands) {
        if (summand.net().carrier().size() > pictures::max_drawn_ports) {
          throw Error("a net of more than " + std::to_string(pictures::max_drawn_ports) +
                      " ports is too large for SVG; --format dot has no limit");
        }
      }
    }
  }
}

ExitCode run_draw(const Arguments& arguments) {
  const double seconds = check_options(arguments).timeout_seconds;
  const Deadline deadline = Deadline::after(seconds);
  const std::string output = arguments.text(option::output);
  const bool named_dot = output.ends_with(".dot") || output.ends_with(".gv");
  const bool as_dot = arguments.text(picture_format, named_dot ? "dot" : "svg") == "dot";
  const Document document = read_input(arguments);
  pictures::Images images;
  try {
    const pictures::Picture picture =
        choose_picture(document, {arguments.operands.begin() + 1, arguments.operands.end()});
    if (as_dot) {
      write_output(arguments, pictures::to_dot(picture));
      return ExitCode::success;
    }
    refuse_large_nets(picture);
    images = pictures::to_svg({picture}, {seconds, seconds, SIZE_MAX});
  } catch (const LimitError&) {
    throw;
  } catch (const WriteError&) {
    throw;
  } catch (const Error& error) {
    throw InputError({.file = document.sources.front().path}, error.what());
  }
  write_output(arguments, images.svg.front());
  if (images.lacks_layouts) {
    deadline.enforce();
    throw InputError(
        {.file = document.sources.front().path},
        "Graphviz failed on some nets" + (images.complaint.empty() ? "" : ": " + images.complaint));
  }
  return ExitCode::success;
}

}  // namespace

Command draw_command() {
  return {
      .name = "draw",
      .operands = "FILE [NAME]...",
      .summary = "draw nets, rules or families as SVG or DOT",
      .description =
          "Draws the nets, rules, transforms, families and maps that have the given names, or "
          "that start on the given lines. The names of four maps draw their square, and "
          "'pushout' draws the square of each such claim. With no name it draws all but the maps.",
      .options = {picture_format, option::output, option::timeout},
      .examples = {{"joinable draw rules.inet add_z --output add_z.svg", "draw one rule"},
                   {"joinable draw rules.inet 12", "draw what starts on line 12"},
                   {"joinable draw maps.inet f g h k --output square.svg", "draw a square"},
                   {"joinable draw rules.inet three --format dot | dot -Tpdf > three.pdf",
                    "hand a net to Graphviz"}},
      .run = run_draw};
}

}  // namespace joinable::cli
