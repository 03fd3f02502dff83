// Asks for huge pages behind large blocks. The tables of a large net are read in no order, and
// with small pages a third of the time goes to faulting them in and translating their addresses.
// The library leaves allocation alone: that choice belongs to the program.
#include <sys/mman.h>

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

[[gnu::noinline]] void* operator new(std::size_t size) {
  constexpr std::size_t huge_page = std::size_t{2} << 20U;
  void* const block = std::malloc(size == 0 ? 1 : size);
  if (block == nullptr) {
    throw std::bad_alloc();
  }
  if (void* start = block; size >= huge_page && std::align(huge_page, huge_page, start, size)) {
    // Where the system has no huge pages, this fails and changes nothing.
    madvise(start, size - size % huge_page, MADV_HUGEPAGE);
  }
  return block;
}

[[gnu::noinline]] void operator delete(void* block) noexcept { std::free(block); }
[[gnu::noinline]] void operator delete(void* block, std::size_t /*size*/) noexcept {
  std::free(block);
}

#endif
