"""Counting by splitting, with components and a cache.

A branch is entered only once the oracle has a model for it, as in Lagniez and Marquis's d4. That
is what makes the cache sound beside learning: a learnt clause can cut models off a component only
if another component has none, and here every component has one.
"""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i32, i64

from trisat._core.literals import decode, encode
from trisat._core.packed import PackedClauses
from trisat._queries.counter.cache import Cache
from trisat._queries.counter.components import Component, Splitter
from trisat._queries.counter.priorities import priorities
from trisat._queries.oracle import Oracle, open_variables


@final
class _Frame:
    """A component whose count is `total`, plus `product` times the counts of `parts`, plus the
    count under `untried` unless that is 0."""

    def __init__(self, component: Component, untried: i64, splitter: Splitter) -> None:
        self.component: Final = component
        self.untried = untried
        self.parts: Final[list[Component]] = []
        self.total = 0
        self.product = splitter.split(component, self.parts)


def count_models(
    clauses: PackedClauses, oracle: Oracle, counted: list[int], cache: Cache, seed: int
) -> int:
    """The valuations of `counted` that extend to a model. `oracle` runs on these sorted clauses."""
    variables = open_variables(clauses, oracle)
    occurring = {int(v) for v in variables}
    absent = sum(v not in occurring and oracle.assignment.is_open(encode(v)) for v in counted)
    scores = priorities(clauses, oracle.assignment, seed)
    splitter = Splitter(clauses, oracle, counted, scores, cache)
    whole = Component(variables, vec[i32]([i32(c) for c in range(clauses.count())]), b"", 0)
    return _search(whole, splitter, oracle, cache) << absent


def _search(whole: Component, splitter: Splitter, oracle: Oracle, cache: Cache) -> int:
    frames = [_Frame(whole, 0, splitter)]
    while True:
        frame = frames[-1]
        if frame.parts:
            part = frame.parts.pop()
            # The side of the witness comes first, because it is known to have a model.
            literal = oracle.witness.get(part.pivot)
            oracle.monitor.split(decode(literal))
            oracle.push(literal)
            frames.append(_Frame(part, literal ^ 1, splitter))
            continue
        frame.total += frame.product
        if len(frames) == 1:
            return frame.total
        oracle.pop()
        if frame.untried != 0 and oracle.attempt(frame.untried, frame.component.variables):
            frame.untried = 0
            frame.product = splitter.split(frame.component, frame.parts)
        else:
            cache.put(frame.component.key, frame.total)
            frames.pop()
            frames[-1].product *= frame.total
