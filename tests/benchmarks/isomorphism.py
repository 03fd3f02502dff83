#!/usr/bin/env python3
"""Times `assert isomorphic` on two large nets, whole process, beside bliss.

The second net of each pair has its ports, wires and cells shuffled. bliss gets a coloured vertex
for each port and each cell, and computes the canonical form of each of the two nets.
"""

import argparse
import itertools
import math
import random
import tempfile
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from measure import measure


@dataclass
class Net:
    """Ports are numbered through the cells in turn; any beyond those are free."""

    cells: list[tuple[str, int]]  # A symbol and its number of ports.
    wires: list[tuple[int, int]]


def paired(ports: list[int]) -> list[tuple[int, int]]:
    return list(zip(ports[::2], ports[1::2]))


def wired_at_random(cells: list[tuple[str, int]], free_ports: int, rng: random.Random) -> Net:
    count = sum(slots for _, slots in cells)
    ports = list(range(count + free_ports + count % 2))
    rng.shuffle(ports)
    return Net(cells, paired(ports))


def random_net(size: int, rng: random.Random) -> Net:
    return wired_at_random(rng.choices([("E", 1), ("S", 2), ("G", 3), ("D", 3)], k=size), 10, rng)


def one_symbol(size: int, rng: random.Random) -> Net:
    """It is closed, so that only the wiring tells the cells apart."""
    return wired_at_random([("G", 3)] * size, 0, rng)


def ring(size: int, _: random.Random) -> Net:
    return Net([("N", 2)] * size, [(2 * i + 1, (2 * i + 2) % (2 * size)) for i in range(size)])


def wired_by(first: list[int], second: list[int]) -> Net:
    wires = [(4 * i, 4 * image + 1) for i, image in enumerate(first)]
    wires += [(4 * i + 2, 4 * image + 3) for i, image in enumerate(second)]
    return Net([("Q", 4)] * len(first), wires)


def torus(size: int, _: random.Random) -> Net:
    width = max(d for d in range(1, math.isqrt(size) + 1) if size % d == 0)
    return wired_by(
        [i - i % width + (i + 1) % width for i in range(size)],
        [(i + width) % size for i in range(size)],
    )


def permutations(size: int, rng: random.Random) -> Net:
    return wired_by(rng.sample(range(size), size), rng.sample(range(size), size))


def components(size: int, rng: random.Random) -> Net:
    """Parts of ten cells that all look alike, nearly every one of another shape."""

    def blockwise() -> list[int]:
        return [base + i for base in range(0, size, 10) for i in rng.sample(range(10), 10)]

    return wired_by(blockwise(), blockwise())


def rewired(net: Net) -> Net:
    """The net with the ends of two nearby wires exchanged."""
    wires = list(net.wires)
    (a, b), (c, d) = wires[0], wires[5]
    wires[0], wires[5] = (a, d), (c, b)
    return Net(net.cells, wires)


FAMILIES: dict[str, Callable[[int, random.Random], Net]] = {
    family.__name__: family
    for family in (random_net, one_symbol, ring, torus, permutations, components)
}


def as_inet(net: Net, rng: random.Random | None) -> str:
    names = [str(port + 1) for port in range(2 * len(net.wires))]
    if rng:
        rng.shuffle(names)
    wires = [f"({names[a]} {names[b]})" for a, b in net.wires]
    cells, first = [], 0
    for symbol, slots in net.cells:
        cells.append(f"{symbol}({' '.join(names[first:first + slots])})")
        first += slots
    if rng:
        rng.shuffle(wires)
        rng.shuffle(cells)
    return f"wires {''.join(wires)} cells {' '.join(cells)}"


def as_dimacs(net: Net, rng: random.Random) -> str:
    """The vertices are shuffled: on a ring in its natural order, bliss is many times slower."""
    ports = 2 * len(net.wires)
    names = list(range(1, ports + len(net.cells) + 1))
    rng.shuffle(names)
    colours: dict[tuple[str, int], int] = {}
    lines, edges, first = [], [f"e {names[a]} {names[b]}" for a, b in net.wires], 0
    for cell, (symbol, slots) in zip(names[ports:], net.cells):
        for slot, vertex in enumerate([cell, *names[first : first + slots]]):
            lines.append(f"n {vertex} {colours.setdefault((symbol, slot), len(colours) + 1)}")
        edges += [f"e {cell} {port}" for port in names[first : first + slots]]
        first += slots
    return "\n".join([f"p edge {len(names)} {len(edges)}", *lines, *edges]) + "\n"


def write_inputs(family: str, size: int, folder: Path, for_bliss: bool) -> None:
    rng = random.Random(size)
    net = FAMILIES[family](size, rng)
    first = as_inet(net, None)
    for claim, other in (("isomorphic", net), ("not isomorphic", rewired(net))):
        text = f"net A = {first};\nnet B = {as_inet(other, rng)};\nassert {claim} A B;\n"
        (folder / f"{claim}.inet").write_text(text)
    if for_bliss:
        (folder / "A.dimacs").write_text(as_dimacs(net, rng))
        (folder / "B.dimacs").write_text(as_dimacs(net, rng))


def time_bliss(folder: Path, limit: float) -> str:
    times = []
    for graph in ("A.dimacs", "B.dimacs"):
        run = measure(["bliss", "-can", "-v=0", folder / graph], 1, timeout=limit)
        if run.exit_code != 0:
            return f"no answer in {limit:g} s"
        times.append(f"{run.cpu_seconds:.1f} s")
    return " + ".join(times)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("joinable", help="an optimised build of the program")
    parser.add_argument("--cells", type=int, nargs="+", default=[100_000, 1_000_000])
    parser.add_argument("--families", nargs="+", choices=FAMILIES, default=list(FAMILIES))
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument(
        "--bliss",
        type=float,
        default=40,
        metavar="SECONDS",
        help="its time limit, at the first size only; 0 leaves it out",
    )
    options = parser.parse_args()

    print("| nets | claim | cells | CPU time | wall time | memory | bliss on A + B |")
    print("| --- | --- | ---: | ---: | ---: | ---: | ---: |")
    # Nets are made in another process, whose memory does not count into the peaks.
    with tempfile.TemporaryDirectory() as name, ProcessPoolExecutor(1) as maker:
        folder = Path(name)
        for family, size in itertools.product(options.families, options.cells):
            for_bliss = options.bliss > 0 and size == options.cells[0]
            maker.submit(write_inputs, family, size, folder, for_bliss).result()
            bliss = time_bliss(folder, options.bliss) if for_bliss else ""
            for claim in ("isomorphic", "not isomorphic"):
                run = measure([options.joinable, "check", folder / f"{claim}.inet"], options.runs)
                if run.exit_code != 0:
                    raise SystemExit(f"{family}: '{claim}' ended with code {run.exit_code}")
                print(
                    f"| {family} | {claim} | {size:,} | {run.cpu_seconds:.2f} s "
                    f"| {run.wall_seconds:.2f} s | {run.peak_mib:.0f} MiB | {bliss} |",
                    flush=True,
                )
                bliss = ""


if __name__ == "__main__":
    main()
