#include "checkers/reports/notation.hpp"

namespace joinable::reports {

std::string show_net(const Document& /*document*/, const NamedSum& net,
                     std::span<const std::string> variables) {
  std::string text = print(net, variables);
  return text.empty() ? "(the empty net)" : text;
}

}  // namespace joinable::reports
