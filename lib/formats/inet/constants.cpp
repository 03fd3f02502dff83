// Gives each `const` its value. The statement parser reads them again, and reports their faults.
#include "lib/formats/inet/draft.hpp"

namespace joinable::inet {

void evaluate_constants(std::span<const SourceText* const> files, Draft& draft) {
  struct Definition {
    const SourceText* source;
    std::string_view name;
    Lexer expression;
  };
  std::vector<Definition> definitions;
  std::unordered_map<std::string_view, std::size_t> positions;
  for (const SourceText* file : files) {
    for_each_statement(*file, "const", [&](Lexer lexer) {
      const Token name = lexer.take();
      if (name.is_name() && lexer.accept("=") &&
          positions.emplace(name.text, definitions.size()).second) {
        definitions.push_back({file, name.text, lexer});
        // A constant with a fault keeps this value, so that its uses draw no faults of their own.
        draft.constants.emplace(name.text, 1);
      }
    });
  }
  std::vector<std::vector<Use>> uses;
  for (const Definition& definition : definitions) {
    uses.emplace_back();
    for (Lexer lexer = definition.expression;
         lexer.peek().kind != TokenKind::end && !lexer.peek().is(";") && !lexer.peek().is("=");) {
      const Token token = lexer.take();
      if (const auto used = positions.find(token.text); used != positions.end()) {
        uses.back().push_back({used->second, definition.source, token});
      }
    }
  }
  for (const std::size_t position : definition_order(uses, "constant", draft)) {
    Definition& definition = definitions[position];
    Scope scope{Side::net, &draft.constants};
    try {
      draft.constants[definition.name] = parse_expression(definition.expression, scope).value();
    } catch (const Error&) {
      continue;
    }
  }
}

}  // namespace joinable::inet
