// `joinable expand`.
#include "checkers/cli/files.hpp"
#include "checkers/cli/inputs.hpp"
#include "checkers/cli/options.hpp"
#include "lib/formats/inet/printer.hpp"

namespace joinable::cli {
namespace {

ExitCode run_expand(const Arguments& arguments) {
  Document document = read_input(arguments, Prints::statements);
  if (document.language == Language::inpla) {
    // Claims about an Inpla program leave out nets and runs in ways that no .inet file can state.
    throw InputError({.file = document.sources.front().path},
                     "an Inpla program has nothing to expand; `expand` takes .inet and ARI files");
  }
  replace_claims(document, arguments.texts(option::assertion));
  write_output(arguments, print(document));
  return ExitCode::success;
}

}  // namespace

Command expand_command() {
  return {.name = "expand",
          .operands = "FILE",
          .summary = "print a file with its schemas and named nets written out",
          .description =
              "Prints the file as the checkers see it: with its includes, constants, schemas, "
              "shorthands and named nets written out. The output is a .inet file that gets the "
              "same verdicts.",
          .options = {option::assertion, option::output},
          .examples = {{"joinable expand rules.inet", "show every rule that the schemas make"},
                       {"joinable expand rules.ari --output rules.inet",
                        "translate a term rewriting system"}},
          .run = run_expand};
}

}  // namespace joinable::cli
