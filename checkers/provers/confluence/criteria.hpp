// The searches for proofs of confluence, one to a file. None is trusted: the kernel checks what
// they return.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "checkers/provers/confluence/closer.hpp"

namespace joinable {

using MaybeProof = std::optional<evidence::ConfluenceProof>;
using Prover = std::function<MaybeProof(const Problem&, Effort, const Deadline&)>;

MaybeProof prove_in_one_step(const Problem& problem, Effort effort, const Deadline& deadline);
MaybeProof prove_strongly_closed(const Problem& problem, Effort effort, const Deadline& deadline);
MaybeProof prove_by_newman(const Problem& problem, Effort effort, const Deadline& deadline);
MaybeProof prove_by_terminating_subset(const Problem& problem, Effort effort,
                                       const Deadline& deadline);
MaybeProof prove_by_labels(const Problem& problem, Effort effort, const Deadline& deadline);
MaybeProof prove_modulo_reversible(const Problem& problem, Effort effort, const Deadline& deadline);
MaybeProof prove_with_fewer_rules(const Problem& problem, Effort effort, const Deadline& deadline);
MaybeProof prove_with_shortcuts(const Problem& problem, Effort effort, const Deadline& deadline);
MaybeProof prove_by_completion(const Problem& problem, Effort effort, const Deadline& deadline);

/// Finds joins of at most one step in each summand of each side.
JoinFinder one_step_join(const Searcher& searcher);

/// Tries the provers in turn on the rules that the revision leaves.
MaybeProof prove_revised(const Problem& problem, evidence::Revision revision,
                         const std::vector<Prover>& provers, Effort effort,
                         const Deadline& deadline);

}  // namespace joinable
