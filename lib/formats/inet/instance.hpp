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

/// The rule with these symbols in the place of its binders. Its named nets must be written out.
/// Ports and variables that `info` has no name for get names that meet none of the user's.
Rule instantiate(const WrittenRule& written, const std::vector<Binding>& bindings, RuleInfo info,
                 Draft& draft);

}  // namespace joinable::inet
