// A bound on counted work, so that an answer does not depend on the speed of the machine.
#pragma once

#include <cstdint>
#include <exception>

#include "checkers/search/effort.hpp"
#include "lib/base/deadline.hpp"

namespace joinable::separation {

/// Ends one attempt, and never leaves the separator.
struct OutOfWork : std::exception {};

class Work {
 public:
  Work(std::uint64_t units, const Deadline& deadline) : left_(units), deadline_(deadline) {}

  void spend(std::uint64_t units = 1) {
    if (units > left_) {
      throw OutOfWork();
    }
    if ((left_ - units) / stride != left_ / stride) {
      deadline_.enforce();
    }
    left_ -= units;
  }
  [[nodiscard]] const Deadline& deadline() const { return deadline_; }

 private:
  static constexpr std::uint64_t stride = 1U << 14U;
  std::uint64_t left_;
  const Deadline& deadline_;
};

/// What `search` finds with so much work.
template <class Search>
auto attempt(std::uint64_t units, const Deadline& deadline, const Search& search) {
  Work work(units, deadline);
  try {
    return search(work);
  } catch (const OutOfWork&) {
    return decltype(search(work))();
  }
}

}  // namespace joinable::separation
