// The symbols of Inpla's built-in agents. Those that a program cannot name have names that it
// cannot write, so `Cons(x, xs)` stays an agent of the user's own, as it is in Inpla.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "joinable/symbol.hpp"

namespace joinable::inpla {

/// Inpla, as it comes, has no room for more: in a cell, in its table of agents, and in that of all
/// names that have ever outlived a statement.
inline constexpr std::uint32_t most_ports = 5;
inline constexpr std::uint32_t most_agents = 222;
inline constexpr std::uint32_t most_global_names = 255;

inline Symbol integer_agent() { return {"int", 0, 1}; }
inline Symbol nil_agent() { return {"_Nil", 0}; }
inline Symbol cons_agent() { return {"_Cons", 2}; }
inline Symbol tuple_agent(std::uint32_t size) { return {"_Tuple" + std::to_string(size), size}; }
inline Symbol dup_agent() { return {"Dup", 2}; }
inline Symbol eraser_agent() { return {"Eraser", 0}; }
inline Symbol merger_agent() { return {"Merger", 1}; }
/// What waits on each of the two lists of a Merger that has started.
inline Symbol merging_agent() { return {"_MergerP", 1}; }
/// What stands for `%name`.
inline Symbol percent_agent(std::string_view name) { return {"%" + std::string(name), 0}; }

inline bool is_tuple(Symbol symbol) { return symbol.name().starts_with("_Tuple"); }
inline bool is_nil(Symbol symbol) { return symbol.name() == "_Nil"; }
inline bool is_cons(Symbol symbol) { return symbol.name() == "_Cons"; }
inline bool is_percent(Symbol symbol) { return symbol.name().starts_with('%'); }

/// The name as the program writes it. A name that is used with a second arity is a second symbol,
/// called "name/arity".
inline std::string_view written_name(Symbol symbol) {
  return std::string_view(symbol.name()).substr(0, symbol.name().find('/'));
}

/// Whether Inpla writes the agent with brackets even if it has no ports.
inline bool needs_brackets(Symbol symbol) {
  const char first = symbol.name().empty() ? 'A' : symbol.name().front();
  return symbol.arity() > 0 || is_tuple(symbol) || (first >= 'a' && first <= 'z');
}

/// How messages name an agent: "add", "[]", "_:_", "(_,_)", "an integer".
inline std::string describe_agent(Symbol symbol) {
  if (symbol == integer_agent()) {
    return "an integer";
  }
  if (is_tuple(symbol)) {
    std::string text = "(";
    for (std::uint32_t port = 0; port < symbol.arity(); ++port) {
      text += port == 0 ? "_" : ",_";
    }
    return text + ")";
  }
  return is_nil(symbol) ? "[]" : is_cons(symbol) ? "_:_" : std::string(written_name(symbol));
}

}  // namespace joinable::inpla
