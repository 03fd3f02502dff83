// The JSON fields of the types that do not list their own, shared by the writer and the reader.
#pragma once

#include <concepts>
#include <type_traits>

#include "checkers/evidence/json/certificate.hpp"

namespace joinable::certificates {

inline constexpr const char* file_kind = "joinable-certificate";

/// A net and a context as plain data, not yet known to be valid.
struct NetFields {
  std::vector<PortPair> wires;
  std::vector<Port> loops;
  std::vector<Cell> cells;
};
struct ContextFields {
  Net net;
  Interface interface;
};

template <class Self, class Visit>
void visit_fields(Self& self, Visit& visit) {
  using Type = std::remove_const_t<Self>;
  if constexpr (std::same_as<Type, Step>) {
    visit("rule", self.rule);
    visit("branch", self.branch);
    visit("summand", self.summand);
    visit("cells", self.match.cells);
    visit("splices", self.match.splices);
  } else if constexpr (std::same_as<Type, Cell>) {
    visit("symbol", self.symbol);
    visit("ports", self.ports);
    visit("parameters", self.parameters);
  } else if constexpr (std::same_as<Type, NetFields>) {
    visit("wires", self.wires);
    visit("loops", self.loops);
    visit("cells", self.cells);
  } else if constexpr (std::same_as<Type, ContextFields>) {
    visit("net", self.net);
    visit("interface", self.interface);
  } else if constexpr (std::same_as<Type, Source>) {
    visit("path", self.path);
    visit("text", self.text);
  } else if constexpr (std::same_as<Type, CertifiedClaim>) {
    visit("claim", self.claim);
    visit("verdict", self.verdict);
    visit("evidence", self.evidence);
  } else if constexpr (std::same_as<Type, CertifiedDocument>) {
    visit("sources", self.sources);
    visit("claims", self.claims);
    visit.added("replaces_claims", self.replaces_claims);
  } else if constexpr (std::same_as<Type, OmittedFile>) {
    visit("path", self.path);
    visit("reason", self.reason);
  } else {
    Type::fields(self, visit);
  }
}

}  // namespace joinable::certificates
