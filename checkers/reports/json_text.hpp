// How every command writes JSON.
#pragma once

#include <boost/json/value.hpp>
#include <string>

#include "joinable/error.hpp"

namespace joinable::reports {

/// The version of the JSON formats, which every object gives as "format".
inline constexpr int json_format = 1;

/// The keys `file`, `line` and `column`.
boost::json::object place_json(const Location& where);

/// Indented, valid UTF-8 whatever bytes its strings hold, and with a last newline.
std::string json_text(const boost::json::value& value);

}  // namespace joinable::reports
