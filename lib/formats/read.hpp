// The first two steps of `read_file`, for a caller that runs a program instead of translating it.
#pragma once

#include <string>

#include "joinable/document.hpp"

namespace joinable {

/// The language that a file's ending names.
Language language_of(const std::string& path);
/// Loads and decodes a file. Throws InputError.
Source load_source(const std::string& path, const FileLoader& load = load_file);

}  // namespace joinable
