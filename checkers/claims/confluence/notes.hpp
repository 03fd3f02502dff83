// What the search for confluence learnt besides its evidence.
#pragma once

#include "checkers/reports/result.hpp"

namespace joinable {

struct ConfluenceNotes {
  Result survey;
};

}  // namespace joinable
