// What the fuzz targets of the .inet and ARI readers share.
#pragma once

#include <cstdlib>
#include <optional>
#include <string>

#include "lib/formats/inet/printer.hpp"

namespace joinable::fuzzing {

/// Any bytes are either bad input, or a document that prints as text that reads
/// back.
inline void read_and_reprint(const std::string& path, const std::string& bytes) {
  std::optional<Document> document;
  try {
    document = read_file(path, [&](const std::string& wanted) {
      if (wanted != path) {
        throw Error("no such file");
      }
      return bytes;
    });
  } catch (const InputError&) {
    return;
  }
  for (const NetDefinition& net : document->nets) {
    if (!equal(read_net(print(net.value)), net.value)) {
      std::abort();
    }
  }
  const Document again = read_text(print(*document));
  if (again.system.rules.size() != document->system.rules.size() ||
      again.families.size() != document->families.size() ||
      again.claims.size() != document->claims.size()) {
    std::abort();
  }
}

}  // namespace joinable::fuzzing
