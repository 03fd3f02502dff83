#include "lib/formats/inpla/lexer.hpp"

#include <algorithm>
#include <array>

namespace joinable::inpla {
namespace {

constexpr std::array<std::string_view, 20> keywords{
    "and",  "or",   "not",       "int",  "let",   "in",   "end",     "where", "if",    "then",
    "else", "ifce", "interface", "free", "prnat", "exit", "memstat", "rand",  "const", "use"};
constexpr std::array<std::string_view, 9> two_character_marks{
    "><", "=>", "&&", "||", "==", "!=", ">=", "<=", "<<"};
constexpr std::string_view one_character_marks = "()[]{},;:~|_=<>+-*/%!";

bool is_small_letter(char c) { return c >= 'a' && c <= 'z'; }
bool is_capital_letter(char c) { return c >= 'A' && c <= 'Z'; }
bool is_decimal_digit(char c) { return c >= '0' && c <= '9'; }
bool continues_identifier(char c) {
  return is_small_letter(c) || is_capital_letter(c) || is_decimal_digit(c) || c == '_' ||
         c == '\'' || c == '.';
}

}  // namespace

void Lexer::skip_blanks() {
  constexpr std::string_view no_break_space = "\xC2\xA0";
  while (offset_ < text_.size()) {
    const std::string_view rest = text_.substr(offset_);
    if (rest[0] == ' ' || (rest[0] >= '\t' && rest[0] <= '\r')) {
      ++offset_;
    } else if (rest.starts_with(no_break_space)) {
      offset_ += no_break_space.size();
    } else if (rest.starts_with("//")) {
      offset_ += std::min(rest.find('\n'), rest.size());
    } else if (const auto end = rest.starts_with("/*") ? rest.find("*/", 2) : std::string::npos;
               end != std::string::npos) {
      offset_ += end + 2;
    } else {
      return;
    }
  }
}

Token Lexer::scan() {
  skip_blanks();
  const std::string_view rest = text_.substr(offset_);
  const auto take = [&](Token::Kind kind, std::size_t length) {
    offset_ += length;
    return Token{kind, rest.substr(0, length), {offset_ - length, offset_}};
  };
  const auto run_of = [&](auto belongs) {
    return static_cast<std::size_t>(std::find_if_not(rest.begin() + 1, rest.end(), belongs) -
                                    rest.begin());
  };
  if (rest.empty()) {
    return take(Token::Kind::end, 0);
  }
  if (is_capital_letter(rest[0]) ||
      (is_built_in_ && rest[0] == '_' && run_of(continues_identifier) > 1)) {
    return take(Token::Kind::agent, run_of(continues_identifier));
  }
  if (is_small_letter(rest[0])) {
    const std::string_view word = rest.substr(0, run_of(continues_identifier));
    const bool is_keyword = std::ranges::find(keywords, word) != keywords.end();
    return take(is_keyword ? Token::Kind::fixed : Token::Kind::name, word.size());
  }
  if (is_decimal_digit(rest[0])) {
    return take(Token::Kind::number, run_of(is_decimal_digit));
  }
  if (rest[0] == '"') {
    std::size_t at = 1;
    for (; at < rest.size() && rest[at] != '"' && rest[at] != '\n'; ++at) {
      at += rest[at] == '\\' && at + 1 < rest.size() && rest[at + 1] != '\n' ? 1 : 0;
    }
    const bool is_closed = at < rest.size() && rest[at] == '"';
    return is_closed ? take(Token::Kind::string, at + 1) : take(Token::Kind::invalid, at);
  }
  if (rest.starts_with("/*")) {
    Token token = take(Token::Kind::invalid, rest.size());
    token.span.end = token.span.begin + 2;
    return token;
  }
  if (std::ranges::find(two_character_marks, rest.substr(0, 2)) != two_character_marks.end()) {
    return take(Token::Kind::fixed, 2);
  }
  if (one_character_marks.find(rest[0]) != std::string_view::npos) {
    return take(Token::Kind::fixed, 1);
  }
  return take(Token::Kind::invalid, run_of([](char c) { return (c & 0xC0) == 0x80; }));
}

const Token& Lexer::peek(std::size_t ahead) {
  while (ahead_.size() <= first_ahead_ + ahead) {
    ahead_.push_back(scan());
  }
  return ahead_[first_ahead_ + ahead];
}

Token Lexer::next() {
  const Token token = peek();
  if (++first_ahead_ == ahead_.size()) {
    ahead_.clear();
    first_ahead_ = 0;
  }
  taken_end_ = token.span.end;
  return token;
}

bool Lexer::at(std::string_view fixed, std::size_t ahead) {
  const Token& token = peek(ahead);
  return token.kind == Token::Kind::fixed && token.text == fixed;
}

bool Lexer::accept(std::string_view fixed) {
  if (!at(fixed)) {
    return false;
  }
  next();
  return true;
}

void Lexer::expect(std::string_view fixed) {
  if (!accept(fixed)) {
    fail("`" + std::string(fixed) + "`");
  }
}

void Lexer::fail(const std::string& wanted) {
  const Token token = peek();
  if (token.kind == Token::Kind::end) {
    throw Fault({taken_end_, taken_end_}, "expected " + wanted + " before the end of the file");
  }
  if (token.kind != Token::Kind::invalid) {
    throw Fault(token.span, "expected " + wanted + ", found `" + std::string(token.text) + "`");
  }
  if (token.text.starts_with("/*")) {
    throw Fault(token.span, "this comment is never closed");
  }
  if (token.text.starts_with('"')) {
    throw Fault(token.span, "this string is not closed on its line");
  }
  const bool is_control = token.text[0] == 0x7F || (token.text[0] & 0xE0) == 0;
  throw Fault(token.span,
              (is_control ? "a control character" : "`" + std::string(token.text) + "`") +
                  " is no part of Inpla's language");
}

std::string unquote(std::string_view token) {
  constexpr std::string_view escapes = "nt\"\\";
  constexpr std::string_view meanings = "\n\t\"\\";
  std::string text;
  for (std::size_t at = 1; at + 1 < token.size(); ++at) {
    const auto escape = token[at] == '\\' ? escapes.find(token[at + 1]) : std::string::npos;
    if (escape == std::string::npos) {
      text += token[at];
    } else {
      text += meanings[escape];
      ++at;
    }
  }
  return text;
}

}  // namespace joinable::inpla
