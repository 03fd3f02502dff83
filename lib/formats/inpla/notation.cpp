// Nets as Inpla writes them, so that a counterexample can be pasted into Inpla.
#include <algorithm>
#include <set>
#include <variant>

#include "lib/formats/inpla/agents.hpp"
#include "lib/formats/inpla/inpla.hpp"
#include "lib/reducer/equations.hpp"

namespace joinable::inpla {
namespace {

using reducer::Item;

class NetWriter {
 public:
  NetWriter(const NamedSum& sum, const Context& net, std::span<const std::string> variables)
      : ports_(sum.names), variables_(variables) {
    body_ = reducer::to_equations(to_graph(net), integer_agent()).body;
    starts_ = reducer::term_starts(body_.items);
    std::set<std::string> taken(sum.names.begin(), sum.names.end());
    taken.insert(variables.begin(), variables.end());
    for (std::size_t number = 1; wires_.size() < body_.wires + body_.loops; ++number) {
      if (std::string name = "w" + std::to_string(number); !taken.contains(name)) {
        wires_.push_back(std::move(name));
      }
    }
  }

  std::string write() && {
    const auto separate = [&] { text_ += text_.empty() ? "" : ", "; };
    for (Index at = 0; at < body_.items.size(); ++at) {
      if (body_.items[at].kind == Item::Kind::equation) {
        separate();
        const bool ends_in_name = body_.items[at - 1].kind == Item::Kind::field &&
                                  body_.items[before(at - 1)].kind != Item::Kind::field;
        write_term(ends_in_name ? at - 1 : before(at - 1));
        text_ += " ~ ";
        write_term(ends_in_name ? before(at - 1) : at - 1);
      }
    }
    for (std::size_t loop = body_.wires; loop < wires_.size(); ++loop) {
      separate();
      text_ += wires_[loop] + " ~ " + wires_[loop];
    }
    return std::move(text_);
  }

 private:
  /// A term, by its last item, or text.
  using Piece = std::variant<Index, std::string_view>;

  /// The last item of the term before the one that ends at `at`.
  [[nodiscard]] Index before(Index at) const { return starts_[at] - 1; }
  [[nodiscard]] bool is_cons_at(Index at) const {
    return body_.items[at].kind == Item::Kind::cell && is_cons(body_.items[at].symbol);
  }

  void write_term(Index root) {
    for (pending_.emplace_back(root); !pending_.empty();) {
      const Piece piece = pending_.back();
      pending_.pop_back();
      if (const auto* text = std::get_if<std::string_view>(&piece)) {
        text_ += *text;
      } else {
        write_item(std::get<Index>(piece));
      }
    }
  }

  void write_item(Index at) {
    const Item& item = body_.items[at];
    if (item.kind == Item::Kind::field) {
      text_ += ports_[item.index];
    } else if (item.kind == Item::Kind::wire) {
      text_ += wires_[item.index];
    } else if (item.kind == Item::Kind::number) {
      text_ += print(body_.numbers[item.index], variables_);
    } else if (is_cons(item.symbol)) {
      write_list(at);
    } else if (is_nil(item.symbol)) {
      text_ += "[]";
    } else {
      text_ += is_tuple(item.symbol) ? "" : written_name(item.symbol);
      if (needs_brackets(item.symbol)) {
        text_ += '(';
        pending_.emplace_back(")");
        for (Index child = at - 1, left = reducer::field_count(item.symbol); left > 0; --left) {
          pending_.emplace_back(child);
          pending_.emplace_back(left > 1 ? ", " : "");
          child = before(child);
        }
      }
    }
  }

  void write_list(Index at) {
    std::vector<Index> heads;
    const bool is_head = !pending_.empty() && pending_.back() == Piece(":");
    for (; is_cons_at(at); --at) {
      heads.push_back(before(at - 1));
    }
    const Item& end = body_.items[at];
    const bool is_closed = end.kind == Item::Kind::cell && is_nil(end.symbol);
    text_ += is_closed ? "[" : is_head ? "(" : "";
    pending_.emplace_back(is_closed ? "]" : is_head ? ")" : "");
    if (!is_closed) {
      heads.push_back(at);
    }
    for (std::size_t element = heads.size(); element-- > 0;) {
      pending_.emplace_back(heads[element]);
      if (element > 0) {
        pending_.emplace_back(is_closed ? ", " : ":");
      }
    }
  }

  std::span<const std::string> ports_;
  std::span<const std::string> variables_;
  reducer::Body body_;
  std::vector<Index> starts_;
  std::vector<std::string> wires_;
  /// What is left to write, the next piece last.
  std::vector<Piece> pending_;
  std::string text_;
};

}  // namespace
}  // namespace joinable::inpla

namespace joinable {

std::string print_inpla(const NamedSum& sum, std::span<const std::string> variables) {
  return sum.summands.size() == 1 ? inpla::NetWriter(sum, sum.summands.front(), variables).write()
                                  : print(sum, variables);
}

}  // namespace joinable
