// The reader of the .inet language.
#pragma once

#include "joinable/document.hpp"

namespace joinable {

/// Throws InputError with every fault that it finds, up to a limit.
Document read_inet(Source source, const FileLoader& load);

}  // namespace joinable
