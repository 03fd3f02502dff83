// Claims: their syntax, and the nets, maps, families and transforms that they name.
#include <algorithm>
#include <array>
#include <utility>

#include "lib/formats/inet/draft.hpp"

namespace joinable {
namespace inet {
namespace {

enum class From : std::uint8_t { never, optional, required };

struct ClaimSyntax {
  std::string_view word;
  ClaimKind kind;
  int operands;
  From from = From::never;
};

constexpr std::array<ClaimSyntax, 16> claim_syntax{{
    {"confluent", ClaimKind::confluent, 0, From::optional},
    {"terminating", ClaimKind::terminating, 0, From::optional},
    {"isomorphic", ClaimKind::isomorphic, 2},
    {"equal", ClaimKind::equal, 2},
    {"subnet", ClaimKind::subnet, 2},
    {"reduces", ClaimKind::reduces, 2},
    {"joinable", ClaimKind::joinable, 2},
    {"morphism", ClaimKind::morphism, 1},
    {"internal", ClaimKind::internal, 1},
    {"almost_injective", ClaimKind::almost_injective, 1},
    {"isomorphism", ClaimKind::isomorphism, 1},
    {"pushout", ClaimKind::pushout, 4},
    {"stuck", ClaimKind::stuck, 0, From::required},
    {"reachable", ClaimKind::reachable, 1, From::required},
    {"yields", ClaimKind::yields, 2},
    {"sound", ClaimKind::sound, 1, From::optional},
}};

const Names& operand_names(ClaimKind kind, const Draft& draft) {
  if (kind >= ClaimKind::morphism && kind <= ClaimKind::pushout) {
    return draft.map_names;
  }
  return kind == ClaimKind::sound ? draft.transform_names : draft.net_names;
}

/// Requires f: R -> S, g: R -> S', h: S -> T and k: S' -> T.
void require_square(const Claim& claim, const std::vector<Token>& names, const Document& document) {
  const auto map = [&](std::size_t i) -> const MapDefinition& {
    return document.maps[claim.operands[i]];
  };
  const auto require_net = [&](std::size_t i, const char* verb, std::size_t is,
                               std::size_t wanted) {
    if (is != wanted) {
      throw Fault(names[i].span, "these maps make no square: `" + map(i).name + "` " + verb + " `" +
                                     document.nets[is].name + "`, not at `" +
                                     document.nets[wanted].name + "`");
    }
  };
  require_net(1, "starts at", map(1).source, map(0).source);
  require_net(2, "starts at", map(2).source, map(0).target);
  require_net(3, "starts at", map(3).source, map(1).target);
  require_net(3, "ends at", map(3).target, map(2).target);
}

/// The net of `reachable` is matched as a left side is, so it is held to the same conditions.
void require_pattern(const Token& name, const NamedSum& pattern, const System& system) {
  if (pattern.summands.size() != 1) {
    throw Fault(name.span, "`reachable` looks for one net, but " + quoted(name) + " is a sum");
  }
  if (system.ignore_loops && can_tell_loops(pattern.summands[0].net())) {
    throw Fault(name.span, quoted(name) +
                               " has a loop or a wire between two free ports, so under `ignore "
                               "loops` it cannot be told whether it matches");
  }
}

void require_values(Span where, const Draft& draft) {
  if (draft.document.values.empty() && !draft.values_failed) {
    throw Fault(where,
                "a transform is sound if it keeps the values that nets give, but no symbols are "
                "named as values: add a statement such as `values Z, S;`");
  }
}

Claim resolve_claim(const PendingClaim& pending, Draft& draft) {
  Claim claim = pending.claim;
  const Document& document = draft.document;
  for (const Token& operand : pending.operands) {
    if (!draft.net_names.contains(operand.text) && draft.family_names.contains(operand.text) &&
        &operand_names(claim.kind, draft) == &draft.net_names) {
      throw Fault(operand.span, quoted(operand) + " is a family, but one net is needed here");
    }
    claim.operands.push_back(operand_names(claim.kind, draft).position(operand));
  }
  if (claim.kind == ClaimKind::pushout) {
    require_square(claim, pending.operands, document);
  } else if (claim.kind == ClaimKind::reachable) {
    require_pattern(pending.operands[0], document.nets[claim.operands[0]].value, document.system);
  } else if (claim.kind == ClaimKind::sound) {
    require_values(pending.statement, draft);
  }
  if (pending.from) {
    claim.from = family_position(*pending.from, draft);
    const Family& family = document.families[*claim.from];
    if (document.language == Language::inpla && family.alternatives.empty() &&
        family.omissions.empty()) {
      throw Fault(pending.from->span,
                  quoted(*pending.from) + " has no member: the file has no net statement");
    }
  }
  return claim;
}

template <class Definition>
void enter_names(const std::vector<Definition>& definitions, Names& names) {
  for (std::size_t i = 0; i < definitions.size(); ++i) {
    names.place(definitions[i].name, i);
  }
}

}  // namespace

PendingClaim parse_claim(Lexer& lexer, const SourceText& source, const Draft& draft) {
  PendingClaim pending{&source};
  Claim& claim = pending.claim;
  claim.negated = lexer.accept("not");
  const auto* syntax = std::ranges::find(claim_syntax, lexer.peek().text, &ClaimSyntax::word);
  if (syntax == claim_syntax.end()) {
    std::string words;
    for (const ClaimSyntax& known : claim_syntax) {
      words.append(words.empty() ? "" : ", ").append(known.word);
    }
    lexer.fail_expecting("a claim (" + words + ")");
  }
  claim.kind = syntax->kind;
  claim.text = (claim.negated ? "not " : "") + std::string(lexer.take().text);
  const std::string operand = "the name of a " + operand_names(claim.kind, draft).kind();
  for (int i = 0; i < syntax->operands; ++i) {
    claim.text.append(" ").append(
        pending.operands.emplace_back(lexer.expect_name(operand.c_str())).text);
  }
  if (syntax->from == From::required && !lexer.peek().is("from")) {
    lexer.fail_expecting("`from` and the name of a family or a net");
  }
  if (syntax->from != From::never && lexer.accept("from")) {
    pending.from = lexer.expect_name("the name of a family or a net");
    claim.text.append(" from ").append(pending.from->text);
  }
  return pending;
}

void resolve_claims(Draft& draft) {
  for (const PendingClaim& pending : draft.claims) {
    draft.attempt(*pending.source, pending.statement,
                  [&] { draft.document.claims.push_back(resolve_claim(pending, draft)); });
  }
  const auto transform = std::ranges::find_if(
      draft.rules, [](const RuleStatement& statement) { return statement.transform.has_value(); });
  if (draft.claims.empty() && transform != draft.rules.end()) {
    draft.attempt(*transform->source, transform->span,
                  [&] { require_values(transform->span, draft); });
  }
}

}  // namespace inet

void replace_claims(Document& document, std::span<const std::string> claims) {
  if (claims.empty()) {
    return;
  }
  inet::Draft draft;
  const std::size_t family_count = document.families.size();
  const Location start{document.sources.empty() ? "" : document.sources[0].path, 1, 1, 1, 1};
  for (const std::string& text : claims) {
    const SourceText& source = draft.sources.emplace_back(decode_source("--assert", text));
    draft.attempt(source, {}, [&] {
      inet::Lexer lexer(source.text());
      lexer.accept("assert");
      inet::PendingClaim pending = inet::parse_claim(lexer, source, draft);
      pending.statement = lexer.since(0);
      pending.claim.where = start;
      lexer.accept(";");
      if (lexer.peek().kind != inet::TokenKind::end) {
        lexer.fail_expecting("the end of the claim");
      }
      draft.claims.push_back(std::move(pending));
    });
  }
  inet::enter_names(document.nets, draft.net_names);
  inet::enter_names(document.maps, draft.map_names);
  inet::enter_names(document.families, draft.family_names);
  inet::enter_names(document.transforms, draft.transform_names);

  std::vector<Claim> own = std::exchange(document.claims, {});
  draft.document = std::move(document);
  inet::resolve_claims(draft);
  document = std::move(draft.document);
  if (!draft.errors.empty()) {
    document.claims = std::move(own);
    document.families.resize(family_count);
    throw InputError(std::move(draft.errors));
  }
  document.asserted.assign(claims.begin(), claims.end());
}

}  // namespace joinable
