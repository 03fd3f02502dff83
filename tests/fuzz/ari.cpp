// Reads any bytes as a .ari file.
#include <cstddef>
#include <cstdint>

#include "tests/fuzz/documents.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  joinable::fuzzing::read_and_reprint("input.ari", std::string(data, data + size));
  return 0;
}
