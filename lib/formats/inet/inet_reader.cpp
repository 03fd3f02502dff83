// Reads a file with all that it includes.
#include "lib/formats/inet/inet_reader.hpp"

#include <algorithm>
#include <filesystem>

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

/// Says whether every file could be read.
bool read_includes(inet::Draft& draft, const FileLoader& load) {
  namespace fs = std::filesystem;
  bool complete = true;
  std::set<std::string> seen{fs::path(draft.sources[0].path()).lexically_normal()};
  for (std::size_t next = 0; next < draft.includes.size(); ++next) {
    const auto [mention, name] = draft.includes[next];
    std::string path = (fs::path(mention.source->path()).parent_path() / name).lexically_normal();
    path = path == "-" ? "./-" : path;
    if (!seen.insert(path).second) {
      continue;
    }
    try {
      const SourceText& source = draft.sources.emplace_back(decode_source(path, load(path)));
      if (!is_second_copy(draft, source)) {
        inet::parse_statements(source, draft);
      }
    } catch (const InputError& error) {
      std::ranges::copy(error.diagnostics(), std::back_inserter(draft.errors));
      complete = false;
    } catch (const Error& error) {
      draft.fail(*mention.source, mention.span, "cannot read " + path + ": " + error.what());
      complete = false;
    }
  }
  return complete;
}

void sort_by_place(inet::Draft& draft) {
  std::ranges::stable_sort(draft.errors, {}, [&](const Diagnostic& error) {
    const auto file = std::ranges::find(draft.sources, error.where.file, &SourceText::path);
    return std::tuple(file - draft.sources.begin(), error.where.line, error.where.column);
  });
}

}  // namespace

Document read_inet(Source source, const FileLoader& load) {
  inet::Draft draft;
  const SourceText& root = draft.sources.emplace_back(std::move(source));
  inet::parse_statements(root, draft);
  if (draft.statement_count == 0) {
    draft.fail(root, {}, "the file has no statement, so there is nothing to check");
  }
  // Names that a missing file would have defined are not worth a fault each.
  if (read_includes(draft, load)) {
    inet::resolve_names(draft);
    inet::check_assumptions(draft);
  }
  if (!draft.errors.empty()) {
    sort_by_place(draft);
    throw InputError(std::move(draft.errors));
  }

  Document& document = draft.document;
  if (document.claims.empty()) {
    const std::vector<Rule>& rules = document.system.rules;
    const bool has_own_rule = !rules.empty() && rules[0].info().where.file == root.path();
    document.claims.push_back(
        {.where = has_own_rule ? rules[0].info().where : root.locate({}), .implicit = true});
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
    return inet::to_named_sum(summands);
  } catch (const inet::Fault& fault) {
    throw InputError({source.diagnose(fault.span, fault.what())});
  }
}

}  // namespace joinable
