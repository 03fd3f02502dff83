#include "checkers/claims/warnings/warnings.hpp"

#include <algorithm>
#include <cctype>
#include <map>
#include <unordered_map>
#include <unordered_set>

#include "checkers/claims/warnings/warning_list.hpp"
#include "lib/formats/text/warning_codes.hpp"
#include "lib/rewriting/deadlocks.hpp"
#include "lib/rewriting/family_typing.hpp"

namespace joinable {
namespace {

/// Whether two names differ only in case, or, if they are long enough for that to mean something,
/// by one letter changed, added or swapped. Numbered and primed names differ on purpose.
bool looks_misspelt(std::string_view a, std::string_view b) {
  const auto lower = [](unsigned char c) { return std::tolower(c); };
  if (a.size() > 1 && std::ranges::equal(a, b, {}, lower, lower)) {
    return true;
  }
  if (std::min(a.size(), b.size()) < 2 || std::max(a.size(), b.size()) < 3) {
    return false;
  }
  for (; !a.empty() && !b.empty() && a.front() == b.front(); a.remove_prefix(1)) {
    b.remove_prefix(1);
  }
  for (; !a.empty() && !b.empty() && a.back() == b.back(); a.remove_suffix(1)) {
    b.remove_suffix(1);
  }
  const auto is_mark = [](std::string_view rest) {
    return rest.find_first_not_of("0123456789'_") == std::string_view::npos;
  };
  const bool swapped = a.size() == 2 && b.size() == 2 && a[0] == b[1] && a[1] == b[0];
  return !(is_mark(a) && is_mark(b)) && (swapped || std::max(a.size(), b.size()) == 1);
}

/// The cell whose principal port meets that of `cell`, if there is one.
const Cell* partner_of(const Net& net, const Cell& cell) {
  const std::optional<Place> place = net.place(net.peer(cell.ports[0]));
  return place && place->slot == 0 ? &net.cells()[place->cell] : nullptr;
}

/// Whether two rules come from one statement, as the instances of a schema do.
bool share_statement(const Rule& a, const Rule& b) {
  const Location& x = a.info().where;
  const Location& y = b.info().where;
  return x.line == y.line && x.column == y.column && x.file == y.file;
}

/// Whether the rule is an instance for this symbol, as "X = Call, Y = Fun" is for two.
bool is_instance_for(const Rule& rule, Symbol symbol) {
  return (rule.info().instance + ",").find("= " + symbol.name() + ",") != std::string::npos;
}

template <class Visit>
void for_each_right_side(const Rule& rule, const Visit& visit) {
  for (const Branch& branch : rule.branches()) {
    for (const Context& summand : branch.right) {
      visit(summand.net());
    }
  }
}

/// How far a spelling can be trusted for the place that has it. What only a pattern or a transform
/// mentions takes no part in any run.
enum class Standing : std::uint8_t { mentioned, in_program, in_rule };

struct SymbolUses {
  std::size_t count = 0;
  const Location* where = nullptr;
  Standing standing = Standing::mentioned;
};

/// Whether a symbol that is used once is likelier to be the slip than one that looks like it.
bool is_likelier_slip(const std::pair<const Symbol, SymbolUses>& rare,
                      const std::pair<const Symbol, SymbolUses>& other) {
  const Standing own = rare.second.standing;
  if (other.second.standing == Standing::mentioned && own != Standing::mentioned) {
    return false;
  }
  return other.second.count > 1 ||
         std::pair(own, other.first) < std::pair(other.second.standing, rare.first);
}

/// How often each symbol is written. One that a group or `values` lists is written there too.
std::unordered_map<Symbol, SymbolUses> count_symbols(const Document& document) {
  std::unordered_map<Symbol, SymbolUses> uses;
  Standing standing = Standing::in_rule;
  const auto count = [&](const Net& net, const Location& where) {
    for (const Cell& cell : net.cells()) {
      SymbolUses& entry = uses[cell.symbol];
      entry = {entry.count + 1, &where, std::max(entry.standing, standing)};
    }
  };
  const auto count_rules = [&](const std::vector<Rule>& rules) {
    for (std::size_t i = 0; i < rules.size(); ++i) {
      const Rule& rule = rules[i];
      const bool is_instance = !rule.info().instance.empty();
      if (i == 0 || !is_instance || !share_statement(rule, rules[i - 1])) {
        count(rule.left().net(), rule.info().where);
        for_each_right_side(rule, [&](const Net& net) { count(net, rule.info().where); });
      }
      for (const Cell& cell : rule.left().net().cells()) {
        if (is_instance && uses[cell.symbol].count < 2 && is_instance_for(rule, cell.symbol)) {
          uses[cell.symbol].count = 2;
          uses[cell.symbol].standing = std::max(uses[cell.symbol].standing, standing);
        }
      }
    }
  };
  count_rules(document.system.rules);
  std::unordered_set<std::string_view> nets;
  std::unordered_set<const NetDefinition*> patterns;
  for (const Claim& claim : document.claims) {
    if (claim.kind == ClaimKind::reachable) {
      patterns.insert(&document.nets[claim.operands[0]]);
    }
  }
  for (const NetDefinition& net : document.nets) {
    nets.insert(net.name);
    standing = patterns.contains(&net) ? Standing::mentioned : Standing::in_program;
    std::ranges::for_each(net.value.summands,
                          [&](const Context& summand) { count(summand.net(), net.where); });
  }
  standing = Standing::in_program;
  for (const Family& family : document.families) {
    for (std::size_t i = 0; !nets.contains(family.name) && i < family.alternatives.size(); ++i) {
      count(terminal_part(family.alternatives[i]).net(), family.alternatives[i].where);
    }
  }
  standing = Standing::mentioned;
  for (const Transform& transform : document.transforms) {
    count_rules(transform.rules);
    for (const MemberVariable& variable : transform.over) {
      uses.erase(variable.symbol);
    }
  }
  for (const Symbol symbol : document.values) {
    uses[symbol].count += 2;
    uses[symbol].standing = std::max(uses[symbol].standing, Standing::in_program);
  }
  return uses;
}

class WarningFinder {
 public:
  explicit WarningFinder(const Document& document) : document_(document), warnings_(document, 20) {}

  std::vector<Diagnostic> run() {
    warn_of_no_rules();
    // Nets that are only compared or mapped are not meant to reduce.
    if (document_.language == Language::inet && !document_.system.rules.empty()) {
      warn_of_repeated_names();
      warn_of_misspellings();
      warn_of_unhandled_pairs();
      warn_of_vicious_circles();
    }
    return std::move(warnings_).take();
  }

 private:
  void warn_of_no_rules() {
    const auto claim = std::ranges::find_if(document_.claims, [](const Claim& c) {
      return c.kind == ClaimKind::confluent || c.kind == ClaimKind::terminating;
    });
    if (document_.system.rules.empty() && claim != document_.claims.end()) {
      warnings_.add("no-rules", claim->where,
                    "the file has no rules, so `" + claim->text + "` says nothing");
    }
  }

  void warn_of_repeated_names() {
    std::unordered_set<std::string_view> names;
    const std::vector<Rule>& rules = document_.system.rules;
    for (std::size_t i = 0; i < rules.size(); ++i) {
      const RuleInfo& info = rules[i].info();
      if (!info.name.empty() && (i == 0 || !share_statement(rules[i], rules[i - 1])) &&
          !names.insert(info.name).second) {
        warnings_.add("repeated-name", info.where,
                      "an earlier rule is called " + info.name + " too; both apply");
      }
    }
  }

  void warn_of_misspellings() {
    // Beyond this, names are generated, and comparing them all would be slow.
    constexpr std::size_t most_symbols = 2000;
    const std::unordered_map<Symbol, SymbolUses> uses = count_symbols(document_);
    if (!document_.system.signature.empty() || uses.size() > most_symbols) {
      return;
    }
    const std::map<Symbol, SymbolUses> sorted(uses.begin(), uses.end());
    for (const auto& entry : sorted) {
      const auto& [rare, own] = entry;
      const auto meant = std::ranges::find_if(sorted, [&](const auto& other) {
        return entry.second.count == 1 && other.first.arity() == entry.first.arity() &&
               is_likelier_slip(entry, other) &&
               looks_misspelt(entry.first.name(), other.first.name());
      });
      if (meant != sorted.end()) {
        warnings_.add(
            "similar-symbol", *own.where,
            "`" + rare.name() + "` is used only once; did you mean `" + meant->first.name() + "`?");
      }
    }
  }

  void warn_of_unhandled_pairs() {
    const auto key = [](const Cell& a, const Cell& b) {
      const auto [low, high] = std::minmax({a.symbol.id(), b.symbol.id()});
      return (std::uint64_t{low} << 32U) + high;
    };
    std::unordered_set<std::uint64_t> handled;
    // Symbols that some rule rewrites whatever their principal port meets.
    std::unordered_set<Symbol> unconditional;
    for (const Rule& rule : document_.system.rules) {
      const Net& left = rule.left().net();
      for (const Cell& cell : left.cells()) {
        if (const Cell* partner = partner_of(left, cell)) {
          handled.insert(key(cell, *partner));
        } else if (!left.place(left.peer(cell.ports[0]))) {
          unconditional.insert(cell.symbol);
        }
      }
    }
    for (const Rule& rule : document_.system.rules) {
      for_each_right_side(rule, [&](const Net& net) {
        for (const Cell& cell : net.cells()) {
          const Cell* partner = partner_of(net, cell);
          if (partner != nullptr && !unconditional.contains(cell.symbol) &&
              !unconditional.contains(partner->symbol) && !handled.contains(key(cell, *partner)) &&
              warnings_.wants("unhandled-pair", rule)) {
            handled.insert(key(cell, *partner));
            warnings_.add("unhandled-pair", rule,
                          "this rule makes the active pair " + cell.symbol.name() + " >< " +
                              partner->symbol.name() + ", which no rule handles");
          }
        }
      });
    }
  }

  void warn_of_vicious_circles() {
    const auto inspect = [&](const Net& net, const auto& subject, const std::string& name) {
      if (const Cell* cell = find_vicious_circle(net)) {
        warnings_.add("vicious-circle", subject,
                      name + " has a vicious circle through " + cell->symbol.name() +
                          ": each principal port on it meets an auxiliary port, so no cell on it "
                          "is in an active pair");
      }
    };
    for (const Rule& rule : document_.system.rules) {
      for_each_right_side(rule, [&](const Net& net) { inspect(net, rule, "the right side"); });
    }
    std::unordered_set<std::string_view> nets;
    for (const NetDefinition& net : document_.nets) {
      nets.insert(net.name);
      for (const Context& summand : net.value.summands) {
        inspect(summand.net(), net.where, "`" + net.name + "`");
      }
    }
    for (const Family& family : document_.families) {
      for (std::size_t i = 0; !nets.contains(family.name) && i < family.alternatives.size(); ++i) {
        const Alternative& alternative = family.alternatives[i];
        inspect(terminal_part(alternative).net(), alternative.where, "this alternative");
      }
    }
  }

  const Document& document_;
  WarningList warnings_;
};

}  // namespace

std::vector<Diagnostic> find_warnings(const Document& document) {
  return WarningFinder(document).run();
}

std::vector<Diagnostic> unclaimed_transforms(const Document& document) {
  const std::string code = "unclaimed-transform";
  // Whoever gives claims on the command line has chosen them.
  if (!document.asserted.empty() || document.transforms.empty() ||
      is_allowed(document, code, document.sources.front().path)) {
    return {};
  }
  std::vector<bool> is_claimed(document.transforms.size());
  for (const Claim& claim : document.claims) {
    if (claim.kind == ClaimKind::sound) {
      is_claimed[claim.operands[0]] = true;
    }
  }
  WarningList warnings(document, 20);
  const Location& first = document.claims.front().where;
  for (std::size_t i = 0; i < is_claimed.size(); ++i) {
    if (const Transform& transform = document.transforms[i]; !is_claimed[i]) {
      warnings.add(code, transform.where,
                   "`" + transform.name + "` is not checked: the `assert` at " + first.file + ":" +
                       std::to_string(first.line) +
                       " replaces the default claims; add `assert sound " + transform.name + ";`");
    }
  }
  return std::move(warnings).take();
}

}  // namespace joinable
