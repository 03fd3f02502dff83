// Replays any bytes as a certificate. It may be bad input, or be rejected, and nothing else.
#include <cstddef>
#include <cstdint>
#include <string>

#include "checkers/claims/decide.hpp"
#include "checkers/kernel/kernel.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    joinable::replay_decisions("input.json", std::string(data, data + size),
                               {.timeout_seconds = 1});
  } catch (const joinable::InputError&) {
    return 0;
  } catch (const joinable::kernel::Rejected&) {
    return 0;
  }
  return 0;
}
