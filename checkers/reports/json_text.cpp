#include "checkers/reports/json_text.hpp"

#include <algorithm>
#include <boost/json/serialize.hpp>
#include <utility>

#include "checkers/reports/markup/escape.hpp"

namespace joinable::reports {
namespace {

void append_indented(std::string& out, const boost::json::value& value, const std::string& margin) {
  const std::string inner = margin + "  ";
  if (const auto* object = value.if_object(); object != nullptr && !object->empty()) {
    char separator = '{';
    for (const auto& member : *object) {
      out += std::exchange(separator, ',') + inner + boost::json::serialize(member.key()) + ": ";
      append_indented(out, member.value(), inner);
    }
    out += margin + '}';
  } else if (const auto* array = value.if_array();
             array != nullptr && std::ranges::any_of(*array, &boost::json::value::is_object)) {
    char separator = '[';
    for (const boost::json::value& element : *array) {
      out += std::exchange(separator, ',') + inner;
      append_indented(out, element, inner);
    }
    out += margin + ']';
  } else {
    out += boost::json::serialize(value);
  }
}

}  // namespace

boost::json::object place_json(const Location& where) {
  return {{"file", where.file}, {"line", where.line}, {"column", where.column}};
}

std::string json_text(const boost::json::value& value) {
  std::string out;
  append_indented(out, value, "\n");
  std::string text;
  char previous = 0;
  // In a CI log, "##[" would start a command. A '#' can only be in a string, and there be escaped.
  for (const char c : markup::valid_utf8(out)) {
    text += std::exchange(previous, c) == '#' && c == '#' ? "\\u0023" : std::string_view(&c, 1);
  }
  return text + '\n';
}

}  // namespace joinable::reports
