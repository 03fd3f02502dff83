// `joinable replay`: the verdicts of a certificate, checked again by the kernel alone.
#include "checkers/claims/decide.hpp"
#include "checkers/cli/inputs.hpp"
#include "checkers/cli/options.hpp"
#include "checkers/cli/reporter.hpp"
#include "checkers/kernel/kernel.hpp"
#include "checkers/reports/wording/describe.hpp"

namespace joinable::cli {
namespace {

std::string load_certificate(const std::string& path) {
  try {
    return load_file(path);
  } catch (const InputError&) {
    throw;
  } catch (const Error& error) {
    throw InputError({.file = path}, error.what());
  }
}

ExitCode run_replay(const Arguments& arguments) {
  const CheckOptions options = check_options(arguments);
  Reporter reporter(arguments, reports::Purpose::deciding);
  const std::string& path = arguments.operands.front();
  reports::CheckedFile certificate{.path = path};
  std::vector<ReplayedDecisions> replayed;
  attempt(certificate, {.file = path}, [&] {
    try {
      replayed = replay_decisions(path, load_certificate(path), options);
    } catch (const kernel::Rejected& rejection) {
      Diagnostic& error = certificate.diagnostics.emplace_back();
      error.where.file = path;
      error.message = std::string("the certificate is rejected: ") + rejection.what();
      error.code = reports::internal_fault_code;
      return;
    }
    if (replayed.empty()) {
      throw InputError({.file = path}, "the certificate holds no verdict");
    }
  });
  if (replayed.empty()) {
    reporter.add(std::move(certificate));
  }
  for (ReplayedDecisions& entry : replayed) {
    const auto document = std::make_shared<const Document>(std::move(entry.document));
    std::vector<Result> results;
    for (std::size_t i = 0; i < entry.decisions.size(); ++i) {
      results.push_back(describe(*document, document->claims[i], entry.decisions[i]));
    }
    reporter.add({.path = document->sources.front().path,
                  .document = document,
                  .results = std::move(results)});
  }
  return reporter.finish();
}

}  // namespace

Command replay_command() {
  return {.name = "replay",
          .operands = "CERTIFICATE",
          .summary = "check a saved verdict again, without search",
          .description =
              "Checks the evidence that 'joinable check --certificate' saved, without search, and "
              "reports the verdicts that it establishes with the exit code of 'check'. Evidence "
              "that does not hold is rejected with exit code 4.",
          .options = {option::format, option::output, option::timeout, option::verbose},
          .examples = {{"joinable check rules.inet --certificate proof.json", "save the evidence"},
                       {"joinable replay proof.json", "check it, on any machine"}},
          .run = run_replay};
}

}  // namespace joinable::cli
