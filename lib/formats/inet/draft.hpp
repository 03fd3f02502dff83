// A document while it is being read. Statements may stand in any order, so names and types are
// settled only once all of them are in.
#pragma once

#include <deque>
#include <functional>
#include <memory>
#include <set>
#include <string>
#include <unordered_map>
#include <vector>

#include "joinable/document.hpp"
#include "lib/formats/inet/schema.hpp"

namespace joinable::inet {

/// The names of one kind of definition.
class Names {
 public:
  explicit Names(std::string kind) : kind_(std::move(kind)) {}

  [[nodiscard]] const std::string& kind() const { return kind_; }
  /// Reads the name of a new definition, which `rivals` must not have either.
  Token declare(Lexer& lexer, const Names* rivals = nullptr);
  /// Says where the definition stands, once it has been read without a fault.
  void place(const std::string& name, std::size_t position) { positions_[name] = position; }
  [[nodiscard]] bool contains(std::string_view name) const {
    return positions_.contains(std::string(name));
  }
  /// Throws Fault for an unknown name, and ReportedFault for one that was declared but not placed.
  [[nodiscard]] std::size_t position(const Token& name) const;
  /// Nothing in either of those cases.
  [[nodiscard]] std::optional<std::size_t> find(const Token& name) const;

 private:
  std::string kind_;
  std::unordered_map<std::string, std::optional<std::size_t>> positions_;
};

/// A net with its summands, or a family with its alternatives.
struct PendingNet {
  const SourceText* source;
  Span statement;
  bool has_header = false;
  std::vector<WrittenNet> summands;
  /// Whether the named nets in it have been written out.
  bool complete = false;
};

/// A rule, a schema or a transform.
struct RuleStatement {
  const SourceText* source = nullptr;
  Span span;
  /// Until it has been expanded into `rules`.
  std::unique_ptr<Schema> schema;
  /// A position in `Document::transforms`.
  std::optional<std::size_t> transform;
  std::vector<Rule> rules;
  /// Where the cells of each rule stand: the left side first, then each summand. The last place of
  /// a side serves for all its further cells.
  std::vector<std::vector<Span>> cell_spans;
};

/// A symbol or a group as a statement names it, with the lists that are written after it.
struct SymbolMention {
  const SourceText* source;
  Token name;
  std::optional<std::vector<Token>> parameters;
  std::optional<std::vector<Token>> ports;

  [[nodiscard]] bool is_spelled_as_symbol() const {
    return parameters || ports || !name.is_name() || starts_with_capital(name.text);
  }
};

struct Group {
  struct Member {
    Symbol symbol;
    const SymbolMention* shape;
  };
  std::vector<SymbolMention> written;
  /// In the order of the text, each once. Empty if the group has a fault.
  std::vector<Member> members;
};

struct PendingRange {
  SymbolMention symbol;
  std::vector<Expr> pattern;
  Expr condition;
};

struct PendingMap {
  const SourceText* source;
  Span statement;
  Token name;
  Token from;
  Token to;
  std::vector<std::pair<Token, Token>> images;
};

struct PendingClaim {
  const SourceText* source;
  Span statement;
  Claim claim;
  std::vector<Token> operands;
  std::optional<Token> from;
};

struct Draft {
  static constexpr std::size_t max_errors = 50;
  /// Limits on what a short text may expand to.
  static constexpr std::size_t max_wires_copied_into_a_net = 1'000'000;
  static constexpr std::size_t max_wires_made = 10'000'000;
  static constexpr std::size_t max_instances = 1'000'000;

  void fail(const SourceText& source, Span span, std::string message);
  void warn(const SourceText& source, Warning warning);
  /// Takes the warnings about a statement that has been read in this scope.
  void warn(const SourceText& source, Scope& scope);
  /// Runs `work`, and notes the fault that ends it, at `span` if it has no place of its own. Says
  /// whether there was none.
  bool attempt(const SourceText& source, Span span, const std::function<void()>& work);
  /// Throws LimitError past `max_wires_made`.
  void count_wires(std::size_t count);

  Document document;
  /// Tokens point into these.
  std::deque<SourceText> sources;
  SymbolTable symbols;
  Constants constants;
  std::vector<Diagnostic> errors;
  std::vector<std::pair<const SourceText*, Warning>> warnings;
  std::size_t statement_count = 0;
  std::size_t wires_made = 0;
  std::size_t instances_made = 0;

  std::vector<RuleStatement> rules;
  /// These two are in step with the document's.
  std::vector<PendingNet> nets;
  std::vector<PendingNet> families;
  std::vector<Group> groups;
  std::vector<SymbolMention> values;
  std::vector<PendingRange> ranges;
  std::vector<PendingMap> maps;
  std::vector<PendingClaim> claims;

  Names net_names{"net"};
  Names family_names{"family"};
  Names map_names{"map"};
  Names group_names{"group"};
  Names constant_names{"constant"};
  Names transform_names{"transform"};
  bool declaration_failed = false;
  bool values_failed = false;
};

/// One definition's mention of another.
struct Use {
  std::size_t definition;
  const SourceText* source;
  Token name;
};
/// An order in which each definition follows those that it uses. A use that would close a cycle is
/// reported, and is the only kind that the order does not respect.
std::vector<std::size_t> definition_order(const std::vector<std::vector<Use>>& uses,
                                          const std::string& kind, Draft& draft);

// The steps of reading, in their order.

/// Calls `visit` after the first word of each statement that starts with `keyword`.
void for_each_statement(const SourceText& source, std::string_view keyword,
                        const std::function<void(Lexer)>& visit);
/// Comes first, since a name in a pattern is a variable only if it is no constant.
void evaluate_constants(std::span<const SourceText* const> files, Draft& draft);
void parse_statements(const SourceText& source, Draft& draft);
/// Looks up the symbols of groups, values and ranges.
void resolve_symbols(Draft& draft);
void write_out_nets(Draft& draft);
void resolve_families(Draft& draft);
void expand_rules(Draft& draft);
void resolve_maps(Draft& draft);
void resolve_claims(Draft& draft);
/// Holds rules, nets and families to the declarations and assumptions.
void check_assumptions(Draft& draft);
/// Puts the warnings that `allow` does not silence into the document.
void warn_of_misreadings(Draft& draft);

// What the steps share.

/// Reads what follows `assert`.
PendingClaim parse_claim(Lexer& lexer, const SourceText& source, const Draft& draft);
/// Expands the statement at once if it names no definition, and otherwise keeps it for later.
void add_rules(RuleStatement statement, Draft& draft);
/// Puts a copy in the place of each `@net`. `@family` is a fault unless `in_family`.
void write_out(WrittenNet& net, bool in_family, Draft& draft);
/// Throws Fault unless `cell` has a port for each of `ports`, the header of what it stands for.
void require_header_fits(const Token& name, const Cell& cell, std::size_t ports, bool has_header);
/// The family of that name. A net becomes one when it is first asked for.
std::size_t family_position(const Token& name, Draft& draft);
/// Whether `net`, as a left side, has a loop or a wire between two free ports, which a loop
/// matches.
bool can_tell_loops(const Net& net);

}  // namespace joinable::inet
