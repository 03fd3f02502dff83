// What would mend a system that is not confluent. Each suggestion is tried out: it is made only if
// the changed system is proved confluent, and the kernel accepts the proof.
#pragma once

#include "checkers/claims/confluence/notes.hpp"
#include "checkers/provers/confluence/problem.hpp"
#include "joinable/document.hpp"

namespace joinable {

/// Whether the two ends of a counterexample are equal but for their loops.
bool differ_only_in_loops(const Rewriter& rewriter, const evidence::Divergence& divergence);

/// Fills in `only_rings_fail` and `remedy`.
void advise_assumptions(const Document& document, const Problem& problem,
                        const evidence::Divergence& divergence, const Deadline& deadline,
                        ConfluenceNotes& notes);

/// Rules to add at the end of an .inet file, as statements. Empty if none are found.
std::vector<std::string> find_repair(const Document& document, const Problem& problem,
                                     const Deadline& deadline);

/// Whether a brief search finds a proof that the kernel accepts.
bool is_briefly_proved(const System& system, Effort effort, const Deadline& deadline);

}  // namespace joinable
