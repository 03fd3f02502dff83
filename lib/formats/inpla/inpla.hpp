// Inpla programs: reading them as rule systems, printing nets as Inpla writes them, and running
// them.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <string_view>

#include "joinable/document.hpp"
#include "lib/reducer/budget.hpp"

namespace joinable {

/// The rules in force at the end of a program, with the claim that they are confluent, and the
/// family `program` of what its net statements build. Throws InputError.
Document read_inpla(Source source, const FileLoader& load);

/// A net of a system that `read_inpla` gave, as a statement of Inpla without its semicolon.
std::string print_inpla(const NamedSum& sum, std::span<const std::string> variables = {});

struct InplaListener {
  /// What a command prints, with its line ends.
  std::function<void(std::string_view)> print;
  /// Told, before anything runs, what reading has found. May be empty.
  std::function<void(const Diagnostic&)> warn;
  /// Told of each net before it is reduced. May be empty.
  std::function<void(const Location&)> start_net;
  /// Told each active pair before it interacts, and its rule, whose line is 0 if it is built in.
  /// May be empty, which is much faster.
  std::function<void(const std::string&, const Location&)> trace;
};

/// Runs a program. Throws InputError on a fault in its text or at run time, and LimitError at a
/// limit of the budget.
void run_inpla(Source source, const FileLoader& load, const InplaListener& listener,
               reducer::Budget& budget);

}  // namespace joinable
