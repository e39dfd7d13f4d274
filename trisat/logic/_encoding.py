"""Numbered clauses together with the names that the numbers stand for."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, ClassVar

import attrs

from trisat._core import pickles
from trisat._core.budget import current_budget
from trisat._core.cnf import Cnf
from trisat._core.errors import InputError
from trisat._core.literals import check_literals, describe
from trisat.logic._formula import And, Atom, Formula, Or
from trisat.logic._names import spell


@attrs.frozen
class Encoding:
    """A formula as clauses. `cnf` goes to `solve`, `count` or `write_dimacs`.

    `names` gives the variable of each name: first the formula's atoms, then the fresh names.
    `definitions` gives what each fresh name stands for, in terms of earlier names.

    >>> from trisat.logic import definitional_cnf
    >>> encoding = definitional_cnf("p | q & r")
    >>> encoding.names, encoding.definitions
    ({'p': 1, 'q': 2, 'r': 3, 'p_1': 4}, {'p_1': parse('q & r')})
    """

    _PICKLE_VERSIONS: ClassVar = (1,)
    cnf: Cnf
    names: dict[str, int] = attrs.field(hash=False)
    definitions: dict[str, Formula] = attrs.field(hash=False)

    def decode(self, model: Iterable[int]) -> dict[str, bool]:
        """A model of `cnf` as a valuation of the formula's own atoms. O(variables).

        >>> from trisat.logic import definitional_cnf
        >>> definitional_cnf("p | q & r").decode([-1, 2, 3, 4])
        {'p': False, 'q': True, 'r': True}
        """
        values = {abs(literal): literal > 0 for literal in check_literals(model, "the model")}
        atoms = {name: v for name, v in self.names.items() if name not in self.definitions}
        for name, variable in atoms.items():
            if variable not in values:
                raise InputError(f"the model lacks variable {variable}, which is {describe(name)}")
        return {name: values[variable] for name, variable in atoms.items()}

    def to_formula(self) -> Formula:
        """The clauses as a formula over the names. O(literals).

        >>> from trisat.logic import definitional_cnf
        >>> definitional_cnf("p | q & r", style="polarity").to_formula()
        parse('(p | p_1) & (~p_1 | q) & (~p_1 | r)')
        """
        return two_levels(And, Or, self.cnf, list(self.names))

    def __reduce__(self) -> pickles.Reduced:
        return pickles.reduce("trisat.logic.Encoding", 1, (self.cnf, self.names, self.definitions))

    @classmethod
    def _restore(cls, version: int, state: Any) -> Encoding:
        return cls(*state)


def new_encoding(
    clauses: Iterable[Iterable[int]],
    names: list[str],
    definitions: dict[str, Formula],
    projection: Iterable[int] | None = None,
) -> Encoding:
    """Variable `i` is `names[i - 1]`, and a comment says so."""
    budget = current_budget()
    variables = {name: variable for variable, name in enumerate(names, 1)}
    comments = []
    for name, variable in variables.items():
        budget.tick(10)
        # The first word keeps a name such as `ind` from reading as a directive to model counters.
        comments.append(f"{'fresh' if name in definitions else 'atom'} {variable} {spell(name)}")
    return Encoding(Cnf(clauses, len(names), comments, projection), variables, definitions)


class Literals(dict[int, Formula]):
    """The formula of each literal, made on first use. Variable `i` is `names[i - 1]`."""

    def __init__(self, names: Sequence[str]) -> None:
        self._names = names

    def __missing__(self, literal: int) -> Formula:
        current_budget().tick(20)
        self[literal] = Atom(self._names[literal - 1]) if literal > 0 else ~self[-literal]
        return self[literal]


def two_levels(
    outer: type[And | Or], inner: type[And | Or], rows: Iterable[Iterable[int]], names: list[str]
) -> Formula:
    """Join the literals of each row with `inner`, and the rows with `outer`."""
    literals = Literals(names)
    return outer(*[inner(*[literals[literal] for literal in row]) for row in rows])
