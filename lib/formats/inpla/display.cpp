#include "lib/formats/inpla/display.hpp"

#include <utility>

#include "lib/formats/inpla/agents.hpp"

namespace joinable::inpla {
namespace {

constexpr int most_elements = 30;

}  // namespace

Value Display::bound_term(Value name) const {
  const Value term = machine_.heap()[reducer::address_of(name)];
  return reducer::tag_of(term) == reducer::waiting_tag ? reducer::unbound : term;
}

std::string Display::show_binding(Value name, bool expand) {
  if (bound_term(name) == reducer::unbound) {
    return "<EMPTY>";
  }
  root_ = name;
  root_passes_ = 0;
  expand_ = expand;
  return write(bound_term(name), std::string::npos);
}

std::string Display::show(Value term, std::size_t limit) {
  root_ = reducer::unbound;
  expand_ = true;
  const int elements = std::exchange(elements_, 0);
  std::string text = write(term, limit);
  elements_ = elements;
  return text;
}

std::string Display::write(Value term, std::size_t limit) {
  for (pending_ = {{term}}; !pending_.empty();) {
    if (text_.size() > limit) {
      text_ += "...";
      break;
    }
    const Piece piece = pending_.back();
    pending_.pop_back();
    if (piece.text != nullptr) {
      text_ += piece.text;
    } else if (piece.is_tail) {
      write_tail(piece.term);
    } else if (reducer::is_number(piece.term)) {
      text_ += machine_.number(piece.term).to_string();
    } else if (reducer::is_name(piece.term)) {
      write_name(piece.term);
    } else if (reducer::is_cell(piece.term)) {
      write_cell(piece.term);
    } else {
      text_ += "<WAITING>";
    }
  }
  return std::exchange(text_, {});
}

void Display::write_name(Value name) {
  const Globals::Entry* const global = globals_.entry(name);
  const Value term = bound_term(name);
  if (name == root_) {
    text_ += "<Warning:" + global->name + " is cyclic>";
  } else if (term != reducer::unbound && (global == nullptr || expand_)) {
    pending_.push_back({term});
  } else if (global != nullptr) {
    text_ += global->name;
  } else {
    constexpr std::size_t letters = 26;
    const std::size_t number = wire_numbers_.try_emplace(name, wire_numbers_.size()).first->second;
    text_ += '<';
    text_ += static_cast<char>('a' + number % letters);
    text_ += std::to_string(number / letters + 1) + ">";
  }
}

void Display::write_cell(Value cell) {
  const Symbol agent = machine_.symbol(cell);
  const auto ports = machine_.fields(cell);
  if (is_nil(agent)) {
    text_ += "[]";
  } else if (is_cons(agent)) {
    text_ += '[';
    pending_.insert(pending_.end(), {{ports[1], true}, {ports[0]}});
  } else {
    text_ += is_tuple(agent) ? "" : written_name(agent);
    if (needs_brackets(agent)) {
      text_ += '(';
      pending_.push_back({.text = ")"});
      for (std::size_t port = ports.size(); port-- > 0;) {
        pending_.insert(pending_.end(), {{ports[port]}, {.text = port > 0 ? "," : ""}});
      }
    }
  }
}

void Display::write_tail(Value tail) {
  while (reducer::is_name(tail) && bound_term(tail) != reducer::unbound) {
    root_passes_ += tail == root_ ? 1 : 0;
    tail = bound_term(tail);
  }
  if (reducer::is_name(tail)) {
    text_ += ',';
    pending_.insert(pending_.end(), {{.text = "..."}, {tail}});
  } else if (reducer::is_cell(tail) && is_nil(machine_.symbol(tail))) {
    text_ += ']';
    elements_ = 0;
  } else if (!reducer::is_cell(tail) || !is_cons(machine_.symbol(tail))) {
    text_ += ':';
    pending_.push_back({tail});
  } else if (++elements_ > most_elements || root_passes_ > most_elements) {
    // The second test ends a cyclic list whose elements keep resetting the counter.
    text_ += ",...]";
    elements_ = 0;
  } else {
    text_ += ',';
    const auto ports = machine_.fields(tail);
    pending_.insert(pending_.end(), {{ports[1], true}, {ports[0]}});
  }
}

}  // namespace joinable::inpla
