// Chooses the reader for a file.
#include "lib/formats/read.hpp"

#include <algorithm>
#include <cctype>
#include <filesystem>

#include "lib/formats/ari/ari_reader.hpp"
#include "lib/formats/inet/inet_reader.hpp"
#include "lib/formats/inpla/inpla.hpp"
#include "lib/formats/text/source_text.hpp"

namespace joinable {

Language language_of(const std::string& path) {
  std::string ending = std::filesystem::path(path).extension();
  std::ranges::transform(ending, ending.begin(), [](unsigned char c) { return std::tolower(c); });
  return ending == ".ari" ? Language::ari : ending == ".in" ? Language::inpla : Language::inet;
}

Source load_source(const std::string& path, const FileLoader& load) {
  std::string bytes;
  try {
    bytes = load(path);
  } catch (const Error& error) {
    throw InputError({path}, std::string("cannot read the file: ") + error.what());
  }
  return decode_source(path, std::move(bytes));
}

Document read_file(const std::string& path, const FileLoader& load) {
  Source source = load_source(path, load);
  switch (language_of(path)) {
    case Language::ari:
      return read_ari(std::move(source));
    case Language::inpla:
      return read_inpla(std::move(source), load);
    default:
      return read_inet(std::move(source), load);
  }
}

Document read_text(std::string_view text, const std::string& path) {
  return read_file(path, [&](const std::string& wanted) {
    return wanted == path ? std::string(text) : load_file(wanted);
  });
}

}  // namespace joinable
