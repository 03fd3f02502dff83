// What all readers share: decoding, places, and the collection of faults.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "joinable/document.hpp"

namespace joinable {

inline constexpr std::size_t max_file_bytes = std::size_t{1} << 30;

/// Turns a file as people save it into composed UTF-8 with "\n" line ends and no byte-order mark.
/// Decoding its result again changes nothing. Throws InputError on what is no text.
Source decode_source(const std::string& path, std::string bytes);

/// Where the file may be that `includer` calls `name`, the likeliest path first. Decoding composes
/// accents, but a file's name may have them decomposed, as those made on macOS often do.
std::vector<std::string> paths_for(const std::string& includer, const std::string& name);
/// Decodes the first of the files that can be loaded. Throws Error with the reason if none can.
Source load_first(std::span<const std::string> paths, const FileLoader& load);

/// A stretch of a source, in bytes.
struct Span {
  std::size_t begin = 0;
  std::size_t end = 0;
};

/// Turns spans into lines and columns.
class SourceText {
 public:
  explicit SourceText(Source source);

  [[nodiscard]] const std::string& path() const { return source_.path; }
  [[nodiscard]] std::string_view text() const { return source_.text; }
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

  Source source_;
  std::vector<std::size_t> line_starts_;
  /// The last answer, which makes a walk along one very long line linear.
  mutable Position last_;
};

/// A diagnostic at a known place, with its source line looked up in the document.
Diagnostic diagnose(const Document& document, Severity severity, const Location& where,
                    std::string message, std::string code = {});

}  // namespace joinable
