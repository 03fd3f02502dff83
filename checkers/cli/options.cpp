#include "checkers/cli/options.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <thread>

#include "checkers/cli/console.hpp"

namespace joinable::cli {
namespace {

template <class Number>
bool parse_whole_text(const std::string& text, Number& value) {
  const char* const end = text.data() + text.size();
  const auto [stop, fault] = std::from_chars(text.data(), end, value);
  return fault == std::errc() && stop == end;
}

[[noreturn]] void refuse_value(const Option& option, const std::string& wanted,
                               const std::string& given) {
  throw UsageError("--" + std::string(option.name) + " takes " + wanted + ", not '" + given + "'");
}

}  // namespace

std::vector<std::string> Arguments::texts(const Option& option) const {
  const auto found = values.find(option.name);
  return found == values.end() ? std::vector<std::string>() : found->second;
}

std::string Arguments::text(const Option& option, const std::string& fallback) const {
  return has(option) ? texts(option).back() : fallback;
}

std::uint64_t Arguments::number(const Option& option, std::uint64_t fallback, std::uint64_t least,
                                std::uint64_t most) const {
  std::uint64_t value = fallback;
  if (has(option) && (!parse_whole_text(text(option), value) || value < least || value > most)) {
    refuse_value(option,
                 "a whole number from " + std::to_string(least) + " to " + std::to_string(most),
                 text(option));
  }
  return value;
}

double Arguments::seconds(const Option& option, double fallback) const {
  double value = fallback;
  if (has(option) &&
      (!parse_whole_text(text(option), value) || !std::isfinite(value) || value <= 0)) {
    refuse_value(option, "a number of seconds above 0", text(option));
  }
  // A longer time would overflow the clock, and this is three years.
  constexpr double longest = 1e8;
  return std::min(value, longest);
}

CheckOptions check_options(const Arguments& arguments) {
  constexpr unsigned most_jobs = 1024;
  CheckOptions options;
  options.timeout_seconds = arguments.seconds(option::timeout, options.timeout_seconds);
  const unsigned cores = std::max(1U, std::thread::hardware_concurrency());
  options.jobs = static_cast<unsigned>(arguments.number(option::jobs, cores, 1, most_jobs));
  options.seed = arguments.number(option::seed, options.seed);
  options.engine = arguments.text(option::engine) == "z3" ? Engine::z3 : Engine::native;
  if (shows_progress()) {
    options.progress = show_progress;
  }
  return options;
}

}  // namespace joinable::cli
