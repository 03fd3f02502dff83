"""A small interaction net runtime, written by hand to follow rules.inet."""

from dataclasses import dataclass, field

Port = int


@dataclass
class Cell:
    symbol: str
    parameters: list[int]
    ports: list[Port]  # The principal port comes first.


@dataclass
class Runtime:
    """A net under reduction. Its rules make no loops, so it does not count them."""

    cells: dict[Port, Cell] = field(default_factory=dict)  # By principal port.
    peers: dict[Port, Port] = field(default_factory=dict)
    pending: list[Port] = field(default_factory=list)  # Ports that may be in an active pair.
    last_new_port: Port = 0  # New ports count down, so that they meet none of the program's.

    def add(self, cell: Cell) -> None:
        self.cells[cell.ports[0]] = cell

    def connect(self, a: Port, b: Port) -> None:
        self.peers[a], self.peers[b] = b, a
        self.pending.append(a)

    def run(self) -> None:
        while self.pending:
            a = self.pending.pop()
            if a in self.cells and (b := self.peers[a]) in self.cells:
                consumer, number = self.cells.pop(a), self.cells.pop(b)
                if consumer.symbol == "Lit":
                    consumer, number = number, consumer
                self.interact(consumer, number.parameters[0])

    def interact(self, cell: Cell, n: int) -> None:
        match cell.symbol, cell.parameters, cell.ports[1:]:
            case "Add", [], [r, y]:
                self.put("AddTo", [n], y, r)
            case "AddTo", [m], [r]:
                self.put("Lit", [m + n], r)
            case "Div", [], [r, y]:
                self.put("DivBy", [n], y, r)
            case "DivBy", [m], [r]:
                self.put("Lit", [self.divide(m, n) if n else 0], r)
            case "IfZero", [], [r, then, otherwise]:
                taken, dropped = (otherwise, then) if n else (then, otherwise)
                self.put("Era", [], dropped)
                self.connect(self.peers[r], self.peers[taken])
            case "Dup", [], [a, b]:
                self.put("Lit", [n], a)
                self.put("Lit", [n], b)
            case "Era", [], []:
                pass
            case _:
                raise ValueError(f"no rule for {cell.symbol} >< Lit")

    def divide(self, m: int, n: int) -> int:
        """Rounds toward zero, as the table's `/` does."""
        return abs(m) // abs(n) * (1 if (m < 0) == (n < 0) else -1)

    def put(self, symbol: str, parameters: list[int], *old_ports: Port) -> None:
        """Adds a cell whose ports take over the wires of ports that have been consumed."""
        ports = []
        for old in old_ports:
            self.last_new_port -= 1
            ports.append(self.last_new_port)
            self.connect(self.last_new_port, self.peers[old])
        self.add(Cell(symbol, parameters, ports))
