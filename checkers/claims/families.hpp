// What the search for a claim about a family learns besides its verdict.
#pragma once

#include "joinable/error.hpp"

namespace joinable {

struct FamilyNotes {
  /// Why evidence that is right about the rules does not hold of the program's interpreter.
  Diagnostic departure;
};

}  // namespace joinable
