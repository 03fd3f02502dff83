// Shows that two nets have no common reduct, however many reducts each has.
#pragma once

#include <memory>
#include <optional>

#include "checkers/evidence/separation.hpp"
#include "checkers/search/options.hpp"
#include "lib/base/deadline.hpp"
#include "lib/graph/rewriter.hpp"

namespace joinable {

namespace separation {
class Alphabet;
}

/// Searches for invariants of one system. It refers to the rewriter, which must outlive it. One
/// thread at a time may use it, and an answer does not depend on the questions asked before.
class Separator {
 public:
  explicit Separator(const Rewriter& rewriter);
  ~Separator();
  Separator(const Separator&) = delete;
  Separator& operator=(const Separator&) = delete;

  /// The sums have no variables and share an interface. Effort 0 starts no solver, nor does
  /// effort 1 without parameters, and each
  /// effort finds what the lower ones do. Throws LimitError once the deadline has passed.
  std::optional<evidence::Separation> separate(const GraphSum& left, const GraphSum& right,
                                               Effort effort, const Deadline& deadline);
  /// The same, where `target` takes no steps.
  std::optional<evidence::Separation> unreachable(const GraphSum& from, const GraphSum& target,
                                                  Effort effort, const Deadline& deadline);

 private:
  std::optional<evidence::Separation> search(const GraphSum& left, const GraphSum& right,
                                             bool right_reduces, Effort effort,
                                             const Deadline& deadline);

  const Rewriter* rewriter_;
  std::unique_ptr<separation::Alphabet> alphabet_;
};

}  // namespace joinable
