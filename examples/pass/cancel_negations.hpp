// The pass under test: a peephole optimiser for circuits, written with no help from the rule
// engine.
#pragma once

#include <joinable/net.hpp>

/// Removes Not cells in series, two at a time, until none are left. The free ports stay.
joinable::Net cancel_negations(const joinable::Net& circuit);
