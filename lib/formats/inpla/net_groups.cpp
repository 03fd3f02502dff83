#include "lib/formats/inpla/net_groups.hpp"

#include <map>
#include <set>

#include "lib/base/partition.hpp"
#include "lib/formats/inpla/agents.hpp"

namespace joinable::inpla {
namespace {

class NetGrouper {
 public:
  explicit NetGrouper(const Program& program)
      : agents_(program.agents),
        partition_(program.statements.size()),
        open_names_(program.statements.size()) {
    std::size_t names = 0;
    for (const Statement& statement : program.statements) {
      const auto* net = std::get_if<NetStatement>(&statement);
      names += net != nullptr ? net->globals.size() : 0;
    }
    connected_.reset(names);
  }

  void operator()(const Definition& /*definition*/) { ++result_.definition_count; }

  void operator()(const NetStatement& statement) {
    const auto index = static_cast<std::uint32_t>(nets_.size());
    PlacedNet& net = nets_.emplace_back(PlacedNet{&statement, result_.definition_count});
    look_for_doubts(statement);
    for (const std::string& name : statement.globals) {
      if (const auto first = first_ends_.extract(name)) {
        if (!statement.heads.contains(name)) {
          lingering_[name] = index;
        }
        net.names.push_back(first.mapped().number);
        open_names_[partition_.find(first.mapped().net)].erase(name);
        merge(first.mapped().net, index);
      } else {
        if (name_count_ == most_global_names) {
          doubt(statement, name, "when Inpla has no room for another name");
        }
        net.names.push_back(name_count_);
        first_ends_.emplace(name, FirstEnd{name_count_++, index});
        open_names_[partition_.find(index)].insert(name);
      }
    }
    std::map<std::uint32_t, std::uint32_t> first_names;
    const std::vector<std::uint32_t> parts = parts_of(statement);
    for (std::size_t at = 0; at < parts.size(); ++at) {
      connected_.merge(net.names[at],
                       first_names.try_emplace(parts[at], net.names[at]).first->second);
    }
  }

  void operator()(const Command& command) {
    if (command.action == Action::free_interface) {
      first_ends_.clear();
      uncertain_.clear();
      lingering_.clear();
    }
    for (const std::string& name : command.names) {
      if (command.action == Action::free && first_ends_.contains(name)) {
        std::set<std::string>& open = open_names_[partition_.find(first_ends_.at(name).net)];
        if (open.size() > 1) {
          uncertain_.merge(open);
        }
        open.clear();
        first_ends_.erase(name);
      }
    }
  }

  NetGroups finish() && {
    std::map<std::uint32_t, std::vector<PlacedNet>> by_root;
    for (std::uint32_t index = 0; index < nets_.size(); ++index) {
      by_root[partition_.find(index)].push_back(std::move(nets_[index]));
    }
    std::map<std::uint32_t, std::size_t> positions;
    for (auto& [root, group] : by_root) {
      positions[root] = result_.groups.size();
      result_.groups.push_back(std::move(group));
    }
    for (NameDoubt& each : result_.doubts) {
      if (auto& use = each.third_use) {
        use->group = positions.at(partition_.find(static_cast<std::uint32_t>(use->group)));
      }
    }
    return std::move(result_);
  }

 private:
  struct FirstEnd {
    std::uint32_t number;
    std::uint32_t net;
  };

  /// For each global name of a statement, the first equation that wires connect it with.
  static std::vector<std::uint32_t> parts_of(const NetStatement& statement) {
    const reducer::Body& body = statement.body;
    Partition parts(body.items.size());
    std::vector<std::uint32_t> found(statement.globals.size());
    std::map<std::uint32_t, std::uint32_t> first_ends;
    std::uint32_t equation = 0;
    for (const reducer::Item& item : body.items) {
      if (item.kind == reducer::Item::Kind::field) {
        found[item.index] = equation;
      } else if (item.kind == reducer::Item::Kind::wire) {
        parts.merge(equation, first_ends.try_emplace(item.index, equation).first->second);
      } else if (item.kind == reducer::Item::Kind::equation) {
        ++equation;
      }
    }
    for (std::uint32_t& part : found) {
      part = parts.find(part);
    }
    return found;
  }

  void doubt(const NetStatement& statement, const std::string& name, const std::string& rest) {
    result_.doubts.push_back(
        {{Severity::warning, statement.where, "this net uses `" + name + "` " + rest}});
  }

  /// A name that counts as new may still be one of an earlier net.
  void doubt_reuse(const NetStatement& statement, const std::string& name) {
    if (const auto net = lingering_.find(name); net != lingering_.end()) {
      doubt(statement, name, "a third time, and Inpla may still have its first two ends");
      result_.doubts.back().third_use = {name, net->second, statement.position};
    } else if (uncertain_.contains(name)) {
      doubt(statement, name, "after a `free` that may have taken it, or been refused");
    }
  }

  void look_for_doubts(const NetStatement& statement) {
    std::set<std::uint32_t> joined;
    for (const std::string& name : statement.globals) {
      doubt_reuse(statement, name);
      lingering_.erase(name);
      const auto first = first_ends_.find(name);
      if (agents_.find(name)) {
        doubt(statement, name, "as a name, and Inpla confuses it with the agent");
      } else if (first != first_ends_.end() &&
                 !joined.insert(connected_.find(first->second.number)).second) {
        doubt(statement, name,
              "and another name of the same net, and Inpla may lose one or make a cycle");
      }
    }
    for (const std::string& name : statement.unsafe_heads) {
      if (first_ends_.contains(name)) {
        doubt(statement, name,
              "of an earlier net as a side of an equation that Inpla then miscompiles");
      } else if (!statement.heads.contains(name)) {
        doubt_reuse(statement, name);
      }
    }
  }

  void merge(std::uint32_t a, std::uint32_t b) {
    const auto [kept, gone] = std::minmax({partition_.find(a), partition_.find(b)});
    if (partition_.merge(a, b)) {
      open_names_[kept].merge(open_names_[gone]);
    }
  }

  const Agents& agents_;
  NetGroups result_;
  std::vector<PlacedNet> nets_;
  Partition partition_;
  /// The numbers of names, by the wires and cells that connect them.
  Partition connected_;
  /// The names that have one end so far, and those of each group, by its first net.
  std::map<std::string, FirstEnd> first_ends_;
  std::vector<std::set<std::string>> open_names_;
  /// Those that were open in a group at a `free`, and may hang on the term of another.
  std::set<std::string> uncertain_;
  /// Those with two ends, which Inpla forgets only if its run joins them, and a net of each.
  std::map<std::string, std::uint32_t> lingering_;
  std::uint32_t name_count_ = 0;
};

}  // namespace

NetGroups group_nets(const Program& program) {
  NetGrouper grouper(program);
  for (const Statement& statement : program.statements) {
    std::visit(grouper, statement);
  }
  return std::move(grouper).finish();
}

}  // namespace joinable::inpla
