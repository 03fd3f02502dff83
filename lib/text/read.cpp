// Chooses the reader for a file.
#include <algorithm>
#include <cctype>
#include <filesystem>

#include "lib/ari/ari_reader.hpp"
#include "lib/inet/inet_reader.hpp"
#include "lib/text/source_text.hpp"

namespace joinable {

Document read_file(const std::string& path, const FileLoader& load) {
  std::string bytes;
  try {
    bytes = load(path);
  } catch (const Error& error) {
    throw InputError({path}, std::string("cannot read the file: ") + error.what());
  }
  Source source = decode_source(path, std::move(bytes));
  std::string ending = std::filesystem::path(path).extension();
  std::ranges::transform(ending, ending.begin(), [](unsigned char c) { return std::tolower(c); });
  if (ending == ".ari") {
    return read_ari(std::move(source));
  }
  return read_inet(std::move(source), load);
}

Document read_text(std::string_view text, const std::string& path) {
  return read_file(path, [&](const std::string& wanted) {
    return wanted == path ? std::string(text) : load_file(wanted);
  });
}

}  // namespace joinable
