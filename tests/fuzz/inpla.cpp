// Reads any bytes as an Inpla program, then runs it for a few steps. Bad input and limits may end
// either; nothing else may.
#include "lib/formats/inpla/inpla.hpp"

#include <cstddef>
#include <cstdint>
#include <string>

#include "lib/formats/read.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace joinable;
  const std::string path = "input.in";
  const FileLoader load = [&](const std::string& wanted) {
    if (wanted != path) {
      throw Error("no such file");
    }
    return std::string(data, data + size);
  };
  try {
    for (const Document document = read_file(path, load);
         const Rule& rule : document.system.rules) {
      print_inpla({rule.info().ports, rule.branches().front().right}, rule.info().variables);
    }
    reducer::Budget budget({.max_steps = 2000, .max_bytes = 1 << 24});
    run_inpla(load_source(path, load), load, {.print = [](std::string_view /*text*/) {}}, budget);
  } catch (const InputError&) {
    return 0;
  } catch (const LimitError&) {
    return 0;
  }
  return 0;
}
