// Evidence that speaks of all members of a family, by an invariant of their reducts.
#pragma once

namespace joinable::evidence {

struct OnInvariant {
  static constexpr const char* kind = "invariant";

  template <class Self, class Visit>
  static void fields(Self& /*self*/, Visit& /*visit*/) {}
};

}  // namespace joinable::evidence
