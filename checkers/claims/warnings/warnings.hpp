// Warnings about likely mistakes that take no solver to find.
#pragma once

#include <vector>

#include "joinable/document.hpp"

namespace joinable {

/// A symbol that is used once and is close to another, a file with no rules, an active pair that a
/// right side makes and no rule handles, and a vicious circle in a net.
std::vector<Diagnostic> find_warnings(const Document& document);

/// The transforms that go unchecked, since an `assert` has put the default claims out.
std::vector<Diagnostic> unclaimed_transforms(const Document& document);

}  // namespace joinable
