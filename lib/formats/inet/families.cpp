// Makes the grammar of each family, and requires that it has a member.
#include <algorithm>

#include "lib/formats/inet/draft.hpp"

namespace joinable::inet {
namespace {

Alternative make_alternative(WrittenNet& written, const SourceText& source, Draft& draft) {
  write_out(written, true, draft);
  Alternative alternative{written.context, {}, source.locate(written.span)};
  for (const Placeholder& reference : written.placeholders) {
    const std::size_t family = draft.family_names.position(reference.name);
    require_header_fits(reference.name, written.context.net().cells()[reference.cell],
                        draft.document.families[family].ports.size(),
                        draft.families[family].has_header);
    alternative.nonterminals.push_back({reference.cell, family});
  }
  return alternative;
}

/// A family has a member if all the nonterminals of some alternative have. One with a fault is
/// taken to have one.
std::vector<bool> which_have_members(const Draft& draft) {
  struct Waiting {
    std::size_t family;
    std::size_t nonterminals;
  };
  const std::vector<Family>& families = draft.document.families;
  std::vector<Waiting> alternatives;
  std::vector<std::vector<std::size_t>> users(families.size());
  std::vector<bool> has_member(families.size());
  std::vector<std::size_t> found;
  const auto find = [&](std::size_t family) {
    if (!has_member[family]) {
      has_member[family] = true;
      found.push_back(family);
    }
  };
  for (std::size_t family = 0; family < families.size(); ++family) {
    if (!draft.families[family].complete) {
      find(family);
    }
    for (const Alternative& alternative : families[family].alternatives) {
      for (const Nonterminal& nonterminal : alternative.nonterminals) {
        users[nonterminal.family].push_back(alternatives.size());
      }
      alternatives.push_back({family, alternative.nonterminals.size()});
      if (alternative.nonterminals.empty()) {
        find(family);
      }
    }
  }
  while (!found.empty()) {
    const std::size_t family = found.back();
    found.pop_back();
    for (const std::size_t user : users[family]) {
      if (--alternatives[user].nonterminals == 0) {
        find(alternatives[user].family);
      }
    }
  }
  return has_member;
}

}  // namespace

void resolve_families(Draft& draft) {
  std::vector<Family>& families = draft.document.families;
  for (std::size_t i = 0; i < families.size(); ++i) {
    PendingNet& pending = draft.families[i];
    pending.complete = draft.attempt(*pending.source, pending.statement, [&] {
      for (WrittenNet& written : pending.summands) {
        families[i].alternatives.push_back(make_alternative(written, *pending.source, draft));
      }
    });
  }
  const std::vector<bool> has_member = which_have_members(draft);
  for (std::size_t i = 0; i < families.size(); ++i) {
    if (!has_member[i]) {
      draft.fail(*draft.families[i].source, draft.families[i].statement,
                 "the family `" + families[i].name +
                     "` has no member: none of its alternatives ever ends in a finite net");
    }
  }
}

std::size_t family_position(const Token& name, Draft& draft) {
  if (draft.family_names.contains(name.text)) {
    return draft.family_names.position(name);
  }
  if (!draft.net_names.contains(name.text)) {
    throw Fault(name.span, "no family or net is called " + quoted(name));
  }
  Document& document = draft.document;
  const NetDefinition& net = document.nets[draft.net_names.position(name)];
  if (net.value.summands.size() != 1) {
    throw Fault(name.span, quoted(name) + " is a sum, but the members of a family are single nets");
  }
  const Context& member = net.value.summands[0];
  // Types and ranges have their own faults, so what is left is a cycle.
  const System& system = document.system;
  if (system.assume_acyclic && !find_type_fault(system.signature, net.value.summands) &&
      !in_range(system, member.net()).is_false() && !counts(system, member.net())) {
    throw Fault(
        name.span,
        quoted(name) + " has a directed cycle, so under `assume acyclic` it does not count");
  }
  draft.family_names.place(net.name, document.families.size());
  document.families.push_back({net.name, net.where, net.value.names, {{member, {}, net.where}}});
  return document.families.size() - 1;
}

}  // namespace joinable::inet
