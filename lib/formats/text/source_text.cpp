#include "lib/formats/text/source_text.hpp"

#include <utf8proc.h>

#include <algorithm>
#include <iterator>

namespace joinable {
namespace {

std::vector<std::size_t> starts_of_lines(std::string_view text) {
  std::vector<std::size_t> starts{0};
  for (std::size_t end = text.find('\n'); end != std::string_view::npos;
       end = text.find('\n', end + 1)) {
    starts.push_back(end + 1);
  }
  return starts;
}

/// Removes a character with all its accents from the start of UTF-8 text. Gives its code points.
std::int64_t take_character(std::string_view& text) {
  std::int64_t count = 0;
  for (utf8proc_int32_t last = 0; !text.empty(); ++count) {
    utf8proc_int32_t point = 0;
    const utf8proc_ssize_t length =
        utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(text.data()),
                         static_cast<utf8proc_ssize_t>(text.size()), &point);
    if (count > 0 && utf8proc_grapheme_break(last, point)) {
      break;
    }
    text.remove_prefix(static_cast<std::size_t>(length));
    last = point;
  }
  return count;
}

}  // namespace

SourceText::SourceText(Source source, Accents accents)
    : source_(std::move(source)),
      composed_(accents == Accents::composed ? composed(source_.text) : std::nullopt),
      line_starts_(starts_of_lines(text())) {
  if (composed_) {
    compare_with_source();
  }
}

/// Composing works within characters, so the two texts have the same ones.
void SourceText::compare_with_source() {
  written_line_starts_ = starts_of_lines(source_.text);
  std::int64_t lost = 0;
  for (std::string_view written = source_.text, read = text(); !read.empty();) {
    if (const std::int64_t more = take_character(written) - take_character(read); more != 0) {
      lost += more;
      losses_.emplace_back(text().size() - read.size(), lost);
    }
  }
}

std::int64_t SourceText::lost_before(std::size_t offset) const {
  const auto after =
      std::ranges::upper_bound(losses_, offset, {}, [](const auto& loss) { return loss.first; });
  return after == losses_.begin() ? 0 : std::prev(after)->second;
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
  const std::int64_t lost = lost_before(offset) - lost_before(line_starts_[line - 1]);
  return {offset, line, static_cast<std::uint32_t>(last_.column + lost)};
}

Location SourceText::locate(Span span) const {
  const Position begin = position(span.begin);
  const Position end = position(span.end);
  return {path(), begin.line, begin.column, end.line, end.column};
}

Diagnostic SourceText::diagnose(Span span, std::string message) const {
  Location where = locate(span);
  const std::string_view rest =
      std::string_view(source_.text)
          .substr((composed_ ? written_line_starts_ : line_starts_)[where.line - 1]);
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
