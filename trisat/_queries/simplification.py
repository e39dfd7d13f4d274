"""`simplify`: what `cdcl` does before it searches, on its own."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any, ClassVar

import attrs

from trisat._core import pickles
from trisat._core.arrays import int_vector
from trisat._core.cnf import Clause, Clauses, Cnf, to_packed
from trisat._core.errors import InputError, SizeLimitError
from trisat._core.extension import Extension, completed
from trisat._core.int_map import int_set
from trisat._core.limits import new_budget
from trisat._core.literals import check_literals, check_variables
from trisat._core.neighbours import from_neighbour
from trisat._core.numbering import numbered
from trisat._drivers.problem import MAX_UNUSED_IN_MODEL, Input, new_problem
from trisat._engine.monitor import Monitor
from trisat._formats.directives import is_factor, is_weight
from trisat._inprocess.simplifier import simplified


@attrs.frozen(getstate_setstate=False)
class Simplified:
    """A smaller formula, `cnf`, and the way back from its models. Iterating gives its clauses."""

    _PICKLE_VERSIONS: ClassVar = (1,)
    cnf: Cnf
    # Removed clauses, each led by a literal that may be made true to satisfy it.
    _removed: Clauses = attrs.field(repr=False)
    _variables: tuple[int, ...] = attrs.field(repr=False)

    @property
    def clauses(self) -> Clauses:
        """The clauses of `cnf`."""
        return self.cnf.clauses

    def __iter__(self) -> Iterator[Clause]:
        return iter(self.cnf)

    def extend(self, model: Iterable[int]) -> list[int]:
        """A model of the original, from a model of `cnf`. O(literals).

        >>> simplify([[1, 2], [-2, 3]], keep=[1, 3]).extend([-1, 3])
        [-1, 2, 3]
        """
        numbering = numbered(int_vector(list(self._variables)))
        literals = [x for x in numbering.inner_literals(check_literals(model, "the model")) if x]
        clauses, count = to_packed(self.cnf), numbering.count()
        true = int_set(numbering.outer_literals(completed(literals, count)))
        if (false := clauses.first_unsatisfied(true)) >= 0:
            clause = list(clauses.clause(false))
            raise InputError(f"this is no model: the simplified clause {clause} is false")
        extension = Extension(numbering.inner_clauses(to_packed(self._removed)))
        return numbering.outer_literals(extension.extend(literals, count))

    def __reduce__(self) -> pickles.Reduced:
        state = self.cnf, self._removed, self._variables
        return pickles.reduce("trisat.Simplified", 1, state)

    @classmethod
    def _restore(cls, version: int, state: Any) -> Simplified:
        # A deep copy of `Clauses` is a plain list.
        return cls(state[0], Clauses(to_packed(state[1])), state[2])


def simplify(
    x: Input, *, keep: Iterable[int] = (), timeout: float | None = None, memory: float | None = None
) -> Simplified:
    """Apply units, subsumption, strengthening and bounded variable elimination to a fixed point.

    The result is satisfiable exactly when `x` is. On the variables of `keep`, and those of a
    `Cnf`'s projection, it has the same models. Each round costs O(literals) small trie operations.
    Passing a limit raises a `LimitError`.

    >>> list(simplify([[1, 2], [-2, 3], [1, 3, 4]], keep=[1, 3]))
    [(1, 3)]
    """
    x = from_neighbour(x)
    projection = x.projection if isinstance(x, Cnf) else None
    with new_budget(timeout, memory) as budget:
        problem = new_problem(x, project=[*check_variables(keep, "keep"), *(projection or ())])
        if problem.diagram is not None:
            raise SizeLimitError("this trie has too many clauses to list; use minimize and forget")
        if problem.has_helpers:
            raise SizeLimitError("these constraints have too many clauses to list and simplify")
        extension, frozen = Extension(), problem.projection or []
        clauses = simplified(
            problem.clauses, problem.variable_count, Monitor(budget), frozen, extension, True
        )
        variables, outer = problem.numbering.names(), problem.numbering.outer_clauses
        if problem.unused_count() <= MAX_UNUSED_IN_MODEL:
            declared = len(problem.declared)
            budget.reserve(48 * declared)
            variables = [*problem.declared, *(v for v in variables if v > declared)]
        count = max([len(problem.declared), *variables[-1:]])
        # The projected count is kept, so its factor and weights still apply.
        comments = x.comments if isinstance(x, Cnf) and projection is not None else ()
        kept = [comment for comment in comments if is_factor(comment) or is_weight(comment)]
        cnf = Cnf(outer(clauses), count, kept, projection)
        removed = Clauses(outer(extension.removed))
        return Simplified(cnf, removed, tuple(variables))
