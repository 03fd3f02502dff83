// Prints the statements that `print(System)` leaves out. Each reads back as it was.
#pragma once

#include <span>
#include <string>

#include "joinable/document.hpp"

namespace joinable {

/// A statement, with its semicolon. `families` are those of the document, which it names.
std::string print(const Family& family, std::span<const Family> families);
std::string print(const Transform& transform, std::span<const Family> families);
/// The `values` statement, or nothing if there are none.
std::string print_values(std::span<const Symbol> values);
/// One file that holds all of a .inet or ARI document, and gets the same verdicts.
std::string print(const Document& document);

/// The positions of the cells in the order in which term notation writes them.
std::vector<std::uint32_t> cells_in_printed_order(const Context& context);

}  // namespace joinable
