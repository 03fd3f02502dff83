#include "checkers/reports/pictures/dot_process.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstring>
#include <ctime>
#include <system_error>

#include "checkers/reports/pictures/pictures.hpp"

namespace joinable::pictures {
namespace {

[[noreturn]] void fail_to_run(int error_number) {
  throw LayoutError(error_number == ENOENT
                        ? "pictures need the program 'dot'; install Graphviz (package graphviz)"
                        : "cannot run Graphviz: " + std::generic_category().message(error_number));
}

/// The child's side of the fork. If Graphviz does not start, it writes `errno` to `status`.
[[noreturn]] void become_dot(pid_t parent, int input, int output, int errors, int status) {
  // Has the kernel end the child when the parent ends, even by SIGKILL.
  if (prctl(PR_SET_PDEATHSIG, SIGKILL) == 0 && getppid() == parent &&
      dup2(input, STDIN_FILENO) >= 0 && dup2(output, STDOUT_FILENO) >= 0) {
    dup2(errors, STDERR_FILENO);
    execlp("dot", "dot", "-Tplain", nullptr);
  }
  const int fault = errno;
  _exit(write(status, &fault, sizeof fault) > 0 ? 1 : 2);
}

}  // namespace

DotProcess::DotProcess(const std::string& graphs) {
  const File input(std::tmpfile(), std::fclose);
  if (!input || !errors_ ||
      std::fwrite(graphs.data(), 1, graphs.size(), input.get()) != graphs.size() ||
      std::fseek(input.get(), 0, SEEK_SET) != 0) {
    throw LayoutError("cannot write a temporary file for Graphviz");
  }
  std::array output = {-1, -1};
  std::array status = {-1, -1};
  const pid_t parent = getpid();
  id_ = pipe2(output.data(), O_CLOEXEC) == 0 && pipe2(status.data(), O_CLOEXEC) == 0 ? fork() : -1;
  if (id_ == 0) {
    become_dot(parent, fileno(input.get()), output[1], fileno(errors_.get()), status[1]);
  }
  int fault = id_ < 0 ? errno : 0;
  close(output[1]);
  close(status[1]);
  // A successful start closes `status` with nothing written.
  if (id_ > 0 && read(status[0], &fault, sizeof fault) > 0) {
    waitpid(id_, nullptr, 0);
  }
  close(status[0]);
  output_ = output[0];
  if (fault != 0) {
    close(output_);
    fail_to_run(fault);
  }
}

DotProcess::~DotProcess() {
  close(output_);
  kill(id_, SIGKILL);
  waitpid(id_, nullptr, 0);
}

std::string DotProcess::complaint() const {
  // Its output closes a moment before it ends. The destructor still collects it.
  constexpr int most_milliseconds = 200;
  siginfo_t end{};
  for (int waited = 0; waited < most_milliseconds; ++waited) {
    if (waitid(P_PID, static_cast<id_t>(id_), &end, WEXITED | WNOHANG | WNOWAIT) != 0 ||
        end.si_pid != 0) {
      break;
    }
    poll(nullptr, 0, 1);
  }
  constexpr off_t most_bytes = 1000;
  const int errors = fileno(errors_.get());
  const off_t start = std::max<off_t>(0, lseek(errors, 0, SEEK_END) - most_bytes);
  std::string text(most_bytes, '\0');
  text.resize(static_cast<std::size_t>(
      std::max<ssize_t>(0, pread(errors, text.data(), text.size(), start))));
  text.erase(text.find_last_not_of(" \r\n") + 1);
  const std::string how =
      end.si_pid == 0 ? "closed its output"
      : end.si_code == CLD_EXITED
          ? "exited with code " + std::to_string(end.si_status)
          : std::string("was ended by a signal (") + strsignal(end.si_status) + ")";
  return "'dot' " + how + (text.empty() ? "" : ", and said: " + text);
}

double DotProcess::processor_seconds() const {
  clockid_t clock = 0;
  timespec used{};
  if (clock_getcpuclockid(id_, &clock) != 0 || clock_gettime(clock, &used) != 0) {
    return 0;
  }
  return static_cast<double>(used.tv_sec) + static_cast<double>(used.tv_nsec) * 1e-9;
}

std::optional<std::string> DotProcess::next_layout(double seconds, const Deadline& deadline) {
  constexpr std::string_view last_line = "\nstop\n";
  constexpr int poll_milliseconds = 50;
  // Processor time counts, so that a busy machine draws the same pictures. The clock on the wall
  // only catches a process that hangs.
  const double limit = processor_seconds() + seconds;
  const Deadline hangs = Deadline::after(5 * seconds);
  std::array<char, 1 << 14> buffer{};
  std::size_t end = 0;
  while ((end = unread_.find(last_line)) == std::string::npos) {
    if (has_exited_ || deadline.passed() || hangs.passed() || processor_seconds() > limit) {
      return std::nullopt;
    }
    pollfd readable{.fd = output_, .events = POLLIN};
    if (poll(&readable, 1, poll_milliseconds) > 0) {
      const ssize_t count = read(output_, buffer.data(), buffer.size());
      has_exited_ = count <= 0;
      unread_.append(buffer.data(), has_exited_ ? 0 : static_cast<std::size_t>(count));
    }
  }
  std::string layout = unread_.substr(0, end);
  unread_.erase(0, end + last_line.size());
  return layout;
}

}  // namespace joinable::pictures
