"""A formula as a file gives it: clauses, in order and untouched, and what was declared."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Iterator, Sequence
from functools import total_ordering
from types import FrameType
from typing import Any, ClassVar, NoReturn, overload

import attrs

from trisat._core import pickles
from trisat._core.constraint import Constraint, check_constraints
from trisat._core.errors import InputError
from trisat._core.literals import MAX_VARIABLE, check_variables, describe
from trisat._core.packed import PackedClauses, pack

Clause = tuple[int, ...]


@total_ordering
@attrs.frozen(eq=False, repr=False)
class Clauses(Sequence[Clause]):
    """Clauses that read like a list and cannot change, stored at four bytes a literal.

    An item is a tuple. `copy()`, `+` and `*` give plain lists of lists, free to be changed.

    >>> Cnf([[1, -2]]).clauses + [[3]]
    [[1, -2], [3]]
    """

    _PICKLE_VERSIONS: ClassVar = (1,)
    _packed: PackedClauses

    def __len__(self) -> int:
        return self._packed.count()

    @overload
    def __getitem__(self, index: int) -> Clause: ...
    @overload
    def __getitem__(self, index: slice) -> list[Clause]: ...
    def __getitem__(self, index: int | slice) -> Clause | list[Clause]:
        if isinstance(index, slice):
            return [self._packed.clause(i) for i in range(len(self))[index]]
        return self._packed.clause(range(len(self))[index])

    def __iter__(self) -> Iterator[Clause]:
        return self._packed.tuples()

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Clauses):
            return self._state() == other._state()
        if not isinstance(other, list | tuple):
            return NotImplemented
        return list(self) == list(map(_as_item, other))

    def __lt__(self, other: object) -> bool:
        if not isinstance(other, Clauses | list | tuple):
            return NotImplemented
        return list(self) < list(map(_as_item, other))

    def __contains__(self, clause: object) -> bool:
        return super().__contains__(_as_item(clause))

    def index(self, clause: object, start: int = 0, stop: int = sys.maxsize) -> int:
        try:
            return super().index(_as_item(clause), start, stop)
        except ValueError:
            raise ValueError(f"{describe(clause)} is not among the clauses") from None

    def count(self, clause: object) -> int:
        return super().count(_as_item(clause))

    def copy(self) -> list[list[int]]:
        """A plain list of lists. O(literals)."""
        return list(map(list, self))

    def __copy__(self) -> list[list[int]]:
        return self.copy()

    def __deepcopy__(self, memo: object) -> list[list[int]]:
        # PySAT's `CNF(from_clauses=...)` takes a deep copy, and appends to it later.
        return self.copy()

    def __add__(self, other: Sequence[Sequence[int]]) -> list[Sequence[int]]:
        if not isinstance(other, Clauses | list | tuple):
            return NotImplemented
        return [*self.copy(), *(other.copy() if isinstance(other, Clauses) else other)]

    def __radd__(self, other: Sequence[Sequence[int]]) -> list[Sequence[int]]:
        # Python asks here first even for `mine += clauses` and `operator.iadd`, which must extend
        # `mine` in place. Only the caller's instruction tells those from a plain `+`.
        if not isinstance(other, list | tuple) or not _is_at_plus(sys._getframe(1)):
            return NotImplemented
        return [*other, *self.copy()]

    def __mul__(self, times: int) -> list[list[int]]:
        return self.copy() * times

    __rmul__ = __mul__

    def _refuse_change(self, *arguments: object, **keywords: object) -> NoReturn:
        raise TypeError(
            "the clauses of a Cnf cannot change: change the list that `cnf.clauses.copy()` gives, "
            "or make a new formula, as in `Cnf(cnf.clauses + [clause])`"
        )

    append = extend = insert = remove = pop = clear = sort = reverse = _refuse_change
    __setitem__ = __delitem__ = _refuse_change

    def __hash__(self) -> int:
        return hash(tuple(self))

    def __repr__(self) -> str:
        return show_clauses(self, len(self))

    def __reduce__(self) -> pickles.Reduced:
        return pickles.reduce("trisat._core.cnf.Clauses", 1, self._state())

    def _state(self) -> tuple[bytes, bytes]:
        return pickles.to_bytes(self._packed.literals), pickles.to_bytes(self._packed.bounds)

    @classmethod
    def _restore(cls, version: int, state: tuple[bytes, bytes]) -> Clauses:
        packed = PackedClauses()
        pickles.load_bytes(packed.literals, state[0])
        pickles.load_bytes(packed.bounds, state[1])
        return cls(packed)


def _as_item(clause: Any) -> Any:
    """A clause that is written as a list means the same as the tuple."""
    return tuple(clause) if isinstance(clause, list) else clause


def _is_at_plus(frame: FrameType) -> bool:
    import dis

    instructions = dis.get_instructions(frame.f_code)
    return any(i.offset == frame.f_lasti and i.argrepr == "+" for i in instructions)


def show_clauses(clauses: Iterable[Clause], count: int) -> str:
    """The first few literals of the first few clauses, as a list."""
    shown = []
    for _, clause in zip(range(8), clauses, strict=False):
        literals = [*map(str, clause[:10]), "..."] if len(clause) > 10 else map(str, clause)
        shown.append(f"[{', '.join(literals)}]")
    if count > len(shown):
        total = count if count < 10**40 else f"over 2**{count.bit_length() - 1}"
        shown.append(f"... {total} clauses in all")
    return f"[{', '.join(shown)}]"


def to_packed(clauses: Any) -> PackedClauses:
    """Any iterable of clauses, checked and packed. The result may be shared: never change it."""
    if isinstance(clauses, Cnf):
        clauses = clauses._only_clauses()
    if isinstance(clauses, Clauses):
        return clauses._packed
    return clauses if isinstance(clauses, PackedClauses) else pack(clauses)


@attrs.frozen(init=False, repr=False)
class Cnf:
    """Clauses over the variables 1 to `variable_count`, by default the largest that is named.

    `projection` holds the variables to count over, if the file names any. Making a `Cnf` costs
    O(literals). Iterating over it gives its clauses.

    `constraints` must hold too. They are a file's XOR, cardinality and linear lines, or clause sets
    that are to enter a search one by one. Whatever takes only clauses then raises `InputError`.
    Of another `Cnf` it takes only the clauses and constraints: pass the rest again to keep it.

    >>> cnf = Cnf([[1, -2], [2]], variable_count=3)
    >>> cnf.clauses[0], cnf.variable_count
    ((1, -2), 3)
    """

    _PICKLE_VERSIONS: ClassVar = (1, 2)
    clauses: Clauses
    variable_count: int
    comments: tuple[str, ...]
    projection: tuple[int, ...] | None
    constraints: tuple[Constraint, ...] = attrs.field(kw_only=True)
    # The lone zeros that ended the file. A checker counts them as clauses, so a proof must too.
    _stray_zeros: int = attrs.field(default=0, init=False, eq=False)
    # The file's name and the line of each comment, for errors in those that are read only later.
    _origin: tuple[str, list[int]] | None = attrs.field(default=None, init=False, eq=False)

    def __init__(
        self,
        clauses: Iterable[Iterable[int]] | PackedClauses,
        variable_count: int | None = None,
        comments: Iterable[str] = (),
        projection: Iterable[int] | None = None,
        *,
        constraints: Iterable[Constraint] = (),
    ) -> None:
        constraints = check_constraints(constraints)
        if isinstance(clauses, Cnf):
            constraints = clauses.constraints + constraints
            clauses = clauses.clauses
        packed = to_packed(clauses)
        projected = None if projection is None else tuple(check_variables(projection, "projection"))
        constrained = (max(each.variables(), default=0) for each in constraints)
        largest = max([packed.max_variable(), *(projected or ()), *constrained])
        if variable_count is None:
            variable_count = largest
        if type(variable_count) is not int or not largest <= variable_count <= MAX_VARIABLE:
            raise InputError(
                f"variable_count must be an int from {largest}, the largest variable named, "
                f"to {MAX_VARIABLE}, not {variable_count!r}"
            )
        lines = (comments,) if isinstance(comments, str) else tuple(comments)
        self.__attrs_init__(
            Clauses(packed), variable_count, lines, projected, constraints=constraints
        )

    def __iter__(self) -> Iterator[Clause]:
        return iter(self._only_clauses())

    def _only_clauses(self) -> Clauses:
        if self.constraints:
            raise InputError(
                "this formula has XOR, cardinality or other constraints beside its clauses, "
                "and here only clauses will do"
            )
        return self.clauses

    def __repr__(self) -> str:
        more = f", constraints=<{len(self.constraints)}>" if self.constraints else ""
        return f"Cnf({self.clauses!r}, variable_count={self.variable_count}{more})"

    def __reduce__(self) -> pickles.Reduced:
        state = self.clauses._state(), self.variable_count, self.comments, self.projection
        if self.constraints:
            return pickles.reduce("trisat.Cnf", 2, (*state, self.constraints))
        return pickles.reduce("trisat.Cnf", 1, state)

    @classmethod
    def _restore(cls, version: int, state: Any) -> Cnf:
        constraints = state[4] if version > 1 else ()
        return cls(Clauses._restore(1, state[0]), *state[1:4], constraints=constraints)
