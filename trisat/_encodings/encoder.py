"""Where an encoding goes, and the small gates that encodings share."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from trisat._core.budget import current_budget
from trisat._core.numbering import Numbering
from trisat._core.packed import PackedClauses

# An XOR is cut into pieces of this many variables.
_PIECE: Final = 4


@final
class Encoder:
    """All clauses are in inner literals, and each helper is a fresh variable of `numbering`.

    The `definitions` hold under any values of the other variables, and then give each helper one
    value, by unit propagation. So counts stay the same. The `assertions` say the constraints.
    """

    def __init__(self, numbering: Numbering, definitions: PackedClauses) -> None:
        self.numbering: Final = numbering
        self.definitions: Final = definitions
        self.assertions = definitions
        # By upper bound and weights: the clauses, if they are few enough to list.
        self.listed: Final[dict[tuple[int, ...], PackedClauses | None]] = {}

    def parity(self, literals: list[int], is_odd: bool) -> None:
        """Assert it. The helpers form a balanced tree."""
        queue, front = literals.copy(), 0
        while len(queue) - front > _PIECE:
            queue.append(self.xor_gate(queue[front : front + _PIECE - 1]))
            front += _PIECE - 1
        _write_parity(queue[front:], is_odd, self.assertions)

    def xor_gate(self, inputs: list[int]) -> int:
        output = int(self.numbering.fresh())
        _write_parity([*inputs, output], False, self.definitions)
        return output

    def carry_gate(self, inputs: list[int]) -> int:
        """True if at least two of the two or three inputs are."""
        output = int(self.numbering.fresh())
        for i in range(len(inputs)):
            self.definitions.add([*inputs[:i], *inputs[i + 1 :], -output])
            for other in inputs[:i]:
                self.definitions.add([-other, -inputs[i], output])
        return output


def _write_parity(literals: list[int], is_odd: bool, into: PackedClauses) -> None:
    """A clause forbids each valuation of the wrong parity."""
    count: i64 = len(literals)
    current_budget().tick(count << count)
    for values in range(i64(1) << count):
        parity: i64 = 0
        for i in range(count):
            is_true = values >> i & 1
            parity ^= is_true
            into.push(-literals[i] if is_true else literals[i])
        if parity == i64(is_odd):
            into.discard()
        else:
            into.close()
