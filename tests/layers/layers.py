#!/usr/bin/env python3
"""Fails if a source file includes what its layer may not use. Usage: layers.py [ROOT]"""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

# Each layer, with the layers that it may include. Lists name earlier layers only, so there is no
# cycle. A file belongs to the longest name that its path starts with, and outside libraries are
# named by the start of their headers.
USES: dict[str, set[str]] = {}


def layer(name: str, *uses: str) -> list[str]:
    """Declares a layer, and gives it with all that it may use, for later layers to build on."""
    for used in uses:
        assert used in USES, f"{name} uses {used}, which is not declared before it"
    USES[name] = set(uses)
    return [name, *uses]


for outside in ("<z3", "<rapidcheck", "<boost/json", "<boost/program_options"):
    layer(outside)

base = layer("lib/base", *layer("lib/include"))
nets = layer("lib/nets", *layer("lib/permutations", *base))
explicit = layer("lib/rewriting", *layer("lib/ac_nets", *nets))
graph = layer("lib/graph", *explicit)
morphisms = layer("lib/pushouts", *layer("lib/morphisms", *graph))
reducer = layer("lib/reducer", *graph)
text = layer("lib/formats/text", *base)
inet = layer("lib/formats/inet", *text, *morphisms)
ari = layer("lib/formats/ari", *inet)
flow = layer("lib/flow", *base)
inpla = layer("lib/formats/inpla", *text, *reducer, *flow)
families = layer("lib/families", *graph, *layer("lib/families/member.hpp", *base))
lib = [*families, *layer("lib/formats", *ari, *inpla), *morphisms]

properties = layer("properties", *lib, "<rapidcheck")[:1]

installed = layer("checkers/include", "lib/include")
smt = layer("checkers/smt", *base, "<z3")[:1]
layer("checkers/z3_worker", *smt, "<z3")
evidence = layer("checkers/evidence", *base, "lib/morphisms", "lib/families/member.hpp")
json = layer("checkers/evidence/json", *evidence, *text, "<boost/json")[:1]
# The kernel has neither the graphs nor the reducers, which the searches rest on.
kernel = layer("checkers/kernel", *explicit, *text, *smt, *evidence)[:1]
search = layer("checkers/search", *lib, *installed, *smt, *evidence, *kernel)

maps = layer("checkers/provers/maps", *search)
termination = layer("checkers/provers/termination", *search)
separation = layer("checkers/provers/separation", *search)
confluence = layer("checkers/provers/confluence", *termination, *separation)
reduction = layer("checkers/provers/reduction", *confluence)
random_nets = layer("checkers/provers/random_nets", *search, *properties, "<rapidcheck")[:1]
invariants = layer("checkers/provers/invariants", *confluence)
members = layer("checkers/provers/members", *reduction, *properties, *random_nets)
transforms = layer("checkers/provers/transforms", *invariants, *members)

claims = layer("checkers/claims", *maps, *random_nets, *transforms, *json)
reports = layer("checkers/reports", *claims, "<boost/json")
api = layer("checkers/api", *reports)
layer("checkers/cli", *api, "<boost/program_options")

INCLUDE = re.compile(r'^\s*#\s*include\s*(?:"([^"]+)"|(<[^>]+)>)', re.MULTILINE)
INSTALLED = ("lib/include", "properties/include", "checkers/include")


def layer_of(path: str) -> str | None:
    names = [n for n in USES if (path + "/").startswith(n if n.startswith("<") else n + "/")]
    return max(names, key=len) if names else None


def resolve(root: Path, file: Path, header: str) -> str:
    """The path from the root of an included header, however it is spelled."""
    for folder in (file.parent, root, *(root / folder for folder in INSTALLED)):
        if (found := (folder / header.removeprefix("<")).resolve()).is_file():
            return found.relative_to(root).as_posix() if found.is_relative_to(root) else header
    return header


def faults(root: Path) -> Iterator[str]:
    for top in ("lib", "properties", "checkers"):
        for file in sorted((root / top).rglob("*.[ch]pp")):
            path = file.relative_to(root).as_posix()
            own = layer_of(path)
            if own is None:
                yield f"{path}: its folder is no layer"
                continue
            for quoted, angled in INCLUDE.findall(file.read_text(encoding="utf-8")):
                header = resolve(root, file, quoted or angled)
                used = layer_of(header)
                is_private = not header.startswith((*INSTALLED, "<"))
                if path.startswith(INSTALLED) and is_private:
                    yield f"{path}: an installed header may not include {header}"
                elif used not in (own, *USES[own]) and (used or is_private):
                    yield f"{path}: {own} may not include {header}"


def main() -> int:
    root = Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parents[2]
    found = list(faults(root.resolve()))
    print("\n".join(found) or "every include follows the layers")
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
