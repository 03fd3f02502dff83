#include "lib/formats/text/source_text.hpp"

#include <algorithm>

namespace joinable {

SourceText::SourceText(Source source) : source_(std::move(source)), line_starts_{0} {
  for (std::size_t end = text().find('\n'); end != std::string_view::npos;
       end = text().find('\n', end + 1)) {
    line_starts_.push_back(end + 1);
  }
}

SourceText::Position SourceText::position(std::size_t offset) const {
  offset = std::min(offset, text().size());
  const auto line = static_cast<std::uint32_t>(std::ranges::upper_bound(line_starts_, offset) -
                                               line_starts_.begin());
  if (line != last_.line) {
    last_ = {line_starts_[line - 1], line, 1};
  }
  const auto starts_character = [&](std::size_t at) { return (text()[at] & 0xC0) != 0x80 ? 1 : 0; };
  while (last_.offset < offset) {
    last_.column += starts_character(last_.offset++);
  }
  while (last_.offset > offset) {
    last_.column -= starts_character(--last_.offset);
  }
  return last_;
}

Location SourceText::locate(Span span) const {
  const Position begin = position(span.begin);
  const Position end = position(span.end);
  return {path(), begin.line, begin.column, end.line, end.column};
}

Diagnostic SourceText::diagnose(Span span, std::string message) const {
  Location where = locate(span);
  const std::string_view rest = text().substr(line_starts_[where.line - 1]);
  return {Severity::error, std::move(where), std::move(message),
          std::string(rest.substr(0, rest.find('\n')))};
}

Diagnostic diagnose(const Document& document, Severity severity, const Location& where,
                    std::string message, std::string code) {
  std::string_view line;
  const auto source = std::ranges::find(document.sources, where.file, &Source::path);
  if (source != document.sources.end() && where.line > 0) {
    line = source->text;
    for (std::uint32_t number = 1; number < where.line; ++number) {
      const std::size_t end = line.find('\n');
      line.remove_prefix(end == std::string_view::npos ? line.size() : end + 1);
    }
    line = line.substr(0, line.find('\n'));
  }
  return {severity, where, std::move(message), std::string(line), std::move(code)};
}

}  // namespace joinable
