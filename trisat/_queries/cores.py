"""`mus`: why a formula has no model."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

import attrs

from trisat._core.budget import current_budget
from trisat._core.clause_set import ClauseSet, packed_from
from trisat._core.cnf import Cnf
from trisat._core.constraint import Constraint, with_variables_of
from trisat._core.errors import InputError, SizeLimitError
from trisat._core.limits import new_budget
from trisat._core.neighbours import from_neighbour
from trisat._core.numbering import numbered
from trisat._core.ordering import normalised
from trisat._core.packed import PackedClauses, pack
from trisat._drivers.cdcl import search_on
from trisat._drivers.options import new_options
from trisat._drivers.problem import Input, is_unlistable
from trisat._encodings.dispatch import encode_constraints
from trisat._encodings.encoder import Encoder
from trisat._engine.monitor import Monitor
from trisat._queries.deletion import HARD, Deletion, with_selectors


@attrs.frozen
class Groups:
    """A formula, and the group of each clause and of each constraint: from 0 up, or HARD."""

    cnf: Cnf
    of_clauses: list[int]
    of_constraints: list[int] = attrs.field(factory=list)


def mus(
    x: Input | Iterable[Iterable[int] | ClauseSet],
    *,
    hard: Input = (),
    timeout: float | None = None,
    memory: float | None = None,
) -> list[int]:
    """The places, from 0, of a minimal unsatisfiable subset of the clauses of `x`, ascending.

    Together with the formula `hard` they have no model, and without any one of them they have. It
    is minimal, but need not be the smallest. A member of `x` may also be a clause set, such as a
    constraint, which is kept or dropped whole. The constraints of a `Cnf` come after its clauses.

    It costs at most one incremental search for each member. If there is a model, it raises
    `InputError`; after `timeout` seconds, or at `memory` MB, a `LimitError`.

    >>> mus([[1], [2, 3], [-1, 2], [-2]])
    [0, 2, 3]
    >>> mus([[1], [2], [3]], hard=[[-1, -3]])
    [0, 2]
    """
    with new_budget(timeout, memory) as budget:
        return minimal_groups(_with_hard(one_group_each(x), hard), Monitor(budget))


def one_group_each(x: object) -> Groups:
    x = from_neighbour(x)
    if isinstance(x, Cnf):
        count = len(x.clauses)
        return Groups(x, list(range(count)), list(range(count, count + len(x.constraints))))
    if is_unlistable(x):
        raise SizeLimitError("this trie has too many clauses to list, so they have no places")
    if isinstance(x, ClauseSet | str | bytes) or not isinstance(x, Iterable):
        return one_group_each(Cnf(packed_from(x)))
    sets: dict[int, Constraint] = {}

    def clauses() -> Iterator[object]:
        """A tautology holds the place of a clause set, so that an error names the right clause."""
        for place, member in enumerate(x):
            if isinstance(member, ClauseSet):
                sets[place] = member
            yield (1, -1) if place in sets else member

    packed = pack(clauses())
    return Groups(Cnf(packed, constraints=sets.values()), list(range(packed.count())), list(sets))


def _with_hard(groups: Groups, hard: Input) -> Groups:
    hard = from_neighbour(hard)
    more = Cnf([], constraints=[hard]) if isinstance(hard, ClauseSet) else Cnf(hard)
    clauses = packed_from(groups.cnf.clauses).joined(packed_from(more.clauses))
    return Groups(
        Cnf(clauses, constraints=groups.cnf.constraints + more.constraints),
        groups.of_clauses + [HARD] * len(more.clauses),
        groups.of_constraints + [HARD] * len(more.constraints),
    )


def minimal_groups(groups: Groups, monitor: Monitor) -> list[int]:
    cnf, given = groups.cnf, packed_from(groups.cnf.clauses)
    numbering = numbered(with_variables_of(cnf.constraints, given.variables()).sorted_keys())
    # The definitions of helpers rule nothing out, so they can be hard.
    encoder, owners = Encoder(numbering, PackedClauses()), groups.of_clauses.copy()
    encoder.assertions = clauses = numbering.inner_clauses(given).copy()
    for constraint, group in zip(cnf.constraints, groups.of_constraints, strict=True):
        encode_constraints([constraint], encoder)
        owners += [group] * (clauses.count() - len(owners))
    first = numbering.fresh(max(owners, default=HARD) + 1)
    current_budget().poll()
    clauses = normalised(with_selectors(clauses, owners, first).joined(encoder.definitions))
    search = search_on(clauses, numbering.count(), new_options("cdcl", None, "vsids"), monitor)
    found = Deletion(search, clauses, first).run()
    if found is None:
        raise InputError("the formula is satisfiable, so it has no unsatisfiable subset")
    return found
