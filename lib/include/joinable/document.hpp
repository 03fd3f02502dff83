// Reading and printing rule files.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "joinable/ac_net.hpp"
#include "joinable/error.hpp"
#include "joinable/family.hpp"
#include "joinable/system.hpp"

namespace joinable {

struct NetDefinition {
  std::string name;
  Location where;
  /// For an AC net, its Ex-collapse.
  NamedSum value;
  /// The net as written, if it has cuts.
  std::optional<AcNet> with_cuts;
};

/// A map as written: it may be partial, and need not be a morphism. Its nets have one summand.
struct MapDefinition {
  std::string name;
  Location where;
  /// Positions in `Document::nets`.
  std::size_t source = 0;
  std::size_t target = 0;
  /// Ports of the two carriers; no port of the source occurs twice.
  std::vector<PortPair> images;
};

enum class ClaimKind : std::uint8_t {
  confluent,
  terminating,
  isomorphic,
  equal,
  subnet,
  reduces,
  joinable,
  morphism,
  internal,
  almost_injective,
  isomorphism,
  pushout,
  stuck,
  reachable,
  yields,
  sound
};

struct Claim {
  ClaimKind kind = ClaimKind::confluent;
  bool negated = false;
  /// Positions in `Document::nets`; in `Document::maps` from `morphism` to `pushout`; and in
  /// `Document::transforms` for `sound`.
  std::vector<std::size_t> operands;
  Location where;
  /// As written, without `assert`: "not equal A B".
  std::string text = "confluent";
  /// Whether it stands in for a file that asserts nothing.
  bool implicit = false;
  /// The family after `from`, as a position in `Document::families`.
  std::optional<std::size_t> from;
};

/// A file as it was read, decoded to UTF-8.
struct Source {
  std::string path;
  std::string text;
};

enum class Language : std::uint8_t { inet, ari, inpla };

/// A file with all that it includes. It has at least one claim.
struct Document {
  Language language = Language::inet;
  /// The file itself comes first.
  std::vector<Source> sources;
  System system;
  std::vector<NetDefinition> nets;
  std::vector<MapDefinition> maps;
  std::vector<Claim> claims;
  std::vector<Diagnostic> warnings;
  /// Nets that the translation from another language leaves out, worded to follow "except".
  std::string excluded_nets;
  /// Those of the file, and one with a single alternative for each net that stands for a family.
  std::vector<Family> families;
  std::vector<Transform> transforms;
  /// The symbols that values are made of, sorted.
  std::vector<Symbol> values;
  /// The codes of the warnings that `allow` silences, each with the path of the file that says so.
  std::vector<std::pair<std::string, std::string>> allowed;
  /// The claims that `replace_claims` was given, as they were written.
  std::vector<std::string> asserted;
  /// For each symbol with a range, the last `assume` that narrows it.
  std::map<Symbol, Location> range_places;
};

/// Gives the bytes of a file, or throws Error with the reason that it cannot.
using FileLoader = std::function<std::string(const std::string& path)>;
/// Reads from the file system; "-" is standard input.
std::string load_file(const std::string& path);

/// Reads a file in the language that its ending names. Throws InputError.
Document read_file(const std::string& path, const FileLoader& load = load_file);
/// Reads `text` as if it were the file `path`. Throws InputError.
Document read_text(std::string_view text, const std::string& path = "<text>");
/// Puts claims such as "not stuck from main" in the place of the document's own, whatever its
/// language. Throws InputError, and then leaves the document as it was.
void replace_claims(Document& document, std::span<const std::string> claims);
/// Reads a net or a sum alone, as it would stand after `net N =`. Throws InputError.
NamedSum read_net(std::string_view text);

/// Term notation, which `read_net` reads back as an equal net if no parameter has a variable.
std::string print(const NamedSum& sum, std::span<const std::string> variables = {});
/// Explicit notation, which keeps the number of every port.
std::string print_explicit(const Net& net);
std::string print_explicit(const AcNet& net);
/// A statement, with its semicolon.
std::string print(const Rule& rule);
/// Assumptions, declarations and rules, one to a line.
std::string print(const System& system);

}  // namespace joinable
