// Runs a program before and after a transform, and compares the values that it gives.
#pragma once

#include <deque>

#include "checkers/evidence/transforms.hpp"
#include "checkers/provers/transforms/setting.hpp"

namespace joinable::transforms {

/// The transform, with a member for each `T`.
struct Instance {
  Instance(const Setting& setting, std::vector<Member> chosen);
  Instance(const Instance&) = delete;
  Instance& operator=(const Instance&) = delete;

  std::vector<Member> members;
  System system;
  Rewriter rewriter;
};

/// One for a transform that is over no family. Otherwise those with the smallest members.
std::deque<Instance> smallest_instances(const Setting& setting, std::size_t most);

struct Run {
  Derivation steps;
  Graph end;
  bool is_finished = false;
};

struct Breakage {
  evidence::BrokenProgram evidence;
  /// Whether the new net gives another value at the port, and not just none.
  bool changes_value = false;
};

struct Comparison {
  /// Each way to apply the transform, and how the new net runs. Empty if the program does not
  /// count.
  std::vector<std::pair<Step, Run>> transformed;
  Run original;
  std::optional<Breakage> breakage;
};

class Trial {
 public:
  /// The higher the `patience`, the longer a run may get for the size of its program.
  Trial(Setting& setting, Work budget, std::uint64_t seed, std::size_t patience = 1)
      : setting_(setting), budget_(budget), patience_(patience), dice_(seed) {}

  /// A breakage is reported only if the new net is shown never to give the value.
  Comparison compare(const Instance& instance, const Graph& program);
  Run run(Graph net);

  /// Lets steps be chosen at random, for rules that are not confluent.
  void set_random_order(bool is_random) { has_random_order_ = is_random; }
  /// Says that the programs to come are reducts of this member, and so have its types.
  void set_origin(Graph member) { origin_ = {std::move(member)}; }
  void spend(Work work) { work_ += work; }
  [[nodiscard]] bool is_spent() const { return work_ >= budget_; }
  /// How many programs gave a value and had a place for the transform.
  [[nodiscard]] std::size_t programs_with_values() const { return programs_with_values_; }
  [[nodiscard]] Setting& setting() const { return setting_; }
  [[nodiscard]] sampling::Dice& dice() { return dice_; }

 private:
  [[nodiscard]] bool counts(const Graph& program) const;
  std::optional<Breakage> confirm(const Instance& instance, const Graph& program,
                                  const Run& original, const std::pair<Step, Run>& transformed,
                                  Index port);

  Setting& setting_;
  Work budget_;
  std::size_t patience_;
  Work work_ = 0;
  sampling::Dice dice_;
  GraphSum origin_;
  bool has_random_order_ = false;
  std::size_t programs_with_values_ = 0;
};

/// The cells of the value that a net shows at a port, breadth first. Empty if it shows none.
std::vector<Index> value_cells(std::span<const Symbol> values, const Graph& net, Index port);
/// Whether two nets show one value at a port, or both none.
bool show_the_same(std::span<const Symbol> values, const Graph& a, const Graph& b, Index port);

}  // namespace joinable::transforms
