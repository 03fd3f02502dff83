// Whether a net counts once it is glued into another depends only on its summary: what each free
// port is wired to, and which of its inputs have a path to which of its outputs. A family has
// finitely many summaries, so they can all be found by applying the alternatives until none is new.
// Each summary comes from a member, so the answer is exact.
#include "lib/rewriting/family_typing.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <tuple>

#include "lib/rewriting/typing.hpp"

namespace joinable {
namespace family_typing {
namespace {

using Paths = std::set<std::pair<std::uint32_t, std::uint32_t>>;

struct Summary {
  InterfaceType ends;
  /// From inputs to outputs, through cells. Only under `assume acyclic`.
  Paths paths;
};

struct EndsBefore {
  bool operator()(const InterfaceType& a, const InterfaceType& b) const {
    return std::ranges::lexicographical_compare(a, b, {}, key, key);
  }
  static std::tuple<std::uint32_t, int, std::string_view> key(const WireEnd& end) {
    if (end.type == nullptr) {
      return {end.peer, -1, {}};
    }
    return {end.peer, static_cast<int>(end.type->direction), end.type->sort};
  }
};

/// A summary with fewer paths than another of its type closes no cycle that the other does not, so
/// only the greatest sets of paths are kept.
using Summaries = std::map<InterfaceType, std::vector<Paths>, EndsBefore>;

constexpr const char* has_cycle =
    "this makes a member with a directed cycle, which does not count under `assume acyclic`";

class Inference {
 public:
  Inference(const System& system, std::span<const Family> families)
      : system_(system), families_(families), summaries_(families.size()) {}

  FamilyTypes run() {
    using Position = std::pair<std::size_t, std::size_t>;
    std::set<Position> due;
    std::vector<std::vector<Position>> users(families_.size());
    for (std::size_t family = 0; family < families_.size(); ++family) {
      for (std::size_t i = 0; i < families_[family].alternatives.size(); ++i) {
        due.emplace(family, i);
        for (const Nonterminal& nonterminal : families_[family].alternatives[i].nonterminals) {
          users[nonterminal.family].emplace_back(family, i);
        }
      }
    }
    FamilyTypes types;
    while (!due.empty() && !types.fault) {
      const auto [family, alternative] = due.extract(due.begin()).value();
      try {
        if (apply(families_[family].alternatives[alternative], summaries_[family])) {
          due.insert(users[family].begin(), users[family].end());
        }
      } catch (const Error& error) {
        types.fault = {family, alternative, error.what()};
      }
    }
    for (const Summaries& summaries : summaries_) {
      types.of_members.emplace_back();
      for (const auto& entry : summaries) {
        types.of_members.back().push_back(entry.first);
      }
    }
    return types;
  }

 private:
  static constexpr std::size_t max_work = 20'000'000;

  /// Says whether the summary is new.
  bool insert(Summaries& summaries, Summary summary) {
    std::vector<Paths>& known = summaries[summary.ends];
    work_ += summary.ends.size() + (known.size() + 1) * (summary.paths.size() + 1);
    if (work_ > max_work) {
      throw LimitError("whether all members count is not decided within the limit of " +
                       std::to_string(max_work) + " steps: they wire their ports in too many ways");
    }
    if (std::ranges::any_of(known, [&](const Paths& paths) {
          return std::ranges::includes(paths, summary.paths);
        })) {
      return false;
    }
    std::erase_if(known,
                  [&](const Paths& paths) { return std::ranges::includes(summary.paths, paths); });
    known.push_back(std::move(summary.paths));
    return true;
  }

  [[nodiscard]] Summary summarise(const Context& context) const {
    const Net& net = context.net();
    if (system_.assume_acyclic &&
        (!is_acyclic(system_.signature, net) || (!system_.ignore_loops && !net.loops().empty()))) {
      throw Error(has_cycle);
    }
    const detail::PortIndex positions(context.interface(), "");
    Summary summary;
    for (const Port port : context.interface()) {
      const auto position = static_cast<std::uint32_t>(summary.ends.size());
      WireEnd& end = summary.ends.emplace_back();
      const std::optional<Place> place = net.place(net.peer(port));
      if (!place) {
        end.peer = positions.find(net.peer(port));
        continue;
      }
      end.example = net.cells()[place->cell].symbol;
      end.type = &system_.signature.at(end.example)[place->slot];
      if (system_.assume_acyclic && end.type->direction == Direction::in) {
        const std::vector<bool> reached = reached_from(system_.signature, context, position);
        for (std::uint32_t output = 0; output < reached.size(); ++output) {
          if (reached[output]) {
            summary.paths.emplace(position, output);
          }
        }
      }
    }
    return summary;
  }

  /// Joins the free ports `p` and `q`, which are then free no longer.
  void join(Summary& summary, std::uint32_t p, std::uint32_t q) const {
    InterfaceType& ends = summary.ends;
    if (ends[p].type != nullptr &&
        (ends[q].type == nullptr || ends[p].type->direction == Direction::in)) {
      std::swap(p, q);
    }
    const WireEnd a = std::exchange(ends[p], {});
    const WireEnd b = std::exchange(ends[q], {});
    if (a.peer == q) {
      if (system_.assume_acyclic && !system_.ignore_loops) {
        throw Error(has_cycle);
      }
      return;
    }
    Paths paths;
    if (a.type == nullptr) {
      // The bare wire at p carries what was at q to its other end.
      ends[a.peer] = b;
      if (b.type == nullptr) {
        ends[b.peer].peer = a.peer;
      }
      for (const auto& [from, to] : summary.paths) {
        paths.emplace(from == q ? a.peer : from, to == q ? a.peer : to);
      }
    } else if (const auto fault = wire_fault(*a.type, a.example, *b.type, b.example)) {
      throw Error("this makes a member in which a wire " + *fault);
    } else if (summary.paths.contains({q, p})) {
      throw Error(has_cycle);
    } else {
      // The output p feeds the input q.
      const auto first = summary.paths.lower_bound({q, 0});
      const auto last = summary.paths.lower_bound({q + 1, 0});
      for (const auto& [from, to] : summary.paths) {
        for (auto onward = first; to == p && onward != last; ++onward) {
          paths.emplace(from, onward->second);
        }
        if (to != p && from != q) {
          paths.emplace(from, to);
        }
      }
    }
    summary.paths = std::move(paths);
  }

  /// Glues `member` to the last free ports of `host`.
  [[nodiscard]] Summary plug(Summary host, const InterfaceType& ends, const Paths& paths) const {
    const auto size = static_cast<std::uint32_t>(ends.size());
    const auto offset = static_cast<std::uint32_t>(host.ends.size());
    for (WireEnd end : ends) {
      end.peer += end.type == nullptr ? offset : 0;
      host.ends.push_back(end);
    }
    for (const auto& [from, to] : paths) {
      host.paths.emplace(from + offset, to + offset);
    }
    for (std::uint32_t i = 0; i < size; ++i) {
      join(host, offset - size + i, offset + i);
    }
    host.ends.resize(offset - size);
    return host;
  }

  /// Adds the summaries of what the alternative makes so far, and says whether one is new.
  /// Nonterminals are filled one at a time, so that equal summaries merge before they multiply.
  bool apply(const Alternative& alternative, Summaries& result) {
    Summaries hosts;
    insert(hosts, summarise(terminal_part(alternative)));
    const auto for_each = [](const Summaries& summaries, const auto& visit) {
      for (const auto& [ends, known] : summaries) {
        for (const Paths& paths : known) {
          visit(ends, paths);
        }
      }
    };
    for (std::size_t i = alternative.nonterminals.size(); i-- > 0;) {
      Summaries filled;
      for_each(hosts, [&](const InterfaceType& host, const Paths& host_paths) {
        for_each(summaries_[alternative.nonterminals[i].family],
                 [&](const InterfaceType& ends, const Paths& paths) {
                   insert(filled, plug({host, host_paths}, ends, paths));
                 });
      });
      hosts = std::move(filled);
    }
    bool grew = false;
    for_each(hosts, [&](const InterfaceType& ends, const Paths& paths) {
      grew |= insert(result, {ends, paths});
    });
    return grew;
  }

  const System& system_;
  std::span<const Family> families_;
  std::vector<Summaries> summaries_;
  std::size_t work_ = 0;
};

}  // namespace
}  // namespace family_typing

Context terminal_part(const Alternative& alternative) {
  const Net& net = alternative.net.net();
  Interface interface = alternative.net.interface();
  std::vector<Cell> cells;
  auto nonterminal = alternative.nonterminals.begin();
  for (std::uint32_t cell = 0; cell < net.cells().size(); ++cell) {
    if (nonterminal != alternative.nonterminals.end() && nonterminal->cell == cell) {
      ++nonterminal;
      std::ranges::copy(net.cells()[cell].ports, std::back_inserter(interface));
    } else {
      cells.push_back(net.cells()[cell]);
    }
  }
  return {Net(net.wiring(), LabelledPermutation(std::move(cells))), std::move(interface)};
}

FamilyTypes infer_family_types(const System& system, std::span<const Family> families) {
  return family_typing::Inference(system, families).run();
}

Context net_of_type(const InterfaceType& type, const std::string& name, Signature& signature) {
  std::vector<PortPair> wires;
  std::vector<Cell> cells;
  Interface interface;
  for (Port port = 0; port < type.size(); ++port) {
    interface.push_back(port);
    if (type[port].type != nullptr) {
      std::string spelled = type[port].example.name() + " in " + name;
      while (!signature.emplace(Symbol(spelled, 0), std::vector{*type[port].type}).second) {
        spelled += '\'';
      }
      cells.push_back({Symbol(spelled, 0), {type.size() + port}});
      wires.emplace_back(port, type.size() + port);
    } else if (port < type[port].peer) {
      wires.emplace_back(port, type[port].peer);
    }
  }
  return {Net(wires, std::move(cells)), std::move(interface)};
}

}  // namespace joinable
