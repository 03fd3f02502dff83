// The reader of the Confluence Competition's ARI format.
#pragma once

#include "joinable/document.hpp"

namespace joinable {

/// Reads a term rewriting system whose rules neither copy nor erase variables. Each function symbol
/// becomes a cell with its value at the principal port, and only acyclic nets count: those are the
/// forests of terms, so the system has the same answers as a term rewriting system.
/// Throws InputError.
Document read_ari(Source source);

}  // namespace joinable
