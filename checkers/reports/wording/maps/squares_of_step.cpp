#include "checkers/reports/wording/maps/squares_of_step.hpp"

#include "joinable/double_pushout.hpp"
#include "lib/formats/inet/map_text.hpp"

namespace joinable {
namespace {

std::string arrow_line(const std::string& name, const std::string& source,
                       const std::string& target, const Morphism& f) {
  return map_statement(name, {source}, {target}, f.graph()) + "\n";
}

std::string square_claim(const Square& square, const std::string& maps) {
  return is_pushout(square)
             ? "assert pushout " + maps + ";"
             : "assert not pushout " + maps +
                   ";  // it commutes, but the side and the context close a loop only together";
}

}  // namespace

std::vector<Detail> explain_step(const System& system, const NamedSum& before, const Step& step) {
  if (step.rule >= system.rules.size() || step.summand >= before.summands.size()) {
    throw Error("the step names a rule or a summand that does not exist");
  }
  const Rule& rule = system.rules[step.rule];
  const Context& host = before.summands[step.summand];
  std::vector<DoublePushout> squares = double_pushouts(rule, step.branch, host, step.match);
  const std::size_t summands = squares.size();
  if (summands == 0) {
    // A step to 0 has a left square all the same, which it shares with the step that changes
    // nothing.
    squares = double_pushouts(Rule(rule.left(), rule.left()), 0, host, step.match);
  }

  const Square& left = squares.front().left;
  ShownNet shown_host{"Before", left.corner()};
  for (std::size_t i = 0; i < before.names.size(); ++i) {
    if (before.names[i] != std::to_string(host.interface()[i])) {
      shown_host.free_names.emplace(host.interface()[i], before.names[i]);
    }
  }
  std::vector<Detail> details{
      {"context", ShownNet{"Ri", left.f().source()}.statement() + "\n" +
                      ShownNet{"Context", left.g().target()}.statement() + "\n" +
                      map_statement("inner", {"Ri"}, {"Context"}, left.g().graph())},
      {"left square", ShownNet{"Rr", left.f().target()}.statement() + "\n" +
                          shown_host.statement() + "\n" + arrow_line("left", "Ri", "Rr", left.f()) +
                          arrow_line("match", "Rr", "Before", left.h()) +
                          arrow_line("before", "Context", "Before", left.k()) +
                          square_claim(left, "left inner match before")}};
  for (std::size_t i = 0; i < summands; ++i) {
    const Square& right = squares[i].right;
    const std::string n = summands == 1 ? "" : std::to_string(i + 1);
    std::string text = ShownNet{"Rp" + n, right.f().target()}.statement() + "\n";
    text += ShownNet{"After" + n, right.corner(), shown_host.free_names}.statement() + "\n";
    text += arrow_line("right" + n, "Ri", "Rp" + n, right.f());
    text += arrow_line("comatch" + n, "Rp" + n, "After" + n, right.h());
    text += arrow_line("after" + n, "Context", "After" + n, right.k());
    text += square_claim(right, std::string("right")
                                    .append(n)
                                    .append(" inner comatch")
                                    .append(n)
                                    .append(" after")
                                    .append(n));
    details.push_back({"right square", std::move(text)});
  }
  if (summands == 0) {
    details.push_back({"right square", "// none: the right side is 0"});
  }
  return details;
}

}  // namespace joinable
