"""Gaussian elimination on the XORs among the clauses: a refutation, or units and equivalences."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from trisat._core.arrays import IntVector, filled
from trisat._core.literals import decode
from trisat._core.packed import PackedClauses
from trisat._core.random import Random
from trisat._inprocess.buckets import Buckets
from trisat._inprocess.echelon import Echelon
from trisat._inprocess.occurrences import Occurrences
from trisat._inprocess.parities import NO_ROW, Parities
from trisat._inprocess.parity_proofs import prove_rows
from trisat._inprocess.substitution import Merger
from trisat._inprocess.technique import Technique
from trisat._inprocess.xors import find_xors

# Each XOR earns this many more visits.
_REWARD: Final = 2000
# Proving a sum is far dearer than finding it. Short of a refutation, the sums that are proved may
# have one entry for so many of the technique's visits, and at least so many.
_VISITS_PER_PROVED: Final = 200
_LEAST_PROVED: Final = 5000


@final
class Gauss(Technique):
    def __init__(self, seed: int) -> None:
        # A solution of the XORs, if they are most of the formula. A search should begin there.
        self.phases: list[int] = []
        self._random: Final = Random(seed)

    def run(self, buckets: Buckets, limit: i64) -> None:
        occurrences, xors = buckets.occurrences, find_xors(buckets.occurrences)
        # With binary ones alone, there is no more to find than substitution finds.
        if xors.literals.size == 2 * xors.count():
            return
        parities, budget = _parities_of(xors, occurrences), occurrences.monitor.budget
        provable = max((limit - budget.visits) // _VISITS_PER_PROVED, _LEAST_PROVED)
        limit += _REWARD * xors.count()
        echelon = Echelon(parities, occurrences.used_variables, budget, limit)
        contradiction = echelon.eliminate()
        if contradiction != NO_ROW:
            _apply(filled(1, contradiction), parities, xors, buckets)
            return
        bits = echelon.solutions(self._random)
        if echelon.is_complete and 2 * xors.literals.size > occurrences.loaded:
            self.phases = [decode(2 * v + (bits[v] & 1 ^ 1)) for v in range(1, len(bits))]
        rows = echelon.short_rows(bits)
        if occurrences.monitor.proof.wanted:
            rows.size = parities.affordable(rows, provable)
        _apply(rows, parities, xors, buckets)


def _apply(rows: IntVector, parities: Parities, xors: PackedClauses, buckets: Buckets) -> None:
    """The rows have two variables at most. The first rows of `parities` are the `xors`."""
    occurrences, merger = buckets.occurrences, Merger(buckets)
    sums = [row for row in rows.to_list() if row >= xors.count()]
    if occurrences.monitor.proof.wanted and sums:
        prove_rows(sums, parities, xors, occurrences)
    for row in sums:
        occurrences.derive(parities.clauses_of(row))
    occurrences.apply_facts()
    for row in rows.to_list():
        if parities.rows.length(row) == 2:
            pair = parities.rows.read(row, IntVector(2))
            merger.merge(2 * pair.get(0), 2 * pair.get(1) + parities.constants.get(row))


def _parities_of(xors: PackedClauses, occurrences: Occurrences) -> Parities:
    """A clause with no negative literal forbids the sum 0, and each one changes that."""
    arena, parities = occurrences.arena, Parities(occurrences.monitor.budget)
    for xor in range(xors.count()):
        clause, constant = xors.literal(xors.start(xor)), i64(1)
        for i in range(arena.length(clause)):
            parities.rows.push(arena.literal(clause, i) >> 1)
            constant ^= arena.literal(clause, i) & 1
        parities.close(constant)
    return parities
