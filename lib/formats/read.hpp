// The first two steps of `read_file`, for a caller that runs a program instead of translating it.
#pragma once

#include <string>

#include "joinable/document.hpp"

namespace joinable {

/// ".inet" for "RULES.INET".
std::string lowercase_ending(const std::string& path);
/// Whether it is .inet, .in or .ari, in either case.
bool has_rule_ending(const std::string& path);
/// The language that a file's ending names.
Language language_of(const std::string& path);
/// Loads and decodes a file. Throws InputError, also for a `.in` file that is not Inpla's.
Source load_source(const std::string& path, const FileLoader& load = load_file);

}  // namespace joinable
