// Checks a transform on a finite family, by trying it at every place in every reduct.
#include <algorithm>
#include <map>

#include "checkers/kernel/members/finite_families.hpp"
#include "checkers/kernel/members/member_nets.hpp"
#include "checkers/kernel/reducts.hpp"
#include "checkers/kernel/transforms/goals.hpp"
#include "checkers/kernel/transforms/soundness.hpp"
#include "checkers/kernel/transforms/values.hpp"

namespace joinable::kernel {

std::uint32_t check_every_program(const Document& document, const Claim& claim,
                                  const evidence::EveryProgram& evidence,
                                  const Deadline& deadline) {
  constexpr std::size_t work = 100'000;
  const System& system = document.system;
  require(claim.from.has_value(), "the claim is about no family");
  const System transform = instance_of(document, document.transforms.at(claim.operands.at(0)), {});
  require(!has_sums(system) && !has_sums(transform), "a sum gives no one value");
  require(!system.ignore_loops || !has_bare_wires(transform),
          "the transform could lie on a loop that is ignored");
  require(is_whole(document.families[*claim.from]), "the family lacks a part of the program");
  check_listing(document, *claim.from, evidence.families, deadline);
  std::uint32_t count = 0;
  for (const Member& member : evidence.families[*claim.from].members) {
    require(count < evidence.reducts, "the members have more reducts than the evidence says");
    std::vector<Context> reducts;
    // By port and fingerprint. A reduct can give no value that its member does not.
    std::map<std::pair<std::uint32_t, std::string>, Context> values;
    const auto add = [&](const Sum& reduct, const std::string& /*fingerprint*/) {
      const Context& net = reducts.emplace_back(reduct.at(0));
      for (std::uint32_t port = 0; port < net.interface().size(); ++port) {
        if (const std::optional<Context> value = value_at(document.values, net, port)) {
          values.emplace(std::pair(port, fingerprint({*value}, deadline)), *value);
        }
      }
    };
    const Sum start{member_net(document, *claim.from, member)};
    for_each_reduct(system, start, evidence.reducts - count, false, deadline, add, start);
    count += static_cast<std::uint32_t>(reducts.size());
    for (const Context& reduct : reducts) {
      for (const Step& step : possible_steps(transform, {reduct}, deadline, start)) {
        const Context changed = run(transform, {reduct}, {step}, deadline).at(0);
        for (const auto& [key, value] : values) {
          require(
              surely_gives(system, changed, key.first, value, work, deadline) ||
                  never_gives(system, document.values, reduct, key.first, value, work, deadline),
              "a reduct is not shown to keep a value");
        }
      }
    }
  }
  return count;
}

}  // namespace joinable::kernel
