"""Random Inpla programs, for inpla_random.py."""

import random
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

LAST_LINE = "Done\n"
# The constructors of each type but `int`, with the types of their ports.
CONSTRUCTORS: dict[str, list[tuple[str, list[str]]]] = {
    "bool": [("True", []), ("False", [])],
    "nat": [("Z", []), ("S({})", ["nat"])],
    "list": [("[]", []), ("({}:{})", ["int", "list"])],
    "pair": [("({}, {})", ["int", "nat"])],
    "box": [("Box({})", ["int"])],
}
TYPES = ["int", "int", "int", *CONSTRUCTORS]
QUIRKS = """missing ill-typed wildcard turned late division big huge rand not bindings marks no-int
    arity wide-agent redefine built-in-rule self-rule merger percent reuse free loop order
    """.split()
SELF_RULES = ["a ~ b, c ~ d", "a ~ d, c ~ b", "b ~ a, d ~ Z, c ~ Eraser"]
BUILT_IN_RULES = [
    "Dup(a, b) >< (int n) => a ~ n, b ~ Z;",
    "Eraser >< (int n) | n > 5 => Wrong ~ Never | _ => Eraser ~ Z;",
    "Add(r, m) >< (int n) => r ~ m;",
    "(a, b) >< (c, d) => a ~ d, b ~ c;",
    "Append(r, y) >< x => r ~ y, Eraser ~ x;",
]
TEARS_A_WIRE = "t1 ~ (t, 1), t2 ~ (t, 2); free ifce;"
TAKES_LONG = "Spin() >< (int n) | n > 0 => Spin() ~ n - 1 | _ => Eraser ~ 0; Spin() ~ 300000;"


@dataclass
class Function:
    name: str
    argument: str
    result: str
    # The types of its ports after the result. "int!" is declared `int`.
    ports: list[str]


@dataclass
class Body:
    """A right side or a net under construction."""

    callees: list[Function]
    integers: list[str] = field(default_factory=list)
    unused: list[tuple[str, str]] = field(default_factory=list)
    equations: list[str] = field(default_factory=list)
    marks: list[str] = field(default_factory=list)


class Generator:
    def __init__(self, seed: int) -> None:
        self.random = random.Random(seed)
        self.quirks = self.random.sample(QUIRKS, self.random.choice([1, 2, 2, 3, 4]))
        self.functions: list[Function] = []
        self.names = 0

    def chance(self, probability: float, quirk: str = "") -> bool:
        return (not quirk or quirk in self.quirks) and self.random.random() < probability

    def fresh(self) -> str:
        self.names += 1
        return f"w{self.names}"

    def number(self, integers: list[str], depth: int = 2) -> str:
        pick: Callable[[Sequence[str]], str] = self.random.choice
        if self.chance(0.25, "big"):
            return pick(["1000000000", "1073741823", "(1000000000 * 1000000000)"])
        if self.chance(0.1, "huge"):
            return str(
                self.random.choice([2**30, 2**31, 2**32, 2**62 - 1, 2**62, 2**64])
            )
        if depth == 0 or self.chance(0.4):
            return pick(integers if integers and self.chance(0.7) else [*"01237", "K"])
        left, right = self.number(integers, depth - 1), self.number(integers, depth - 1)
        if self.chance(0.4, "rand"):
            return f"(rand({pick(['2', '3', '5', left])}))"
        if self.chance(0.2, "not"):
            return f"(!{left})"
        if self.chance(0.5, "division"):
            return f"({left} {pick('/%')} {right})"
        if self.chance(0.5, "big"):
            return f"({left} * {right})"
        operator = pick(["+", "+", "-", "-", "*", "<", "==", "&&", "||", ">=", "!="])
        return f"(-{left})" if self.chance(0.05) else f"({left} {operator} {right})"

    def connect(self, body: Body, left: str, right: str) -> None:
        body.equations.append(f"{right} ~ {left}" if self.chance(0.3) else f"{left} ~ {right}")

    def marked(self, body: Body, cell: str) -> str:
        if body.marks and self.chance(0.3, "marks"):
            return f"(*{body.marks.pop()}){cell}"
        return cell

    def call(self, body: Body, function: Function, argument: str, depth: int) -> str:
        ports = [result := self.fresh()]
        for kind in function.ports:
            if kind == "int!" and not self.chance(0.3, "late"):
                ports.append(self.number(body.integers))
            else:
                ports.append(self.term(body, kind.removesuffix("!"), depth))
        if self.chance(0.4, "percent"):
            inside = ports[0] if len(ports) == 1 else f"({', '.join(ports)})"
            if self.chance(0.3):
                self.connect(body, wire := self.fresh(), inside)
                inside = wire
            self.connect(body, f"%{function.name}", f"({inside}, {argument})")
        else:
            ports += ["Z"] * self.chance(0.05, "arity")
            self.connect(body, self.marked(body, f"{function.name}({', '.join(ports)})"), argument)
        return result

    def built_in(self, body: Body, kind: str, depth: int) -> str:
        result = self.fresh()
        first, second = self.term(body, kind, depth), self.term(body, kind, depth)
        maps = [f for f in body.callees if (f.argument, f.result, f.ports) == ("int", "int", [])]
        if kind == "int":
            agents = ["Add", "Sub", "Mul"] + ["Div", "Mod"] * 2 * ("division" in self.quirks)
            body.equations.append(f"{result} << {self.random.choice(agents)}({first}, {second})")
        elif self.chance(0.7, "merger"):
            self.connect(body, f"Merger({result})", f"({first}, {second})")
        elif maps and self.chance(0.6):
            self.connect(body, f"Map({result}, %{self.random.choice(maps).name})", first)
            self.connect(body, "Eraser", second)
        elif self.chance(0.2):
            self.connect(body, f"Zip(Eraser, {first})", second)
            return "[]"
        else:
            self.connect(body, f"Append({result}, {first})", second)
        return result

    def term(self, body: Body, kind: str, depth: int) -> str:
        if self.chance(0.08, "ill-typed"):
            kind = self.random.choice(TYPES)
        fitting = [entry for entry in body.unused if entry[1] == kind]
        if fitting and self.chance(0.8):
            body.unused.remove(entry := self.random.choice(fitting))
            if self.chance(0.8):
                return entry[0]
            one, other = self.fresh(), self.fresh()
            self.connect(body, f"Dup({one}, {other})", entry[0])
            body.unused.append((other, kind))
            return one
        callees = [function for function in body.callees if function.result == kind]
        if depth > 0 and callees and self.chance(0.6):
            function = self.random.choice(callees)
            argument = self.term(body, function.argument, depth - 1)
            return self.call(body, function, argument, depth - 1)
        if depth > 0 and kind in ("int", "list") and self.chance(0.25):
            return self.built_in(body, kind, depth - 1)
        if depth > 0 and self.chance(0.2, "self-rule"):
            one, other = self.term(body, kind, 0), self.term(body, self.random.choice(TYPES), 0)
            self.connect(body, f"Two({one}, {(result := self.fresh())})", f"Two({other}, Eraser)")
            return result
        if kind == "int":
            return self.number(body.integers)
        choices = CONSTRUCTORS[kind]
        form, ports = self.random.choice(choices) if depth >= 0 else choices[0]
        terms = [
            self.number(body.integers)
            if port == "int" and not self.chance(0.3, "late")
            else self.term(body, port, depth - 1)
            for port in ports
        ]
        return self.marked(body, form.format(*terms))

    def bind(self, body: Body) -> list[str]:
        bindings = []
        while self.chance(0.5, "bindings") or self.chance(0.1):
            name = f"k{self.random.randrange(3) if self.chance(0.2, 'bindings') else self.fresh()}"
            bindings.append(f"{name} = {self.number(body.integers)}")
            body.integers = [*body.integers, name, name]
        return bindings

    def finish(self, body: Body, bindings: list[str]) -> str:
        if self.chance(0.5):
            self.random.shuffle(body.equations)
        text = ", ".join(body.equations)
        if bindings and self.chance(0.3):
            return f"let {'; '.join(bindings)} in {text} end"
        return f"{text} where {' '.join(bindings)}" if bindings else text

    def leaf(self, function: Function, start: Body, smaller: str) -> str:
        marks = self.random.choice([["L"], ["R"], ["L", "R"], ["R", "L"], ["L", "L"]])
        body = Body(start.callees, start.integers, list(start.unused), [], marks)
        bindings = self.bind(body)
        if smaller and self.chance(0.7):
            body.unused = [entry for entry in body.unused if entry[0] != smaller]
            body.unused.append((self.call(body, function, smaller, 0), function.result))
        self.connect(body, "r", self.term(body, function.result, self.random.randrange(3)))
        for name, _ in body.unused:
            self.connect(body, "Eraser", name)
        return self.finish(body, bindings)

    def cases(self, function: Function, start: Body, smaller: str) -> str:
        if smaller == "n - 1":
            test, step = "n > 0 && n < 9", smaller
            if self.chance(0.7, "loop"):
                test = self.random.choice(["n > 0", "n != 0", "n < 9"])
                step = self.random.choice(["n * 2", "n * n", "n", "n - 1", "n / 2"])
            first, second = self.leaf(function, start, step), self.leaf(function, start, "")
            return f"| {test} => {first} | _ => {second}"
        if not start.integers or self.chance(0.5):
            return "=> " + self.leaf(function, start, smaller)
        test = f"{self.number(start.integers)} {self.random.choice(['>', '==', '!=', '<='])} 0"
        first, second = self.leaf(function, start, smaller), self.leaf(function, start, smaller)
        if self.chance(0.3):
            erased = "".join(f", Eraser ~ {name}" for name, _ in start.unused)
            second = f"r ~ Wrong, Wrong ~ Never{erased}"
        if self.chance(0.3):
            return f"=> if {test} then {first} else {second}"
        return f"| {test} => {first} | _ => {second}"

    def rule(self, function: Function, form: str, kinds: list[str]) -> str:
        start = Body(self.functions[: self.functions.index(function)])

        def declare(name: str, kind: str) -> str:
            if kind != "int!":
                start.unused.append((name, kind))
                return name
            start.integers.append(name)
            return name if self.chance(0.3, "no-int") else f"int {name}"

        ports = ["r"] + [declare(f"p{at}", kind) for at, kind in enumerate(function.ports)]
        fields = [
            declare(f"a{at}", "int!" if kind == "int" and self.chance(0.7) else kind)
            for at, kind in enumerate(kinds)
        ]
        smaller = f"a{len(kinds) - 1}" if form != "{}" and function.argument in kinds else ""
        if form == "(int n)":
            start.integers.append("n")
            smaller = "n - 1" if self.chance(0.4) or "loop" in self.quirks else ""
        sides = [f"{function.name}({', '.join(ports)})", form.format(*fields)]
        if self.chance(0.3, "turned"):
            sides.reverse()
        return f"{sides[0]} >< {sides[1]} {self.cases(function, start, smaller)};"

    def rules(self, function: Function) -> list[str]:
        if function.argument == "int":
            return [self.rule(function, "(int n)", [])]
        forms = CONSTRUCTORS[function.argument]
        forms = [form for form in forms if not self.chance(0.15, "missing")]
        if self.chance(0.6, "wildcard"):
            forms = forms[: self.random.randrange(2)] + [("{}", [function.argument])]
        return [self.rule(function, form, kinds) for form, kinds in forms]

    def nets(self) -> list[str]:
        statements = []
        results: list[tuple[str, str]] = []
        # Names that a net has used, and that a later one gives a term.
        promised: list[tuple[str, str]] = []
        for turn in range(self.random.choice([1, 2, 3, 5])):
            body = Body(self.functions, unused=results)
            bindings = self.bind(body)
            owed, promised = promised, []
            if self.chance(0.25):
                promised = [(f"x{turn}", self.random.choice(TYPES))]
                body.unused += promised
            for name, kind in owed:
                self.connect(body, name, self.term(body, kind, 1))
            function = self.random.choice(self.functions)
            value = self.call(body, function, self.term(body, function.argument, 2), 1)
            name = f"r{self.random.randrange(2) if 'reuse' in self.quirks else turn}"
            name = function.name if self.chance(0.1, "reuse") else name
            if self.chance(0.5):
                self.connect(body, name, value)
            else:
                body.equations = [re.sub(rf"\b{value}\b", name, each) for each in body.equations]
            promised = [entry for entry in promised if entry not in body.unused]
            results = [entry for entry in body.unused if entry[0][0] != "x"]
            results.append((name, function.result))
            statements += [self.finish(body, bindings) + ";", f"{name};"]
            if self.chance(0.6, "free"):
                gone = self.random.choice(["ifce", name, name, self.random.choice(results)[0]])
                statements.append(f"free {gone};")
                if self.chance(0.8):
                    results = [entry for entry in results if gone not in ("ifce", entry[0])]
            if self.chance(0.5, "redefine"):
                statements += self.rules(self.random.choice(self.functions))
        return statements

    def program(self) -> str:
        pick = self.random.choice
        rules = []
        for index in range(self.random.randint(1, 4)):
            count = 5 if self.chance(0.2, "wide-agent") else pick([0, 0, 1, 1, 2])
            ports = [pick(["int!", "int!", pick(TYPES)]) for _ in range(count)]
            self.functions.append(Function(f"f{index}", pick(TYPES), pick(TYPES), ports))
            rules += self.rules(self.functions[-1])
        if "self-rule" in self.quirks:
            rules.append(f"Two(a, b) >< Two(c, d) => {pick(SELF_RULES)};")
        if "built-in-rule" in self.quirks:
            rules.append(pick(BUILT_IN_RULES))
        self.random.shuffle(rules)
        nets = self.nets()
        if self.chance(0.5, "order"):
            nets.insert(self.random.randrange(len(nets)), rules.pop() if rules else ";")
        constant = 2**31 if self.chance(0.3, "huge") else pick([-1, 4])
        # The reader tries a program for a while. These keep it from seeing the nets that matter.
        blind = pick(["", "", TEARS_A_WIRE, TEARS_A_WIRE, TEARS_A_WIRE, TAKES_LONG])
        head = [f"// {' '.join(self.quirks)}", f"const K = {constant};", blind]
        return "\n".join([*head, *rules, *nets, "last ~ Done; last;", ""])


def random_program(seed: int) -> str:
    return Generator(seed).program()
