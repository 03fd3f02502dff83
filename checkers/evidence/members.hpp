// Evidence that names members of a family.
#pragma once

namespace joinable::evidence {

struct OnMembers {
  static constexpr const char* kind = "members";

  template <class Self, class Visit>
  static void fields(Self& /*self*/, Visit& /*visit*/) {}
};

}  // namespace joinable::evidence
