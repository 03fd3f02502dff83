// `joinable generate`: members of a family with their normal forms, as test vectors for a runtime.
#include <boost/json/array.hpp>
#include <boost/json/object.hpp>

#include "checkers/cli/console.hpp"
#include "checkers/cli/files.hpp"
#include "checkers/cli/inputs.hpp"
#include "checkers/cli/options.hpp"
#include "checkers/provers/members/test_vectors.hpp"
#include "checkers/reports/json_text.hpp"
#include "checkers/reports/notation.hpp"
#include "checkers/reports/wording/families.hpp"
#include "lib/base/words.hpp"
#include "lib/families/grammar.hpp"

namespace joinable::cli {
namespace {

constexpr Option member_count_option{"count", "N", "how many members to print (default: 100)"};
constexpr Option member_size_option{
    "size", "N", "the most cells in a member (default: about 20 more than the smallest has)"};
constexpr Option member_steps_option{"max-steps", "N",
                                     "give up on a member after N steps (default: 100000)"};
constexpr Option generation_time_option{"timeout", "SECONDS", "the time for all (default: 60)"};
constexpr Option member_seed_option{"seed", "N", "the seed of the random members (default: 0)"};

/// As text where a reader that keeps numbers in doubles would round it.
boost::json::value exact_json(const Integer& number) {
  constexpr std::int64_t exact = std::int64_t{1} << 53U;
  if (number > -exact && number < exact) {
    return *number.to_int64();
  }
  return boost::json::string(number.to_string());
}

boost::json::object cells_and_wires(const Graph& net, const std::vector<std::string>& names) {
  boost::json::object free_ports;
  for (Index port = 0; port < net.free_count(); ++port) {
    free_ports[names[port]] = port;
  }
  boost::json::array cells;
  for (Index cell = 0; cell < net.cell_count(); ++cell) {
    boost::json::array parameters;
    for (const Expr& parameter : net.parameters(cell)) {
      parameters.push_back(exact_json(parameter.value()));
    }
    boost::json::array ports;
    for (Index slot = 0; slot < net.slots(cell); ++slot) {
      ports.emplace_back(net.port(cell, slot));
    }
    cells.emplace_back(boost::json::object{{"symbol", net.symbol(cell).name()},
                                           {"parameters", std::move(parameters)},
                                           {"ports", std::move(ports)}});
  }
  boost::json::array wires;
  for (Index port = 0; port < net.port_count(); ++port) {
    if (port < net.peer(port)) {
      wires.emplace_back(boost::json::array{port, net.peer(port)});
    }
  }
  return {{"free_ports", std::move(free_ports)},
          {"cells", std::move(cells)},
          {"wires", std::move(wires)},
          {"loops", net.loops()}};
}

class VectorWriter {
 public:
  VectorWriter(const Document& document, const Family& family, std::uint64_t max_steps)
      : document_(document), names_(family.ports), max_steps_(max_steps) {}

  [[nodiscard]] std::string text(const members::TestVector& made) const {
    const std::string program = "program  " + reports::show_net(document_, named({made.program}));
    if (!made.normal_form) {
      return program + "\nstopped  at " + reason(made) + "\n";
    }
    std::string remark = "after " + counted(made.steps, "step");
    if (!made.stuck_pairs.empty()) {
      remark += ", at " + stuck_pairs(made).front();
    }
    if (made.is_confluent != true) {
      remark += made.is_confluent ? "; other orders end elsewhere" : "; other orders may differ";
    }
    return program + (made.stuck_pairs.empty() ? "\nnormal   " : "\nstuck    ") +
           reports::show_net(document_, named(*made.normal_form)) + "    " + remark + "\n";
  }

  [[nodiscard]] boost::json::object json(const members::TestVector& made) const {
    boost::json::object entry{{"program", print(named({made.program}))},
                              {"program_net", cells_and_wires(made.program, names_)}};
    if (!made.normal_form) {
      entry["status"] = "stopped";
      entry["reason"] = reason(made);
      return entry;
    }
    entry["status"] = made.stuck_pairs.empty() ? "normal" : "stuck";
    entry["steps"] = made.steps;
    entry["normal_form"] = print(named(*made.normal_form));
    boost::json::array summands;
    for (const Graph& summand : *made.normal_form) {
      summands.emplace_back(cells_and_wires(summand, names_));
    }
    entry["normal_form_nets"] = std::move(summands);
    const std::vector<std::string> pairs = stuck_pairs(made);
    entry["stuck_pairs"] = boost::json::array(pairs.begin(), pairs.end());
    entry["confluent"] = nullptr;
    if (made.is_confluent) {
      entry["confluent"] = *made.is_confluent;
    }
    return entry;
  }

 private:
  [[nodiscard]] NamedSum named(const GraphSum& sum) const { return {names_, to_sum(sum)}; }

  [[nodiscard]] std::string reason(const members::TestVector& made) const {
    return made.limit ? describe(*made.limit) : "the limit of " + counted(max_steps_, "step");
  }

  [[nodiscard]] std::vector<std::string> stuck_pairs(const members::TestVector& made) const {
    const Sum sum = made.stuck_pairs.empty() ? Sum() : to_sum(*made.normal_form);
    std::vector<std::string> pairs;
    pairs.reserve(made.stuck_pairs.size());
    for (const auto& [summand, cell] : made.stuck_pairs) {
      pairs.push_back(describe_pair(document_, sum[summand].net(), cell));
    }
    return pairs;
  }

  const Document& document_;
  const std::vector<std::string>& names_;
  std::uint64_t max_steps_;
};

members::VectorOptions vector_options(const Arguments& arguments) {
  constexpr std::uint64_t max_count = 1'000'000;
  members::VectorOptions options{.seed = arguments.number(member_seed_option, 0)};
  options.count = arguments.number(member_count_option, options.count, 1, max_count);
  options.max_steps = arguments.number(member_steps_option, options.max_steps);
  if (arguments.has(member_size_option)) {
    options.size = arguments.number(member_size_option, 0, 1, families::Grammar::max_size);
  }
  return options;
}

ExitCode run_generate(const Arguments& arguments) {
  const members::VectorOptions options = vector_options(arguments);
  const double seconds = arguments.seconds(generation_time_option, CheckOptions().timeout_seconds);
  const bool is_json = arguments.text(option::text_or_json) == "json";
  const std::string& path = arguments.operands[0];
  Document document = read_input(arguments);
  const std::size_t position = families::family_named(document, arguments.operands[1]);
  const Family& family = document.families[position];

  const VectorWriter writer(document, family, options.max_steps);
  std::string text;
  boost::json::array entries;
  std::uint64_t count = 0;
  members::for_each_test_vector(document, position, options, Deadline::after(seconds),
                                [&](const members::TestVector& made) {
                                  if (is_json) {
                                    entries.emplace_back(writer.json(made));
                                  } else {
                                    text += (count == 0 ? "" : "\n") + writer.text(made);
                                  }
                                  ++count;
                                });
  const std::string of_size = options.size ? " of at most " + counted(*options.size, "cell") : "";
  if (count == 0) {
    throw InputError(family.where, "no member" + of_size + " of `" + family.name + "` was found");
  }
  if (count < options.count && arguments.has(member_count_option)) {
    print_err("note: found only " + counted(count, "member") + of_size + "\n");
  }
  if (is_json) {
    text = reports::json_text(boost::json::object{{"format", reports::json_format},
                                                  {"file", path},
                                                  {"family", family.name},
                                                  {"seed", options.seed},
                                                  {"results", std::move(entries)}});
  }
  write_output(arguments, text);
  return ExitCode::success;
}

}  // namespace

Command generate_command() {
  return {
      .name = "generate",
      .operands = "FILE FAMILY",
      .summary = "print members of a family with their normal forms",
      .description =
          "Prints different members of FAMILY, the smallest and then random ones, each with "
          "its normal form: test vectors for a runtime of your own. A member that gets stuck "
          "or does not end is marked. The JSON has each net as cells and wires too. The same "
          "file and options give the same output.",
      .options = {member_count_option, member_size_option, member_seed_option, member_steps_option,
                  generation_time_option, option::text_or_json, option::output},
      .examples = {{"joinable generate rules.inet programs --count 5", "look at a few"},
                   {"joinable generate rules.inet programs --seed 7 --format json",
                    "make test vectors"}},
      .run = run_generate};
}

}  // namespace joinable::cli
