// What all readers share: decoding, places, and the collection of faults.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "joinable/document.hpp"

namespace joinable {

inline constexpr std::size_t max_file_bytes = std::size_t{1} << 30;

/// Turns a file as people save it into UTF-8 with "\n" line ends and no byte-order mark.
/// Decoding its result again changes nothing. Throws InputError on what is no text.
Source decode_source(const std::string& path, std::string bytes);
/// The last line end among the bytes of a file: "\r\n", "\r", or else "\n".
std::string line_end_of(std::string_view bytes);
/// The text with its accents composed, or nothing if that is no change or the text is not UTF-8.
std::optional<std::string> composed(std::string_view text);

/// Where the file may be that `includer` calls `name`, the likeliest path first. Readers compose
/// accents, but a file's name may have them decomposed, as those made on macOS often do.
std::vector<std::string> paths_for(const std::string& includer, const std::string& name);
/// Decodes the first of the files that can be loaded. Throws Error with the reason if none can.
Source load_first(std::span<const std::string> paths, const FileLoader& load);

/// A stretch of a source, in bytes.
struct Span {
  std::size_t begin = 0;
  std::size_t end = 0;
};

enum class Accents : std::uint8_t { composed, as_written };

/// Gives a reader its text, and turns spans of that into lines and columns of the file as it is.
class SourceText {
 public:
  explicit SourceText(Source source, Accents accents = Accents::composed);

  [[nodiscard]] const std::string& path() const { return source_.path; }
  [[nodiscard]] std::string_view text() const { return composed_ ? *composed_ : source_.text; }
  [[nodiscard]] Location locate(Span span) const;
  [[nodiscard]] Diagnostic diagnose(Span span, std::string message) const;
  [[nodiscard]] Source release() && { return std::move(source_); }

 private:
  struct Position {
    std::size_t offset = 0;
    std::uint32_t line = 1;
    std::uint32_t column = 1;
  };
  [[nodiscard]] Position position(std::size_t offset) const;
  /// How many more code points the file has than `text()`, before an offset in that.
  [[nodiscard]] std::int64_t lost_before(std::size_t offset) const;
  void compare_with_source();

  Source source_;
  std::optional<std::string> composed_;
  /// Each offset at which `lost_before` changes, with its value from there on.
  std::vector<std::pair<std::size_t, std::int64_t>> losses_;
  /// Of the lines of the source, if `text()` differs from it.
  std::vector<std::size_t> written_line_starts_;
  std::vector<std::size_t> line_starts_;
  /// The last answer, which makes a walk along one very long line linear.
  mutable Position last_;
};

/// A diagnostic at a known place, with its source line looked up in the document.
Diagnostic diagnose(const Document& document, Severity severity, const Location& where,
                    std::string message, std::string code = {});

}  // namespace joinable
