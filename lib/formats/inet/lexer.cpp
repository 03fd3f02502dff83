#include "lib/formats/inet/lexer.hpp"

#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <utility>

namespace joinable::inet {
namespace {

struct Character {
  utf8proc_int32_t code = 0;
  std::size_t length = 1;
  utf8proc_category_t category = UTF8PROC_CATEGORY_CN;
};

Character first_character(std::string_view text) {
  Character character;
  const utf8proc_ssize_t length =
      utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(text.data()),
                       static_cast<utf8proc_ssize_t>(text.size()), &character.code);
  if (length > 0) {
    character.length = static_cast<std::size_t>(length);
    character.category = utf8proc_category(character.code);
  }
  return character;
}

std::size_t name_length(std::string_view text) {
  std::size_t length = 0;
  while (length < text.size()) {
    const char c = text[length];
    if ((c >= '0' && c <= '9') || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' ||
        c == '\'') {
      ++length;
      continue;
    }
    if ((c & 0x80) == 0) {
      break;
    }
    // The categories from Lu to No are the letters, their marks, and the digits.
    const Character wide = first_character(text.substr(length));
    if (wide.category < UTF8PROC_CATEGORY_LU || wide.category > UTF8PROC_CATEGORY_NO) {
      break;
    }
    length += wide.length;
  }
  return length;
}

bool is_wide_blank(const Character& character) {
  constexpr utf8proc_int32_t zero_width_space = 0x200B;
  constexpr utf8proc_int32_t byte_order_mark = 0xFEFF;
  return (character.category >= UTF8PROC_CATEGORY_ZS &&
          character.category <= UTF8PROC_CATEGORY_ZP) ||
         character.code == zero_width_space || character.code == byte_order_mark;
}

/// What to write in the place of a sign from another language, or from a word processor.
const char* hint_for(std::string_view rest) {
  const auto starts_with_one_of = [&](std::initializer_list<std::string_view> signs) {
    return std::ranges::any_of(signs,
                               [&](std::string_view sign) { return rest.starts_with(sign); });
  };
  if (starts_with_one_of({"#", "--", "%", "(*", "{-"})) {
    return "; comments start with `//`";
  }
  if (starts_with_one_of({"“", "”", "„", "«", "»"})) {
    return "; a path stands between straight quotes, `\"`";
  }
  if (starts_with_one_of({"‘", "’", "′"})) {
    return "; a prime in a name is a straight `'`, and a path stands between straight quotes, `\"`";
  }
  return "";
}

std::string describe_invalid(std::string_view text) {
  if (text.starts_with("/*")) {
    return "this comment does not end: `*/` is missing";
  }
  if (text.starts_with('"') || text.starts_with('`')) {
    return "this quotation does not end on its line";
  }
  const Character character = first_character(text);
  std::array<char, 16> code{};
  std::snprintf(code.data(), code.size(), "U+%04X", static_cast<unsigned>(character.code));
  const bool visible =
      character.category != UTF8PROC_CATEGORY_CN && character.category < UTF8PROC_CATEGORY_CC;
  return "the character " + (visible ? "`" + std::string(text) + "` " : "") + "(" + code.data() +
         ") has no meaning here" + hint_for(text);
}

}  // namespace

void Lexer::skip_blanks() {
  constexpr char dos_end_of_file = '\x1A';
  while (offset_ < text_.size()) {
    const char c = text_[offset_];
    const std::string_view rest = text_.substr(offset_);
    if (c == ' ' || (c >= '\t' && c <= '\r') || c == dos_end_of_file) {
      ++offset_;
    } else if (c == '/' && rest.starts_with("//")) {
      offset_ += std::min(rest.find('\n'), rest.size());
    } else if (c == '/' && rest.starts_with("/*") && rest.find("*/", 2) != std::string_view::npos) {
      offset_ += rest.find("*/", 2) + 2;
    } else if ((c & 0x80) != 0 && is_wide_blank(first_character(rest))) {
      offset_ += first_character(rest).length;
    } else {
      return;
    }
  }
}

Token Lexer::scan_quoted(char quote, TokenKind kind) {
  const std::size_t begin = offset_++;
  while (offset_ < text_.size() && text_[offset_] != '\n') {
    if (text_[offset_++] != quote) {
      continue;
    }
    if (offset_ == text_.size() || text_[offset_] != quote) {
      return {kind, text_.substr(begin, offset_ - begin), {begin, offset_}};
    }
    ++offset_;  // A doubled quote stands for itself.
  }
  return {TokenKind::invalid, text_.substr(begin, offset_ - begin), {begin, offset_}};
}

Token Lexer::scan_sign() {
  using Sign = std::pair<std::string_view, std::string_view>;
  static constexpr std::array<Sign, 19> long_signs{{
      {"><", "><"}, {"=>", "=>"}, {"->", "->"}, {"==", "=="}, {"!=", "!="},
      {"<=", "<="}, {">=", ">="}, {"&&", "&&"}, {"||", "||"}, {"⋈", "><"},
      {"⇒", "=>"},  {"⟹", "=>"},  {"→", "→"},   {"↦", "->"},  {"∼", "~"},
      {"−", "-"},   {"≤", "<="},  {"≥", ">="},  {"≠", "!="},
  }};
  const std::string_view rest = text_.substr(offset_);
  const auto token = [&](TokenKind kind, std::size_t length, std::string_view text = {}) {
    offset_ += length;
    return Token{kind, text.empty() ? rest.substr(0, length) : text, {offset_ - length, offset_}};
  };
  switch (rest[0]) {
    case '(':
    case ')':
    case ',':
    case '~':
    case ';':
    case '[':
    case ']':
    case '{':
    case '}':
    case ':':
    case '+':
    case '*':
    case '%':
    case '@':
      return token(TokenKind::punctuation, 1);
    case '"':
      return scan_quoted('"', TokenKind::string);
    case '`':
      return scan_quoted('`', TokenKind::quoted_symbol);
    default:
      break;
  }
  if (rest.starts_with("/*")) {
    const Token unended = token(TokenKind::invalid, 2);
    offset_ = text_.size();
    return unended;
  }
  for (const auto& [spelling, meaning] : long_signs) {
    if (rest.starts_with(spelling)) {
      return token(TokenKind::punctuation, spelling.size(), meaning);
    }
  }
  if (std::string_view("=<>!|-/").find(rest[0]) != std::string_view::npos) {
    return token(TokenKind::punctuation, 1);
  }
  return token(TokenKind::invalid, first_character(rest).length);
}

Token Lexer::scan() {
  skip_blanks();
  const std::size_t begin = offset_;
  if (begin == text_.size()) {
    return {TokenKind::end, {}, {begin, begin}};
  }
  offset_ += name_length(text_.substr(begin));
  return offset_ == begin
             ? scan_sign()
             : Token{TokenKind::name, text_.substr(begin, offset_ - begin), {begin, offset_}};
}

bool Lexer::at_keyword(std::string_view word) const {
  if (!next_.is(word)) {
    return false;
  }
  const Token next = peek_second();
  return !next.is("~") && !next.is("><") && !next.is("(") && !next.is("[");
}

bool Lexer::accept_numbers(std::vector<std::uint64_t>& numbers) {
  constexpr std::size_t most_digits = 18;
  numbers.clear();
  const auto digit_at = [&](std::size_t at) { return static_cast<unsigned char>(text_[at] - '0'); };
  for (std::size_t at = offset_; next_.is("(") && at < text_.size(); ++at) {
    const std::size_t begin = at;
    std::uint64_t number = 0;
    for (; at + 1 < text_.size() && at - begin < most_digits && digit_at(at) < 10; ++at) {
      number = 10 * number + digit_at(at);
    }
    if (at > begin) {
      numbers.push_back(number);
    }
    if (text_[at] == ')') {
      offset_ = taken_end_ = at + 1;
      next_ = scan();
      return true;
    }
    if (text_[at] != ' ') {
      break;
    }
  }
  return false;
}

Token Lexer::expect_symbol() {
  return next_.kind == TokenKind::quoted_symbol ? take() : expect_name("the name of a symbol");
}

void Lexer::expect_arrow(std::string_view arrow) {
  if (!accept("→")) {
    expect(arrow);
  }
}

Token Lexer::expect(std::string_view spelling) {
  if (!next_.is(spelling)) {
    fail_expecting("`" + std::string(spelling) + "`");
  }
  return take();
}

Token Lexer::expect_name(const char* what) {
  if (!next_.is_name()) {
    fail_expecting(what);
  }
  return take();
}

void Lexer::fail_expecting(const std::string& what) const {
  if (next_.kind == TokenKind::invalid) {
    throw Fault(next_.span, describe_invalid(next_.text));
  }
  if (next_.kind == TokenKind::end) {
    throw Fault({taken_end_, taken_end_}, "expected " + what + ", but the text ends here");
  }
  const std::string_view found = text_.substr(next_.span.begin, next_.span.end - next_.span.begin);
  throw Fault(next_.span, "expected " + what + ", but found `" + std::string(found) + "`" +
                              hint_for(text_.substr(next_.span.begin)));
}

bool Lexer::at_line_start() const {
  return next_.kind == TokenKind::end ||
         text_.substr(taken_end_, next_.span.begin - taken_end_).find('\n') !=
             std::string_view::npos;
}

std::string unquote(const Token& token) {
  if (token.is_name()) {
    return std::string(token.text);
  }
  std::string text;
  for (std::size_t i = 1; i + 1 < token.text.size(); i += token.text[i] == token.text[0] ? 2 : 1) {
    text += token.text[i];
  }
  return text;
}

bool is_plain_name(std::string_view text) {
  return !text.empty() && name_length(text) == text.size();
}

bool starts_with_capital(std::string_view name) {
  if (name.empty() || (name[0] & 0x80) == 0) {
    return !name.empty() && name[0] >= 'A' && name[0] <= 'Z';
  }
  const utf8proc_category_t category = first_character(name).category;
  return category == UTF8PROC_CATEGORY_LU || category == UTF8PROC_CATEGORY_LT;
}

}  // namespace joinable::inet
