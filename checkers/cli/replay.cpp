// `joinable replay`: the verdicts of a certificate, checked again by the kernel alone.
#include <algorithm>
#include <iterator>

#include "checkers/api/record.hpp"
#include "checkers/claims/decide.hpp"
#include "checkers/cli/inputs.hpp"
#include "checkers/cli/options.hpp"
#include "checkers/cli/reporter.hpp"

namespace joinable::cli {
namespace {

std::string load_certificate(const std::string& path, const OutputGuard& guard) {
  try {
    return guard(path);
  } catch (const InputError&) {
    throw;
  } catch (const Error& error) {
    throw InputError({.file = path}, error.what());
  }
}

ExitCode run_replay(const Arguments& arguments) {
  const CheckOptions options = check_options(arguments);
  const OutputGuard guard(arguments);
  Reporter reporter(arguments);
  const std::string& path = arguments.operands.front();
  reports::CheckedFile certificate{.path = path};
  std::vector<CheckedDocument> replayed;
  attempt(certificate, {.file = path}, [&] {
    try {
      replayed = replay_certificate(load_certificate(path, guard), options, path);
    } catch (const RejectedCertificate& rejection) {
      Diagnostic& error = certificate.diagnostics.emplace_back();
      error.where.file = path;
      error.message = std::string("the certificate is rejected: ") + rejection.what();
      error.code = reports::internal_fault_code;
    }
  });
  if (replayed.empty()) {
    reporter.add(std::move(certificate));
  }
  for (const auto& [document, answers] : replayed) {
    reports::CheckedFile file{.path = document->sources.front().path, .document = document};
    std::ranges::copy_if(
        document->warnings, std::back_inserter(file.diagnostics),
        [](const Diagnostic& warning) { return warning.code == not_certified_code; });
    for (const Answer& answer : answers) {
      file.results.push_back(record_of(answer).result);
    }
    reporter.add(std::move(file));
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
