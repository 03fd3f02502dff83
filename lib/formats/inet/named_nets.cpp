// Writes out the nets that `@name` stands for.
#include <algorithm>

#include "lib/base/words.hpp"
#include "lib/formats/inet/draft.hpp"

namespace joinable::inet {
namespace {

std::size_t wire_count(const Context& context) {
  return context.net().wiring().wire_count() + context.net().loops().size();
}

/// The one summand of the net that `cell` stands for.
const WrittenNet& referenced_net(const Token& name, const Cell& cell, const Draft& draft) {
  if (draft.family_names.contains(name.text) && !draft.net_names.contains(name.text)) {
    throw Fault(name.span, quoted(name) + " is a family; only another family may use it with `@`");
  }
  const PendingNet& net = draft.nets[draft.net_names.position(name)];
  if (!net.complete) {
    throw ReportedFault();
  }
  if (net.summands.size() != 1) {
    throw Fault(name.span, quoted(name) + " is a sum, which cannot stand as a term");
  }
  require_header_fits(name, cell, net.summands[0].context.interface().size(), net.has_header);
  return net.summands[0];
}

/// The ranks of the cells of `host` once `replace_cells` has put these nets in.
std::vector<std::uint32_t> ranks_after(const WrittenNet& host,
                                       const std::map<std::uint32_t, const WrittenNet*>& nets) {
  std::vector<std::uint32_t> ranks;
  std::vector<std::uint32_t> of_copies;
  std::uint32_t next = 0;
  for (std::uint32_t cell = 0; cell < host.context.net().cells().size(); ++cell) {
    const auto found = nets.find(cell);
    if (found == nets.end()) {
      ranks.push_back(next++);
      continue;
    }
    const auto size = static_cast<std::uint32_t>(found->second->context.net().cells().size());
    for (std::uint32_t inner = 0; inner < size; ++inner) {
      of_copies.push_back(next + found->second->rank(inner));
    }
    next += size;
  }
  ranks.insert(ranks.end(), of_copies.begin(), of_copies.end());
  return ranks;
}

/// Works out the sizes before anything is copied, so that a chain of nets that doubles at each
/// level costs nothing to refuse.
bool fit_the_limits(const std::vector<std::size_t>& order,
                    const std::vector<std::vector<Use>>& uses, Draft& draft) {
  std::vector<std::size_t> sizes(order.size());
  const std::size_t made_before = draft.wires_made;
  for (const std::size_t position : order) {
    const PendingNet& net = draft.nets[position];
    const bool fits = draft.attempt(*net.source, net.statement, [&] {
      for (const Use& use : uses[position]) {
        sizes[position] += sizes[use.definition];
      }
      if (sizes[position] > Draft::max_wires_copied_into_a_net) {
        throw LimitError("the limit of " + std::to_string(Draft::max_wires_copied_into_a_net) +
                         " wires for the named nets that one net uses");
      }
      draft.count_wires(sizes[position]);
    });
    if (!fits) {
      return false;
    }
    for (const WrittenNet& summand : net.summands) {
      // A copy adds no wire where it is joined to its place.
      sizes[position] += wire_count(summand.context);
      for (const Placeholder& reference : summand.placeholders) {
        const std::size_t joined = summand.context.net().cells()[reference.cell].ports.size();
        sizes[position] -= std::min(sizes[position], joined);
      }
    }
    sizes[position] = std::max<std::size_t>(sizes[position], 1);
  }
  draft.wires_made = made_before;
  return true;
}

}  // namespace

void require_header_fits(const Token& name, const Cell& cell, std::size_t ports, bool has_header) {
  if (ports == 0) {
    throw Fault(name.span, quoted(name) + " has no free port, so it cannot stand as a term");
  }
  if (ports > 1 && !has_header) {
    throw Fault(name.span, quoted(name) + " has " + counted(ports, "free port") +
                               ", so it needs a header that gives their order, as in `" +
                               unquote(name) + "(a, b) = ...`");
  }
  if (cell.ports.size() != ports) {
    throw Fault(name.span, quoted(name) + " takes " + counted(ports - 1, "argument") + ", not " +
                               std::to_string(cell.ports.size() - 1) +
                               ": the term itself is its first port");
  }
}

Context replace_cells(const Context& host, const std::map<std::uint32_t, Context>& nets) {
  std::vector<Cell> kept;
  std::vector<Cell> cells;
  std::vector<PortPair> wires;
  std::vector<Port> loops;
  std::vector<PortPair> seam;
  Port fresh = host.net().fresh_port();
  for (std::uint32_t position = 0; position < host.net().cells().size(); ++position) {
    const Cell& cell = host.net().cells()[position];
    const auto found = nets.find(position);
    if (found == nets.end()) {
      kept.push_back(cell);
      continue;
    }
    const Net& net = found->second.net();
    const detail::PortIndex index(net.carrier(), "");
    const auto copy = [&](Port port) { return fresh + index.find(port); };
    for (const auto& [a, b] : net.wiring().wires()) {
      wires.emplace_back(copy(a), copy(b));
    }
    std::ranges::transform(net.loops(), std::back_inserter(loops), copy);
    for (const Cell& original : net.cells()) {
      std::ranges::transform(original.ports, cells.emplace_back(original).ports.begin(), copy);
    }
    for (std::size_t slot = 0; slot < cell.ports.size(); ++slot) {
      seam.emplace_back(cell.ports[slot], copy(found->second.interface()[slot]));
    }
    fresh += net.carrier().size();
  }
  return {glue(Net(host.net().wiring(), LabelledPermutation(std::move(kept))),
               PartialInjection(seam), Net(wires, std::move(cells), loops)),
          host.interface()};
}

void write_out(WrittenNet& net, bool in_family, Draft& draft) {
  std::map<std::uint32_t, Context> copies;
  std::map<std::uint32_t, const WrittenNet*> originals;
  std::vector<Placeholder> others;
  for (Placeholder placeholder : net.placeholders) {
    const Token& name = placeholder.name;
    if (placeholder.is_reference && in_family && !draft.net_names.contains(name.text) &&
        !draft.family_names.contains(name.text)) {
      throw Fault(name.span, "no family or net is called " + quoted(name));
    }
    if (placeholder.is_reference && !(in_family && draft.family_names.contains(name.text))) {
      const Cell& cell = net.context.net().cells()[placeholder.cell];
      const WrittenNet& original = referenced_net(name, cell, draft);
      draft.count_wires(wire_count(original.context));
      copies.emplace(placeholder.cell, original.context);
      originals.emplace(placeholder.cell, &original);
    } else {
      placeholder.cell -= static_cast<std::uint32_t>(copies.size());
      others.push_back(placeholder);
    }
  }
  if (copies.empty()) {
    return;
  }
  std::vector<Span> spans;
  for (std::uint32_t cell = 0; cell < net.cell_spans.size(); ++cell) {
    if (!copies.contains(cell)) {
      spans.push_back(net.cell_spans[cell]);
    }
  }
  for (const auto& [cell, copy] : copies) {
    spans.insert(spans.end(), copy.net().cells().size(), net.cell_spans[cell]);
  }
  net.ranks = ranks_after(net, originals);
  net.context = replace_cells(net.context, copies);
  net.cell_spans = std::move(spans);
  net.placeholders = std::move(others);
}

void write_out_nets(Draft& draft) {
  std::vector<std::vector<Use>> uses;
  for (const PendingNet& net : draft.nets) {
    uses.emplace_back();
    for (const WrittenNet& summand : net.summands) {
      for (const Placeholder& reference : summand.placeholders) {
        if (const std::optional<std::size_t> used = draft.net_names.find(reference.name)) {
          uses.back().push_back({*used, net.source, reference.name});
        }
      }
    }
  }
  const std::vector<std::size_t> order = definition_order(uses, "net", draft);
  const bool fit = fit_the_limits(order, uses, draft);
  for (const std::size_t position : order) {
    PendingNet& net = draft.nets[position];
    const auto write_out_summands = [&] {
      for (std::size_t i = 0; i < net.summands.size(); ++i) {
        write_out(net.summands[i], false, draft);
        draft.document.nets[position].value.summands[i] = net.summands[i].context;
      }
    };
    net.complete = (fit || uses[position].empty()) &&
                   draft.attempt(*net.source, net.statement, write_out_summands);
  }
}

}  // namespace joinable::inet
