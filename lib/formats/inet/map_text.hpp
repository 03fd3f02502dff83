// Nets, ports and maps as the reports on maps spell them: in statements that the reader takes back.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "joinable/document.hpp"
#include "joinable/morphism.hpp"

namespace joinable {

struct ShownNet {
  std::string name;
  Net net;
  /// The free ports that are not named after their numbers.
  std::map<Port, std::string> free_names;

  /// "x", or "7".
  [[nodiscard]] std::string port(Port number) const;
  /// "auxiliary port 2 of S", "a free port" or "a loop".
  [[nodiscard]] std::string role(Port number) const;
  /// "net R = wires ...;", with the names of free ports in a comment.
  [[nodiscard]] std::string statement() const;
};

/// A net of the document, or one summand of it, without its loops if they are ignored.
ShownNet show_net(const Document& document, std::size_t net, std::size_t summand = 0);

/// "map f: R -> S = {1 -> 2, x -> y};", in the order of the ports.
std::string map_statement(const std::string& name, const ShownNet& source, const ShownNet& target,
                          std::vector<PortPair> pairs);

/// `stem`, with as many primes as keep it apart from the document's nets and maps.
std::string unused_name(const Document& document, std::string stem);

/// "no wire", "1 wire", "2 wires".
std::string count_of(std::size_t count, const std::string& noun);

}  // namespace joinable
