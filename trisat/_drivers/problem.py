"""What users ask about, in the one form that drivers take."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Any

import attrs

from trisat._core.clause_set import ClauseSet, packed_from
from trisat._core.cnf import Cnf
from trisat._core.errors import InputError
from trisat._core.int_map import IntMap, int_set
from trisat._core.literals import check_literals, check_variable, check_variables
from trisat._core.ordering import normalised
from trisat._core.packed import PackedClauses
from trisat._drivers.numbering import Numbering, completed, in_order

if TYPE_CHECKING:
    from trisat._trie.diagram import Diagram

# Clauses, a `ClauseSet`, a `Cnf`, or a formula of PySAT or cnfgen.
Input = Iterable[Iterable[int]] | ClauseSet

# A trie is listed unless it has more literals than this, and that many more than nodes.
_MANY_LITERALS = 1_000_000
_LITERALS_PER_NODE = 64
# A model leaves out the declared variables that no clause has, if they are more than this.
MAX_UNUSED_IN_MODEL = 10_000_000


@attrs.frozen(eq=False)
class Problem:
    """Clauses over the inner variables 1 to `variable_count`, sorted and without tautologies.

    `assumptions` and `projection` are inner too. The variables of the question are those of
    `numbering` and of `declared`. If the input was a trie too large to list, `diagram` is that
    trie, and `clauses` define one auxiliary variable for each of its nodes.
    """

    clauses: PackedClauses
    variable_count: int
    numbering: Numbering
    declared: Sequence[int]
    assumptions: list[int]
    projection: list[int] | None
    diagram: Diagram | None
    # The clauses as the user gave them, unless there is a `diagram`.
    given: PackedClauses | None = None

    def unused(self) -> Iterator[int]:
        """The declared variables that have no inner number, by name, ascending."""
        return (v for v in self.declared if not self.numbering.inner(v))

    def unused_count(self) -> int:
        declared = self.declared if isinstance(self.declared, range) else set(self.declared)
        return len(declared) - sum(v in declared for v in self.numbering.names.to_list())

    def model(self, literals: list[int]) -> list[int]:
        """The user's model for an inner valuation, once it is checked against the input."""
        full = completed(literals, self.variable_count)
        model = self.numbering.outer_literals(full)
        clauses, checked = (self.clauses, full) if self.given is None else (self.given, model)
        holds = clauses.first_unsatisfied(int_set(checked)) < 0
        if not (holds and all(full[abs(a) - 1] == a for a in self.assumptions)):
            raise AssertionError("the search gave a wrong model: its structure or driver is faulty")
        if not 0 < self.unused_count() <= MAX_UNUSED_IN_MODEL:
            return model
        if not isinstance(self.declared, range):
            return sorted([*model, *(-v for v in self.unused())], key=abs)
        last = len(self.declared)
        within = completed([literal for literal in model if abs(literal) <= last], last)
        return within + [literal for literal in model if abs(literal) > last]


def new_problem(
    x: Input,
    *,
    assumptions: Iterable[int] = (),
    variables: Iterable[int] | int | None = None,
    project: Iterable[int] | None = None,
) -> Problem:
    """Check and renumber the input. Assumed and projected variables belong to the question too."""
    x = from_neighbour(x)
    assumed = list(dict.fromkeys(check_literals(assumptions, "the assumptions")))
    shown = None if project is None else check_variables(project, "the projection")
    diagram = _unlistable_diagram(x)
    given = None
    if diagram is None:
        clauses = given = packed_from(x)
        named = clauses.variables()
    else:
        named = int_set([abs(literal) for literal in diagram.literals().keys.to_list()])
    declared = _declared(x, variables, named)
    for literal in (*assumed, *(shown or ())):
        named.set(abs(literal), 1)
    numbering = in_order(named)
    count = numbering.count()
    if diagram is None:
        clauses = numbering.inner_clauses(clauses)
    else:
        from trisat._trie.definitions import definitions

        diagram.rename(numbering.numbers)
        clauses = definitions(diagram, count)
        count += diagram.size()
    assumed = [numbering.inner(literal) for literal in assumed]
    shown = None if shown is None else [numbering.inner(v) for v in shown]
    clauses = normalised(clauses)
    return Problem(clauses, count, numbering, declared, assumed, shown, diagram, given)


def from_neighbour(x: Any) -> Any:
    """A formula of PySAT or cnfgen as a `Cnf`, with its declared variables. Others pass through."""
    if getattr(x, "atmosts", None) or hasattr(x, "soft"):
        raise InputError(f"a {type(x).__name__} holds more than clauses, and trisat takes only CNF")
    if hasattr(x, "nv") and hasattr(x, "clauses"):
        clauses, declared = packed_from(x.clauses), x.nv
    elif hasattr(x, "number_of_variables") and hasattr(x, "clauses"):
        clauses, declared = packed_from(x.clauses()), x.number_of_variables()
    else:
        return x
    return Cnf(clauses, max(int(declared), clauses.max_variable()))


def _unlistable_diagram(x: object) -> Diagram | None:
    if not hasattr(x, "_diagram"):
        return None
    diagram: Diagram = x._diagram()
    many = max(_MANY_LITERALS, _LITERALS_PER_NODE * int(diagram.size()))
    return diagram if diagram.literal_count() > many else None


def _declared(x: object, variables: Any, occurring: IntMap) -> Sequence[int]:
    if variables is None:
        return range(1, x.variable_count + 1) if isinstance(x, Cnf) else ()
    declared: Sequence[int]
    if isinstance(variables, Iterable):
        declared = check_variables(variables, "the variables")
    else:
        declared = range(1, check_variable(variables) + 1) if variables != 0 else ()
    members = declared if isinstance(declared, range) else set(declared)
    if missing := [v for v in occurring.keys.to_list() if v not in members]:
        raise InputError(
            f"variable {min(missing)} occurs in the clauses but is not among `variables`; "
            "to leave variables out of the answer, use `project`"
        )
    return declared
