// Runs a program on the machine, statement by statement. Equations are scheduled as Inpla's single
// thread schedules them, so even a program that is not confluent prints the same.
#include <algorithm>
#include <array>
#include <deque>
#include <functional>
#include <new>
#include <optional>
#include <string_view>
#include <unordered_set>
#include <utility>

#include "lib/formats/inpla/agents.hpp"
#include "lib/formats/inpla/display.hpp"
#include "lib/formats/inpla/inpla.hpp"
#include "lib/formats/inpla/rule_table.hpp"
#include "lib/formats/inpla/trial.hpp"
#include "lib/formats/inpla/unseeded_random.hpp"

namespace joinable::inpla {
namespace {

using reducer::Obstacle;

class Session {
 public:
  /// With a trial, it prints nothing, is watched, and records there what happens.
  Session(const Program& program, const InplaListener& listener, reducer::Budget& budget,
          Trial* trial = nullptr)
      : trial_(trial),
        program_(program),
        listener_(listener),
        budget_(budget),
        table_(program.agents, true),
        machine_(hooks(), integer_agent(), budget) {}

  void operator()(const Definition& definition) {
    if (trial_ != nullptr) {
      watch_.before_statement(definition.flaw);
    }
    table_.define(definition);
    if (!chosen_.empty()) {
      machine_.forget_rules();
      chosen_.clear();
    }
  }

  void operator()(const NetStatement& net) {
    where_ = net.where;
    if (listener_.start_net) {
      listener_.start_net(net.where);
    }
    if (trial_ != nullptr) {
      watch_.before_net(net);
    }
    std::vector<Value> names;
    std::unordered_set<Value> older;
    for (const std::string& name : net.globals) {
      const bool is_older = globals_.find(name).has_value();
      const std::optional<Value> value = globals_.add_end(name);
      if (!value) {
        fail("`" + name + "` already occurs twice in earlier nets, and a wire has two ends");
      }
      names.push_back(*value);
      if (is_older && net.heads.contains(name)) {
        older.insert(*value);
      }
    }
    const bool is_defined = machine_.build(net.body, names, [&](Value left, Value right) {
      if (!reducer::is_name(left) && reducer::is_name(right)) {
        std::swap(left, right);
      }
      older.contains(left) ? take_up(left, right) : machine_.connect(left, right);
    });
    if (!is_defined) {
      fail_at_step("this net divides by zero");
    }
    machine_.run();
    globals_.collect();
    if (trial_ != nullptr) {
      watch_.after_net();
    }
  }

  void operator()(const Command& command) {
    where_ = command.where;
    if (trial_ != nullptr && command.action != Action::print_natural &&
        command.action != Action::free && command.action != Action::free_interface) {
      return;
    }
    switch (command.action) {
      case Action::print:
        print_names(command.names);
        break;
      case Action::print_natural:
        print_natural(command.names.front());
        break;
      case Action::print_interface:
        print_interface();
        break;
      case Action::print_memory:
        print_memory();
        break;
      default:
        for (const std::string& name : command.action == Action::free ? command.names : names()) {
          free(name);
        }
    }
  }

  /// Says whether the trial got through the statement.
  bool try_out(const Statement& statement) {
    try {
      std::visit(*this, statement);
      return true;
    } catch (const InputError& error) {
      trial_->fault = error.diagnostics().front();
      return false;
    } catch (const TrialWatch::Stop&) {
      return false;
    } catch (const LimitError&) {
      return false;
    }
  }

  /// Whether a global name is left, also in the middle of a net.
  bool knows(const std::string& name) {
    globals_.collect();
    return globals_.find(name).has_value();
  }

 private:
  static constexpr std::size_t longest_quote = 200;

  /// The two halves of a Merger at work share its result. Each is an agent with its number.
  struct Merge {
    Value result;
    bool has_ended_list;
  };

  reducer::Hooks hooks() {
    reducer::Hooks hooks{
        .find_rule = [this](Symbol left, Symbol right) { return find_rule(left, right); },
        .stuck = [this](Value left, Value right, Obstacle why) { stuck(left, right, why); },
        .random =
            [this] {
              if (trial_ != nullptr) {
                trial_->has_drawn = true;
              }
              return random_.next();
            }};
    if (trial_ != nullptr) {
      hooks.inspect_step = std::bind_front(&TrialWatch::before_step, &watch_);
      hooks.inspect_expression = std::bind_front(&TrialWatch::before_computing, &watch_);
    }
    if (listener_.trace) {
      hooks.observe = [this](Value left, Value right) { trace(left, right, rule_of(left, right)); };
    }
    return hooks;
  }

  [[noreturn]] void fail(const std::string& message) const {
    std::vector<Diagnostic> faults{{Severity::error, where_, message}};
    quote_lines(program_.sources, faults);
    throw InputError(std::move(faults));
  }
  [[noreturn]] void fail_at_step(const std::string& message) const {
    if (trial_ != nullptr) {
      trial_->ending = InterpreterRun::Ending::fails;
    }
    fail(message);
  }
  std::string quote(Value left, Value right) {
    const std::string first = display_.show(left, longest_quote);
    return first + " ~ " + display_.show(right, longest_quote);
  }
  void trace(Value left, Value right, const Location& rule) {
    if (listener_.trace) {
      listener_.trace(quote(left, right), rule);
    }
  }
  [[nodiscard]] Location rule_of(Value left, Value right) const {
    return table_.choose(machine_.symbol(left), machine_.symbol(right)).definition.where;
  }

  reducer::OrientedRule find_rule(Symbol left, Symbol right) {
    Choice choice = left == merging_ || right == merging_ ? Choice() : table_.choose(left, right);
    if (trial_ != nullptr) {
      watch_.before_choice(left, right, choice);
    }
    inline_wires(choice);
    pass_unread_integers(choice.definition);
    const reducer::PairRule& rule = chosen_.emplace_back(std::move(choice.definition.rule));
    return {choice.origin == Choice::Origin::none ? nullptr : &rule, choice.swapped};
  }

  void stuck(Value left, Value right, Obstacle why) {
    if (why == Obstacle::no_rule) {
      if (merge(left, right) || merge(right, left)) {
        return;
      }
      fail_at_step("there is no rule for the active pair " + quote(left, right));
    }
    const Location rule = rule_of(left, right);
    fail_at_step((rule.line == 0 ? "a built-in rule" : "the rule on " + refer(rule, where_)) +
                 (why == Obstacle::not_a_number ? " finds an agent in an int port of "
                                                : " divides by zero for ") +
                 quote(left, right));
  }

  /// Takes a step of a Merger, if there is one.
  bool merge(Value merger, Value list) {
    const Symbol agent = machine_.symbol(merger);
    const Symbol other = machine_.symbol(list);
    const bool starts = agent == merger_agent() && other == tuple_agent(2);
    if (!starts && !(agent == merging_ && (is_nil(other) || is_cons(other)))) {
      return false;
    }
    budget_.step();
    trace(merger, list, {});
    const Value port = machine_.fields(merger).front();
    std::array<Value, 2> parts{};
    std::ranges::copy(machine_.fields(list), parts.begin());
    machine_.release(list);
    machine_.release(merger);
    const auto half = [&](Value number) {
      return machine_.make_cell(merging_, std::array{number});
    };
    if (starts) {
      budget_.reserve(sizeof(Merge));
      const Value number = reducer::small(static_cast<std::int64_t>(merges_.size()));
      merges_.push_back({port, false});
      machine_.connect(half(number), parts[1]);
      machine_.connect(half(number), parts[0]);
      return true;
    }
    Merge& state = merges_[reducer::small_value(port)];
    if (is_cons(other)) {
      const Value rest = machine_.heap().new_name();
      machine_.connect(half(port), parts[1]);
      machine_.connect(std::exchange(state.result, rest),
                       machine_.make_cell(other, std::array{parts[0], rest}));
    } else if (std::exchange(state.has_ended_list, true)) {
      machine_.connect(state.result, list);
    }
    return true;
  }

  /// An equation on a name from an earlier statement uses the name up.
  void take_up(Value name, Value term) {
    if (trial_ != nullptr) {
      watch_.before_taking_up(name);
    }
    globals_.forget(name);
    const Value bound = machine_.heap()[reducer::address_of(name)];
    if (bound == reducer::unbound) {
      machine_.connect(name, term);
    } else {
      machine_.heap().release_name(name);
      machine_.connect(term, bound);
    }
  }

  [[nodiscard]] std::vector<std::string> names() const {
    std::vector<std::string> result;
    for (const Value name : globals_.all()) {
      result.push_back(globals_.entry(name)->name);
    }
    return result;
  }

  void print_names(std::span<const std::string> names) {
    std::string line;
    for (const std::string& name : names) {
      const std::optional<Value> value = globals_.find(name);
      line += value ? display_.show_binding(*value, true) : "<NON-DEFINED>";
      line += &name == &names.back() ? '\n' : ' ';
    }
    listener_.print(line);
  }

  void print_natural(const std::string& name) {
    const std::optional<Value> root = globals_.find(name);
    const reducer::Heap& heap = machine_.heap();
    if (!root || heap[reducer::address_of(*root)] == reducer::unbound) {
      listener_.print(root ? "<EMPTY>" : "<NOT-DEFINED>\n");
      return;
    }
    const Symbol zero = program_.agents.named("Z", 0);
    const Symbol successor = program_.agents.named("S", 1);
    std::uint64_t count = 0;
    for (Value term = heap[reducer::address_of(*root)]; term != reducer::unbound && term != root;) {
      if (trial_ != nullptr) {
        watch_.spend(1);
      }
      if (reducer::is_name(term)) {
        term = heap[reducer::address_of(term)];
      } else if (reducer::is_cell(term) && machine_.symbol(term) == successor) {
        ++count;
        term = machine_.fields(term).front();
      } else if (reducer::is_cell(term) && machine_.symbol(term) == zero) {
        listener_.print(std::to_string(count) + "\n");
        return;
      } else {
        break;
      }
    }
    fail("`" + name + "` is not a unary number of S and Z");
  }

  void print_interface() {
    std::string list;
    std::string connections;
    for (const Value value : globals_.all()) {
      const std::string& name = globals_.entry(value)->name;
      list += name + " ";
      connections += name + " ->" + display_.show_binding(value, false) + "\n";
    }
    listener_.print(list.empty() ? "<NO-INTERFACE>\n"
                                 : list + "\n\nConnections:\n" + connections + "\n");
  }

  void print_memory() {
    std::unordered_set<Value> names;
    std::uint64_t agents = 0;
    for (const Value name : globals_.all()) {
      names.insert(name);
      if (globals_.entry(name)->ends == 1) {
        globals_.walk(name, [&](Value term) {
          agents += reducer::is_cell(term) ? 1 : 0;
          names.insert(reducer::is_name(term) ? term : name);
        });
      }
    }
    listener_.print("Using " + std::to_string(agents) + " agent nodes and " +
                    std::to_string(names.size()) + " name nodes.\n\n");
  }

  void free(const std::string& name) {
    const std::optional<Value> value = globals_.find(name);
    if (!value) {
      return;
    }
    if (trial_ != nullptr) {
      watch_.before_freeing(*value);
    }
    if (const std::optional<Value> other = globals_.referrer(*value)) {
      listener_.print("Error: `" + name + "' cannot be freed because it is referred to by `" +
                      globals_.entry(*other)->name + "'.\n");
    } else {
      globals_.free(*value);
    }
  }

  Trial* trial_;
  const Program& program_;
  const InplaListener& listener_;
  reducer::Budget& budget_;
  RuleTable table_;
  std::deque<reducer::PairRule> chosen_;
  reducer::Machine machine_;
  Globals globals_{machine_};
  Display display_{machine_, globals_};
  TrialWatch watch_{program_.agents, table_, machine_, globals_,
                    trial_ != nullptr ? trial_->most_work : 0};
  UnseededRandom random_;
  Symbol merging_ = merging_agent();
  std::vector<Merge> merges_;
  /// The statement that is running.
  Location where_;
};

}  // namespace

Trial try_program(const Program& program) {
  Trial trial;
  reducer::Budget budget(ReduceOptions{.max_steps = trial.most_work});
  const InplaListener silent{.print = [](std::string_view) {}};
  Session session(program, silent, budget, &trial);
  if (std::ranges::all_of(program.statements, std::bind_front(&Session::try_out, &session))) {
    trial.ending = InterpreterRun::Ending::completes;
  }
  return trial;
}

bool forgets_name(const Program& program, std::span<const PlacedNet> group,
                  const NameDoubt::ThirdUse& use) {
  Trial trial{.most_work = 100'000};
  reducer::Budget budget(ReduceOptions{.max_steps = trial.most_work});
  const InplaListener silent{.print = [](std::string_view) {}};
  Session session(program, silent, budget, &trial);
  // The nets that have begun. A name may be gone long before the last of them ends.
  std::size_t begun = 0;
  for (std::size_t at = 0; at < use.statement; ++at) {
    const bool is_next = begun < group.size() && group[begun].statement->position == at;
    begun += is_next ? 1 : 0;
    if ((is_next || !std::holds_alternative<NetStatement>(program.statements[at])) &&
        !session.try_out(program.statements[at])) {
      break;
    }
  }
  return begun > 0 &&
         (begun == group.size() || group[begun].statement->position >= use.statement) &&
         !trial.has_drawn && !session.knows(use.name);
}

}  // namespace joinable::inpla

namespace joinable {

void run_inpla(Source source, const FileLoader& load, const InplaListener& listener,
               reducer::Budget& budget) {
  inpla::Program program = inpla::read_program(std::move(source), load);
  if (listener.warn) {
    inpla::quote_lines(program.sources, program.warnings);
    std::ranges::for_each(program.warnings, listener.warn);
  }
  try {
    inpla::Session session(program, listener, budget);
    for (const inpla::Statement& statement : program.statements) {
      std::visit(session, statement);
    }
  } catch (const std::bad_alloc&) {
    throw LimitError("the memory that the system grants");
  }
}

}  // namespace joinable
