// The definition of a morphism, checked port by port, and the kinds of morphism.
#include "joinable/morphism.hpp"

#include <algorithm>
#include <string>

#include "joinable/error.hpp"
#include "lib/nets/cell_ports.hpp"

namespace joinable {
namespace {

[[noreturn]] void refuse_morphism(Port port, const std::string& fault) {
  throw Error("not a morphism: port " + std::to_string(port) + " " + fault);
}

void require_cells_kept(const Morphism& f) {
  const std::vector<Cell>& cells = f.source().cells();
  // Each lookup has a pass of its own, so that on a large net the waits for memory overlap.
  std::vector<Port> images;
  images.reserve(f.images().size());
  for_each_cell_port(f.source().wiring(), cells, [&](Place /*place*/, std::uint32_t position) {
    images.push_back(f.images()[position]);
  });
  std::vector<const Cell*> image_cells(cells.size());
  for (std::size_t i = 0, first = 0; i < cells.size(); first += cells[i++].ports.size()) {
    const std::optional<Place> place = f.target().place(images[first]);
    if (!place) {
      refuse_morphism(cells[i].ports.front(), "is in a cell and its image is not");
    }
    image_cells[i] = &f.target().cells()[place->cell];
  }
  constexpr std::size_t lead = 8;
  for (std::size_t i = 0, first = 0; i < cells.size(); first += cells[i++].ports.size()) {
    if (i + 2 * lead < cells.size()) {
      __builtin_prefetch(image_cells[i + 2 * lead]);
      __builtin_prefetch(image_cells[i + lead]->ports.data());
    }
    const Cell& cell = cells[i];
    const Cell& image = *image_cells[i];
    if (image.symbol != cell.symbol || image.parameters != cell.parameters) {
      refuse_morphism(cell.ports.front(), "goes to a cell with another symbol or other parameters");
    }
    for (std::size_t slot = 0; slot < cell.ports.size(); ++slot) {
      if (images[first + slot] != image.ports[slot]) {
        refuse_morphism(cell.ports[slot], "does not keep its place in its cell");
      }
    }
  }
}

}  // namespace

Morphism::Morphism(Net source, Net target, std::vector<Port> images)
    : source_(std::move(source)), target_(std::move(target)), images_(std::move(images)) {
  const auto carrier = source_.carrier();
  if (images_.size() != carrier.size()) {
    throw Error("a morphism needs one image for each port of its source");
  }
  // A carrier has the two ends of each wire side by side, and then the loops.
  const auto across = [](const Net& net, std::size_t i) {
    return i < 2 * net.wiring().wire_count() ? i ^ 1U : i;
  };
  for (std::size_t i = 0; i < carrier.size(); ++i) {
    const auto position = target_.wiring().position(images_[i]);
    if (!position) {
      refuse_morphism(carrier[i], "goes outside the target");
    }
    if (images_[across(source_, i)] != target_.carrier()[across(target_, *position)]) {
      refuse_morphism(carrier[i],
                      "and the other end of its wire do not go to the ends of one wire");
    }
  }
  require_cells_kept(*this);
}

Morphism Morphism::from_function(Net source, Net target, const std::function<Port(Port)>& image) {
  std::vector<Port> images(source.carrier().size());
  std::ranges::transform(source.carrier(), images.begin(), std::cref(image));
  return {std::move(source), std::move(target), std::move(images)};
}

std::vector<PortPair> Morphism::graph() const {
  std::vector<PortPair> pairs;
  pairs.reserve(images_.size());
  for (std::size_t i = 0; i < images_.size(); ++i) {
    pairs.emplace_back(source_.carrier()[i], images_[i]);
  }
  return pairs;
}

Port Morphism::operator()(Port port) const {
  const auto position = source_.wiring().position(port);
  if (!position) {
    throw Error("port " + std::to_string(port) + " is not in the source of the morphism");
  }
  return images_[*position];
}

bool operator==(const Morphism& f, const Morphism& g) {
  return identical(f.source_, g.source_) && identical(f.target_, g.target_) &&
         std::ranges::all_of(f.source_.carrier(), [&](Port port) { return f(port) == g(port); });
}

bool identical(const Net& a, const Net& b) {
  return &a.wiring() == &b.wiring() || (a == b && std::ranges::all_of(a.loops(), [&](Port loop) {
                                          return b.wiring().contains(loop);
                                        }));
}

Morphism identity(const Net& net) {
  return {net, net, {net.carrier().begin(), net.carrier().end()}};
}

Morphism as_morphism(const Net& net, const PartialInjection& renaming) {
  return Morphism::from_function(net, rename(net, renaming),
                                 [&](Port port) { return renaming.image(port).value_or(port); });
}

Morphism compose(const Morphism& g, const Morphism& f) {
  if (!identical(f.target(), g.source())) {
    throw Error("the morphisms do not compose: the target of one is not the source of the other");
  }
  return Morphism::from_function(f.source(), g.target(), [&](Port port) { return g(f(port)); });
}

Morphism inverse(const Morphism& f) {
  if (!is_isomorphism(f)) {
    throw Error("only an isomorphism has an inverse");
  }
  const PartialInjection bijection(f.graph());
  return Morphism::from_function(f.target(), f.source(),
                                 [&](Port port) { return *bijection.preimage(port); });
}

bool is_internal(const Morphism& f) {
  return std::ranges::all_of(f.source().free_ports(), [&](Port port) { return f(port) == port; });
}

bool is_isomorphism(const Morphism& f) {
  // A bijection that commutes with the wires keeps loops apart from them, and one between nets
  // with as many cells leaves no cell port for a free port.
  if (f.source().carrier().size() != f.target().carrier().size() ||
      f.source().cells().size() != f.target().cells().size()) {
    return false;
  }
  std::vector<bool> reached(f.images().size());
  for (const Port image : f.images()) {
    reached[*f.target().wiring().position(image)] = true;
  }
  return std::ranges::find(reached, false) == reached.end();
}

bool is_almost_injective(const Morphism& f) {
  const Net& source = f.source();
  enum class Use : std::uint8_t { none, open, sealed };
  std::vector<Use> uses(f.target().carrier().size(), Use::none);
  const auto use = [&](Port port) -> Use& { return uses[*f.target().wiring().position(f(port))]; };
  for (const Port port : source.carrier()) {
    if (!source.is_free(port)) {
      if (use(port) != Use::none) {
        return false;
      }
      use(port) = source.is_free(source.peer(port)) ? Use::open : Use::sealed;
    }
  }
  return std::ranges::none_of(source.free_ports(),
                              [&](Port port) { return use(port) == Use::sealed; });
}

}  // namespace joinable
