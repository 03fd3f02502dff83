// Reads rules from a file and computes 2 + 1 with them, a step at a time.
#include <exception>
#include <iostream>
#include <joinable/document.hpp>

namespace {

/// Takes one step with the first rule that applies, and says whether any did.
bool step(const joinable::System& system, joinable::NamedSum& net) {
  for (const joinable::Rule& rule : system.rules) {
    if (const auto reducts = joinable::reducts(rule, net.summands.at(0)); !reducts.empty()) {
      net = {net.names, reducts.front(), {}};
      return true;
    }
  }
  return false;
}

}  // namespace

int main(int argc, char** argv) {
  try {
    const joinable::Document document = joinable::read_file(argc > 1 ? argv[1] : "addition.inet");
    joinable::NamedSum net = joinable::read_net("Add(sum, S(Z)) ~ S(S(Z))");
    do {
      std::cout << joinable::print(net) << '\n';
    } while (step(document.system, net));
    return joinable::equal(net, joinable::read_net("sum ~ S(S(S(Z)))")) ? 0 : 1;
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 2;
  }
}
