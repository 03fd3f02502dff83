// Tells a file in a language that we do not read from one of ours that has faults.
#pragma once

#include "joinable/document.hpp"

namespace joinable {

/// Whether the text shows no sign of being in the language that it is read as. This is a guess, so
/// it may only choose the message for a file that has failed to read.
bool looks_foreign(const Source& source, Language read_as);

/// The one error for such a file, which names the formats that we read.
InputError foreign_file_error(const Source& source, Language read_as);

}  // namespace joinable
