"""Exact samples: a walk down a circuit that takes each side of an OR by its count."""
# Compiled by mypyc.

from __future__ import annotations

from collections.abc import Callable
from random import Random
from typing import Final, final

from mypy_extensions import i64

from trisat._core.arrays import IntVector
from trisat._core.budget import current_budget
from trisat._core.circuit import AND, TERM, TRUE, Circuit
from trisat._queries.counter.semiring import Weighting


@final
class Sampler:
    """`counts` are those of the nodes. None may be negative, and the root's must be above 0."""

    def __init__(
        self, circuit: Circuit, weighting: Weighting, counts: list[int], seed: int
    ) -> None:
        self._circuit: Final = circuit
        self._weighting: Final = weighting
        self._counts: Final = counts
        # The search's own generator has too few states. As text, a seed keeps its sign.
        self._bits: Final[Callable[[int], int]] = Random(hex(seed)).getrandbits

    def draw(self, names: list[int]) -> list[int]:
        """A literal for each of `names`, which stand for the circuit's variables in order."""
        circuit, counts, weighting = self._circuit, self._counts, self._weighting
        model, budget = names.copy(), current_budget()
        pending, literals, free = IntVector(), IntVector(), IntVector()
        pending.push(circuit.root)
        budget.tick(16 + 8 * i64(len(names)))
        while pending.size > 0:
            node = pending.pop()
            left, right = circuit.left(node), circuit.right(node)
            if circuit.label(node) == TERM:
                circuit.read_term(node, literals, free)
                for i in range(free.size):
                    v = free.get(i)
                    if not self._happens(weighting.by_code[2 * v], weighting.either(v)):
                        literals.push(2 * v + 1)
                for i in range(literals.size):
                    if literals.get(i) & 1:
                        place = (literals.get(i) >> 1) - 1
                        model[place] = -names[place]
            elif circuit.label(node) == AND:
                pending.push(left)
                pending.push(right)
            elif node != TRUE:
                pending.push(left if self._happens(counts[left], counts[node]) else right)
        return model

    def _happens(self, part: int, whole: int) -> bool:
        """True with a probability of exactly `part` in `whole`."""
        length = (whole - 1).bit_length()
        while (number := self._bits(length)) >= whole:
            pass
        return number < part
