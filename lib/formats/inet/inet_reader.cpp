// Reads a file with all that it includes.
#include "lib/formats/inet/inet_reader.hpp"

#include <algorithm>
#include <filesystem>
#include <tuple>

#include "lib/formats/inet/draft.hpp"

namespace joinable {
namespace {

/// Whether `source` was already read under another path, as through a link. A file that includes
/// others may mean something else in another folder.
bool is_second_copy(const inet::Draft& draft, const SourceText& source) {
  return source.text().find("include") == std::string_view::npos &&
         std::ranges::any_of(draft.sources, [&](const SourceText& other) {
           return &other != &source && other.text() == source.text();
         });
}

/// Adds to `files`, which holds the root, all that it includes. Says whether each could be read.
bool load_includes(std::vector<const SourceText*>& files, inet::Draft& draft,
                   const FileLoader& load) {
  namespace fs = std::filesystem;
  bool complete = true;
  std::set<std::string> seen{fs::path(files[0]->path()).lexically_normal()};
  for (std::size_t next = 0; next < files.size(); ++next) {
    const SourceText& file = *files[next];
    inet::for_each_statement(file, "include", [&](inet::Lexer lexer) {
      const inet::Token name = lexer.take();
      if (name.kind != inet::TokenKind::string) {
        return;
      }
      const std::vector<std::string> paths = paths_for(file.path(), unquote(name));
      if (std::ranges::any_of(paths,
                              [&](const std::string& path) { return seen.contains(path); })) {
        return;
      }
      seen.insert(paths.begin(), paths.end());
      try {
        const SourceText& source = draft.sources.emplace_back(load_first(paths, load));
        if (!is_second_copy(draft, source)) {
          files.push_back(&source);
        }
      } catch (const InputError& error) {
        std::ranges::copy(error.diagnostics(), std::back_inserter(draft.errors));
        complete = false;
      } catch (const Error& error) {
        draft.fail(file, name.span, "cannot read " + paths[0] + ": " + error.what());
        complete = false;
      }
    });
  }
  return complete;
}

void sort_by_place(inet::Draft& draft) {
  std::ranges::stable_sort(draft.errors, {}, [&](const Diagnostic& error) {
    const auto file = std::ranges::find(draft.sources, error.where.file, &SourceText::path);
    return std::tuple(file - draft.sources.begin(), error.where.line, error.where.column);
  });
}

void collect_rules(inet::Draft& draft) {
  Document& document = draft.document;
  std::size_t count = 0;
  for (const inet::RuleStatement& statement : draft.rules) {
    count += statement.transform ? 0 : statement.rules.size();
  }
  for (inet::RuleStatement& statement : draft.rules) {
    std::vector<Rule>& rules = statement.transform ? document.transforms[*statement.transform].rules
                                                   : document.system.rules;
    if (rules.empty()) {
      rules = std::move(statement.rules);
    } else {
      rules.reserve(count);
      std::ranges::move(statement.rules, std::back_inserter(rules));
    }
    statement = {};
  }
}

void add_implicit_claims(Document& document, const SourceText& root) {
  const std::vector<Rule>& rules = document.system.rules;
  const bool has_own_rule = !rules.empty() && rules[0].info().where.file == root.path();
  document.claims.push_back(
      {.where = has_own_rule ? rules[0].info().where : root.locate({}), .implicit = true});
  for (std::size_t i = 0; i < document.transforms.size(); ++i) {
    const Transform& transform = document.transforms[i];
    document.claims.push_back({.kind = ClaimKind::sound,
                               .operands = {i},
                               .where = transform.where,
                               .text = "sound " + transform.name,
                               .implicit = true});
  }
}

}  // namespace

Document read_inet(Source source, const FileLoader& load) {
  inet::Draft draft;
  const SourceText& root = draft.sources.emplace_back(std::move(source));
  std::vector<const SourceText*> files{&root};
  const bool complete = load_includes(files, draft, load);
  inet::evaluate_constants(files, draft);
  for (const SourceText* file : files) {
    inet::parse_statements(*file, draft);
  }
  if (draft.statement_count == 0) {
    draft.fail(root, {}, "the file has no statement, so there is nothing to check");
  }
  // Names that a missing file would have defined are not worth a fault each.
  if (complete) {
    inet::resolve_symbols(draft);
    inet::write_out_nets(draft);
    inet::resolve_families(draft);
    inet::expand_rules(draft);
    inet::resolve_maps(draft);
    inet::resolve_claims(draft);
    inet::check_assumptions(draft);
  }
  if (!draft.errors.empty()) {
    sort_by_place(draft);
    throw InputError(std::move(draft.errors));
  }

  inet::warn_of_misreadings(draft);
  Document& document = draft.document;
  collect_rules(draft);
  if (document.claims.empty()) {
    add_implicit_claims(document, root);
  }
  for (SourceText& text : draft.sources) {
    document.sources.push_back(std::move(text).release());
  }
  return std::move(document);
}

NamedSum read_net(std::string_view text) {
  const SourceText source(decode_source("<net>", std::string(text)));
  try {
    inet::Lexer lexer(source.text());
    inet::SymbolTable symbols;
    symbols.enter(source);
    inet::Scope scope;
    const std::vector<inet::ParsedNet> summands = inet::parse_sum(lexer, symbols, scope);
    if (lexer.peek().kind != inet::TokenKind::end) {
      lexer.fail_expecting("the end of the net");
    }
    for (const inet::ParsedNet& summand : summands) {
      if (!summand.placeholders.empty()) {
        throw inet::Fault(summand.placeholders[0].name.span, "only a file has named nets");
      }
    }
    return inet::to_named_sum(summands);
  } catch (const inet::Fault& fault) {
    throw InputError({source.diagnose(fault.span, fault.what())});
  }
}

}  // namespace joinable
