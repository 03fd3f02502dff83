#include "checkers/reports/markup/escape.hpp"

#include <utf8proc.h>

#include <algorithm>

namespace joinable::markup {
namespace {

constexpr std::string_view replacement = "\uFFFD";
constexpr utf8proc_int32_t invalid_byte = -1;

/// Calls `visit(code point, its bytes)` for each character.
template <class Visit>
void for_each_character(std::string_view text, Visit visit) {
  while (!text.empty()) {
    utf8proc_int32_t point = static_cast<unsigned char>(text.front());
    utf8proc_ssize_t length = 1;
    if (point >= 0x80) {
      length = utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(text.data()),
                                static_cast<utf8proc_ssize_t>(text.size()), &point);
      if (length <= 0) {
        point = invalid_byte;
        length = 1;
      }
    }
    visit(point, text.substr(0, length));
    text.remove_prefix(length);
  }
}

bool is_printable(utf8proc_int32_t point) {
  const bool control = point < 0x20 || (point >= 0x7F && point < 0xA0);
  const bool turns = (point >= 0x202A && point <= 0x202E) || (point >= 0x2066 && point <= 0x2069);
  const bool forbidden = control || turns || point == 0xFFFE || point == 0xFFFF;
  return point == '\t' || point == '\n' || !forbidden;
}

template <class Keep>
std::string filtered(std::string_view text, Keep keep) {
  std::string result;
  result.reserve(text.size());
  for_each_character(text, [&](utf8proc_int32_t point, std::string_view bytes) {
    result += keep(point) ? bytes : replacement;
  });
  return result;
}

/// The line's ASCII characters that show. A runner may ignore any of the others.
std::string visible_ascii(std::string_view line) {
  std::string kept(line);
  std::erase_if(kept, [](unsigned char c) { return c <= ' ' || c >= 0x7F; });
  return kept;
}

std::string line_without_commands(std::string line) {
  const std::string visible = visible_ascii(line);
  if (visible.starts_with("::")) {
    line.replace(0, line.starts_with(' ') ? 1 : 0, "|");
  }
  for (std::size_t at = visible.find("##"); at != std::string::npos; at = visible.find("##", at)) {
    at = visible.find_first_not_of("#abcdefghijklmnopqrstuvwxyz", at);
    if (at != std::string::npos && visible[at] == '[') {
      std::ranges::replace(line, '#', '?');
      break;
    }
  }
  return line;
}

}  // namespace

std::string without_commands(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const std::size_t length = std::min(text.find('\n'), text.size() - 1) + 1;
    result += line_without_commands(std::string(text.substr(0, length)));
    text.remove_prefix(length);
  }
  return result;
}

std::string valid_utf8(std::string_view text) {
  return filtered(text, [](utf8proc_int32_t point) { return point != invalid_byte; });
}

std::string printable(std::string_view text) { return filtered(text, is_printable); }

std::string one_line(std::string_view text) {
  return filtered(text,
                  [](utf8proc_int32_t point) { return point != '\n' && is_printable(point); });
}

std::string xml(std::string_view text) {
  std::string result;
  for (const char c : printable(text)) {
    switch (c) {
      case '&':
        result += "&amp;";
        break;
      case '<':
        result += "&lt;";
        break;
      case '>':
        result += "&gt;";
        break;
      case '"':
        result += "&quot;";
        break;
      case '#':  // See `without_commands`.
        result += result.ends_with('#') || result.ends_with("&#35;") ? "&#35;" : "#";
        break;
      default:
        result += c;
    }
  }
  return result;
}

std::string percent_encoded(std::string_view text, bool (*is_special)(unsigned char)) {
  constexpr std::string_view digits = "0123456789ABCDEF";
  std::string result;
  for (const char c : text) {
    const auto byte = static_cast<unsigned char>(c);
    if (is_special(byte)) {
      result += {'%', digits[byte / 16], digits[byte % 16]};
    } else {
      result += c;
    }
  }
  return result;
}

std::size_t display_width(std::string_view text) {
  std::size_t width = 0;
  for_each_character(text, [&](utf8proc_int32_t point, std::string_view /*bytes*/) {
    width += point < 0x80 ? 1 : static_cast<std::size_t>(std::max(0, utf8proc_charwidth(point)));
  });
  return width;
}

std::string abridged(std::string_view text, std::size_t limit) {
  std::size_t characters = 0;
  std::size_t kept_bytes = 0;
  for_each_character(text, [&](utf8proc_int32_t /*point*/, std::string_view bytes) {
    kept_bytes += ++characters < limit ? bytes.size() : 0;
  });
  return characters <= limit ? std::string(text) : std::string(text.substr(0, kept_bytes)) + "…";
}

}  // namespace joinable::markup
