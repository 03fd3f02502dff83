// Evidence for the claim `sound`.
#pragma once

namespace joinable::evidence {

struct OnTransform {
  static constexpr const char* kind = "transform";

  template <class Self, class Visit>
  static void fields(Self& /*self*/, Visit& /*visit*/) {}
};

}  // namespace joinable::evidence
