// Reads statements one after another, as Inpla does: a constant holds from its definition on, `use`
// reads a file in its place each time, and nothing after `exit` is looked at.
#include "lib/formats/inpla/program.hpp"

#include <algorithm>
#include <array>
#include <deque>
#include <filesystem>
#include <ranges>
#include <utility>

#include "lib/formats/inpla/agents.hpp"
#include "lib/formats/inpla/resolver.hpp"
#include "lib/formats/text/fresh_names.hpp"

namespace joinable::inpla {
namespace {

constexpr std::array<std::pair<std::string_view, std::uint32_t>, 11> built_in_arities{
    {{"Add", 2},
     {"Sub", 2},
     {"Mul", 2},
     {"Div", 2},
     {"Mod", 2},
     {"Append", 2},
     {"Zip", 2},
     {"Map", 2},
     {"Dup", 2},
     {"Eraser", 0},
     {"Merger", 1}}};

class ProgramReader {
 public:
  ProgramReader(FileLoader load, bool is_built_in)
      : load_(std::move(load)), is_built_in_(is_built_in) {}

  Program read(Source source) && {
    read_source(texts_.emplace_back(std::move(source)));
    if (!faults_.empty()) {
      throw InputError(std::move(faults_));
    }
    for (SourceText& text : texts_) {
      program_.sources.push_back(std::move(text).release());
    }
    return std::move(program_);
  }

 private:
  static constexpr std::size_t max_faults = 20;
  static constexpr std::size_t max_nesting = 64;
  /// Files that use each other twice over could stand for any number of statements.
  static constexpr std::size_t max_reread_bytes = std::size_t{16} << 20;

  void read_source(const SourceText& source) {
    open_.push_back(&source);
    Lexer lexer(source.text(), is_built_in_);
    while (!has_exited_ && faults_.size() < max_faults && lexer.peek().kind != Token::Kind::end) {
      std::optional<StatementSyntax> syntax;
      try {
        syntax = parse_statement(lexer);
        take(*syntax, {source, constants_, program_});
      } catch (const Fault& fault) {
        faults_.push_back(source.diagnose(fault.span(), fault.what()));
      } catch (const LimitError& limit) {
        faults_.push_back(source.diagnose(syntax.value().span,
                                          std::string("this statement passes ") + limit.what()));
      }
      while (!syntax && !lexer.accept(";") && lexer.next().kind != Token::Kind::end) {
      }
    }
    open_.pop_back();
  }

  void take(const StatementSyntax& syntax, const StatementScope& scope) {
    switch (syntax.action) {
      case Action::nothing:
        break;
      case Action::rule:
        if (auto definition = resolve_rule(syntax, scope)) {
          program_.statements.emplace_back(std::move(*definition));
        }
        break;
      case Action::net:
        program_.statements.emplace_back(resolve_net(syntax, scope));
        break;
      case Action::constant:
        define_constant(syntax, scope);
        break;
      case Action::use:
        use(syntax.words.front(), scope.source);
        break;
      case Action::exit:
        has_exited_ = true;
        break;
      default: {
        Command command{syntax.action, {}, scope.source.locate(syntax.span)};
        for (const Token& name : syntax.words) {
          command.names.emplace_back(name.text);
        }
        program_.statements.emplace_back(std::move(command));
      }
    }
  }

  void define_constant(const StatementSyntax& syntax, const StatementScope& scope) {
    const Integer size = Integer::parse(syntax.words[1].text);
    const Integer value = syntax.is_negative ? 0 - size : size;
    const auto& [name, kept] = *constants_.emplace(syntax.words[0].text, value).first;
    if (kept != value) {
      scope.warn(syntax.words[0].span,
                 name + " is already " + kept.to_string() + ", and a constant cannot change",
                 "constant-redefined");
    }
  }

  void use(const Token& token, const SourceText& from) {
    const SourceText* found = nullptr;
    std::string reason;
    for (const std::string& includer : {std::string(), from.path()}) {
      if (found == nullptr) {
        found = open(paths_for(includer, unquote(token.text)), token.span, reason);
      }
    }
    if (found == nullptr) {
      throw Fault(token.span, "cannot use " + std::string(token.text) +
                                  " from the working folder or beside this file: " + reason);
    }
    if (std::ranges::find(open_, found) != open_.end() || open_.size() >= max_nesting) {
      throw Fault(token.span, std::string(token.text) +
                                  " uses itself, or files are nested more than " +
                                  std::to_string(max_nesting) + " deep");
    }
    read_source(*found);
  }

  const SourceText* open(std::span<const std::string> paths, Span span, std::string& reason) {
    for (const SourceText& text : texts_) {
      const std::string known = std::filesystem::path(text.path()).lexically_normal();
      if (std::ranges::find(paths, known) != paths.end() || text.path() == paths.front()) {
        reread_bytes_ += text.text().size() + 64;
        if (reread_bytes_ > max_reread_bytes) {
          has_exited_ = true;
          throw Fault(span, "files are used again more often than the reader allows");
        }
        return &text;
      }
    }
    try {
      return &texts_.emplace_back(load_first(paths, load_));
    } catch (const InputError&) {
      throw;
    } catch (const Error& error) {
      reason = error.what();
      return nullptr;
    }
  }

  FileLoader load_;
  bool is_built_in_;
  Program program_;
  Constants constants_;
  std::deque<SourceText> texts_;
  std::vector<const SourceText*> open_;
  std::vector<Diagnostic> faults_;
  std::size_t reread_bytes_ = 0;
  bool has_exited_ = false;
};

}  // namespace

std::optional<Symbol> Agents::find(std::string_view name) const {
  if (const auto found = by_name_.find(name); found != by_name_.end()) {
    return found->second;
  }
  for (const auto& [built_in, arity] : built_in_arities) {
    if (built_in == name) {
      return Symbol(name, arity);
    }
  }
  return std::nullopt;
}

Symbol Agents::named(std::string_view name, std::uint32_t arity) const {
  const std::optional<Symbol> known = find(name);
  if (!known) {
    return {name, arity};
  }
  return known->arity() == arity ? *known
                                 : Symbol(std::string(name) + "/" + std::to_string(arity), arity);
}

std::size_t Agents::first_statement(Symbol symbol) const {
  const auto found = statements_.find(symbol);
  return found == statements_.end() ? SIZE_MAX : found->second;
}

void Agents::add(Symbol symbol, const Location& where, std::size_t statement) {
  if (statements_.emplace(symbol, statement).second) {
    uses_.push_back({symbol, where});
    by_name_.emplace(symbol.name(), symbol);
  }
}

Program read_program(Source source, const FileLoader& load) {
  return ProgramReader(load, false).read(std::move(source));
}

Program read_built_in(std::string_view text) {
  return ProgramReader({}, true).read({"", std::string(text)});
}

void quote_lines(std::span<const Source> sources, std::span<Diagnostic> diagnostics) {
  std::map<std::string_view, std::vector<std::string_view>> lines;
  for (Diagnostic& entry : diagnostics) {
    const auto source = std::ranges::find(sources, entry.where.file, &Source::path);
    std::vector<std::string_view>& known = lines[source->path];
    if (known.empty()) {
      for (const auto line : std::views::split(source->text, '\n')) {
        known.emplace_back(line.begin(), line.end());
      }
    }
    entry.source_line = known.at(entry.where.line - 1);
  }
}

void settle_draws(std::span<const reducer::Draw> draws, std::vector<Expr>& variables) {
  for (const reducer::Draw& draw : draws) {
    variables.resize(std::max<std::size_t>(variables.size(), draw.variable + 1));
    variables[draw.variable] =
        Expr::binary(Op::remainder, Expr(), substitute(draw.bound, variables));
  }
}

std::vector<std::string> portable_names(std::vector<std::string> names) {
  FreshNames fresh;
  std::vector<std::string*> changed;
  for (std::string& name : names) {
    if (name.find('.') != std::string::npos || !fresh.reserve(name)) {
      changed.push_back(&name);
    }
  }
  for (std::string* name : changed) {
    std::ranges::replace(*name, '.', '_');
    *name = fresh.make(*name);
  }
  return names;
}

void add_exception(std::string& list, const std::string& exception) {
  list += (list.empty() ? "" : ", and ") + exception;
}

std::string refer(const Location& to, const Location& from) {
  return (to.file == from.file ? "line " : to.file + ":") + std::to_string(to.line);
}

}  // namespace joinable::inpla
