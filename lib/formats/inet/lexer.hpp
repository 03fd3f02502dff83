// The tokens of the .inet language.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "joinable/error.hpp"
#include "lib/formats/text/source_text.hpp"

namespace joinable::inet {

/// A fault in one statement. The reader notes it and goes on with the next.
class Fault : public Error {
 public:
  Fault(Span where, const std::string& message) : Error(message), span(where) {}
  Span span;
};

struct Warning {
  const char* code;
  Span span;
  std::string message;
};

/// A statement cannot be read because it uses a definition whose own fault has been reported.
class ReportedFault : public Error {
 public:
  ReportedFault() : Error("this uses a definition that has a fault") {}
};

enum class TokenKind : std::uint8_t { name, quoted_symbol, string, punctuation, invalid, end };

struct Token {
  TokenKind kind = TokenKind::end;
  /// As written, but for a pasted sign such as `⋈`, which has the text of what it stands for.
  std::string_view text;
  Span span;

  /// Whether this is the given word or sign.
  [[nodiscard]] bool is(std::string_view spelling) const { return text == spelling; }
  [[nodiscard]] bool is_name() const { return kind == TokenKind::name; }
  [[nodiscard]] bool is_number() const {
    return is_name() && text.find_first_not_of("0123456789") == std::string_view::npos;
  }
};

/// Hands out tokens with one of lookahead. A copy can look further without moving the original.
class Lexer {
 public:
  explicit Lexer(std::string_view text, std::size_t start = 0)
      : text_(text), offset_(start), taken_end_(start), next_(scan()) {}

  [[nodiscard]] const Token& peek() const { return next_; }
  [[nodiscard]] Token peek_second() const { return Lexer(*this).scan(); }
  Token take() {
    const Token token = next_;
    taken_end_ = token.span.end;
    next_ = scan();
    return token;
  }
  bool accept(std::string_view spelling) {
    const bool found = next_.is(spelling);
    if (found) {
      take();
    }
    return found;
  }
  /// No word is reserved: where it is a wire or a symbol, a sign follows that tells so.
  [[nodiscard]] bool at_keyword(std::string_view word) const;
  bool accept_keyword(std::string_view word) { return at_keyword(word) && accept(word); }
  /// Takes `(1 2 3)` at once, if it is next and holds only spaces and numbers of up to 18 digits.
  /// Large nets are little else.
  bool accept_numbers(std::vector<std::uint64_t>& numbers);
  Token expect(std::string_view spelling);
  Token expect_symbol();
  /// `arrow`, or the sign `→`, which stands for any.
  void expect_arrow(std::string_view arrow);
  /// `what` completes "expected ...".
  Token expect_name(const char* what);
  [[noreturn]] void fail_expecting(const std::string& what) const;

  /// From `begin` to the end of the last token taken.
  [[nodiscard]] Span since(std::size_t begin) const { return {begin, taken_end_}; }
  /// Whether the next token is the first of its line, or the end.
  [[nodiscard]] bool at_line_start() const;

 private:
  Token scan();
  void skip_blanks();
  Token scan_quoted(char quote, TokenKind kind);
  Token scan_sign();

  std::string_view text_;
  std::size_t offset_ = 0;
  std::size_t taken_end_ = 0;
  Token next_;
};

/// The name or the path that a token spells, without its quotes.
std::string unquote(const Token& token);
/// The token between backquotes, for a message.
inline std::string quoted(const Token& token) { return "`" + unquote(token) + "`"; }
/// Whether the text is one name token.
bool is_plain_name(std::string_view text);
bool starts_with_capital(std::string_view name);

}  // namespace joinable::inet
