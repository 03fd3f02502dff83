// Which symbols the parts of a document have. Each `erase` stops once no symbol is left, which is
// soon in a file without a slip.
#pragma once

#include <set>
#include <span>

#include "joinable/document.hpp"

namespace joinable {

std::set<Symbol> symbols_of(std::span<const Context> nets);

void erase_used_by(std::span<const Context> nets, std::set<Symbol>& symbols);
void erase_used_by(const Family& family, std::set<Symbol>& symbols);
void erase_used_by(std::span<const Family> families, std::set<Symbol>& symbols);
/// Those on a right side.
void erase_built_by(const System& system, std::set<Symbol>& symbols);
/// Those on a left side.
void erase_consumed_by(const System& system, std::set<Symbol>& symbols);

}  // namespace joinable
