"""The lines of DIMACS that are more than a clause. Their literals are scanned as a clause's are.

x 1 -2 3 0          CryptoMiniSat's XOR: an odd number of the literals is true
k 2 1 -2 3 0        KNF: at least 2 are true
1 -2 3 <= 2         MiniCard's cnf+, also with >=
w 4*1 5*-2 <= 6     the same with weights, as PySAT writes it
{7} 1 -2 0          gcnf: a clause of group 7
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from trisat._core.budget import current_budget
from trisat._core.constraint import Constraint, Linear, Parity, linear
from trisat._core.packed import PackedClauses

# Python refuses to read an int of many more digits.
INTEGER = r"[-+]?[0-9]{1,4000}"
RELATION = r"[<>]=?|=|[≤≥]"
XOR_START = re.compile(r"(?i)x(?= ?[-+]?[0-9]|$)")
KNF_START = re.compile(rf"(?i)k ?({INTEGER})(?= |$)")
GROUP_START = re.compile(r"\{ ?([0-9]{1,9}) ?\}")
WEIGHTED_START = re.compile(rf"(?i)w((?: {INTEGER} ?\* ?[-+]?[0-9]+)+) ?(?={RELATION})")
# The scanner stops before a literal that touches the relation.
BOUND = re.compile(rf"([-+]?[0-9]+)? ?({RELATION}) ?({INTEGER})(?: 0)?(?= |$)")
XOR = "x"


class Tag(NamedTuple):
    """What the clause at `place` stands for. `relation` is one of `linear`, or XOR."""

    place: int
    # Its place if the end of a line also ends a clause.
    place_by_lines: int
    relation: str
    bound: int = 0
    weights: tuple[int, ...] | None = None


def plain_relation(text: str) -> str:
    return {"≤": "<=", "≥": ">="}.get(text, text)


def separated(
    scanned: PackedClauses, tags: dict[int, Tag]
) -> tuple[PackedClauses, list[Constraint]]:
    """The clauses that have no tag, and the constraints that the others stand for."""
    if not tags:
        return scanned, []
    budget, clauses = current_budget(), PackedClauses()
    constraints: list[Constraint] = []
    for place in range(scanned.count()):
        budget.tick(10)
        if (tag := tags.get(place)) is None:
            clauses.add_from(scanned, place)
        elif tag.relation == XOR:
            constraints.append(Parity(scanned.clause(place)))
        else:
            weights = tag.weights or [1] * scanned.length(place)
            constraints.append(linear(scanned.clause(place), weights, tag.relation, tag.bound))
    return clauses, constraints


def dialect_lines(constraints: list[Linear | Parity]) -> tuple[str, list[str]]:
    """The name of the plainest format that has them all, and their lines in it."""
    sums = [each for each in constraints if isinstance(each, Linear)]
    is_knf = all(each.most is None and _is_unweighted(each) for each in sums)
    name = "cnf" if not sums else "knf" if is_knf else "cnf+"
    lines = [words for each in constraints for words in _words(each, is_knf)]
    return name, [" ".join(map(str, words)) + "\n" for words in lines]


def _is_unweighted(constraint: Linear) -> bool:
    return set(constraint.weights) <= {1}


def _words(constraint: Linear | Parity, is_knf: bool) -> Iterator[list[object]]:
    literals = constraint.literals
    if isinstance(constraint, Parity):
        if constraint.is_odd:
            yield ["x", *literals, 0]
        elif literals:
            yield ["x", -literals[0], *literals[1:], 0]
    elif is_knf:
        yield ["k", constraint.least, *literals, 0]
    else:
        weighted = ["w", *map("{}*{}".format, constraint.weights, literals)]
        for relation, bound in ((">=", constraint.least), ("<=", constraint.most)):
            if bound is not None:
                yield [*(literals if _is_unweighted(constraint) else weighted), relation, bound]
