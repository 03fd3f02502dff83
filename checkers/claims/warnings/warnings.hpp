// Warnings about likely mistakes that take no solver to find.
#pragma once

#include <vector>

#include "joinable/document.hpp"

namespace joinable {

/// A symbol that is used once and is close to another, a file with no rules, an active pair that a
/// right side makes and no rule handles, and a vicious circle in a net.
std::vector<Diagnostic> find_warnings(const Document& document);

}  // namespace joinable
