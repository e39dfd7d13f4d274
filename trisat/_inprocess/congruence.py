"""Congruence closure, after Biere, Fazekas, Fleury and Froleyks: equal gates have equal outputs.

The clauses of a gate that hold ¬x, without it, are the function that x equals. Their trie is
canonical, so two gates are compared by one node. Merging two outputs may make further gates equal.
"""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from trisat._core.arrays import IntVector
from trisat._core.int_map import IntMap
from trisat._core.literals import decode
from trisat._core.packed import PackedClauses
from trisat._engine.arena import Arena
from trisat._inprocess.buckets import Buckets
from trisat._inprocess.gates import Gates
from trisat._inprocess.substitution import Merger, equivalence
from trisat._inprocess.technique import Technique

# Each merge earns this many more visits.
_REWARD: Final = 600


@final
class Congruence(Technique):
    def run(self, buckets: Buckets, limit: i64) -> None:
        occurrences, closure = buckets.occurrences, _Closure(buckets)
        occurrences.touch_every_variable()
        while occurrences.touched.size > 0 and occurrences.has_work_left(limit):
            # In waves, so that a variable with many clauses is not read after every merge.
            wave = IntVector()
            while occurrences.touched.size > 0:
                wave.push(occurrences.take_touched())
            while wave.size > 0 and occurrences.has_work_left(limit):
                limit += _REWARD * i64(closure.merge_output(wave.pop()))


@final
class _Closure:
    def __init__(self, buckets: Buckets) -> None:
        self._occurrences: Final = buckets.occurrences
        self._gates: Final = Gates(buckets.occurrences)
        self._merger: Final = Merger(buckets)
        # A store of its own, which is never collected, and the literal that equals each function.
        self._functions: Final = Buckets(buckets.occurrences)
        self._outputs: Final = IntMap()

    def merge_output(self, v: i64) -> bool:
        """Merge `v` with the output of a gate like one of its own, if there is one."""
        for number in range(self._gates.find(v)):
            gate = self._gates.clauses_of(number)
            for output in range(2 * v, 2 * v + 2):
                other = self._equal_of(output, gate)
                # Two that are frozen would stay apart, and be found again for ever.
                if other != output and not (self._is_frozen(output) and self._is_frozen(other)):
                    self._merge(output, other, gate)
                    return True
        return False

    def _equal_of(self, output: i64, gate: IntVector) -> i64:
        """An earlier literal with the same function, or else `output` itself."""
        arena = self._occurrences.arena
        if gate.size == 2:
            clause = gate.get(i64(arena.holds(gate.get(1), output ^ 1)))
            return arena.other(clause, output ^ 1)
        # An AND is known by its long clause alone, and that takes no merging.
        if self._has_binary(gate, output ^ 1):
            return output
        function = self._functions.load_among(output ^ 1, gate)
        other = self._outputs.get(function)
        if other != 0 and (other == output or self._occurrences.occurs(other >> 1)):
            return other
        self._outputs.set(function, output)
        return output

    def _has_binary(self, gate: IntVector, literal: i64) -> bool:
        arena = self._occurrences.arena
        for i in range(2):
            if arena.length(gate.get(i)) == 2:
                return arena.holds(gate.get(i), literal)
        return False

    def _is_frozen(self, literal: i64) -> bool:
        return self._occurrences.is_frozen(literal >> 1)

    def _merge(self, output: i64, other: i64, gate: IntVector) -> None:
        occurrences, lemmas = self._occurrences, PackedClauses()
        clauses = equivalence(output, other, PackedClauses())
        if occurrences.monitor.proof.wanted:
            inputs = _inputs_to_split(occurrences.arena, gate, output >> 1)
            for clause in clauses.tuples():
                _add_cases(list(dict.fromkeys(clause)), inputs, lemmas)
        occurrences.derive_by(clauses, lemmas)
        self._merger.merge(output, other)
        self._merger.tidy_around(output)


def _inputs_to_split(arena: Arena, gate: IntVector, output: i64) -> list[int]:
    """Unit propagation sees that two ANDs are equal. Other gates need all inputs but one."""
    inputs: set[int] = set()
    for i in range(gate.size):
        if arena.length(gate.get(i)) == 2:
            return []
        for j in range(arena.length(gate.get(i))):
            inputs.add(decode(arena.literal(gate.get(i), j) & ~1))
    return sorted(inputs - {int(output)})[1:]


def _add_cases(clause: list[int], variables: list[int], lemmas: PackedClauses) -> None:
    """The lemmas from which `clause` follows, by a split on each of `variables`."""
    if variables:
        for literal in (variables[0], -variables[0]):
            _add_cases([*clause, literal], variables[1:], lemmas)
            lemmas.add([*clause, literal])
