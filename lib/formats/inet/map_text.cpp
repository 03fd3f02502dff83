#include "lib/formats/inet/map_text.hpp"

#include <algorithm>
#include <utility>

#include "lib/base/words.hpp"
#include "lib/morphisms/wording.hpp"

namespace joinable {

std::string ShownNet::port(Port number) const {
  const auto found = free_names.find(number);
  return found == free_names.end() ? std::to_string(number) : found->second;
}

std::string ShownNet::role(Port number) const {
  if (const auto place = net.place(number)) {
    return describe_slot(net.cells()[place->cell], place->slot);
  }
  return net.is_free(number) ? "a free port" : "a loop";
}

std::string ShownNet::statement() const {
  std::string text = "net " + name + " = " + print_explicit(net) + ";";
  const char* separator = "  // ";
  for (const auto& [number, free_name] : free_names) {
    text += std::exchange(separator, ", ") + free_name + " is " + std::to_string(number);
  }
  return text;
}

ShownNet show_net(const Document& document, std::size_t net, std::size_t summand) {
  const NetDefinition& definition = document.nets[net];
  const Context& context = definition.value.summands[summand];
  ShownNet shown{definition.name, context.net()};
  if (definition.value.summands.size() > 1) {
    shown.name += "_" + std::to_string(summand + 1);
  }
  if (document.system.ignore_loops && !shown.net.loops().empty()) {
    shown.net = without_loops(shown.net);
  }
  for (std::size_t i = 0; i < context.interface().size(); ++i) {
    if (definition.value.names[i] != std::to_string(context.interface()[i])) {
      shown.free_names.emplace(context.interface()[i], definition.value.names[i]);
    }
  }
  return shown;
}

std::string map_statement(const std::string& name, const ShownNet& source, const ShownNet& target,
                          std::vector<PortPair> pairs) {
  std::ranges::sort(pairs);
  std::string text = "map " + name + ": " + source.name + " -> " + target.name + " = {";
  const char* separator = "";
  for (const auto& [port, image] : pairs) {
    text.append(std::exchange(separator, ", ")).append(source.port(port));
    text.append(" -> ").append(target.port(image));
  }
  return text + "};";
}

std::string unused_name(const Document& document, std::string stem) {
  const auto is_stem = [&](const auto& definition) { return definition.name == stem; };
  while (std::ranges::any_of(document.nets, is_stem) ||
         std::ranges::any_of(document.maps, is_stem)) {
    stem += '\'';
  }
  return stem;
}

std::string count_of(std::size_t count, const std::string& noun) {
  return count == 0 ? "no " + noun : counted(count, noun);
}

}  // namespace joinable
