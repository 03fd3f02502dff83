// A file that makes one claim of a document again, with only some of its rules.
#pragma once

#include <cstdint>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "checkers/reports/result.hpp"

namespace joinable::counterexamples {

/// How every saved file starts, which tells it from a file of the user's.
inline constexpr std::string_view first_words = "// From ";

/// Positions in `System::rules`, in ascending order.
using RuleSet = std::vector<std::uint32_t>;

/// The claim of an excerpt, and all that it needs besides rules.
struct Restatement {
  std::string claim;
  /// Those that define what the claim names, and the nets of a witness.
  std::string statements;
  std::set<Symbol> symbols;
};

/// With `from_program`, the claim is made of the result's program alone, in place of its family
/// or of all nets.
Restatement restate(const Document& document, const Claim& claim, const Result& result,
                    bool from_program);

/// The text of a .inet file that includes no other.
std::string excerpt(const Document& document, const Result& result, const Restatement& restated,
                    const RuleSet& rules);

void add_symbols(const Sum& sum, std::set<Symbol>& found);

}  // namespace joinable::counterexamples
