// From the syntax of a rule or a net to equations: decides what each name is, checks that every
// wire has two ends, and folds constants and `where` into expressions.
#pragma once

#include <map>
#include <string>

#include "lib/formats/inpla/program.hpp"

namespace joinable::inpla {

using Constants = std::map<std::string, Integer, std::less<>>;

/// Where a statement stands. Resolving adds the agents and warnings that it finds to `program`.
struct StatementScope {
  const SourceText& source;
  const Constants& constants;
  Program& program;

  void warn(Span span, std::string message, std::string code) const {
    program.warnings.push_back(
        {Severity::warning, source.locate(span), std::move(message), {}, std::move(code)});
  }
};

/// Both throw Fault. A rule that Inpla accepts but can never use gives a warning and no definition.
std::optional<Definition> resolve_rule(const StatementSyntax& syntax, const StatementScope& scope);
NetStatement resolve_net(const StatementSyntax& syntax, const StatementScope& scope);

}  // namespace joinable::inpla
