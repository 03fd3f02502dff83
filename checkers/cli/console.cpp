#include "checkers/cli/console.hpp"

#include <sys/ioctl.h>
#include <unistd.h>

#include <cerrno>
#include <chrono>
#include <cstdlib>
#include <mutex>

#include "checkers/cli/files.hpp"
#include "checkers/markup/escape.hpp"
#include "checkers/reports/text.hpp"

namespace joinable::cli {
namespace {

constexpr std::string_view wipe_line = "\r\x1b[K";
constexpr std::chrono::milliseconds quiet_time{500};
constexpr std::chrono::milliseconds redraw_time{100};

struct ProgressLine {
  std::mutex mutex;
  bool visible = false;
  std::chrono::steady_clock::time_point next_draw = std::chrono::steady_clock::now() + quiet_time;
} progress_line;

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
  if (!shows_progress()) {
    return;
  }
  const std::scoped_lock lock(progress_line.mutex);
  const auto now = std::chrono::steady_clock::now();
  if (now >= progress_line.next_draw) {
    progress_line.next_draw = now + redraw_time;
    progress_line.visible = true;
    write_all(STDERR_FILENO, std::string(wipe_line) + markup::abridged(markup::one_line(activity),
                                                                       terminal_columns() - 1));
  }
}

void clear_progress() noexcept {
  const std::scoped_lock lock(progress_line.mutex);
  if (progress_line.visible) {
    write_all(STDERR_FILENO, wipe_line);
    progress_line.visible = false;
  }
  progress_line.next_draw = std::chrono::steady_clock::now() + quiet_time;
}

}  // namespace joinable::cli
