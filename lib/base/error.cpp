#include "joinable/error.hpp"

#include <utf8proc.h>

#include <algorithm>
#include <string_view>
#include <utility>

namespace joinable {
namespace {

std::vector<std::string_view> code_points_of(std::string_view text, std::size_t limit) {
  std::vector<std::string_view> points;
  for (std::size_t begin = 0, end = 0; begin < text.size() && points.size() < limit; begin = end) {
    for (end = begin + 1; end < text.size() && (text[end] & 0xC0) == 0x80;) {
      ++end;
    }
    points.push_back(text.substr(begin, end - begin));
  }
  return points;
}

/// The columns that a code point takes on a terminal: none for an accent, two for a kanji.
std::size_t terminal_width(std::string_view point) {
  utf8proc_int32_t code = 0;
  utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(point.data()),
                   static_cast<utf8proc_ssize_t>(point.size()), &code);
  return code < 0xA0 ? 1 : static_cast<std::size_t>(utf8proc_charwidth(code));
}

/// The source line and a caret beneath it. A long line is cut to a window round the place.
std::string excerpt(const Diagnostic& diagnostic) {
  constexpr std::size_t window = 120;
  const Location& where = diagnostic.where;
  const std::vector<std::string_view> points =
      code_points_of(diagnostic.source_line, where.column + window + 1);
  const std::size_t column = std::min<std::size_t>(std::max(where.column, 1U) - 1, points.size());
  const std::size_t first = points.size() > window && column > window / 2 ? column - window / 2 : 0;
  const std::size_t last = std::min(points.size(), first + window);

  std::string line = first > 0 ? "\n  ..." : "\n  ";
  std::string caret = first > 0 ? "\n     " : "\n  ";
  std::size_t marked = 0;
  for (std::size_t i = first; i < last; ++i) {
    const auto lead = static_cast<unsigned char>(points[i][0]);
    const bool wide_control =
        lead == 0xC2 && points[i].size() == 2 && (points[i][1] & 0xE0) == 0x80;
    const bool control = (lead < 0x20 && lead != '\t') || lead == 0x7F || wide_control;
    line += control ? "?" : points[i];
    if (i < column) {
      caret.append(terminal_width(points[i]), lead == '\t' ? '\t' : ' ');
    } else if (where.end_line == where.line && i + 1 < where.end_column) {
      marked += terminal_width(points[i]);
    }
  }
  caret += '^' + std::string(std::max<std::size_t>(marked, 1) - 1, '~');
  return line + (last < points.size() ? "..." : "") + caret;
}

std::string joined_diagnostics(const std::vector<Diagnostic>& diagnostics) {
  std::string text;
  for (const Diagnostic& diagnostic : diagnostics) {
    text += (text.empty() ? "" : "\n") + to_string(diagnostic);
  }
  return text;
}

}  // namespace

std::string to_string(const Diagnostic& diagnostic) {
  const Location& where = diagnostic.where;
  std::string text = where.file;
  if (where.line > 0) {
    text += ":" + std::to_string(where.line) + ":" + std::to_string(where.column);
  }
  text += diagnostic.severity == Severity::error ? ": error: " : ": warning: ";
  text += diagnostic.message;
  return diagnostic.source_line.empty() ? text : text + excerpt(diagnostic);
}

InputError::InputError(std::vector<Diagnostic> diagnostics)
    : Error(joined_diagnostics(diagnostics)), diagnostics_(std::move(diagnostics)) {}

InputError::InputError(Location where, std::string message)
    : InputError({Diagnostic{Severity::error, std::move(where), std::move(message)}}) {}

}  // namespace joinable
