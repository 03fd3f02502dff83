// From a program to a rule system.
//
// An integer is a cell `int[n]`, and an `int` port is such a cell in the left side. That cell has
// one port, so two matches that share it share the agent it hangs on: `int` ports add no critical
// pair. Every pair of agents gets at most one rule, the one that Inpla takes, so the only critical
// pairs are those of a rule between two cells of one agent with its mirror image, and those of
// Merger. Where Inpla's choice depends on which agent is written first there is no rule, and the
// verdict says that it leaves such nets out.
#include <algorithm>
#include <set>
#include <tuple>
#include <utility>

#include "lib/formats/inpla/agents.hpp"
#include "lib/formats/inpla/built_in.hpp"
#include "lib/formats/inpla/flaws.hpp"
#include "lib/formats/inpla/inpla.hpp"
#include "lib/formats/inpla/late_integers.hpp"
#include "lib/formats/inpla/program_family.hpp"
#include "lib/formats/inpla/rule_table.hpp"
#include "lib/reducer/equations.hpp"

namespace joinable::inpla {
namespace {

using reducer::Body;

Context context_of(const Body& body, Index free_count, std::span<const Index> ports = {}) {
  return to_context(reducer::from_equations(body, integer_agent(), free_count, ports));
}

Rule to_rule(const Definition& definition, const std::string& prefix) {
  const reducer::PairRule& rule = definition.rule;
  RuleInfo info{.where = definition.where};
  const std::vector<std::string> names = portable_names(definition.field_names);
  std::vector<Index> ports(names.size(), no_index);
  std::vector<Expr> variables(ports.size());
  Body left;
  Index field = 0;
  for (const Symbol agent : {definition.first, *definition.second}) {
    for (Index count = reducer::field_count(agent); count > 0; --count, ++field) {
      if (std::ranges::binary_search(rule.numbers, field)) {
        variables[field] = Expr::variable(static_cast<Index>(info.variables.size()));
        info.variables.push_back(names[field]);
        left.number(variables[field]);
      } else {
        ports[field] = static_cast<Index>(info.ports.size());
        info.ports.push_back(names[field]);
        left.field(field);
      }
    }
    if (agent != integer_agent()) {
      left.cell(agent);
    }
  }
  const auto free_count = static_cast<Index>(info.ports.size());
  // Every test has two branches, so a leaf that is reached after all earlier ones have failed needs
  // only the tests that it passes: each is listed with the case at which it stops holding.
  std::vector<std::pair<Index, Expr>> passed;
  std::vector<Branch> branches;
  for (Index at = 0; at < rule.cases.size(); ++at) {
    const reducer::Case& option = rule.cases[at];
    while (!passed.empty() && passed.back().first == at) {
      passed.pop_back();
    }
    const Expr guard = passed.empty() ? Expr::constant(1) : passed.back().second;
    settle_draws(option.draws, variables);
    if (!option.body) {
      passed.emplace_back(option.otherwise, both(guard, substitute(option.guard, variables)));
      continue;
    }
    Body right = *option.body;
    settle_draws(right.draws, variables);
    for (Expr& number : right.numbers) {
      number = substitute(number, variables);
    }
    branches.push_back({guard, {context_of(right, free_count, ports)}});
  }
  info.name = prefix + describe_agent(definition.first) + " >< " +
              (definition.second == integer_agent() ? "(int " + info.variables.back() + ")"
                                                    : describe_agent(*definition.second));
  return {context_of(left.equation(), free_count, ports), std::move(branches), std::move(info)};
}

/// Merger takes an element from whichever list has one, and ends when one list does.
void add_merger_rules(const Location& where, std::vector<Rule>& rules) {
  enum : std::uint8_t { result, other, head, tail };
  for (const bool from_first : {true, false}) {
    const auto merge = [&](Body& body, const auto& write_list) {
      body.cell(merger_agent());
      for (const bool is_first : {true, false}) {
        is_first == from_first ? write_list() : body.field(other);
      }
      body.cell(tuple_agent(2)).equation();
    };
    const std::string list = from_first ? "first list" : "second list";
    Body left;
    Body right;
    merge(left.field(result),
          [&]() -> Body& { return left.field(head).field(tail).cell(cons_agent()); });
    right.field(result).field(head).wire(0).cell(cons_agent()).equation();
    merge(right.wire(0), [&]() -> Body& { return right.field(tail); });
    rules.emplace_back(context_of(left, 4), context_of(right, 4),
                       RuleInfo{"Merger on its " + list, where,
                                from_first ? std::vector<std::string>{"r", "ys", "x", "xs"}
                                           : std::vector<std::string>{"r", "xs", "y", "ys"}});
    Body ended;
    merge(ended.field(result), [&]() -> Body& { return ended.cell(nil_agent()); });
    rules.emplace_back(context_of(ended, 2),
                       context_of(Body().field(result).field(other).equation(), 2),
                       RuleInfo{"Merger at the end of its " + list, where, {"r", "rest"}});
  }
}

/// Whether the warning is about a place where Inpla departs from its guide, which we follow.
bool marks_miscomputation(const Diagnostic& warning) {
  return warning.code == "negation" || warning.code == "binding-as-wire" ||
         warning.code == "wide-integer";
}

class Translator {
 public:
  explicit Translator(Program program) : program_(std::move(program)) {}

  Document run() && {
    document_.language = Language::inpla;
    document_.sources = program_.sources;
    document_.warnings = std::move(program_.warnings);
    const Location file{document_.sources.front().path, 1, 1, 1, 1};
    document_.claims.push_back({.where = file, .implicit = true});
    // Inpla drops a loop without a trace, so no program can tell how many there were.
    document_.system.ignore_loops = true;
    if (std::ranges::any_of(document_.warnings, marks_miscomputation)) {
      leave_out("nets on which Inpla miscomputes as the warnings say");
    }
    define_rules();
    add_companions();
    for (const Statement& statement : program_.statements) {
      if (const auto* rule = std::get_if<Definition>(&statement);
          rule != nullptr && table_.is_in_force(*rule)) {
        add_written(*rule);
      }
    }
    add_built_in();
    const NetGroups groups = group_nets(program_);
    std::ranges::move(find_late_integers(program_, table_, groups),
                      std::back_inserter(document_.warnings));
    document_.families.push_back(program_family(program_, groups, table_, file));
    finish_warnings();
    return std::move(document_);
  }

 private:
  static constexpr std::size_t max_instances = 1'000'000;

  void warn(const Location& where, std::string message, std::string code) {
    document_.warnings.push_back(
        {Severity::warning, where, std::move(message), {}, std::move(code)});
  }
  void leave_out(const std::string& nets) {
    if (left_out_.insert(nets).second) {
      add_exception(document_.excluded_nets, nets);
    }
  }

  void define_rules() {
    // The rules before this one have been in force for a net.
    const Definition* last_used = nullptr;
    const Definition* last = nullptr;
    for (const Statement& statement : program_.statements) {
      if (std::holds_alternative<NetStatement>(statement)) {
        last_used = last;
      } else if (const auto* rule = std::get_if<Definition>(&statement)) {
        last = rule;
        if (const Definition* old = table_.define(*rule)) {
          // A file that is used twice gives each of its rules twice.
          if (std::tie(old->where.file, old->where.line, old->where.column) !=
              std::tie(rule->where.file, rule->where.line, rule->where.column)) {
            warn(rule->where,
                 "this rule replaces the one for the same agents on " +
                     refer(old->where, rule->where) + "; only the last is checked",
                 "replaced-rule");
          }
          if (last_used != nullptr && old <= last_used) {
            leave_out("nets that are run before a rule is replaced");
          }
        }
      }
    }
  }

  void add_companions() {
    Agents& agents = program_.agents;
    for (std::size_t at = 0; at < agents.uses().size(); ++at) {
      const Agents::Use use = agents.uses()[at];
      if (is_percent(use.symbol) && !agents.find(use.symbol.name().substr(1))) {
        warn(use.first, use.symbol.name() + " names an agent that the program does not have",
             "unknown-agent");
      }
      for (const Symbol companion : built_in_companions(use.symbol, agents)) {
        agents.add(companion, use.first);
      }
    }
  }

  void add(const Definition& definition, const std::string& prefix = {}) {
    if (document_.system.rules.size() >= max_instances + program_.statements.size()) {
      throw InputError(definition.where, "wildcard rules stand for more than " +
                                             std::to_string(max_instances) + " rules here");
    }
    try {
      document_.system.rules.push_back(to_rule(definition, prefix));
    } catch (const LimitError& limit) {
      throw InputError(definition.where, std::string("this rule passes ") + limit.what());
    }
  }

  void add_written(const Definition& definition) {
    if (draws_numbers(definition.rule)) {
      warn(definition.where,
           "this rule draws a random number; it is checked as if rand gave 0, and a proof about "
           "all nets leaves out those that use it",
           "random-number");
      leave_out("nets that draw random numbers");
    }
    // Such a rule may apply one way round and end Inpla's run the other way.
    if (definition.second == definition.first && may_divide_by_zero(definition.rule)) {
      leave_out("nets that divide by zero");
    }
    if (definition.second) {
      add(definition);
      return;
    }
    std::vector<std::string> others;
    for (const Agents::Use& use : program_.agents.uses()) {
      const Choice choice = table_.choose(definition.first, use.symbol);
      if (choice.origin != Choice::Origin::wildcard || choice.swapped) {
        continue;
      }
      if (table_.depends_on_side(definition.first, use.symbol)) {
        others.push_back(describe_agent(use.symbol));
      } else {
        add(choice.definition);
      }
    }
    if (!others.empty()) {
      warn_of_other_wildcards(definition, others);
    }
  }

  void warn_of_other_wildcards(const Definition& wildcard, const std::vector<std::string>& others) {
    constexpr std::size_t most_named = 4;
    const std::string agent = describe_agent(wildcard.first);
    std::string list;
    for (std::size_t at = 0; at < others.size() && at <= most_named; ++at) {
      const bool is_last = at + 1 == others.size();
      list += at == 0 ? "" : is_last || at == most_named ? " or " : ", ";
      list += at == most_named && !is_last ? "others like them"
              : others[at] == agent        ? "another " + agent
                                           : others[at];
    }
    warn(wildcard.where,
         "if the wildcard agent " + agent + " meets " + list +
             ", the result depends on which is written first; the verdict leaves such nets out",
         "wildcards-meet");
    leave_out("nets in which two wildcard agents meet");
  }

  void add_built_in() {
    for (const auto& [agent, where] : program_.agents.uses()) {
      if (agent == merger_agent() &&
          table_.choose(agent, tuple_agent(2)).origin == Choice::Origin::none) {
        add_merger_rules(where, document_.system.rules);
      }
      if (!has_built_in_rules(agent)) {
        continue;
      }
      std::vector<Symbol> partners = built_in_companions(agent, program_.agents);
      if (agent == dup_agent() || agent == eraser_agent()) {
        for (const Agents::Use& use : program_.agents.uses()) {
          partners.push_back(use.symbol);
        }
      }
      partners.push_back(agent);
      std::set<Symbol> done;
      for (const Symbol partner : partners) {
        if (done.insert(partner).second) {
          add_built_in(agent, partner, where);
        }
      }
    }
  }

  void add_built_in(Symbol agent, Symbol partner, const Location& where) {
    Choice choice = table_.choose(agent, partner);
    if (choice.origin != Choice::Origin::built_in || choice.swapped) {
      return;
    }
    // Dup and Eraser each have a rule for the other, and both give two erasers.
    const bool is_repeated = agent == dup_agent() && partner == eraser_agent();
    if (!is_repeated && table_.choose(partner, agent).origin == Choice::Origin::built_in) {
      choice.definition.where = where;
      add(choice.definition, "built-in ");
    }
  }

  void finish_warnings() {
    auto& warnings = document_.warnings;
    const auto place = [&](const Diagnostic& warning) {
      const auto file = std::ranges::find(document_.sources, warning.where.file, &Source::path);
      return std::tuple(file, warning.where.line, warning.where.column);
    };
    std::ranges::stable_sort(warnings, {}, place);
    quote_lines(document_.sources, warnings);
  }

  Program program_;
  RuleTable table_{program_.agents, false};
  Document document_;
  std::set<std::string> left_out_;
};

}  // namespace
}  // namespace joinable::inpla

namespace joinable {

Document read_inpla(Source source, const FileLoader& load) {
  return inpla::Translator(inpla::read_program(std::move(source), load)).run();
}

}  // namespace joinable
