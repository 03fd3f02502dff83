// Short ways to write nets and rules in tests.
#pragma once

#include <string>
#include <string_view>

#include "joinable/document.hpp"

namespace joinable::testing_support {

/// The one summand of a net in either notation.
inline Context context_of(std::string_view text) { return read_net(text).summands.at(0); }

inline System system_of(std::string_view text) { return read_text(text).system; }

inline std::string source_path(const std::string& relative) {
  return std::string(JOINABLE_SOURCE_DIR) + "/" + relative;
}

}  // namespace joinable::testing_support
