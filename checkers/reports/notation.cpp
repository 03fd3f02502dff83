#include "checkers/reports/notation.hpp"

#include "lib/formats/inpla/inpla.hpp"

namespace joinable::reports {

std::string show_net(const Document& document, const NamedSum& net,
                     std::span<const std::string> variables) {
  std::string text =
      document.language == Language::inpla ? print_inpla(net, variables) : print(net, variables);
  return text.empty() ? "(the empty net)" : text;
}

}  // namespace joinable::reports
