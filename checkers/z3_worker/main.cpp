// The worker: answers the messages on its standard input, a socket, until that is closed.
#include <fcntl.h>
#include <malloc.h>
#include <poll.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <unistd.h>

#include <csignal>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <memory>
#include <new>
#include <span>
#include <string>
#include <thread>
#include <vector>

#include "checkers/z3_worker/session.hpp"

namespace joinable::smt {
namespace {

/// The caller's files and signals are the caller's business.
void detach_from_caller() {
  const int nowhere = open("/dev/null", O_WRONLY);
  dup2(nowhere, STDOUT_FILENO);
  dup2(nowhere, STDERR_FILENO);
  closefrom(STDERR_FILENO + 1);
  std::signal(SIGINT, SIG_IGN);
  prctl(PR_SET_NAME, "joinable-z3");
}

/// However the caller ends, its socket closes. Z3 may be too busy to notice, so a thread watches.
void end_with_caller() {
  std::thread([] {
    pollfd socket{.fd = STDIN_FILENO, .events = POLLRDHUP};
    while (poll(&socket, 1, -1) <= 0) {
    }
    _exit(0);
  }).detach();
}

/// Each solver fills some 17 MB of tables, and faulting those in takes longer than most questions.
/// So the heap starts with huge pages, and is kept for the next solver.
void prepare_heap() {
#ifdef M_MMAP_THRESHOLD
  constexpr std::size_t huge_page = std::size_t{2} << 20U;
  mallopt(M_MMAP_THRESHOLD, 32 << 20);
  mallopt(M_TRIM_THRESHOLD, 128 << 20);
  std::size_t size = 12 * huge_page;
  void* const block = std::malloc(size);
  if (void* start = block; block != nullptr && std::align(huge_page, huge_page, start, size)) {
    madvise(start, size - size % huge_page, MADV_HUGEPAGE);
  }
  std::free(block);
#endif
}

template <class Transfer>
void transfer_all(Transfer transfer, std::span<std::byte> bytes) {
  while (!bytes.empty()) {
    const ssize_t count = transfer(STDIN_FILENO, bytes.data(), bytes.size());
    if (count <= 0) {
      _exit(0);
    }
    bytes = bytes.subspan(static_cast<std::size_t>(count));
  }
}

void send_reply(Status status, const std::string& text) {
  const std::uint64_t length = 1 + text.size();
  std::string message = std::string(sizeof length, '\0') + static_cast<char>(status) + text;
  std::memcpy(message.data(), &length, sizeof length);
  transfer_all(write, std::as_writable_bytes(std::span(message)));
}

void answer_message(Session& session) {
  std::uint64_t length = 0;
  transfer_all(read, std::as_writable_bytes(std::span(&length, 1)));
  std::vector<Word> words(length / sizeof(Word));
  transfer_all(read, std::as_writable_bytes(std::span(words)));
  std::string text;
  for (std::span<const Word> rest = words; !rest.empty(); rest = rest.subspan(2 + rest[1])) {
    text = session.perform(static_cast<Action>(rest[0]), rest.subspan(2, rest[1]));
  }
  send_reply(Status::done, text);
}

}  // namespace
}  // namespace joinable::smt

int main() {
  using namespace joinable::smt;
  try {
    detach_from_caller();
    end_with_caller();
    prepare_heap();
    for (Session session;;) {
      answer_message(session);
    }
  } catch (const Failure& failure) {
    send_reply(failure.status, failure.message);
  } catch (...) {
    // All else that can fail is an allocation, of memory or of a thread.
    send_reply(Status::out_of_memory, "");
  }
  _exit(0);
}
