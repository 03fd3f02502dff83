// The tokens of Inpla's language.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "lib/formats/text/source_text.hpp"

namespace joinable::inpla {

/// A fault in the source being read, which the reader turns into a diagnostic.
class Fault : public Error {
 public:
  Fault(Span span, const std::string& message) : Error(message), span_(span) {}
  [[nodiscard]] Span span() const { return span_; }

 private:
  Span span_;
};

struct Token {
  /// A `name` starts with a small letter and an `agent` with a capital. Keywords and punctuation
  /// are all `fixed`, and told apart by their text.
  enum class Kind : std::uint8_t { name, agent, number, string, fixed, invalid, end };
  Kind kind = Kind::end;
  std::string_view text;
  Span span;
};

class Lexer {
 public:
  /// With `is_built_in`, a name may start with an underscore, which keeps it from users' programs.
  Lexer(std::string_view text, bool is_built_in) : text_(text), is_built_in_(is_built_in) {}

  [[nodiscard]] const Token& peek(std::size_t ahead = 0);
  Token next();
  [[nodiscard]] bool at(std::string_view fixed, std::size_t ahead = 0);
  bool accept(std::string_view fixed);
  void expect(std::string_view fixed);
  /// Throws a Fault that says what was `wanted` in place of the next token.
  [[noreturn]] void fail(const std::string& wanted);
  /// Where the last token taken ends.
  [[nodiscard]] std::size_t position() const { return taken_end_; }

 private:
  Token scan();
  void skip_blanks();

  std::string_view text_;
  bool is_built_in_;
  std::size_t offset_ = 0;
  std::size_t taken_end_ = 0;
  std::vector<Token> ahead_;
  std::size_t first_ahead_ = 0;
};

/// The contents of a string token.
std::string unquote(std::string_view token);

}  // namespace joinable::inpla
