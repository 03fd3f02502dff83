// Counterexamples as RapidCheck prints them. Explicit notation keeps the number of every port, so
// that a net can be read together with the interfaces and maps that are shown beside it.
#include <sstream>

#include "joinable/document.hpp"
#include "joinable/generators.hpp"
#include "properties/universality.hpp"

namespace joinable {
namespace {

void show_graph(const std::vector<PortPair>& graph, std::ostream& out) {
  out << '{';
  for (std::size_t i = 0; i < graph.size(); ++i) {
    out << (i == 0 ? "" : ", ") << graph[i].first << " -> " << graph[i].second;
  }
  out << '}';
}

void define_net(const char* name, const Net& net, std::ostream& out) {
  out << "net " << name << " = " << print_explicit(net) << ";\n";
}

void define_map(const char* head, const Morphism& f, std::ostream& out) {
  out << "map " << head << " = ";
  show_graph(f.graph(), out);
  out << ";\n";
}

}  // namespace

void showValue(const PartialInjection& f, std::ostream& out) { show_graph(f.graph(), out); }

void showValue(const WPermutation& sigma, std::ostream& out) {
  showValue(Net(sigma, LabelledPermutation()), out);
}

void showValue(const Net& net, std::ostream& out) { out << print_explicit(net); }

void showValue(const AcNet& net, std::ostream& out) { out << print_explicit(net); }

void showValue(const Context& context, std::ostream& out) {
  out << print_explicit(context.net()) << " /* interface:";
  for (const Port port : context.interface()) {
    out << ' ' << port;
  }
  out << " */";
}

void showValue(const NamedSum& sum, std::ostream& out) { out << print(sum); }

void showValue(const Morphism& f, std::ostream& out) {
  define_net("R", f.source(), out);
  define_net("S", f.target(), out);
  define_map("f: R -> S", f, out);
}

void showValue(const MorphismSpan& span, std::ostream& out) {
  showValue(span.f, out);
  define_net("S'", span.g.target(), out);
  define_map("g: R -> S'", span.g, out);
}

void showValue(const Square& square, std::ostream& out) {
  showValue(MorphismSpan{square.f(), square.g()}, out);
  define_net("T", square.corner(), out);
  define_map("h: S -> T", square.h(), out);
  define_map("k: S' -> T", square.k(), out);
}

std::string shown(const Square& square) {
  std::ostringstream text;
  showValue(square, text);
  return text.str();
}

void showValue(const Rule& rule, std::ostream& out) { out << print(rule); }

void showValue(const System& system, std::ostream& out) { out << print(system); }

}  // namespace joinable
