// `joinable table`: which pairs of symbols have a rule.
#include "checkers/reports/table.hpp"

#include <algorithm>

#include "checkers/cli/console.hpp"
#include "checkers/cli/files.hpp"
#include "checkers/cli/inputs.hpp"
#include "checkers/cli/options.hpp"
#include "checkers/reports/notation.hpp"

namespace joinable::cli {
namespace {

std::size_t symbol_called(const Document& document, const std::vector<Symbol>& symbols,
                          const std::string& name) {
  const auto found = std::ranges::find_if(symbols, [&](Symbol symbol) {
    return symbol.name() == name || reports::show_symbol(document, symbol) == name;
  });
  if (found == symbols.end()) {
    throw InputError({.file = document.sources.front().path}, "no symbol is called `" + name + "`");
  }
  return static_cast<std::size_t>(found - symbols.begin());
}

ExitCode run_table(const Arguments& arguments) {
  const double seconds = check_options(arguments).timeout_seconds;
  const Document document = read_input(arguments);
  show_progress("making the table of rules");
  const Deadline deadline = Deadline::after(seconds);
  const tables::RuleTable table(document, deadline);
  std::vector<std::size_t> chosen;
  for (std::size_t i = 1; i < arguments.operands.size(); ++i) {
    chosen.push_back(symbol_called(document, table.symbols(), arguments.operands[i]));
  }
  const reports::TextStyle style{.colour = !arguments.has(option::output) && output_has_colour()};
  write_output(arguments, arguments.text(option::text_or_json) == "json"
                              ? reports::matrix_json(document, table, chosen)
                              : reports::matrix_text(document, table, chosen, style,
                                                     deadline.rest(2 * grace_seconds)));
  const bool is_undecided = table.totals().contains(tables::Coverage::unknown);
  return is_undecided ? ExitCode::undecided : ExitCode::success;
}

}  // namespace

Command table_command() {
  return {.name = "table",
          .operands = "FILE [SYMBOL]...",
          .summary = "show which pairs of symbols have a rule",
          .description =
              "Prints the matrix of symbols against symbols: '+' where a rule always applies to "
              "their active pair, '~' where guards, constants or deeper left sides leave cases "
              "out, '-' where there is no rule, and '.' where types rule the pair out. With "
              "symbols named, only they get a column. A missing rule is no failure: the claim "
              "'not stuck from' says whether a program meets it.",
          .options = {option::text_or_json, option::output, option::timeout},
          .examples = {{"joinable table rules.inet", "show the whole table"},
                       {"joinable table rules.inet Fan Era", "show what these two can meet"}},
          .run = run_table};
}

}  // namespace joinable::cli
