#include "checkers/reports/notation.hpp"

#include "lib/formats/inpla/agents.hpp"
#include "lib/formats/inpla/inpla.hpp"

namespace joinable::reports {

std::string show_net(const Document& document, const NamedSum& net,
                     std::span<const std::string> variables) {
  std::string text =
      document.language == Language::inpla ? print_inpla(net, variables) : print(net, variables);
  return text.empty() ? "(the empty net)" : text;
}

std::string show_symbol(const Document& document, Symbol symbol) {
  const bool has_notation =
      inpla::is_nil(symbol) || inpla::is_cons(symbol) || inpla::is_tuple(symbol);
  return document.language == Language::inpla && has_notation ? inpla::describe_agent(symbol)
                                                              : symbol.name();
}

}  // namespace joinable::reports
