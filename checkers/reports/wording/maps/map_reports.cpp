// From the evidence for a claim about maps to the result that reports show.
#include <algorithm>
#include <set>

#include "checkers/evidence/evidence.hpp"
#include "checkers/provers/maps/engines.hpp"
#include "checkers/reports/wording/describe.hpp"
#include "checkers/reports/wording/maps/obstacle_text.hpp"
#include "lib/formats/text/source_text.hpp"
#include "lib/morphisms/layout.hpp"
#include "lib/pushouts/mediation.hpp"

namespace joinable {
namespace {

/// Past this many ports, a map is shown by one pair for each component and a net is not repeated.
constexpr std::size_t most_ports_shown = 10'000;

const char* adjective_of(ClaimKind kind) {
  switch (kind) {
    case ClaimKind::isomorphic:
      return "isomorphic";
    case ClaimKind::equal:
      return "equal";
    case ClaimKind::subnet:
      return "a subnet";
    case ClaimKind::morphism:
      return "a morphism";
    case ClaimKind::internal:
      return "internal";
    case ClaimKind::almost_injective:
      return "almost injective";
    case ClaimKind::isomorphism:
      return "an isomorphism";
    default:
      return "a pushout";
  }
}

class MapReport {
 public:
  MapReport(const Document& document, const Claim& claim, Result& result)
      : document_(document), claim_(claim), result_(result) {}

  void finish(bool holds) {
    result_.scope = document_.system.ignore_loops ? "nets without their loops" : "";
    conclude(result_, claim_, holds, adjective_of(claim_.kind));
    if (names_ports_ && !numberings_.empty()) {
      result_.details.push_back({"ports", numberings_});
    }
  }

  void operator()(const evidence::Extension& extension) {
    const auto [source, target] = ends(0);
    const bool is_subnet = claim_.kind == ClaimKind::subnet;
    result_.reason = is_subnet ? "an almost injective morphism" : "the map extends to one";
    if (claim_.kind == ClaimKind::internal || claim_.kind == ClaimKind::almost_injective) {
      result_.reason = "the map extends to such a morphism";
    }
    add_map("map", is_subnet ? unused_name(document_, "f") : map(0).name, source, target,
            extension.images);
  }

  void operator()(const evidence::NoExtension& none) {
    const bool is_square = claim_.kind == ClaimKind::pushout;
    const auto [source, target] = ends(none.side);
    adopt(explain_obstacle(is_square ? kernel::pose_square(document_, claim_)[none.side]
                                     : kernel::pose_extension(document_, claim_).value(),
                           none.obstacle, source, target));
    if (is_square) {
      result_.cause = map(none.side).name + " is no morphism: " + result_.cause;
    }
  }

  void operator()(const evidence::OutlinesDiffer& /*unused*/) {
    const bool is_map = claim_.kind == ClaimKind::internal;
    const NetDefinition& a = document_.nets[is_map ? map(0).source : claim_.operands[0]];
    const NetDefinition& b = document_.nets[is_map ? map(0).target : claim_.operands[1]];
    result_.reason = "the counts differ";
    if (a.value.summands.size() != b.value.summands.size()) {
      result_.cause = a.name + " has " + count_of(a.value.summands.size(), "summand") + ", and " +
                      b.name + " has " + count_of(b.value.summands.size(), "summand");
      return;
    }
    result_.cause = a.name + " has " + count_of(a.value.names.size(), "free port") + ", and " +
                    b.name + " has " + count_of(b.value.names.size(), "free port");
    if (claim_.kind != ClaimKind::isomorphic && !name_missing_port(a, b)) {
      name_missing_port(b, a);
    }
  }

  void operator()(const evidence::Renaming& renaming) {
    result_.reason =
        claim_.kind == ClaimKind::equal ? "a renaming that fixes the free ports" : "a renaming";
    for (std::size_t i = 0; i < renaming.maps.size(); ++i) {
      const ShownNet source = shown(claim_.operands[0], i);
      const ShownNet target = shown(claim_.operands[1], renaming.maps[i].summand);
      const std::string name = renaming.maps.size() == 1 ? "f" : "f_" + std::to_string(i + 1);
      add_map("map", unused_name(document_, name), source, target, renaming.maps[i].images);
    }
  }

  void operator()(const evidence::NoRenaming& tree) {
    const auto question = kernel::pose_renaming(document_, claim_).value();
    const NetDefinition& a = document_.nets[claim_.operands[0]];
    const NetDefinition& b = document_.nets[claim_.operands[1]];
    const auto* spare = std::get_if<evidence::SpareSummand>(&tree.cases.front());
    if (spare == nullptr) {
      const std::string& port = a.value.names[std::get<evidence::PortCases>(tree.cases[0]).port];
      result_.reason = "no renaming of the free ports suits all summands";
      result_.cause = "the summands pair off, but not by one renaming: no image of " + port +
                      " serves them all";
    } else if (question.first.size() == 1) {
      const Context& from = question.first.front();
      const Context& to = question.second.front();
      const ShownNet source = shown(claim_.operands[0]);
      const ShownNet target = shown(claim_.operands[1]);
      adopt(explain_difference({from.net(), to.net(), MorphismKind::isomorphism,
                                kernel::fixed_ports(from, to, question.fixed)},
                               spare->unlike.front().surplus, source, target));
    } else {
      result_.reason = "the counts differ";
      result_.cause = a.name + " has " + count_of(spare->copies.size() + 1, "summand") +
                      " like its summand " + std::to_string(spare->summand + 1) + ", and " +
                      b.name + " has " +
                      count_of(question.second.size() - spare->unlike.size(), "such summand");
      result_.details.push_back(
          {"summand", print({a.value.names, {question.first[spare->summand]}})});
    }
  }

  void operator()(const evidence::CompletedSquare& evidence) {
    std::vector<Morphism> sides;
    std::vector<std::pair<ShownNet, ShownNet>> nets;
    for (std::size_t side = 0; side < evidence.sides.size(); ++side) {
      const auto& [source, target] = nets.emplace_back(ends(side));
      sides.emplace_back(source.net, target.net, evidence.sides[side]);
    }
    const Square square(sides[0], sides[1], sides[2], sides[3]);
    const ShownNet& corner = nets[2].second;
    if (const auto* fault = std::get_if<evidence::NotCommuting>(&evidence.finding)) {
      const auto way = [&](std::size_t first, std::size_t second) {
        return corner.port(sides[second](sides[first](fault->port))) + " by " + map(first).name +
               " then " + map(second).name;
      };
      adopt({"the square does not commute", "port " + nets[0].first.port(fault->port) + " of " +
                                                nets[0].first.name + " goes to " + way(0, 2) +
                                                ", but to " + way(1, 3)});
    } else if (const auto* other = std::get_if<evidence::NoMediator>(&evidence.finding)) {
      describe_rival(square, *other, nets[2].first, nets[3].first, corner);
    } else if (const auto* second = std::get_if<evidence::SecondMediator>(&evidence.finding)) {
      adopt({"two mediating morphisms", "two morphisms mediate from the square to itself"});
      add_map("square", map(2).name, nets[2].first, corner, evidence.sides[2]);
      add_map("", map(3).name, nets[3].first, corner, evidence.sides[3]);
      add_map("mediating", unused_name(document_, "u"), corner, corner, corner.net.carrier());
      add_map("", unused_name(document_, "v"), corner, corner, second->images);
    } else {
      result_.reason = "the square commutes, and its corner is the least quotient";
      std::set<std::size_t> listed;
      for (std::size_t side = 0; side < sides.size(); ++side) {
        if (listed.insert(claim_.operands[side]).second) {
          add_map(side == 0 ? "maps" : "", map(side).name, nets[side].first, nets[side].second,
                  evidence.sides[side]);
        }
      }
    }
  }

 private:
  [[nodiscard]] const MapDefinition& map(std::size_t side) const {
    return document_.maps[claim_.operands[side]];
  }

  /// Also notes the numbers of the ports of a net whose text does not show them.
  /// `posed` is the net as the question has it, if that may be with a loop more.
  ShownNet shown(std::size_t net, std::size_t summand = 0, const Net* posed = nullptr) {
    ShownNet result = show_net(document_, net, summand);
    const bool has_spare_loop =
        posed != nullptr && posed->loops().size() > result.net.loops().size();
    if (has_spare_loop) {
      result.net = *posed;
    }
    const NetDefinition& definition = document_.nets[net];
    if (result.net.carrier().size() <= most_ports_shown && numbered_.emplace(net, summand).second &&
        (has_spare_loop || definition.value.summands.size() > 1 || definition.with_cuts ||
         diagnose(document_, Severity::error, definition.where, {}).source_line.find("wires") ==
             std::string::npos)) {
      numberings_ += (numberings_.empty() ? "" : "\n") + result.statement();
    }
    return result;
  }

  std::pair<ShownNet, ShownNet> ends(std::size_t side) {
    if (claim_.kind != ClaimKind::subnet) {
      return {shown(map(side).source), shown(map(side).target)};
    }
    const Net whole = kernel::pose_extension(document_, claim_).value().target;
    return {shown(claim_.operands[0]), shown(claim_.operands[1], 0, &whole)};
  }

  void adopt(Explanation explanation) {
    result_.reason = std::move(explanation.reason);
    result_.cause = std::move(explanation.cause);
    result_.details = std::move(explanation.details);
    names_ports_ = explanation.names_ports;
  }

  /// A detail without a label goes on the one before.
  void add_map(const std::string& label, const std::string& name, const ShownNet& source,
               const ShownNet& target, std::span<const Port> images) {
    names_ports_ = true;
    std::vector<PortPair> pairs;
    const auto add = [&](Port port) {
      pairs.emplace_back(port, images[*source.net.wiring().position(port)]);
    };
    std::string remark;
    if (images.size() <= most_ports_shown) {
      std::ranges::for_each(source.net.carrier(), add);
    } else {
      NodeLabels labels;
      const Layout layout(source.net, labels);
      for (const Component& component : layout.components) {
        add(layout.name_of(layout.first[layout.members[component.begin]]));
      }
      remark = "  // one pair for each component forces the rest";
    }
    const std::string text = map_statement(name, source, target, std::move(pairs)) + remark;
    if (label.empty()) {
      result_.details.back().text += "\n" + text;
    } else {
      result_.details.push_back({label, text});
    }
  }

  bool name_missing_port(const NetDefinition& own, const NetDefinition& other) {
    const std::set<std::string> known(other.value.names.begin(), other.value.names.end());
    for (const std::string& name : own.value.names) {
      // An internal morphism may also take a numbered free port to the cell port of that number.
      if (!known.contains(name) &&
          (claim_.kind != ClaimKind::internal ||
           !kernel::internal_pairs({{name}, {own.value.summands.front()}}, other.value,
                                   show_net(document_, map(0).target).net))) {
        result_.reason = "the free ports differ";
        result_.cause = name + " is a free port of " + own.name + ", but not of " + other.name;
        return true;
      }
    }
    return false;
  }

  void describe_rival(const Square& square, const evidence::NoMediator& other,
                      const ShownNet& first, const ShownNet& second, const ShownNet& corner) {
    const ShownNet rival{unused_name(document_, "P"), other.corner};
    const Square least(square.f(), square.g(), Morphism(first.net, rival.net, other.h),
                       Morphism(second.net, rival.net, other.k));
    Explanation why =
        explain_obstacle({corner.net, rival.net, MorphismKind::any, mediating_pairs(square, least)},
                         other.obstacle, corner, rival);
    adopt({"no mediating morphism",
           "no morphism from " + corner.name + " mediates into the commuting square below"});
    result_.details.push_back({"square", rival.statement()});
    add_map("", unused_name(document_, "h'"), first, rival, other.h);
    add_map("", unused_name(document_, "k'"), second, rival, other.k);
    result_.details.push_back({"because", why.cause});
    result_.details.insert(result_.details.end(), why.details.begin(), why.details.end());
  }

  const Document& document_;
  const Claim& claim_;
  Result& result_;
  bool names_ports_ = false;
  std::set<std::pair<std::size_t, std::size_t>> numbered_;
  std::string numberings_;
};

}  // namespace

void word_maps(const Subject& subject, Result& result) {
  const Decision& decision = subject.decision;
  if (decision.evidence) {
    const evidence::MapEvidence& evidence =
        std::get<evidence::OnMaps>(decision.evidence->value).maps;
    MapReport report(subject.document, subject.claim, result);
    std::visit(report, evidence.finding);
    report.finish(affirms(evidence));
    result.reason += decision.engine == Engine::z3 ? ", by Z3" : "";
  }
}

}  // namespace joinable
