// The faults, names and limits of a document that is being read.
#include "lib/formats/inet/draft.hpp"

namespace joinable::inet {

Token Names::declare(Lexer& lexer, const Names* rivals) {
  const Token name = lexer.expect_name(("a name for the " + kind_).c_str());
  const bool has_rival = rivals != nullptr && rivals->contains(name.text);
  if (has_rival || !positions_.emplace(name.text, std::nullopt).second) {
    throw Fault(name.span, "there is already a " + (has_rival ? rivals->kind_ : kind_) +
                               " called " + quoted(name));
  }
  return name;
}

std::optional<std::size_t> Names::find(const Token& name) const {
  const auto found = positions_.find(std::string(name.text));
  return found == positions_.end() ? std::nullopt : found->second;
}

std::size_t Names::position(const Token& name) const {
  if (const std::optional<std::size_t> found = find(name)) {
    return *found;
  }
  if (contains(name.text)) {
    throw ReportedFault();
  }
  throw Fault(name.span, "no " + kind_ + " is called " + quoted(name));
}

void Draft::fail(const SourceText& source, Span span, std::string message) {
  if (errors.size() < max_errors) {
    errors.push_back(source.diagnose(span, std::move(message)));
  }
}

void Draft::warn(const SourceText& source, Warning warning) {
  warnings.emplace_back(&source, std::move(warning));
}

void Draft::warn(const SourceText& source, Scope& scope) {
  if (!scope.warnings.empty()) {
    warn(source, std::move(scope.warnings[0]));
  }
  for (const Token& variable : scope.unused_capitals) {
    warn(source, {"unused-variable", variable.span,
                  quoted(variable) +
                      " is a variable that is never used, so it matches every value; "
                      "define it with `const " +
                      unquote(variable) + " = ...;`, or write `_`"});
  }
}

bool Draft::attempt(const SourceText& source, Span span, const std::function<void()>& work) {
  try {
    work();
    return true;
  } catch (const Fault& fault) {
    fail(source, fault.span, fault.what());
  } catch (const ReportedFault& fault) {
    if (errors.empty()) {
      fail(source, span, fault.what());
    }
  } catch (const LimitError& limit) {
    fail(source, span, std::string("this is past ") + limit.what());
  } catch (const Error& error) {
    fail(source, span, error.what());
  }
  return false;
}

void Draft::count_wires(std::size_t count) {
  if (wires_made > max_wires_made) {
    throw ReportedFault();
  }
  wires_made += count;
  if (wires_made > max_wires_made) {
    throw LimitError("the limit of " + std::to_string(max_wires_made) +
                     " wires for all that schemas, shorthands and named nets expand to");
  }
}

// A depth-first search on a stack of our own, since a chain of definitions may be long.
std::vector<std::size_t> definition_order(const std::vector<std::vector<Use>>& uses,
                                          const std::string& kind, Draft& draft) {
  enum class State : std::uint8_t { unseen, open, done };
  std::vector<State> states(uses.size(), State::unseen);
  std::vector<std::size_t> next_use(uses.size());
  std::vector<std::size_t> order;
  std::vector<std::size_t> path;
  const auto enter = [&](std::size_t definition) {
    if (states[definition] == State::unseen) {
      states[definition] = State::open;
      path.push_back(definition);
    }
  };
  for (std::size_t root = 0; root < uses.size(); ++root) {
    for (enter(root); !path.empty();) {
      const std::size_t current = path.back();
      if (next_use[current] == uses[current].size()) {
        states[current] = State::done;
        order.push_back(current);
        path.pop_back();
        continue;
      }
      const Use& use = uses[current][next_use[current]++];
      if (states[use.definition] == State::open) {
        std::string message = "the " + kind + " " + quoted(use.name) + " uses itself";
        if (current != use.definition) {
          const std::size_t user = path[path.size() - 2];
          message += ", by way of " + quoted(uses[user][next_use[user] - 1].name);
        }
        draft.fail(*use.source, use.name.span, std::move(message));
      }
      enter(use.definition);
    }
  }
  return order;
}

}  // namespace joinable::inet
