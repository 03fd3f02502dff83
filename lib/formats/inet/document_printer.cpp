// Prints a whole document as one file, with nothing left to expand but families.
#include <algorithm>
#include <set>
#include <utility>

#include "lib/formats/inet/printer.hpp"

namespace joinable {
namespace {

/// A net's statement, and what a map must call each of its ports when that is read.
struct PrintedNet {
  std::string text;
  /// Empty if the ports keep their numbers.
  std::map<Port, std::string> port_names;
};

/// Term notation numbers ports in the order of the text, so the text is read to learn the numbers.
std::map<Port, std::string> names_when_read(const NamedSum& sum, const std::string& text) {
  const Context& context = sum.summands[0];
  const NamedSum again = read_net(text);
  const Net& read = again.summands[0].net();
  std::map<Port, std::string> names;
  for (std::size_t i = 0; i < sum.names.size(); ++i) {
    names[context.interface()[i]] = sum.names[i];
  }
  const std::vector<std::uint32_t> order = cells_in_printed_order(context);
  for (std::size_t i = 0; i < order.size(); ++i) {
    const std::vector<Port>& ports = context.net().cells()[order[i]].ports;
    for (std::size_t slot = 0; slot < ports.size(); ++slot) {
      names[ports[slot]] = std::to_string(read.cells()[i].ports[slot]);
    }
  }
  for (std::size_t i = 0; i < read.loops().size(); ++i) {
    names[context.net().loops()[i]] = std::to_string(read.loops()[i]);
  }
  return names;
}

PrintedNet print_net(const NetDefinition& net, bool is_mapped, bool needs_header) {
  const NamedSum& value = net.value;
  std::string head = "net " + net.name;
  for (std::size_t i = 0; needs_header && i < value.names.size(); ++i) {
    head += (i == 0 ? "(" : ", ") + value.names[i] + (i + 1 == value.names.size() ? ")" : "");
  }
  const auto statement = [&](const std::string& body) { return head + " = " + body + ";\n"; };
  if (net.with_cuts) {
    return {statement(print_explicit(*net.with_cuts))};
  }
  const std::string terms = print(value);
  return {statement(terms),
          is_mapped ? names_when_read(value, terms) : std::map<Port, std::string>()};
}

std::string print_nets_and_maps(const Document& document) {
  std::set<std::size_t> mapped;
  for (const MapDefinition& map : document.maps) {
    mapped.insert({map.source, map.target});
  }
  std::set<std::string_view> stand_as_terms;
  for (const Transform& transform : document.transforms) {
    for (const MemberVariable& variable : transform.over) {
      stand_as_terms.insert(document.families.at(variable.family).name);
    }
  }
  std::string text;
  std::vector<PrintedNet> nets;
  for (const NetDefinition& net : document.nets) {
    nets.push_back(print_net(net, mapped.contains(nets.size()), stand_as_terms.contains(net.name)));
    text += std::exchange(nets.back().text, {});
  }
  const auto spell = [&](std::size_t net, Port port) {
    const auto name = nets.at(net).port_names.find(port);
    return name == nets[net].port_names.end() ? std::to_string(port) : name->second;
  };
  for (const MapDefinition& map : document.maps) {
    text += "map " + map.name + ": " + document.nets.at(map.source).name + " -> " +
            document.nets.at(map.target).name + " = {";
    for (const PortPair& image : map.images) {
      text += (&image == map.images.data() ? "" : ", ") + spell(map.source, image.first) + " -> " +
              spell(map.target, image.second);
    }
    text += "};\n";
  }
  return text;
}

std::string print_families_and_transforms(const Document& document) {
  std::set<std::string_view> nets;
  for (const NetDefinition& net : document.nets) {
    nets.insert(net.name);
  }
  std::string text;
  for (const Family& family : document.families) {
    // A net becomes a family again where it is used as one.
    text += nets.contains(family.name) ? "" : print(family, document.families) + "\n";
  }
  text += document.values.empty() ? "" : print_values(document.values) + "\n";
  for (const Transform& transform : document.transforms) {
    text += print(transform, document.families) + "\n";
  }
  return text;
}

}  // namespace

std::string print(const Document& document) {
  std::set<std::string> codes;
  std::string allowed;
  for (const auto& [code, file] : document.allowed) {
    allowed += codes.insert(code).second ? "allow " + code + ";\n" : "";
  }
  std::string claims;
  for (const Claim& claim : document.claims) {
    claims += claim.implicit ? "" : "assert " + claim.text + ";\n";
  }
  std::string text;
  for (const std::string& part : {allowed, print(document.system), print_nets_and_maps(document),
                                  print_families_and_transforms(document), claims}) {
    text += (text.empty() || part.empty() ? "" : "\n") + part;
  }
  return text.empty() ? "assert confluent;\n" : text;
}

}  // namespace joinable
