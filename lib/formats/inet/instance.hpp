// One rule of a schema.
#pragma once

#include <vector>

#include "lib/formats/inet/draft.hpp"

namespace joinable::inet {

/// What a binder stands for in one instance: a symbol of its group, or else a member of a family.
struct Binding {
  const Binder* binder;
  const Group* group = nullptr;
  std::size_t choice = 0;
  Symbol member_symbol;

  [[nodiscard]] const Group::Member& member() const { return group->members[choice]; }
};

/// The names that the last instance of a rule got, with the hints that its symbols' shapes gave.
/// Most instances of a large schema get the same.
struct LastNames {
  std::vector<std::string_view> hints;
  std::vector<std::string> names;
};
struct LastInstance {
  LastNames ports;
  LastNames variables;
};

/// The rule with these symbols in the place of its binders. Its named nets must be written out.
/// Ports and variables that `info` has no name for get names that meet none of the user's.
Rule instantiate(const WrittenRule& written, const std::vector<Binding>& bindings, RuleInfo info,
                 LastInstance& last, Draft& draft);

}  // namespace joinable::inet
