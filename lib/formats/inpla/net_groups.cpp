#include "lib/formats/inpla/net_groups.hpp"

#include <set>

#include "lib/base/partition.hpp"

namespace joinable::inpla {
namespace {

class NetGrouper {
 public:
  explicit NetGrouper(const Program& program)
      : partition_(program.statements.size()), open_names_(program.statements.size()) {}

  void operator()(const Definition& /*definition*/) { ++result_.definition_count; }

  void operator()(const NetStatement& statement) {
    const auto index = static_cast<std::uint32_t>(nets_.size());
    PlacedNet& net = nets_.emplace_back(PlacedNet{&statement, result_.definition_count});
    for (const std::string& name : statement.globals) {
      result_.has_uncertain_free = result_.has_uncertain_free || uncertain_.contains(name);
      if (const auto first = first_ends_.extract(name)) {
        net.names.push_back(first.mapped().number);
        open_names_[partition_.find(first.mapped().net)].erase(name);
        merge(first.mapped().net, index);
      } else {
        net.names.push_back(name_count_);
        first_ends_.emplace(name, FirstEnd{name_count_++, index});
        open_names_[partition_.find(index)].insert(name);
      }
    }
  }

  void operator()(const Command& command) {
    if (command.action == Action::free_interface) {
      first_ends_.clear();
      uncertain_.clear();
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
    for (auto& entry : by_root) {
      result_.groups.push_back(std::move(entry.second));
    }
    return std::move(result_);
  }

 private:
  struct FirstEnd {
    std::uint32_t number;
    std::uint32_t net;
  };

  void merge(std::uint32_t a, std::uint32_t b) {
    const auto [kept, gone] = std::minmax({partition_.find(a), partition_.find(b)});
    if (partition_.merge(a, b)) {
      open_names_[kept].merge(open_names_[gone]);
    }
  }

  NetGroups result_;
  std::vector<PlacedNet> nets_;
  Partition partition_;
  /// The names that have one end so far, and those of each group, by its first net.
  std::map<std::string, FirstEnd> first_ends_;
  std::vector<std::set<std::string>> open_names_;
  std::set<std::string> uncertain_;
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
