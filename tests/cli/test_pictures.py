"""`joinable draw` and the page."""

import os
import re
import select
import shutil
import subprocess
from html.parser import HTMLParser
from xml.etree import ElementTree

from harness import ADDITION, BID, CASES, CLASH, HOSTILE_NAME, PROGRAM, ROOT, ProgramTest


def of_class(svg: ElementTree.Element, name: str) -> list[ElementTree.Element]:
    return [element for element in svg.iter() if name in element.get("class", "").split()]


def texts(svg: ElementTree.Element) -> list[str]:
    return [element.text for element in svg.findall(".//{*}text")]


def points(text: str) -> list[tuple[float, ...]]:
    pairs = text.replace("M", "").replace("C", " ").split()
    return [tuple(map(float, pair.split(","))) for pair in pairs]


def free_ports(element: ElementTree.Element) -> list[list[list[str]]]:
    """For each net that has free ports, their names in rows from the top, each from the left."""
    rows: dict[float, list[tuple[float, str]]] = {}
    for port in element.findall("{*}text[@class='free']"):
        rows.setdefault(float(port.attrib["y"]), []).append((float(port.attrib["x"]), port.text))
    own = [[name for _, name in sorted(rows[y])] for y in sorted(rows)]
    return ([own] if own else []) + [net for child in element for net in free_ports(child)]


class Draw(ProgramTest):
    def draw(self, text: str, *names: str) -> ElementTree.Element:
        return ElementTree.fromstring(
            self.joinable(0, "draw", self.write("a.inet", text), *names).stdout
        )

    def test_a_net_has_its_cells_wires_names_and_loops(self) -> None:
        svg = self.draw("net n = Add(r, S(Z)) ~ S(y), l ~ l, u ~ v;", "n")
        counts = {
            name: len(of_class(svg, name)) for name in ["cell", "wire", "active", "loop", "cut"]
        }
        self.assertEqual(counts, {"cell": 4, "wire": 6, "active": 1, "loop": 1, "cut": 0})
        self.assertEqual(sorted(port.text for port in of_class(svg, "free")), ["r", "u", "v", "y"])

    def test_wires_end_at_the_apex_and_along_the_base_in_order(self) -> None:
        svg = self.draw("net n = A(a, b, c) ~ B(a, b, c);", "n")
        ports = []
        for cell in of_class(svg, "cell"):
            apex, left, right = points(cell.attrib["points"])
            base = [(left[0] + (right[0] - left[0]) * sixths / 6, left[1]) for sixths in (1, 3, 5)]
            ports.append([apex, *(base if apex[1] > left[1] else reversed(base))])
        ends = [points(wire.attrib["d"]) for wire in of_class(svg, "wire")]
        for pair in zip(*ports, strict=True):
            misses = [
                sum(
                    abs(p - q)
                    for a, b in zip(sorted(pair), sorted([path[0], path[-1]]))
                    for p, q in zip(a, b)
                )
                for path in ends
            ]
            self.assertLess(min(misses), 1)

    def test_cuts_parameters_sums_and_guards(self) -> None:
        self.assertEqual(
            len(
                of_class(self.draw("net n = wires (1 2)(3 4)(5 6) cuts (2 3) cells S(4 5);"), "cut")
            ),
            1,
        )
        self.assertLessEqual(
            {"Bid[i]", "if i >= j", "otherwise"}, set(texts(self.draw(BID, "bid")))
        )
        self.assertIn("+", texts(self.draw("x ~ S => x ~ A + x ~ B;", "1")))
        self.assertLessEqual(
            {"0", "the empty net"}, set(texts(self.draw("A >< B => 0; C >< D => ;")))
        )

    def test_a_square(self) -> None:
        squares = (CASES / "claims/pushouts.inet").read_text(encoding="utf-8")
        svg = self.draw(squares, "f", "g", "h", "k")
        self.assertEqual(len(of_class(svg, "arrow")), 4)
        self.assertLessEqual({"Wire", "WithA", "WithB", "Glued"}, set(texts(svg)))
        self.assertIn(
            "in this order", self.joinable(2, "draw", "a.inet", "h", "g", "f", "k").stderr
        )

    def test_an_unknown_name_is_answered_with_the_known_ones(self) -> None:
        self.assertIn(
            "add_z, add_s", self.joinable(2, "draw", self.write("a.inet", ADDITION), "add").stderr
        )

    def test_graphviz_reads_the_dot_output_without_a_warning(self) -> None:
        name = self.write("a.inet", BID + "net é = graph[1 < 2](node', x) ~ x, l ~ l + node' ~ Z;")
        graph = self.joinable(0, "draw", name, "--format", "dot").stdout
        done = subprocess.run(
            ["dot", "-Tsvg"], input=graph, capture_output=True, encoding="utf-8", check=True
        )
        self.assertNotIn("Warning", done.stderr)
        self.assertLessEqual(
            {"graph[1]", "node'", "if i >= j"}, set(texts(ElementTree.fromstring(done.stdout)))
        )

    def test_a_large_net_is_refused_as_svg_and_given_as_dot(self) -> None:
        name = self.write("a.inet", "net n = x ~ " + "S(" * 1000 + "Z" + ")" * 1000 + ";")
        self.assertIn("--format dot", self.joinable(2, "draw", name).stderr)
        self.joinable(0, "draw", name, "--output", "n.dot")
        self.assertEqual(self.read("n.dot").count("triangle"), 1001)

    def test_without_graphviz_the_rest_is_still_written(self) -> None:
        self.environment["PATH"] = str(self.folder)
        name = self.write("a.inet", CLASH)
        self.assertIn("install Graphviz", self.joinable(2, "draw", name).stderr)
        self.joinable(2, "check", name, "--report", "page.html", "--counterexamples", "out")
        self.assertIn("x ~ Yes", self.read("page.html"))
        self.joinable(1, "check", "out")


class Counterexamples(ProgramTest):
    def test_all_nets_of_a_counterexample_have_their_free_ports_in_the_same_places(self) -> None:
        crossed = (
            "A(a, b, c) >< B(d, e) => a ~ S(d), b ~ P(e, c); "
            "A(a, b, c) >< B(d, e) => e ~ P(b, a), d ~ c;"
        )
        for path in [
            ROOT / "examples/optimal-lambda-broken.inet",
            self.folder / self.write("a.inet", crossed),
        ]:
            self.joinable(1, "check", str(path), "--counterexamples", "out")
            start, left, right = free_ports(
                ElementTree.fromstring(self.read(f"out/{path.stem}.counterexample.svg"))
            )
            self.assertEqual([left, right], [start, start])
            self.assertEqual(len(start), 2)

    def test_an_inpla_net_has_its_caption_in_inplas_notation(self) -> None:
        self.joinable(
            1,
            "check",
            self.write("a.in", "A(x) >< A(y) => x~[1], y~[];"),
            "--counterexamples",
            "out",
        )
        self.assertTrue(
            any(
                "~ [1]" in text
                for text in texts(ElementTree.fromstring(self.read("out/a.counterexample.svg")))
            )
        )


class FailingGraphviz(ProgramTest):
    def install_dot(self, script: str) -> None:
        (self.folder / self.write("bin/dot", f"#!/bin/sh\n{script}\n")).chmod(0o755)
        self.environment["PATH"] = f"{self.folder}/bin:{self.environment['PATH']}"

    def test_a_net_on_which_it_fails_costs_only_its_own_picture(self) -> None:
        # This one goes no further than the first graph with more than 20 nodes.
        until_large = (
            """awk '/^  n20 /{exit} {graph = graph $0 "\\n"} """
            """/^}/{printf "%s", graph; graph = ""}'"""
        )
        self.install_dot(f"{until_large} | {shutil.which('dot')} -Tplain; echo 'too large' >&2")
        large = CLASH.replace("Yes", "S(" * 30 + "Z" + ")" * 30)
        self.assertIn("too large", self.joinable(2, "draw", self.write("a.inet", large)).stderr)
        self.assertIn(
            "too large", self.joinable(1, "check", "a.inet", "--counterexamples", "out").stderr
        )
        svg = ElementTree.fromstring(self.read("out/a.counterexample.svg"))
        self.assertEqual(len(of_class(svg, "cell")), 3)
        self.assertIn("a net of 31 cells", of_class(svg, "note")[0].text)

    def test_one_that_never_works_is_an_error(self) -> None:
        self.install_dot("echo 'no layout engine' >&2; exit 7")
        done = self.joinable(2, "check", self.write("a.inet", CLASH), "--report", "a.html")
        self.assertRegex(done.stderr, "Graphviz .* exited with code 7, and said: no layout engine")

    def test_one_that_hangs_is_stopped_at_the_time_limit(self) -> None:
        self.install_dot("exec sleep 600")
        done = self.joinable(3, "draw", self.write("a.inet", ADDITION), "--timeout", "0.2")
        self.assertTrue(of_class(ElementTree.fromstring(done.stdout), "note"))

    def test_it_ends_when_we_are_killed(self) -> None:
        # The pipe stays open for as long as this `dot` lives.
        os.mkfifo(self.folder / "alive")
        self.install_dot("exec sleep 30 3> alive")
        words = [PROGRAM, "draw", self.write("a.inet", ADDITION)]
        with subprocess.Popen(words, cwd=self.folder, env=self.environment) as program:
            with open(self.folder / "alive", "rb") as alive:
                program.kill()
                self.assertTrue(select.select([alive], [], [], 20)[0])


class Elements(HTMLParser):
    def __init__(self, page: str) -> None:
        super().__init__()
        self.found: list[tuple[str, dict[str, str | None]]] = []
        self.feed(page)

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self.found.append((tag, dict(attrs)))


class Page(ProgramTest):
    def test_the_page_draws_failures_and_joins_and_needs_nothing_else(self) -> None:
        joins = str(CASES / "plain/yes-double-negation.inet")
        names = [self.write(HOSTILE_NAME, CLASH), joins, self.write("bad.inet", "<img src=x>")]
        self.joinable(2, "check", *names, "--report", "page.html")
        found = Elements(self.read("page.html")).found
        tags = [tag for tag, _ in found]
        self.assertFalse({"script", "img", "link"} & set(tags))
        identifiers = {f"#{attributes.get('id')}" for _, attributes in found}
        self.assertLessEqual({a["href"] for _, a in found if "href" in a}, identifiers)
        classes = [attributes.get("class") for _, attributes in found]
        self.assertLessEqual(
            {"badge refuted", "badge proved", "badge error", "badge joined"}, set(classes)
        )
        self.assertIn("cell matched", classes)
        self.assertGreater(tags.count("svg"), tags.count("details"))

    def test_counterexamples_come_before_warnings_and_the_table_is_there(self) -> None:
        self.joinable(
            1,
            "check",
            self.write("a.inet", CLASH + "net circle = x ~ S(x);"),
            "--report",
            "page.html",
        )
        page = self.read("page.html")
        expected = [
            "Counterexamples",
            "Errors and warnings",
            "Critical pairs of a.inet",
            "Rule table of a.inet",
        ]
        self.assertEqual(re.findall("<h2>(.*?)</h2>", page), expected)
        self.assertEqual(page.count('<td class="full">'), 4)

    def test_the_page_lists_so_many_pairs_and_counts_the_rest(self) -> None:
        rules = "".join(f"A(x) >< B => x ~ R{i};\n" for i in range(16))
        self.joinable(1, "check", self.write("a.inet", rules), "--report", "page.html")
        page = self.read("page.html")
        self.assertEqual(page.count("<details"), 100)
        self.assertIn("leaves out 20 more pairs", page)
