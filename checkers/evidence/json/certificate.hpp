// The certificate file. docs/certificates.md describes the format, which every later release reads.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "checkers/evidence/evidence.hpp"
#include "joinable/document.hpp"

namespace joinable {

struct CertifiedClaim {
  std::string claim;
  std::string verdict;
  /// Absent where the verdict is unknown.
  std::optional<evidence::Evidence> evidence;
};

struct CertifiedDocument {
  std::vector<Source> sources;
  std::vector<CertifiedClaim> claims;
  /// Whether `claims` stand in the place of those that the sources make.
  bool replaces_claims = false;
};

/// A file that the run was given, and on which it did not reach a verdict for every claim.
struct OmittedFile {
  std::string path;
  std::string reason;
};

struct Certificate {
  static constexpr std::uint32_t current_format = 1;
  std::vector<CertifiedDocument> documents;
  std::vector<OmittedFile> omitted;
};

std::string to_json(const Certificate& certificate);
/// Throws InputError, which names `path` and the field at fault.
Certificate certificate_from_json(const std::string& path, const std::string& text);

}  // namespace joinable
