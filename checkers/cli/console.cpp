#include "checkers/cli/console.hpp"

#include <sys/ioctl.h>
#include <unistd.h>

#include <cerrno>
#include <chrono>
#include <condition_variable>
#include <cstdlib>
#include <mutex>
#include <thread>
#include <utility>

#include "checkers/cli/files.hpp"
#include "checkers/reports/markup/escape.hpp"
#include "checkers/reports/text.hpp"

namespace joinable::cli {
namespace {

bool is_terminal(int descriptor) {
  const char* const kind = std::getenv("TERM");
  return isatty(descriptor) != 0 && (kind == nullptr || std::string_view(kind) != "dumb");
}

bool has_colour(int descriptor) {
  const char* const refusal = std::getenv("NO_COLOR");
  return is_terminal(descriptor) && (refusal == nullptr || *refusal == '\0');
}

std::size_t terminal_columns() {
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 1 ? size.ws_col : 80;
}

/// Drawn by a thread of its own, so that the seconds run on through a long step that says nothing.
class ProgressLine {
 public:
  void show(const std::string& activity) {
    const std::scoped_lock lock(mutex_);
    if (activity_.empty()) {
      since_ = Clock::now();
    }
    activity_ = activity;
    if (!redrawer_.joinable()) {
      redrawer_ = std::jthread([this](const std::stop_token& stop) { redraw_until(stop); });
    }
  }

  void clear() {
    const std::scoped_lock lock(mutex_);
    activity_.clear();
    if (std::exchange(visible_, false)) {
      write_all(STDERR_FILENO, erase_line);
    }
  }

 private:
  using Clock = std::chrono::steady_clock;
  static constexpr std::string_view erase_line = "\r\x1b[K";
  static constexpr std::chrono::milliseconds quiet_time{500};
  static constexpr std::chrono::milliseconds redraw_time{200};

  void redraw_until(const std::stop_token& stop) {
    std::unique_lock lock(mutex_);
    while (!pause_.wait_for(lock, stop, redraw_time, [&] { return stop.stop_requested(); })) {
      const Clock::duration elapsed = Clock::now() - since_;
      if (!activity_.empty() && elapsed >= quiet_time) {
        const std::string line =
            std::to_string(elapsed / std::chrono::seconds(1)) + " s: " + activity_;
        write_all(STDERR_FILENO,
                  std::string(erase_line) +
                      markup::abridged(markup::one_line(line), terminal_columns() - 1));
        visible_ = true;
      }
    }
  }

  std::mutex mutex_;
  std::condition_variable_any pause_;
  std::string activity_;
  Clock::time_point since_;
  bool visible_ = false;
  /// Last, so that it stops before the rest is destroyed.
  std::jthread redrawer_;
};

ProgressLine progress_line;

}  // namespace

void print_out(std::string_view text) {
  clear_progress();
  if (!write_all(STDOUT_FILENO, text)) {
    throw WriteError("standard output", errno);
  }
}

void print_err(std::string_view text) noexcept {
  clear_progress();
  write_all(STDERR_FILENO, text);
}

void print_diagnostic(const Diagnostic& diagnostic) {
  print_err(reports::diagnostic_text(diagnostic, {.colour = has_colour(STDERR_FILENO)}));
}

bool output_has_colour() { return has_colour(STDOUT_FILENO); }

bool shows_progress() {
  static const bool shows = is_terminal(STDERR_FILENO);
  return shows;
}

void show_progress(const std::string& activity) {
  if (shows_progress()) {
    progress_line.show(activity);
  }
}

void clear_progress() noexcept { progress_line.clear(); }

}  // namespace joinable::cli
