"""Proofs of sums of XORs, after Soos and Bryant, on tries of two nodes for each variable."""
# Compiled by mypyc.

from __future__ import annotations

from mypy_extensions import i64

from trisat._core.arrays import IntVector, filled, int_vector
from trisat._core.numbering import numbered
from trisat._core.packed import PackedClauses
from trisat._inprocess.occurrences import Occurrences
from trisat._inprocess.parities import NO_ROW, Parities
from trisat._proof.facts import Facts
from trisat._trie.diagram import END, NIL
from trisat._trie.store import Store


def prove_rows(rows: list[int], parities: Parities, xors: PackedClauses, into: Occurrences) -> None:
    """Put the clauses of short `rows` into the proof. The first rows of `parities` are `xors`."""
    levels = numbered(int_vector(list(range(1, into.used_variables + 1))))
    facts, codes = Facts(into.monitor.proof, levels, []), IntVector()
    last_use, tries = _last_uses(rows, parities), filled(parities.rows.count(), NIL)
    for row in range(tries.size):
        if last_use.get(row) == NO_ROW:
            continue
        if row < xors.count():
            given = IntVector()
            for position in range(xors.start(row), xors.end(row)):
                given.push(facts.given(into.arena.read(xors.literal(position), codes)))
            tries.set(row, facts.union_of_all(given))
            continue
        a, b = parities.summands(row)
        total = _trie_of(row, parities, facts.algebra.store)
        tries.set(row, facts.sum(tries.get(a), tries.get(b), total))
        if total == END:
            return
        for summand in (a, b):
            if last_use.get(summand) == row:
                tries.set(summand, NIL)
        facts.collect_if_due(tries)
    for short in rows:
        clauses = parities.clauses_of(short)
        for clause in range(clauses.count()):
            facts.state(tries.get(short), clauses.read_codes(clause, codes))
    facts.collect(IntVector())


def _last_uses(wanted: list[int], parities: Parities) -> IntVector:
    """For each row, the last that it is a summand of; or NO_ROW, if nothing wanted needs it."""
    last_use = filled(parities.rows.count(), NO_ROW)
    for kept in wanted:
        last_use.set(kept, last_use.size)
    for row in range(last_use.size - 1, -1, -1):
        if last_use.get(row) != NO_ROW:
            for summand in parities.summands(row):
                if summand != NO_ROW:
                    last_use.set(summand, max(last_use.get(summand), row))
    return last_use


def _trie_of(row: i64, parities: Parities, store: Store) -> i64:
    """P holds where the top variable is false, and so keeps the constant. N flips it."""
    even, odd = i64(NIL), i64(END)
    for position in range(parities.rows.end(row) - 1, parities.rows.start(row) - 1, -1):
        v = parities.rows.literal(position)
        even, odd = store.make(v, even, odd, NIL), store.make(v, odd, even, NIL)
    return odd if parities.constants.get(row) == 1 else even
