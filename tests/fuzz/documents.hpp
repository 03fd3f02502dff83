// What the fuzz targets of the .inet and ARI readers share.
#pragma once

#include <cstdlib>
#include <optional>
#include <string>

#include "joinable/document.hpp"

namespace joinable::fuzzing {

/// Any bytes are either bad input, or a document whose nets and rules print as text that reads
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
  const System again = read_text(print(document->system) + "assert confluent;").system;
  if (again.rules.size() != document->system.rules.size()) {
    std::abort();
  }
}

}  // namespace joinable::fuzzing
