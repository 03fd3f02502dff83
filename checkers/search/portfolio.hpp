// Shares a time limit among methods. Each is tried at every effort in turn, cheap ones first, and
// the answer is that of the first attempt in this order that has one, so threads do not change it.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "checkers/search/options.hpp"
#include "lib/base/deadline.hpp"

namespace joinable {

inline constexpr Effort highest_effort = 5;

template <class Found>
struct Method {
  std::string name;
  std::function<std::optional<Found>(Effort, const Deadline&)> attempt;
  Effort first_effort = 0;
  Effort last_effort = highest_effort;
};

template <class Found>
struct Outcome {
  std::optional<Found> answer;
  /// Without an answer, what ended the search.
  Bound bound;
};

struct Attempt {
  std::string activity;
  std::function<bool(const Deadline&)> run;
};
/// The position of the first attempt that succeeds. An attempt that throws LimitError has failed.
Outcome<std::size_t> first_success(const std::vector<Attempt>& attempts,
                                   const CheckOptions& options, const Deadline& deadline);

template <class Found>
Outcome<Found> run_portfolio(const std::vector<Method<Found>>& methods, const CheckOptions& options,
                             const Deadline& deadline) {
  std::vector<std::optional<Found>> answers(methods.size() * (highest_effort + 1));
  std::vector<Attempt> attempts;
  for (Effort effort = 0; effort <= highest_effort; ++effort) {
    for (const Method<Found>& method : methods) {
      if (method.first_effort <= effort && effort <= method.last_effort) {
        attempts.push_back(
            {method.name + ", round " + std::to_string(effort + 1),
             [&method, effort, &answer = answers[attempts.size()]](const Deadline& own) {
               answer = method.attempt(effort, own);
               return answer.has_value();
             }});
      }
    }
  }
  Outcome<std::size_t> outcome = first_success(attempts, options, deadline);
  return {outcome.answer ? std::move(answers[*outcome.answer]) : std::nullopt,
          std::move(outcome.bound)};
}

}  // namespace joinable
