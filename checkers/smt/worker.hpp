// Z3 runs in a process of its own, since nothing else can stop it: in parts of its rewriting it
// heeds neither an interrupt nor a budget, and takes gigabytes.
#pragma once

#include <sys/types.h>

#include <chrono>
#include <memory>
#include <span>
#include <string>

#include "checkers/smt/protocol.hpp"
#include "lib/base/deadline.hpp"

namespace joinable::smt {

/// It works only while `ask` waits, and ends with this object or with the calling process.
class Worker {
 public:
  /// One that was given back, or else a new one. Throws MissingSolver and LimitError.
  static std::unique_ptr<Worker> take();
  /// Keeps it for the next solver, since starting one takes milliseconds.
  static void give_back(std::unique_ptr<Worker> worker) noexcept;

  Worker();
  ~Worker();
  Worker(const Worker&) = delete;
  Worker& operator=(const Worker&) = delete;

  /// The text of the reply. Throws LimitError if the deadline passes first, or if Z3 crashes or
  /// fills its memory. After any exception the worker is fit only to be destroyed.
  std::string ask(std::span<const Word> requests, const Deadline& deadline);

 private:
  /// Whether the process is a child of this one, which after a fork it is not, and has not ended.
  [[nodiscard]] bool is_running() const;
  void wait_for(short event, const Deadline& deadline) const;
  void send_all(std::span<const std::byte> bytes, const Deadline& deadline) const;
  void receive_all(std::span<std::byte> bytes, const Deadline& deadline) const;

  pid_t id_ = 0;
  int socket_ = -1;
  std::chrono::steady_clock::duration busy_{};
};

/// The worker's executable, built from checkers/z3_worker. The library carries it, so that a
/// program that links the library is still one file.
std::span<const char> worker_executable();

}  // namespace joinable::smt
