// Chooses the reader for a file.
#include "lib/formats/read.hpp"

#include <algorithm>
#include <cctype>
#include <filesystem>

#include "lib/formats/ari/ari_reader.hpp"
#include "lib/formats/inet/inet_reader.hpp"
#include "lib/formats/inpla/inpla.hpp"
#include "lib/formats/other_languages.hpp"
#include "lib/formats/text/source_text.hpp"

namespace joinable {
namespace {

/// Runs a reader. Its faults give way to one error if the file is in another language.
template <class Reader>
Document read_or_refuse(const Source& source, Language language, const Reader& read,
                        const FileLoader& load) {
  try {
    return read(source, load);
  } catch (const InputError& error) {
    if (error.diagnostics().at(0).where.file == source.path && looks_foreign(source, language)) {
      throw foreign_file_error(source, language);
    }
    throw;
  }
}

Source load_and_decode(const std::string& path, const FileLoader& load) {
  std::string bytes;
  try {
    bytes = load(path);
  } catch (const Error& error) {
    throw InputError({path}, std::string("cannot read the file: ") + error.what());
  }
  return decode_source(path, std::move(bytes));
}

}  // namespace

std::string lowercase_ending(const std::string& path) {
  std::string ending = std::filesystem::path(path).extension();
  std::ranges::transform(ending, ending.begin(), [](unsigned char c) { return std::tolower(c); });
  return ending;
}

bool has_rule_ending(const std::string& path) {
  const std::string ending = lowercase_ending(path);
  return ending == ".inet" || ending == ".in" || ending == ".ari";
}

Language language_of(const std::string& path) {
  const std::string ending = lowercase_ending(path);
  return ending == ".ari" ? Language::ari : ending == ".in" ? Language::inpla : Language::inet;
}

Source load_source(const std::string& path, const FileLoader& load) {
  Source source = load_and_decode(path, load);
  if (language_of(path) == Language::inpla && looks_foreign(source, Language::inpla)) {
    read_or_refuse(source, Language::inpla, read_inpla, load);
  }
  return source;
}

Document read_file(const std::string& path, const FileLoader& load) {
  Source source = load_and_decode(path, load);
  switch (language_of(path)) {
    case Language::ari:
      return read_ari(std::move(source));
    case Language::inpla:
      return read_or_refuse(source, Language::inpla, read_inpla, load);
    default:
      return read_or_refuse(source, Language::inet, read_inet, load);
  }
}

Document read_text(std::string_view text, const std::string& path) {
  return read_file(path, [&](const std::string& wanted) {
    return wanted == path ? std::string(text) : load_file(wanted);
  });
}

}  // namespace joinable
