// Checks evidence about confluence and about nets that meet or do not. Each function throws
// Rejected unless the evidence holds.
#pragma once

#include <functional>

#include "checkers/evidence/confluence.hpp"
#include "checkers/kernel/kernel.hpp"

namespace joinable::kernel {

/// The rules that a revision leaves.
System revise(const System& system, const evidence::Revision& revision, const Deadline& deadline);

/// Whether the overlaps that we enumerate are all that the left side has.
bool has_plain_overlaps(const Rule& rule);

/// For which values of the variables the join runs from these two nets and ends in equal ones.
Expr validity(const System& system, const Sum& left, const Sum& right, const evidence::Join& join,
              const Deadline& deadline);

/// For which values of its variables a peak can be part of a net in some set that is closed under
/// steps. Variable i is the i-th parameter, counted through the cells.
using PeakCondition = std::function<Expr(const Context& peak)>;

/// With `occurs`, this shows confluence on the nets of that set that count. Every criterion holds
/// there, since it speaks only of the reducts of a net. So do revisions: a derived rule stays
/// within the set, and so does the join that replaces a step of a dropped rule.
void check_confluence(const System& system, const evidence::ConfluenceProof& proof,
                      const Deadline& deadline, const PeakCondition& occurs = {});

/// With `right_reduces` off, the claim is only that `left` never reaches `right`. Where both are
/// reducts of `origin`, their free ports keep its types.
void check_apartness(const System& system, const Sum& left, const Sum& right, bool right_reduces,
                     const evidence::Apartness& apartness, const Deadline& deadline,
                     const Sum& origin = {});

void check_divergence(const System& system, const evidence::Divergence& divergence,
                      const Deadline& deadline);

}  // namespace joinable::kernel
