// A document's rules and grammars as productions of the flow analysis.
#pragma once

#include <unordered_map>
#include <vector>

#include "joinable/document.hpp"
#include "lib/flow/production.hpp"

namespace joinable::invariants {

using flow::Id;

/// What a production stands for.
struct Provenance {
  enum class Kind : std::uint8_t { start, alternative, branch, pattern };
  Kind kind = Kind::start;
  /// The family and its alternative, or the rule and its branch.
  Id owner = 0;
  Id part = 0;
  /// The cell of the document for each of the production's, and null for a nonterminal.
  std::vector<const Cell*> cells;
};

/// The first labels are the families that the claim uses, and the others are symbols. It refers to
/// the document and to the pattern, whose matches become steps without a right side.
class Model {
 public:
  Model(const Document& document, std::size_t family, const Net* pattern = nullptr);

  [[nodiscard]] const Document& document() const { return document_; }
  [[nodiscard]] const Family& family() const { return document_.families[family_]; }
  [[nodiscard]] Id label_count() const { return static_cast<Id>(symbols_.size()); }
  [[nodiscard]] bool is_family(Id label) const { return label < families_.size(); }
  /// A position in `Document::families`.
  [[nodiscard]] Id family_of(Id label) const { return static_cast<Id>(families_[label]); }
  [[nodiscard]] Symbol symbol(Id label) const { return symbols_[label]; }
  [[nodiscard]] Id slot_count(Id label) const;
  [[nodiscard]] const std::vector<flow::Production>& productions() const { return productions_; }
  [[nodiscard]] const Provenance& provenance(Id production) const { return sources_[production]; }
  /// Where a production applies, in terms of its variables.
  [[nodiscard]] Expr condition(Id production) const;

 private:
  [[nodiscard]] Id label_of_family(std::size_t family) const;
  Id label_of(Symbol symbol);
  void add_left_side(const Net& net, Provenance source);
  void add_right_side(const Context& side, std::span<const flow::End> old_ends,
                      std::span<const Nonterminal> nonterminals = {});
  void add_rule(Id index);
  void add_family(Id label);

  const Document& document_;
  std::size_t family_;
  std::vector<std::size_t> families_;
  std::vector<Symbol> symbols_;
  std::unordered_map<Symbol, Id> labels_;
  std::vector<flow::Production> productions_;
  std::vector<Provenance> sources_;
};

/// Guesses the caller of each production, and what it copies, from the shapes of them all.
void assign_roles(const Model& model, std::vector<flow::Production>& productions);

}  // namespace joinable::invariants
