// Graphviz runs as a child process, without a shell. As a library it would add to the start of
// every run, though few runs draw, and a fault in it would take the verdicts down with it.
#pragma once

#include <sys/types.h>

#include <cstdio>
#include <memory>
#include <optional>
#include <string>

#include "lib/base/deadline.hpp"

namespace joinable::pictures {

/// `dot -Tplain` at work on some graphs. It outlives neither this object nor the program.
class DotProcess {
 public:
  /// Throws LayoutError if it cannot be started.
  explicit DotProcess(const std::string& graphs);
  DotProcess(const DotProcess&) = delete;
  DotProcess& operator=(const DotProcess&) = delete;
  ~DotProcess();

  /// The output for the next graph. Gives nothing if Graphviz has exited, if it computes for longer
  /// than `seconds`, or if the deadline passes.
  std::optional<std::string> next_layout(double seconds, const Deadline& deadline);
  [[nodiscard]] bool has_exited() const { return has_exited_; }
  /// Once it has exited: the end of what it wrote to standard error, and how it ended.
  [[nodiscard]] std::string complaint() const;

 private:
  [[nodiscard]] double processor_seconds() const;

  using File = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;

  /// A file, since a pipe that nobody reads would fill up.
  File errors_{std::tmpfile(), std::fclose};
  pid_t id_ = 0;
  int output_ = -1;
  std::string unread_;
  bool has_exited_ = false;
};

}  // namespace joinable::pictures
