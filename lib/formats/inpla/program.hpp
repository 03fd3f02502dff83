// An Inpla program with its names resolved: what both the translation and the run start from.
#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <unordered_map>
#include <utility>
#include <variant>
#include <vector>

#include "joinable/document.hpp"
#include "lib/formats/inpla/syntax.hpp"
#include "lib/reducer/pair_rule.hpp"

namespace joinable::inpla {

struct IntPort {
  std::uint32_t field = 0;
  Location where;
};

/// Something in a statement that Inpla does not take as it is written.
struct Flaw {
  /// What it can spoil: the values of integers; a step, for some random numbers; any step that
  /// uses the statement; or the program, once Inpla reads it.
  enum class Reach : std::uint8_t { values, draws, step, program };
  Reach reach = Reach::program;
  Location where;
  /// Follows "this rule" or "this net".
  std::string text;
};
inline void keep_worst(std::optional<Flaw>& kept, Flaw flaw) {
  if (!kept || kept->reach < flaw.reach) {
    kept = std::move(flaw);
  }
}
/// Inpla loads most numbers through 32 bits, of which one is a tag.
inline bool is_cut(const Integer& value) { return value < -(1 << 30) || value >= 1 << 30; }

/// A rule between two agents. An integer or a wildcard is always the second, and is one field.
struct Definition {
  Symbol first;
  /// Nothing for a wildcard.
  std::optional<Symbol> second;
  /// Whether the program has the two the other way round.
  bool is_turned = false;
  reducer::PairRule rule;
  std::vector<std::string> field_names;
  std::vector<IntPort> int_ports;
  Location where;
  std::optional<Flaw> flaw;
};

/// A name that occurs once in a net is a field of its body, and lives on as a global name.
struct NetStatement {
  reducer::Body body;
  std::vector<std::string> globals;
  Location where;
  /// Among the statements of the program.
  std::size_t position = 0;
  /// The head of an equation is its left side if that is a name, or else such a right side. Inpla
  /// uses up a name of an earlier net that is called so. These are the heads among `globals`.
  std::set<std::string> heads;
  /// Those where that goes wrong: a head that is not global, or one that faces a name which the
  /// statement has had before.
  std::set<std::string> unsafe_heads;
  std::optional<Flaw> flaw;
};

/// A command that prints or frees.
struct Command {
  Action action = Action::print;
  std::vector<std::string> names;
  Location where;
};

using Statement = std::variant<Definition, NetStatement, Command>;

/// The agents that a program uses.
class Agents {
 public:
  struct Use {
    Symbol symbol;
    Location first;
  };

  /// The symbol for a name with an arity; see `written_name`.
  [[nodiscard]] Symbol named(std::string_view name, std::uint32_t arity) const;
  /// The symbol that a name first stood for, or that is built in.
  [[nodiscard]] std::optional<Symbol> find(std::string_view name) const;
  [[nodiscard]] bool contains(Symbol symbol) const { return statements_.contains(symbol); }
  /// The position of the first statement that has the agent. Beyond all if there is none.
  [[nodiscard]] std::size_t first_statement(Symbol symbol) const;
  void add(Symbol symbol, const Location& where, std::size_t statement = SIZE_MAX);

  /// In the order of first use.
  [[nodiscard]] const std::vector<Use>& uses() const { return uses_; }

 private:
  std::vector<Use> uses_;
  std::unordered_map<Symbol, std::size_t> statements_;
  std::map<std::string, Symbol, std::less<>> by_name_;
};

struct Program {
  std::vector<Source> sources;
  /// With the statements of used files in their place, and nothing after `exit`.
  std::vector<Statement> statements;
  Agents agents;
  /// Those that reading gives. Their source lines are not filled in.
  std::vector<Diagnostic> warnings;
};

/// Throws InputError with every fault found.
Program read_program(Source source, const FileLoader& load);
/// Reads rules in which names may start with an underscore.
Program read_built_in(std::string_view text);

/// Fills in the source line of each diagnostic.
void quote_lines(std::span<const Source> sources, std::span<Diagnostic> diagnostics);

/// Sets the variable of each draw to 0, which `rand` can always give. As `0 % bound`, it is
/// undefined where the draw is.
void settle_draws(std::span<const reducer::Draw> draws, std::vector<Expr>& variables);

/// Distinct names that `.inet`, in which witnesses are saved, can read: it allows no dot. A name
/// that needs no change keeps its first place.
std::vector<std::string> portable_names(std::vector<std::string> names);

/// Adds to a list that follows "except".
void add_exception(std::string& list, const std::string& exception);

/// "line 3", or "other.in:3" where `from` is in another file.
std::string refer(const Location& to, const Location& from);

}  // namespace joinable::inpla
