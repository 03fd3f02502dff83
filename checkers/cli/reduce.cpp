// `joinable reduce`: the normal forms of a file's nets, or the output of an Inpla program.
#include <algorithm>
#include <boost/json/array.hpp>
#include <boost/json/object.hpp>
#include <chrono>
#include <cmath>
#include <optional>

#include "checkers/cli/console.hpp"
#include "checkers/cli/files.hpp"
#include "checkers/cli/inputs.hpp"
#include "checkers/cli/options.hpp"
#include "checkers/reports/json_text.hpp"
#include "checkers/reports/notation.hpp"
#include "checkers/reports/wording/large_nets.hpp"
#include "checkers/reports/wording/maps/squares_of_step.hpp"
#include "checkers/reports/wording/runs.hpp"
#include "lib/formats/inpla/inpla.hpp"
#include "lib/formats/read.hpp"
#include "lib/reducer/strategies.hpp"

namespace joinable::cli {
namespace {

constexpr Option trace_option{"trace", "", "show each step"};
constexpr Option explain_option{"explain", "", "show each step with its two squares"};
constexpr Option stats_option{"stats", "", "count the steps, on standard error"};
constexpr Option steps_option{"max-steps", "N", "stop after N steps (default: no limit)"};
constexpr Option memory_option{"max-memory", "MIB", "stop if the net outgrows MIB (default: 1024)"};
constexpr Option seconds_option{
    "timeout", "SECONDS", "the time for each net (default: 60, but none for an Inpla program)"};

/// Puts the reductions of one file into the output, as text or as JSON.
class ReductionReport {
 public:
  explicit ReductionReport(const Arguments& arguments)
      : arguments_(arguments),
        is_json_(arguments.text(option::text_or_json) == "json"),
        is_streamed_(!is_json_ && arguments.text(option::output, "-") == "-") {}

  [[nodiscard]] bool is_json() const { return is_json_; }

  /// Runs one reduction within the limits, and completes `result` with how it went. `system` has
  /// the rules that a profile names by number.
  void run(boost::json::object result, const std::string& subject, const Location& where,
           const System& system, std::optional<double> default_seconds,
           const std::function<void(reducer::Budget&, boost::json::object&)>& work) {
    reducer::Budget budget(limits(subject, default_seconds));
    budget.start_profile();
    budget_ = &budget;
    const auto start = std::chrono::steady_clock::now();
    try {
      work(budget, result);
      result["status"] = "normal";
    } catch (const LimitError& limit) {
      result["status"] = "stopped";
      result["reason"] = limit.what();
      print_diagnostic(
          {.where = where,
           .message =
               subject + " stopped at " + limit.what() + ", after " +
               std::to_string(budget.steps()) + " steps" +
               (budget.is_exhausted() ? "; see --max-steps, --max-memory and --timeout" : "")});
      show_state(busiest_rules(system, *budget.profile()), result);
      exit_code_ = ExitCode::undecided;
    }
    budget_ = nullptr;
    if (arguments_.has(stats_option)) {
      const std::chrono::duration<double> time = std::chrono::steady_clock::now() - start;
      print_err(subject + ": " + std::to_string(budget.steps()) +
                (budget.steps() == 1 ? " interaction in " : " interactions in ") +
                std::to_string(std::lround(time.count() * 1000)) + " ms\n");
    }
    if (is_json_) {
      result["steps"] = budget.steps();
      if (arguments_.has(trace_option) || arguments_.has(explain_option)) {
        result["trace"] = std::exchange(trace_, {});
      }
      results_.emplace_back(std::move(result));
    }
  }

  /// Text for a person, which JSON leaves out.
  void write(std::string_view text) {
    if (is_streamed_) {
      print_out(text);
    } else if (!is_json_) {
      text_ += text;
    }
  }

  /// Prints a warning about a normal form, unless the file allows it, and adds it to `result`.
  static void warn(const Document& document, const Diagnostic& warning,
                   boost::json::object& result) {
    if (std::ranges::count(document.allowed, std::pair(warning.code, warning.where.file)) > 0) {
      return;
    }
    print_diagnostic(warning);
    boost::json::value& list = result["warnings"];
    (list.is_array() ? list.get_array() : list.emplace_array())
        .emplace_back(boost::json::object{{"code", warning.code}, {"message", warning.message}});
  }

  /// What cannot be printed at once counts against the memory limit.
  void add_step(const std::string& text, boost::json::object step) {
    if (!is_streamed_) {
      constexpr std::size_t json_overhead = 256;
      budget_->reserve(2 * text.size() + json_overhead);
    }
    write(text);
    if (is_json_) {
      trace_.emplace_back(std::move(step));
    }
  }

  ExitCode finish() {
    if (is_json_) {
      text_ = reports::json_text(
          boost::json::object{{"format", reports::json_format}, {"results", std::move(results_)}});
    }
    write_output(arguments_, text_);
    return exit_code_;
  }

 private:
  /// Says where a stopped run had got to.
  static void show_state(const std::vector<BusyRule>& rules, boost::json::object& result) {
    if (const boost::json::value* visible = result.if_contains("visible")) {
      print_err("  visible so far:  " + std::string(visible->get_string()) + "\n");
    }
    boost::json::array& list = result["most_fired"].emplace_array();
    for (const BusyRule& rule : rules) {
      print_err((list.empty() ? "  fired most:      " : std::string(19, ' ')) + rule.text + "\n");
      list.emplace_back(boost::json::object{
          {"rule", rule.name}, {"steps", rule.steps}, {"estimated", rule.is_estimate}});
    }
  }

  [[nodiscard]] ReduceOptions limits(const std::string& subject,
                                     std::optional<double> default_seconds) const {
    constexpr unsigned mebibyte_bits = 20;
    ReduceOptions options{.max_seconds = default_seconds};
    if (arguments_.has(steps_option)) {
      options.max_steps = arguments_.number(steps_option, 0);
    }
    if (arguments_.has(seconds_option)) {
      options.max_seconds = arguments_.seconds(seconds_option, 0);
    }
    options.max_bytes = arguments_.number(memory_option, options.max_bytes >> mebibyte_bits, 1,
                                          UINT64_MAX >> mebibyte_bits)
                        << mebibyte_bits;
    if (shows_progress()) {
      options.progress = [subject](std::uint64_t steps) {
        show_progress("reducing " + subject + ": " + std::to_string(steps) + " steps");
      };
    }
    return options;
  }

  const Arguments& arguments_;
  bool is_json_;
  bool is_streamed_;
  reducer::Budget* budget_ = nullptr;
  std::string text_;
  boost::json::array results_;
  boost::json::array trace_;
  ExitCode exit_code_ = ExitCode::success;
};

std::string step_line(std::uint64_t number, const std::string& net, const std::string& rule) {
  constexpr std::size_t width = 6;
  const std::string label = std::to_string(number);
  return std::string(width - std::min(width, label.size()), ' ') + label + "  " + net +
         (rule.empty() ? "" : "    by " + rule) + "\n";
}

std::string detail_lines(const Detail& detail) {
  constexpr std::string_view indent = "        ";
  std::string text = std::string(indent) + "// " + detail.label + "\n" + std::string(indent);
  for (const char c : detail.text) {
    text += c;
    text += c == '\n' ? indent : "";
  }
  return text + "\n";
}

void reduce_net(const Arguments& arguments, const Document& document, const NetDefinition& net,
                ReductionReport& report) {
  const auto work = [&](reducer::Budget& budget, boost::json::object& result) {
    reducer::StepObserver observe;
    if (arguments.has(trace_option) || arguments.has(explain_option)) {
      report.write(step_line(0, reports::show_net(document, net.value), ""));
      observe = [&](const GraphSum& before, const Step& step, const GraphSum& after) {
        const Rule& rule = document.system.rules[step.rule];
        const NamedSum reduct{net.value.names, to_sum(after)};
        std::string text =
            step_line(budget.steps(), reports::show_net(document, reduct), describe(rule));
        boost::json::object entry{
            {"rule", describe(rule)}, {"line", rule.info().where.line}, {"net", print(reduct)}};
        if (arguments.has(explain_option)) {
          boost::json::array& squares = entry["squares"].emplace_array();
          for (const Detail& detail :
               explain_step(document.system, {net.value.names, to_sum(before)}, step)) {
            text += detail_lines(detail);
            squares.emplace_back(
                boost::json::object{{"label", detail.label}, {"text", detail.text}});
          }
        }
        report.add_step(text, std::move(entry));
      };
    }
    const auto strategy = reducer::choose_strategy(document.system, budget, observe);
    NamedSum normal;
    try {
      normal = reducer::normalize(document.system, net.value, *strategy);
    } catch (const LimitError&) {
      if (const auto visible = strategy->visible_so_far(2 * most_cells_in_full)) {
        result["visible"] = show_briefly(document, net.value.names, *visible);
      }
      throw;
    }
    const std::string normal_form = print(normal);
    result["normal_form"] = normal_form;
    const bool is_named = arguments.operands.size() > 1;
    report.write(is_named ? normal_form + "\n" : "net " + net.name + " = " + normal_form + ";\n");
    for (const Diagnostic& warning : normal_form_warnings(document.system, net, normal.summands)) {
      ReductionReport::warn(document, warning, result);
    }
  };
  report.run({{"file", net.where.file}, {"line", net.where.line}, {"net", net.name}},
             "net " + net.name, net.where, document.system, CheckOptions().timeout_seconds, work);
}

void reduce_nets(const Arguments& arguments, ReductionReport& report) {
  const std::string& path = arguments.operands.front();
  const bool prints_statements = arguments.operands.size() == 1 && !arguments.has(trace_option) &&
                                 !arguments.has(explain_option);
  const Document document =
      read_input(arguments, prints_statements ? Prints::statements : Prints::report);
  if (arguments.operands.size() > 1) {
    const std::string& name = arguments.operands[1];
    const auto net = std::ranges::find(document.nets, name, &NetDefinition::name);
    if (net == document.nets.end()) {
      throw InputError({.file = path}, "no net is called `" + name + "`");
    }
    reduce_net(arguments, document, *net, report);
    return;
  }
  if (document.nets.empty()) {
    throw InputError({.file = path}, "there is no net to reduce; add one with `net NAME = ...;`");
  }
  for (const NetDefinition& net : document.nets) {
    reduce_net(arguments, document, net, report);
  }
}

void run_program(const Arguments& arguments, ReductionReport& report) {
  if (arguments.operands.size() > 1 || arguments.has(explain_option)) {
    throw UsageError("an Inpla program runs as a whole, and takes neither NET nor --explain");
  }
  const std::string& path = arguments.operands.front();
  const OutputGuard guard(arguments);
  Source source = load_source(path, guard);
  Location running{.file = path};
  const auto work = [&](reducer::Budget& budget, boost::json::object& result) {
    boost::json::string& output = result["output"].emplace_string();
    InplaListener listener{.print =
                               [&](std::string_view text) {
                                 report.write(text);
                                 output.append(report.is_json() ? text : "");
                               },
                           .warn = print_diagnostic,
                           .start_net = [&](const Location& where) { running = where; }};
    if (arguments.has(trace_option)) {
      listener.trace = [&](const std::string& pair, const Location& where) {
        const std::string rule =
            where.line == 0 ? "a built-in rule" : "the rule on line " + std::to_string(where.line);
        report.add_step(step_line(budget.steps(), pair, rule),
                        {{"rule", rule}, {"line", where.line}, {"pair", pair}});
      };
    }
    run_inpla(std::move(source), guard, listener, budget);
  };
  report.run({{"file", path}}, "the program", running, System(), std::nullopt, work);
}

ExitCode run_reduce(const Arguments& arguments) {
  ReductionReport report(arguments);
  if (language_of(arguments.operands.front()) == Language::inpla) {
    run_program(arguments, report);
  } else {
    reduce_nets(arguments, report);
  }
  return report.finish();
}

}  // namespace

Command reduce_command() {
  return {.name = "reduce",
          .operands = "FILE [NET]",
          .summary = "print normal forms, or run an Inpla program",
          .description =
              "Prints the normal form of NET, or a 'net' statement with that of each net of the "
              "file. If the rules are not confluent there may be other normal forms. A file ending "
              "in .in is run as Inpla would run it, and prints what its commands print. A run that "
              "meets a limit shows how far it got and ends with exit code 3.",
          .options = {trace_option, explain_option, stats_option, steps_option, memory_option,
                      seconds_option, option::text_or_json, option::output},
          .examples = {{"joinable reduce rules.inet", "reduce every net of the file"},
                       {"joinable reduce rules.inet three --trace", "follow one, step by step"},
                       {"joinable reduce program.in --stats", "run an Inpla program"}},
          .run = run_reduce};
}

}  // namespace joinable::cli
