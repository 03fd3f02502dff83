// Terms of the machine as Inpla's commands print them, character for character.
#pragma once

#include <string>
#include <unordered_map>
#include <vector>

#include "lib/formats/inpla/globals.hpp"

namespace joinable::inpla {

class Display {
 public:
  Display(const reducer::Machine& machine, const Globals& globals)
      : machine_(machine), globals_(globals) {}

  /// What a global name is bound to. With `expand`, other global names give way to their terms.
  std::string show_binding(Value name, bool expand);
  /// Any term. It is cut short after `limit` characters.
  std::string show(Value term, std::size_t limit);

 private:
  /// A term, the rest of a list after an element, or text.
  struct Piece {
    Value term = reducer::unbound;
    bool is_tail = false;
    const char* text = nullptr;
  };

  std::string write(Value term, std::size_t limit);
  void write_name(Value name);
  void write_cell(Value cell);
  void write_tail(Value tail);
  /// The term of a name, unless there is none or it only waits for an integer.
  [[nodiscard]] Value bound_term(Value name) const;

  const reducer::Machine& machine_;
  const Globals& globals_;
  /// The names given to inner wires, which hold for the whole run.
  std::unordered_map<Value, std::size_t> wire_numbers_;
  /// Inpla counts the elements of all lists on one counter, which the end of any list resets.
  int elements_ = 0;

  Value root_ = reducer::unbound;
  int root_passes_ = 0;
  bool expand_ = true;
  std::vector<Piece> pending_;
  std::string text_;
};

}  // namespace joinable::inpla
