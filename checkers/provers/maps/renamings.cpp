// One renaming between two sums. Summands are paired by their lists of shapes, with the free ports
// whose images are settled as marks. If the isomorphisms of the pairs disagree on another free
// port, each image for it is tried in turn. Single nets and `equal` never come to that.
#include <algorithm>
#include <deque>
#include <map>

#include "checkers/provers/maps/engines.hpp"
#include "lib/morphisms/isomorphism.hpp"

namespace joinable {
namespace {

class RenamingSearch {
 public:
  RenamingSearch(const kernel::RenamingQuestion& question, const Deadline& deadline)
      : question_(question), deadline_(deadline), fixed_(question.fixed) {
    for (const Sum* sum : {&question.first, &question.second}) {
      for (const Context& summand : *sum) {
        layouts_.emplace_back(summand.net(), labels_);
      }
    }
  }

  evidence::MapEvidence run() {
    evidence::NoRenaming tree;
    do {
      auto paired = pair_summands();
      if (auto* spare = std::get_if<evidence::SpareSummand>(&paired)) {
        tree.cases.emplace_back(std::move(*spare));
      } else if (const auto port = disputed_port(std::get<evidence::Renaming>(paired))) {
        tree.cases.emplace_back(evidence::PortCases{*port});
        fixed_.emplace_back(*port, no_index);
      } else {
        return {std::get<evidence::Renaming>(std::move(paired))};
      }
    } while (next_case());
    return {std::move(tree)};
  }

 private:
  [[nodiscard]] Index size() const { return static_cast<Index>(question_.first.size()); }

  /// Gives the latest free port its next image, going back to earlier ones as they run out.
  bool next_case() {
    for (; fixed_.size() > question_.fixed.size(); fixed_.pop_back()) {
      std::vector<bool> taken(question_.first.front().interface().size());
      for (const auto& [name, image] : std::span(fixed_).first(fixed_.size() - 1)) {
        taken[image] = true;
      }
      Index& image = fixed_.back().second;
      for (image = image == no_index ? 0 : image + 1; image < taken.size(); ++image) {
        if (!taken[image]) {
          return true;
        }
      }
    }
    return false;
  }

  std::variant<evidence::Renaming, evidence::SpareSummand> pair_summands() {
    ShapeTable shapes(deadline_);
    std::vector<Census> censuses;
    std::vector<std::vector<Index>> lists;
    for (Index i = 0; i < layouts_.size(); ++i) {
      const Context& summand = i < size() ? question_.first[i] : question_.second[i - size()];
      PortMarks marks;
      for (const auto& [name, image] : fixed_) {
        marks.emplace_back(summand.interface()[i < size() ? name : image], name);
      }
      censuses.push_back(classify_marked(layouts_[i], marks, labels_, shapes));
      lists.push_back(shape_list(censuses.back()));
    }
    std::map<std::vector<Index>, std::deque<Index>> partners;
    for (Index j = 0; j < size(); ++j) {
      partners[lists[size() + j]].push_back(j);
    }
    evidence::Renaming renaming;
    for (Index i = 0; i < size(); ++i) {
      auto& left = partners[lists[i]];
      if (left.empty()) {
        return describe_spare(i, censuses, lists);
      }
      renaming.maps.push_back(
          {left.front(), pair_components(censuses[i], censuses[size() + left.front()])});
      left.pop_front();
    }
    return renaming;
  }

  [[nodiscard]] evidence::SpareSummand describe_spare(
      Index summand, const std::vector<Census>& censuses,
      const std::vector<std::vector<Index>>& lists) const {
    evidence::SpareSummand spare{summand};
    for (Index i = 0; i < size(); ++i) {
      if (i != summand && lists[i] == lists[summand]) {
        spare.copies.push_back({i, pair_components(censuses[summand], censuses[i])});
      }
      if (lists[size() + i] != lists[summand]) {
        spare.unlike.push_back({i, find_surplus(censuses[summand], censuses[size() + i])});
      }
    }
    return spare;
  }

  /// A free port, by its position, that two summands send to different ones.
  [[nodiscard]] std::optional<Index> disputed_port(const evidence::Renaming& renaming) const {
    std::vector<Index> agreed;
    for (Index i = 0; size() > 1 && i < size(); ++i) {
      const Context& from = question_.first[i];
      std::map<Port, Index> names;
      for (const Port port : question_.second[renaming.maps[i].summand].interface()) {
        names.emplace(port, names.size());
      }
      for (Index name = 0; name < from.interface().size(); ++name) {
        const Index position = *from.net().wiring().position(from.interface()[name]);
        const Index image = names.at(renaming.maps[i].images[position]);
        if (i == 0) {
          agreed.push_back(image);
        } else if (agreed[name] != image) {
          return name;
        }
      }
    }
    return std::nullopt;
  }

  const kernel::RenamingQuestion& question_;
  const Deadline& deadline_;
  kernel::NamePairs fixed_;
  NodeLabels labels_;
  /// The summands of the first sum, then those of the second.
  std::vector<Layout> layouts_;
};

}  // namespace

evidence::MapEvidence search_renaming(const kernel::RenamingQuestion& question,
                                      const Deadline& deadline) {
  return RenamingSearch(question, deadline).run();
}

}  // namespace joinable
