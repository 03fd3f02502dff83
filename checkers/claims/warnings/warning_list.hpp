// Collects warnings, and leaves out those that the user should not see.
#pragma once

#include <map>
#include <set>
#include <string>
#include <tuple>
#include <vector>

#include "joinable/document.hpp"

namespace joinable {

class WarningList {
 public:
  WarningList(const Document& document, std::size_t most_of_a_kind)
      : document_(document), most_of_a_kind_(most_of_a_kind) {}

  /// Whether a warning with this code would be kept: `allow` does not silence it in that file, and
  /// there are not too many of its kind.
  [[nodiscard]] bool wants(const std::string& code, const Location& where) const;
  /// The same for a rule. Of the instances of a schema, only the first to draw a warning gets it.
  /// `part` tells apart the warnings with one code that a rule may draw.
  [[nodiscard]] bool wants(const std::string& code, const Rule& rule, std::size_t part = 0) const;

  /// These do nothing unless the warning is wanted.
  void add(const std::string& code, const Location& where, std::string message);
  void add(const std::string& code, const Rule& rule, const std::string& message,
           std::size_t part = 0);

  [[nodiscard]] std::vector<Diagnostic> take() && { return std::move(warnings_); }

 private:
  using Key = std::tuple<std::string, std::string, std::uint32_t, std::uint32_t, std::size_t>;
  static Key key(const std::string& code, const Location& where, std::size_t part) {
    return {code, where.file, where.line, where.column, part};
  }

  const Document& document_;
  std::size_t most_of_a_kind_;
  std::map<std::string, std::size_t> counts_;
  std::set<Key> given_for_schemas_;
  std::vector<Diagnostic> warnings_;
};

}  // namespace joinable
