"""The source follows the layers, and each kind of wrong or missing include is caught."""

import tempfile
import unittest
from pathlib import Path

import includes
from layers import faults


class LayersTest(unittest.TestCase):
    def faults_with(self, path, line, find=faults):
        with tempfile.TemporaryDirectory() as folder:
            root = Path(folder).resolve()
            files = {
                "lib/graph/graph.hpp": "#include <vector>\nclass Graph {};\nint size_of(Graph g);",
                "checkers/claims/decide.hpp": "",
                "checkers/include/joinable/check.hpp": "",
                path: line,
            }
            for name, text in files.items():
                (root / name).parent.mkdir(parents=True, exist_ok=True)
                (root / name).write_text(text)
            return list(find(root))

    def test_the_source_follows_the_layers(self):
        self.assertEqual(list(faults(Path(__file__).resolve().parents[2])), [])

    def test_a_lower_layer_may_be_included(self):
        self.assertEqual(
            self.faults_with("checkers/search/a.cpp", '#include "lib/graph/graph.hpp"'), []
        )

    def test_wrong_includes_are_caught(self):
        for path, line in [
            ("checkers/kernel/a.cpp", '#include "lib/graph/graph.hpp"'),
            ("checkers/kernel/a.cpp", '#include "../../lib/graph/graph.hpp"'),
            ("checkers/kernel/a.cpp", "#include <lib/graph/graph.hpp>"),
            ("checkers/provers/maps/a.cpp", '#include "checkers/claims/decide.hpp"'),
            ("checkers/provers/confluence/a.cpp", "#include <rapidcheck.h>"),
            ("checkers/search/a.cpp", "#include <z3.h>"),
            ("lib/graph/a.cpp", '#include "joinable/check.hpp"'),
            ("properties/include/joinable/a.hpp", '#include "lib/graph/graph.hpp"'),
            ("checkers/provers/new/a.cpp", ""),
        ]:
            with self.subTest(path=path, line=line):
                self.assertEqual(len(self.faults_with(path, line)), 1)

    def test_each_file_includes_what_it_uses(self):
        self.assertEqual(list(includes.faults(Path(__file__).resolve().parents[2])), [])

    def test_missing_includes_are_caught(self):
        graph = '#include "lib/graph/graph.hpp"\n'
        for include, code in [
            ("#include <algorithm>\n", "void f() { std::ranges::sort(all); }"),
            (graph, "std::vector<int> all;"),
            (graph, "void f(const Graph& net);"),
            (graph, "int f() { return size_of({}); }"),
        ]:
            with self.subTest(code=code):
                self.assertEqual(len(self.faults_with("lib/a.cpp", code, includes.faults)), 1)
                self.assertEqual(self.faults_with("lib/a.cpp", include + code, includes.faults), [])
                self.assertEqual(self.faults_with("lib/a.cpp", "// " + code, includes.faults), [])
