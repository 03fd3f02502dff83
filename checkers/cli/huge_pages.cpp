// Asks for huge pages behind large blocks. The tables of a large net are read in no order, and
// with small pages a third of the time goes to faulting them in and translating their addresses.
// The library leaves allocation alone: that choice belongs to the program.
#include <malloc.h>
#include <sys/mman.h>
#include <unistd.h>

#include <atomic>
#include <cstddef>
#include <cstdlib>
#include <memory>
#include <new>

// AddressSanitizer needs its own operators to match each `delete` with its `new`.
#if defined(__has_feature)
#if __has_feature(address_sanitizer)
#define JOINABLE_ADDRESS_SANITIZER
#endif
#endif
#if defined(MADV_HUGEPAGE) && !defined(__SANITIZE_ADDRESS__) && !defined(JOINABLE_ADDRESS_SANITIZER)

namespace {

constexpr std::size_t huge_page = std::size_t{2} << 20U;

void ask_for_huge_pages(void* start, std::size_t size) {
  if (std::align(huge_page, huge_page, start, size)) {
    // Where the system has no huge pages, this fails and changes nothing.
    madvise(start, size - size % huge_page, MADV_HUGEPAGE);
  }
}

/// A large net also has many small blocks, and tables that come and go. From the first large block
/// on they share a heap of huge pages, which grows in long strides and is not given back at once.
void widen_heap() {
#ifdef M_TOP_PAD
  constexpr int stride = 32 << 20;
  static std::atomic<char*> known_end = [] {
    mallopt(M_TOP_PAD, stride);
    mallopt(M_MMAP_THRESHOLD, stride);
    mallopt(M_TRIM_THRESHOLD, 2 * stride);
    return static_cast<char*>(sbrk(0));
  }();
  char* const end = static_cast<char*>(sbrk(0));
  if (char* const start = known_end.exchange(end); start < end) {
    ask_for_huge_pages(start, static_cast<std::size_t>(end - start));
  }
#endif
}

}  // namespace

[[gnu::noinline]] void* operator new(std::size_t size) {
  void* const block = std::malloc(size == 0 ? 1 : size);
  if (block == nullptr) {
    throw std::bad_alloc();
  }
  if (size >= huge_page) {
    ask_for_huge_pages(block, size);
    widen_heap();
  }
  return block;
}

[[gnu::noinline]] void operator delete(void* block) noexcept { std::free(block); }
[[gnu::noinline]] void operator delete(void* block, std::size_t /*size*/) noexcept {
  std::free(block);
}

#endif
