"""The source follows the layers, and each kind of wrong include is caught."""

import tempfile
import unittest
from pathlib import Path

from layers import faults


class LayersTest(unittest.TestCase):
    def faults_with(self, path, line):
        with tempfile.TemporaryDirectory() as folder:
            root = Path(folder).resolve()
            files = {
                "lib/graph/graph.hpp": "",
                "checkers/claims/decide.hpp": "",
                "checkers/include/joinable/check.hpp": "",
                path: line,
            }
            for name, text in files.items():
                (root / name).parent.mkdir(parents=True, exist_ok=True)
                (root / name).write_text(text)
            return list(faults(root))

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
