// `joinable morphisms`: the morphisms between two nets of a file, as `map` statements.
#include <algorithm>
#include <boost/json/array.hpp>
#include <boost/json/object.hpp>

#include "checkers/cli/files.hpp"
#include "checkers/cli/inputs.hpp"
#include "checkers/cli/options.hpp"
#include "checkers/kernel/maps/map_questions.hpp"
#include "checkers/provers/maps/z3_maps.hpp"
#include "checkers/reports/json_text.hpp"
#include "lib/formats/inet/map_text.hpp"
#include "lib/morphisms/search.hpp"

namespace joinable::cli {
namespace {

constexpr Option morphism_kind{"kind", "any|internal|almost_injective|isomorphism",
                               "which morphisms to list (default: any)"};
constexpr Option morphism_limit{"limit", "N", "list at most N of them (default: 100)"};

struct MorphismList {
  std::vector<Morphism> found;
  /// Why there may be more, or nothing if that is all.
  std::string stopped_by;
  bool undecided = false;
};

std::size_t net_called(const Document& document, const std::string& name) {
  const auto found = std::ranges::find(document.nets, name, &NetDefinition::name);
  if (found == document.nets.end()) {
    throw InputError({.file = document.sources.front().path}, "no net is called `" + name + "`");
  }
  return static_cast<std::size_t>(found - document.nets.begin());
}

MorphismList list_morphisms(const MapQuestion& question, std::size_t limit,
                            const CheckOptions& options) {
  MorphismList list;
  const auto take = [&](const Morphism& f) {
    if (list.found.size() == limit) {
      list.stopped_by = "--limit " + std::to_string(limit);
      return false;
    }
    list.found.push_back(f);
    return true;
  };
  const Deadline deadline = Deadline::after(options.timeout_seconds);
  try {
    if (options.engine == Engine::z3) {
      std::ranges::for_each(smt::solve_for_maps(question, limit + 1, deadline), take);
    } else {
      for_each_morphism(question, take, deadline);
    }
  } catch (const LimitError& bound) {
    list.stopped_by = bound.what();
    list.undecided = true;
  }
  return list;
}

boost::json::object morphism_json(const std::string& name, const ShownNet& source,
                                  const ShownNet& target, const Morphism& f) {
  std::vector<PortPair> pairs = f.graph();
  std::ranges::sort(pairs);
  boost::json::object images;
  for (const auto& [port, image] : pairs) {
    images[source.port(port)] = target.port(image);
  }
  return {{"name", name},
          {"map", map_statement(name, source, target, std::move(pairs))},
          {"images", std::move(images)},
          {"almost_injective", is_almost_injective(f)},
          {"isomorphism", is_isomorphism(f)}};
}

ExitCode run_morphisms(const Arguments& arguments) {
  const CheckOptions options = check_options(arguments);
  const std::size_t limit = arguments.number(morphism_limit, 100, 1, 1'000'000);
  const std::string kind = arguments.text(morphism_kind, "any");
  const Document document = read_input(arguments, Prints::statements);
  const std::size_t from = net_called(document, arguments.operands[1]);
  const std::size_t to = net_called(document, arguments.operands[2]);

  MapQuestion question{kernel::single_net(document, from, document.nets[from].where),
                       kernel::single_net(document, to, document.nets[to].where),
                       kind == "isomorphism"        ? MorphismKind::isomorphism
                       : kind == "almost_injective" ? MorphismKind::almost_injective
                                                    : MorphismKind::any};
  MorphismList list;
  if (const auto given = kind == "internal"
                             ? kernel::internal_pairs(document.nets[from].value,
                                                      document.nets[to].value, question.target)
                             : std::vector<PortPair>()) {
    question.given = *given;
    list = list_morphisms(question, limit, options);
  }

  const ShownNet source = show_net(document, from);
  const ShownNet target = show_net(document, to);
  const auto name = [&](std::size_t i) {
    return unused_name(document, "f" + std::to_string(i + 1));
  };
  if (arguments.text(option::text_or_json, "text") == "json") {
    boost::json::array morphisms;
    for (std::size_t i = 0; i < list.found.size(); ++i) {
      morphisms.push_back(morphism_json(name(i), source, target, list.found[i]));
    }
    write_output(arguments,
                 reports::json_text(boost::json::object{{"format", reports::json_format},
                                                        {"source", source.name},
                                                        {"target", target.name},
                                                        {"kind", kind},
                                                        {"morphisms", std::move(morphisms)},
                                                        {"complete", list.stopped_by.empty()}}));
  } else {
    std::string text = "// " + source.statement() + "\n";
    text += from == to ? "" : "// " + target.statement() + "\n";
    for (std::size_t i = 0; i < list.found.size(); ++i) {
      text += map_statement(name(i), source, target, list.found[i].graph()) + "\n";
    }
    text += "// " + count_of(list.found.size(), "morphism") +
            (kind == "any" ? "" : " of the kind " + kind) + " from " + source.name + " to " +
            target.name + (list.stopped_by.empty() ? "" : " before " + list.stopped_by) + "\n";
    write_output(arguments, text);
  }
  if (list.undecided) {
    throw LimitError(list.stopped_by);
  }
  return list.found.empty() ? ExitCode::refuted : ExitCode::success;
}

}  // namespace

Command morphisms_command() {
  return {.name = "morphisms",
          .operands = "FILE A B",
          .summary = "find the morphisms from one net to another",
          .description =
              "Lists the morphisms from the net A of FILE to its net B, as 'map' statements that "
              "can be added to the file. The exit code is 1 if there is none.",
          .options = {morphism_kind, morphism_limit, option::text_or_json, option::output,
                      option::timeout, option::engine},
          .examples = {{"joinable morphisms nets.inet R S", "list the morphisms from R to S"},
                       {"joinable morphisms nets.inet R R --kind isomorphism",
                        "list the symmetries of R"}},
          .run = run_morphisms};
}

}  // namespace joinable::cli
