// The ports and the parameters of the cells that binders stand for become further free ports and
// variables of the rule, after those that are written.
#include "lib/formats/inet/instance.hpp"

#include <algorithm>

#include "lib/formats/text/fresh_names.hpp"

namespace joinable::inet {
namespace {

/// Gives a name to each empty one, after its hint, that no other, no wire and no constant has.
void name_the_rest(std::vector<std::string>& names, const std::vector<std::string_view>& hints,
                   const std::map<Port, std::string>& wires, const Constants& constants,
                   LastNames& last) {
  if (std::ranges::none_of(names, &std::string::empty)) {
    return;
  }
  if (!last.names.empty() && last.hints == hints) {
    names = last.names;
    return;
  }
  FreshNames fresh;
  for (const std::string& name : names) {
    fresh.reserve(name);
  }
  for (const auto& wire : wires) {
    fresh.reserve(wire.second);
  }
  const std::size_t first_hinted = names.size() - hints.size();
  for (std::size_t i = 0; i < names.size(); ++i) {
    const std::string stem =
        i < first_hinted ? "_" + std::to_string(i) : std::string(hints[i - first_hinted]);
    while (names[i].empty() || constants.contains(names[i])) {
      names[i] = fresh.make(stem);
    }
  }
  last = {hints, names};
}

class Instance {
 public:
  Instance(const WrittenRule& written, const std::vector<Binding>& bindings, Draft& draft)
      : written_(written), bindings_(bindings), draft_(draft), brought_(bindings.size()) {}

  Rule make(RuleInfo info, LastInstance& last) {
    written_ports_ = info.ports.size();
    written_variables_ = info.variables.size();
    Context left = fill_left();
    std::vector<Branch> branches;
    for (const WrittenBranch& written : written_.branches) {
      Sum& right = branches.emplace_back(Branch{written.guard}).right;
      if (written.shorthand) {
        right.push_back(expand_shorthand(written, written_.left, left, draft_));
      }
      for (const WrittenNet& summand : written.summands) {
        right.push_back(fill_right(summand));
      }
    }
    info.ports.resize(left.interface().size());
    info.variables.resize(info.variables.size() + variable_hints_.size());
    name_the_rest(info.ports, port_hints_, info.wire_names, {}, last.ports);
    name_the_rest(info.variables, variable_hints_, {}, draft_.constants, last.variables);
    return {std::move(left), std::move(branches), std::move(info)};
  }

 private:
  /// What the cells of one binder add to the left side.
  struct Brought {
    std::size_t cells = 0;
    std::size_t first_port = 0;
    std::vector<Expr> parameters;
  };

  [[nodiscard]] std::size_t binding_of(const Placeholder& placeholder) const {
    const auto found = std::ranges::find_if(bindings_, [&](const Binding& binding) {
      return binding.binder->name.is(placeholder.name.text);
    });
    return static_cast<std::size_t>(found - bindings_.begin());
  }

  static std::string_view hint(const std::optional<std::vector<Token>>& names, std::size_t i,
                               std::string_view otherwise) {
    const std::string_view name = names ? (*names)[i].text : "_";
    return name[0] >= 'a' && name[0] <= 'z' ? name : otherwise;
  }

  /// `side` with the symbols of this instance. The new free ports of each cell take the positions
  /// in the interface from the one that `first_port` gives for its placeholder.
  template <class FirstPort>
  Context fill(const WrittenNet& side, const FirstPort& first_port) {
    const Net& net = side.context.net();
    if (!bindings_.empty()) {
      draft_.count_wires(net.carrier().size() / 2);
    }
    if (side.placeholders.empty()) {
      return side.context;
    }
    std::vector<PortPair> wires = net.wiring().wires();
    std::vector<Cell> cells = net.cells();
    Interface interface = side.context.interface();
    Port fresh = net.fresh_port();
    constexpr std::size_t usual_ports = 8;
    wires.reserve(wires.size() + usual_ports);
    interface.reserve(interface.size() + usual_ports);
    for (const Placeholder& placeholder : side.placeholders) {
      const std::size_t position = binding_of(placeholder);
      const Binding& binding = bindings_[position];
      Cell& cell = cells[placeholder.cell];
      if (binding.group == nullptr) {
        cell.symbol = binding.member_symbol;
        continue;
      }
      const std::size_t first = first_port(placeholder);
      cell.symbol = binding.member().symbol;
      cell.parameters = brought_[position].parameters;
      cell.ports.reserve(cell.symbol.arity() + 1);
      draft_.count_wires(cell.symbol.arity());
      interface.resize(std::max(interface.size(), first + cell.symbol.arity()));
      for (std::size_t i = 0; i < cell.symbol.arity(); ++i, fresh += 2) {
        cell.ports.push_back(fresh);
        wires.emplace_back(fresh, fresh + 1);
        interface[first + i] = fresh + 1;
      }
    }
    return {Net(wires, std::move(cells), {net.loops().begin(), net.loops().end()}),
            std::move(interface)};
  }

  Context fill_left() {
    return fill(written_.left, [&](const Placeholder& placeholder) {
      const std::size_t position = binding_of(placeholder);
      const auto [symbol, shape] = bindings_[position].member();
      Brought& brought = brought_[position];
      for (std::size_t i = 0; brought.cells == 0 && i < symbol.parameter_count(); ++i) {
        brought.parameters.push_back(Expr::variable(
            static_cast<std::uint32_t>(written_variables_ + variable_hints_.size())));
        variable_hints_.push_back(hint(shape->parameters, i, "n"));
      }
      ++brought.cells;
      brought.first_port = written_ports_ + port_hints_.size();
      for (std::size_t i = 0; i < symbol.arity(); ++i) {
        port_hints_.push_back(hint(shape->ports, i, "x"));
      }
      return brought.first_port;
    });
  }

  Context fill_right(const WrittenNet& summand) {
    std::vector<std::size_t> uses(bindings_.size());
    for (const Placeholder& placeholder : summand.placeholders) {
      const std::size_t position = binding_of(placeholder);
      if (++uses[position] > 1 && bindings_[position].group != nullptr) {
        throw Fault(placeholder.name.span,
                    quoted(placeholder.name) +
                        " stands twice on the right side, but may do so only once; `commute` "
                        "copies a cell");
      }
    }
    for (const Placeholder& placeholder : written_.left.placeholders) {
      const std::size_t position = binding_of(placeholder);
      const Binding& binding = bindings_[position];
      if (binding.group != nullptr && binding.member().symbol.arity() > 0 &&
          uses[position] < brought_[position].cells) {
        throw Fault(placeholder.name.span,
                    "the right side drops " + quoted(placeholder.name) +
                        ", which leaves its auxiliary ports unconnected; use it there once, or "
                        "write `commute` or `annihilate`");
      }
    }
    return fill(summand, [&](const Placeholder& placeholder) {
      return brought_[binding_of(placeholder)].first_port;
    });
  }

  const WrittenRule& written_;
  const std::vector<Binding>& bindings_;
  Draft& draft_;
  std::vector<Brought> brought_;
  std::size_t written_ports_ = 0;
  std::size_t written_variables_ = 0;
  std::vector<std::string_view> port_hints_;
  std::vector<std::string_view> variable_hints_;
};

}  // namespace

Rule instantiate(const WrittenRule& written, const std::vector<Binding>& bindings, RuleInfo info,
                 LastInstance& last, Draft& draft) {
  return Instance(written, bindings, draft).make(std::move(info), last);
}

}  // namespace joinable::inet
