#include "lib/formats/other_languages.hpp"

#include <algorithm>
#include <array>

#include "lib/formats/inet/lexer.hpp"
#include "lib/formats/read.hpp"
#include "lib/formats/text/source_text.hpp"

namespace joinable {
namespace {

template <std::size_t size>
bool is_one_of(std::string_view word, const std::string_view (&words)[size]) {
  return std::ranges::find(words, word) != std::end(words);
}

/// Whether the text starts, after comments in the manner of Lisp, with a parenthesis.
bool starts_as_s_expression(std::string_view text) {
  for (std::size_t at = 0; (at = text.find_first_not_of(" \t\n", at)) < text.size();
       at = text.find('\n', at)) {
    if (text[at] != ';') {
      return text[at] == '(';
    }
  }
  return false;
}

bool looks_like_ari(std::string_view text) {
  return starts_as_s_expression(text) && text.find("(format") != std::string_view::npos;
}

/// Both .inet and Inpla join terms with `~` or `><`, and end statements with `;`.
bool has_equations(std::string_view text) {
  if (text.find("</") != std::string_view::npos && text.starts_with('<')) {
    return false;  // In XML, `><` stands between any two tags.
  }
  const auto is_term = [](const inet::Token& token) {
    return token.is_name() || token.kind == inet::TokenKind::quoted_symbol;
  };
  bool has_equation = false;
  inet::Token before;
  for (inet::Lexer lexer(text); lexer.peek().kind != inet::TokenKind::end;) {
    const inet::Token token = lexer.take();
    const bool between_terms =
        (is_term(before) || is_one_of(before.text, {")", "]"})) &&
        (is_term(lexer.peek()) || is_one_of(lexer.peek().text, {"(", "[", "@"}));
    has_equation |= between_terms && token.is("~");
    if ((between_terms && token.is("><")) || (has_equation && is_one_of(token.text, {";", "=>"}))) {
      return true;
    }
    before = token;
  }
  return false;
}

bool starts_with_keyword(std::string_view text, Language language) {
  const std::string_view first = inet::Lexer(text).peek().text;
  return language == Language::inpla
             ? is_one_of(first, {"use", "const", "free", "prnat", "ifce", "exit"})
             : is_one_of(first, {"net", "map", "assert", "symbol", "include", "assume", "ignore",
                                 "const", "group", "family", "values", "transform", "allow"});
}

}  // namespace

bool looks_foreign(const Source& source, Language read_as) {
  const std::string ending = lowercase_ending(source.path);
  if (read_as == Language::ari || inet::Lexer(source.text).peek().kind == inet::TokenKind::end) {
    return false;
  }
  if (looks_like_ari(source.text) || is_one_of(ending, {".hvm", ".hvm2", ".hvmc", ".bend", ".chyp",
                                                        ".trs", ".srs", ".iv", ".vi"})) {
    return true;
  }
  if (ending == ".inet") {
    return starts_as_s_expression(source.text) && !has_equations(source.text);
  }
  return !has_equations(source.text) && !starts_with_keyword(source.text, read_as);
}

InputError foreign_file_error(const Source& source, Language read_as) {
  std::string message =
      "this does not look like " +
      std::string(read_as == Language::inpla ? "an Inpla program" : "a .inet file");
  if (looks_like_ari(source.text)) {
    message = "this looks like ARI, which is read only from a file whose name ends in .ari";
  }
  return InputError({SourceText(source).diagnose(
      {}, message + "; the formats that joinable reads are its own language (.inet, and standard "
                    "input), Inpla programs (.in), and term rewriting systems in ARI (.ari)")});
}

}  // namespace joinable
