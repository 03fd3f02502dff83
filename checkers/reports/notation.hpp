// The one place that chooses how a net is spelled for a person.
#pragma once

#include <span>
#include <string>

#include "joinable/document.hpp"

namespace joinable::reports {

/// The net in the notation of the document's language. Never empty: the empty net is named.
std::string show_net(const Document& document, const NamedSum& net,
                     std::span<const std::string> variables = {});
/// The symbol's name, or for the lists and tuples of Inpla their notation: "[]", "_:_".
std::string show_symbol(const Document& document, Symbol symbol);

}  // namespace joinable::reports
