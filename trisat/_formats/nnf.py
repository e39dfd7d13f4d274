"""Writing a circuit in the .nnf format of Darwiche's compiler c2d."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i32, i64

from trisat._core.arrays import IntVector, byte_zeros, zeros
from trisat._core.budget import current_budget
from trisat._core.circuit import AND, FALSE, TERM, TRUE, Circuit

_LINES_PER_PIECE: Final = 4096


def nnf_pieces(circuit: Circuit, names: list[int]) -> list[str]:
    """The text of the file. `names` are the user's variables, in the circuit's order."""
    if circuit.root == FALSE or circuit.root == TRUE:
        node = "O 0 0" if circuit.root == FALSE else "A 0"
        return [f"nnf 1 0 {max(names, default=0)}\n{node}\n"]
    return _Writer(circuit, names).pieces()


@final
class _Writer:
    """A line refers to earlier ones by their numbers. A chain of ANDs becomes one line."""

    def __init__(self, circuit: Circuit, names: list[int]) -> None:
        self._circuit: Final = circuit
        self._names: Final = names
        self._pieces: Final[list[str]] = []
        self._lines: Final[list[str]] = []
        self._count: i64 = 0
        self._edges: i64 = 0
        # The line of each node; and one more than that of each literal and each free variable.
        self._of_node: Final = zeros(circuit.size())
        self._of_literal: Final = zeros(2 * i64(len(names)) + 2)
        self._of_free: Final = zeros(len(names) + 1)
        self._literals: Final = IntVector()
        self._free: Final = IntVector()

    def pieces(self) -> list[str]:
        circuit = self._circuit
        # Which nodes get a line, and which are part of the line of an AND above them.
        has_line, is_part = byte_zeros(circuit.size()), byte_zeros(circuit.size())
        has_line[circuit.root] = 1
        for node in range(circuit.root, TRUE, -1):
            if has_line[node] + is_part[node] > 0 and circuit.label(node) != TERM:
                has_line[circuit.right(node)] = 1
                is_chain = circuit.label(node) == AND and circuit.label(circuit.left(node)) < 0
                (is_part if is_chain else has_line)[circuit.left(node)] = 1
        for node in range(TRUE + 1, circuit.root + 1):
            if has_line[node] != 0:
                self._of_node[node] = i32(self._write(node))
        header = f"nnf {self._count} {self._edges} {max(self._names)}\n"
        return [header, *self._pieces, "".join(self._lines)]

    def _write(self, node: i64) -> i64:
        circuit, of_node = self._circuit, self._of_node
        if circuit.label(node) > 0:
            sides: list[int] = [of_node[circuit.left(node)], of_node[circuit.right(node)]]
            return self._gate(f"O {self._names[circuit.label(node) - 1]}", sides)
        children: list[int] = []
        while circuit.label(node) == AND:
            children.append(of_node[circuit.right(node)])
            node = circuit.left(node)
        if circuit.label(node) == TERM:
            circuit.read_term(node, self._literals, self._free)
            children += [self._literal(code) for code in self._literals.to_list()]
            children += [self._either(v) for v in self._free.to_list()]
        else:
            children.append(of_node[node])
        return i64(children[0]) if len(children) == 1 else self._gate("A", children)

    def _literal(self, code: i64) -> i64:
        if self._of_literal[code] == 0:
            name = self._names[(code >> 1) - 1]
            self._of_literal[code] = i32(self._line(f"L {-name if code & 1 else name}\n") + 1)
        return i64(self._of_literal[code]) - 1

    def _either(self, v: i64) -> i64:
        if self._of_free[v] == 0:
            sides: list[int] = [self._literal(2 * v), self._literal(2 * v + 1)]
            self._of_free[v] = i32(self._gate(f"O {self._names[v - 1]}", sides) + 1)
        return i64(self._of_free[v]) - 1

    def _gate(self, start: str, children: list[int]) -> i64:
        current_budget().tick(16 + 8 * i64(len(children)))
        self._edges += len(children)
        return self._line(f"{start} {len(children)} {' '.join([str(c) for c in children])}\n")

    def _line(self, text: str) -> i64:
        self._lines.append(text)
        if len(self._lines) == _LINES_PER_PIECE:
            self._pieces.append("".join(self._lines))
            self._lines.clear()
        self._count += 1
        return self._count - 1
