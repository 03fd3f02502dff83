#include "checkers/smt/worker.hpp"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <mutex>
#include <stdexcept>
#include <system_error>
#include <utility>

#include "checkers/smt/solver.hpp"

namespace joinable::smt {
namespace {

struct IdleWorkers {
  std::mutex mutex;
  std::array<std::unique_ptr<Worker>, 16> workers;
  std::size_t count = 0;
};

/// It is never destroyed, since other threads may still be checking while the process exits.
IdleWorkers& idle_workers() {
  static IdleWorkers* const idle = [] {
    std::atexit([] {
      const std::scoped_lock lock(idle_workers().mutex);
      idle_workers().workers = {};
      idle_workers().count = 0;
    });
    return new IdleWorkers;
  }();
  return *idle;
}

/// Runs the worker with `socket` as its input, and gives 0 or the number of the error. A mere fork
/// would inherit the locks that other threads hold, and keep a copy of the caller's memory.
int spawn_worker(int socket, pid_t& id) {
  std::string name = "joinable-z3";
  const int file = memfd_create(name.c_str(), MFD_CLOEXEC);
  if (file < 0) {
    return errno;
  }
  const std::span<const char> bytes = worker_executable();
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  int fault = std::cmp_equal(write(file, bytes.data(), bytes.size()), bytes.size())
                  ? posix_spawn_file_actions_adddup2(&actions, socket, STDIN_FILENO)
                  : EFBIG;
  if (fault == 0) {
    const std::array<char*, 2> arguments{name.data()};
    fault = posix_spawn(&id, ("/proc/self/fd/" + std::to_string(file)).c_str(), &actions, nullptr,
                        arguments.data(), environ);
  }
  posix_spawn_file_actions_destroy(&actions);
  close(file);
  return fault;
}

/// How many bytes a call of `send` or `recv` has moved.
std::size_t bytes_moved(ssize_t result) {
  if (result == 0 || (result < 0 && errno != EAGAIN && errno != EINTR)) {
    throw LimitError("a crash of Z3");
  }
  return result < 0 ? 0 : static_cast<std::size_t>(result);
}

}  // namespace

std::unique_ptr<Worker> Worker::take() {
  IdleWorkers& idle = idle_workers();
  for (const std::scoped_lock lock(idle.mutex); idle.count > 0;) {
    if (std::unique_ptr<Worker> worker = std::move(idle.workers.at(--idle.count));
        worker->is_running()) {
      return worker;
    }
  }
  return std::make_unique<Worker>();
}

void Worker::give_back(std::unique_ptr<Worker> worker) noexcept {
  // One that has worked longer may hold much memory, and has repaid its start.
  constexpr std::chrono::milliseconds longest_use(250);
  IdleWorkers& idle = idle_workers();
  const std::scoped_lock lock(idle.mutex);
  if (std::exchange(worker->busy_, {}) <= longest_use && idle.count < idle.workers.size()) {
    idle.workers[idle.count++] = std::move(worker);
  }
}

Worker::Worker() {
  std::array ends = {-1, -1};
  // Where the caller has closed its standard output, the socket must not take that place.
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) == 0) {
    socket_ = fcntl(ends[0], F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
  }
  const int fault = socket_ < 0 ? errno : spawn_worker(ends[1], id_);
  close(ends[0]);
  close(ends[1]);
  if (fault == 0) {
    return;
  }
  close(socket_);
  if (fault == EAGAIN || fault == ENOMEM || fault == EMFILE || fault == ENFILE) {
    throw LimitError("this machine's limit on processes or open files");
  }
  throw MissingSolver("cannot start a process for Z3: " + std::generic_category().message(fault));
}

Worker::~Worker() {
  if (is_running()) {
    kill(id_, SIGKILL);
    while (waitpid(id_, nullptr, 0) < 0 && errno == EINTR) {
    }
  }
  close(socket_);
}

bool Worker::is_running() const { return waitpid(id_, nullptr, WNOHANG) == 0; }

void Worker::wait_for(short event, const Deadline& deadline) const {
  // Another thread may cancel the deadline at any time.
  constexpr int poll_milliseconds = 5;
  pollfd socket{.fd = socket_, .events = event};
  while (poll(&socket, 1, poll_milliseconds) <= 0) {
    deadline.enforce();
  }
}

void Worker::send_all(std::span<const std::byte> bytes, const Deadline& deadline) const {
  while (!bytes.empty()) {
    wait_for(POLLOUT, deadline);
    bytes = bytes.subspan(
        bytes_moved(send(socket_, bytes.data(), bytes.size(), MSG_DONTWAIT | MSG_NOSIGNAL)));
  }
}

void Worker::receive_all(std::span<std::byte> bytes, const Deadline& deadline) const {
  while (!bytes.empty()) {
    wait_for(POLLIN, deadline);
    bytes = bytes.subspan(bytes_moved(recv(socket_, bytes.data(), bytes.size(), MSG_DONTWAIT)));
  }
}

std::string Worker::ask(std::span<const Word> requests, const Deadline& deadline) {
  const auto start = std::chrono::steady_clock::now();
  std::uint64_t length = requests.size_bytes();
  const auto length_bytes = std::as_writable_bytes(std::span(&length, 1));
  send_all(length_bytes, deadline);
  send_all(std::as_bytes(requests), deadline);
  receive_all(length_bytes, deadline);
  std::string reply(length, '\0');
  receive_all(std::as_writable_bytes(std::span(reply)), deadline);
  busy_ += std::chrono::steady_clock::now() - start;

  const auto status = static_cast<Status>(reply.at(0));
  reply.erase(0, 1);
  switch (status) {
    case Status::done:
      return reply;
    case Status::missing_library:
      throw MissingSolver(reply);
    case Status::out_of_memory:
      throw LimitError("the memory for Z3, at most " + std::to_string(solver_gibibytes) + " GiB");
    default:
      throw std::logic_error("Z3: " + reply);
  }
}

}  // namespace joinable::smt
