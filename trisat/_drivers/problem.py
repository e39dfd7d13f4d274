"""What users ask about, in the one form that drivers take."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Any

import attrs

from trisat._core.budget import current_budget
from trisat._core.clause_set import ClauseSet, packed_from
from trisat._core.cnf import Cnf
from trisat._core.constraint import Constraint, Parity, with_variables_of
from trisat._core.errors import InputError, SizeLimitError
from trisat._core.extension import completed
from trisat._core.int_map import IntMap, int_set
from trisat._core.literals import check_literals, check_variable, check_variables, encode
from trisat._core.neighbours import from_neighbour
from trisat._core.numbering import Numbering, numbered
from trisat._core.ordering import normalised
from trisat._core.packed import PackedClauses
from trisat._drivers.variable_order import Order, in_order
from trisat._engine.monitor import Monitor
from trisat._engine.propagators.watched import Watched

if TYPE_CHECKING:
    from trisat._trie.diagram import Diagram

# Clauses, a `ClauseSet`, a `Cnf`, or a formula of PySAT or cnfgen.
Input = Iterable[Iterable[int]] | ClauseSet

# A trie is listed unless it has more literals than this, and that many more than nodes.
_MANY_LITERALS = 1_000_000
_LITERALS_PER_NODE = 64
# A model leaves out the declared variables that no clause has, if they are more than this.
MAX_UNUSED_IN_MODEL = 10_000_000
_WRONG_MODEL = "the search gave a wrong model: its structure or driver is faulty"


@attrs.frozen(eq=False)
class Problem:
    """Clauses over the inner variables 1 to `variable_count`, sorted and without tautologies.

    `assumptions` and `projection` are inner too. The variables of the question are the named ones
    of `numbering`, and those `declared`. If the input was a trie too large to list, `diagram` is
    that trie, and `clauses` define a fresh variable for each of its nodes. They also encode the
    `constraints`, the XORs last. Unit propagation finds the fresh variables from the named ones.
    """

    clauses: PackedClauses
    numbering: Numbering
    declared: Sequence[int] = ()
    assumptions: list[int] = attrs.field(factory=list)
    projection: list[int] | None = None
    diagram: Diagram | None = None
    # The clauses as the user gave them, unless there is a `diagram`.
    original: PackedClauses | None = None
    # The `nv` of a PySAT formula, which only an old checkpoint depends on.
    pysat_nv: int = 0
    stray_zeros: int = 0
    # In the user's variables.
    constraints: tuple[Constraint, ...] = ()
    # How many of the last `clauses` encode the XORs among the constraints.
    parity_clauses: int = 0
    # Whether the input has a trie, or a constraint, that is far smaller than its clauses.
    shares_much: bool = False
    # For a weighted count: whole weights for both literals of some projected variables.
    weights: dict[int, int] = attrs.field(factory=dict)

    @property
    def variable_count(self) -> int:
        return self.numbering.count()

    @property
    def has_helpers(self) -> bool:
        return self.numbering.count() > self.numbering.named_count()

    @property
    def projected(self) -> list[int]:
        """The inner variables that tell one model from another."""
        if self.projection is not None:
            return self.projection
        return list(range(1, self.numbering.named_count() + 1))

    def conditioned(self) -> PackedClauses:
        """The clauses, and a unit for each assumption."""
        clauses = self.clauses.copy() if self.assumptions else self.clauses
        for literal in self.assumptions:
            clauses.add([literal])
        return clauses

    def with_helpers(self, true: list[int]) -> list[int]:
        """A full model, from literals that satisfy the input if the other named ones are false."""
        named = self.numbering.named_count()
        model = completed([literal for literal in true if abs(literal) <= named], named)
        if not self.has_helpers:
            return model
        propagator = Watched(self.clauses, self.variable_count, Monitor(current_budget()))
        propagator.propagate()
        for literal in model:
            propagator.assume(encode(literal))
        return model + [x for x in propagator.assignment.literals() if abs(x) > named]

    def inner_originals(self) -> PackedClauses:
        """All the user's clauses in their order, as a proof counts them."""
        assert self.original is not None
        clauses = self.numbering.inner_clauses(self.original)
        clauses = clauses.copy() if self.stray_zeros else clauses
        for _ in range(self.stray_zeros):
            # A tautology takes up a number, and is never a hint.
            clauses.add([1, -1] if self.variable_count else [])
        return clauses

    def unused(self) -> Iterator[int]:
        """The declared variables that have no inner number, by name, ascending."""
        return (v for v in self.declared if not self.numbering.inner(v))

    def unused_count(self) -> int:
        declared = self.declared if isinstance(self.declared, range) else set(self.declared)
        return len(declared) - sum(v in declared for v in self.numbering.names())

    def free_count(self) -> int:
        """The unused variables that each double the models. Too many raise `SizeLimitError`."""
        count = self.unused_count() if self.projection is None else 0
        if count > MAX_UNUSED_IN_MODEL:
            raise SizeLimitError(
                f"{count} variables are declared but occur in no clause, and the limit is "
                f"{MAX_UNUSED_IN_MODEL}; declare fewer, or project onto those that matter"
            )
        return count

    def free_names(self) -> list[int]:
        """The variables of `free_count`."""
        names, budget = [], current_budget()
        for name in self.unused() if self.free_count() > 0 else ():
            budget.tick(8)
            names.append(name)
        return names

    def model_names(self) -> list[int]:
        """The user's variables that each model lists, ascending."""
        return sorted(self.numbering.outer_literals(self.projected) + self.free_names())

    def checked(self, valuation: list[int]) -> list[int]:
        """The full inner model of a driver's valuation, once it is held against the input."""
        full = completed(valuation, self.variable_count)
        if self.original is None:
            check_model(full, self.clauses)
        else:
            check_model(self.numbering.outer_literals(full), self.original, self.constraints)
        if any(full[abs(literal) - 1] != literal for literal in self.assumptions):
            raise AssertionError(_WRONG_MODEL)
        return full

    def model(self, valuation: list[int], seed: int = 0) -> list[int]:
        """The user's model. Unused variables are false, or random with a seed other than 0."""
        model = sorted(self.numbering.outer_literals(self.checked(valuation)), key=abs)
        if not 0 < (unused := self.unused_count()) <= MAX_UNUSED_IN_MODEL:
            return model
        if not isinstance(self.declared, range):
            signs = zip(self.unused(), completed([], unused, seed), strict=True)
            return sorted([*model, *(v if sign > 0 else -v for v, sign in signs)], key=abs)
        last = len(self.declared)
        within = completed([literal for literal in model if abs(literal) <= last], last, seed)
        return within + [literal for literal in model if abs(literal) > last]


def check_model(
    model: list[int],
    clauses: PackedClauses,
    constraints: Iterable[Constraint] = (),
    count: int | None = None,
) -> None:
    """No model reaches the user before it is held against the first `count` clauses, or all."""
    if not is_model(model, clauses, constraints, count):
        raise AssertionError(_WRONG_MODEL)


def is_model(
    model: list[int],
    clauses: PackedClauses,
    constraints: Iterable[Constraint] = (),
    count: int | None = None,
) -> bool:
    true = int_set(model)
    false = clauses.first_unsatisfied(true)
    is_wrong = false >= 0 and (count is None or false < count)
    return not is_wrong and all(constraint._holds(true) for constraint in constraints)


def new_problem(
    x: Input,
    *,
    assumptions: Iterable[int] = (),
    variables: Iterable[int] | int | None = None,
    project: Iterable[int] | None = None,
    order: Order | None = None,
    seed: int = 0,
) -> Problem:
    """Check and renumber the input. Assumed and projected variables belong to the question too."""
    nv, x = int(getattr(x, "nv", 0)), from_neighbour(x)
    assumed = list(dict.fromkeys(check_literals(assumptions, "the assumptions")))
    projection = None if project is None else check_variables(project, "the projection")
    shared = _shared_diagram(x)
    diagram = shared if shared and shared.literal_count() > _MANY_LITERALS else None
    original, constraints = None, x.constraints if isinstance(x, Cnf) else ()
    if diagram is None:
        clauses = original = packed_from(x.clauses if isinstance(x, Cnf) else x)
        named = with_variables_of(constraints, clauses.variables())
    else:
        named = int_set([abs(literal) for literal in diagram.literals().keys.to_list()])
    declared = _declared(x, variables, named)
    for literal in (*assumed, *(projection or ())):
        named.set(abs(literal), 1)
    names = named.sorted_keys()
    is_reordered = order not in (None, "input")
    if order is not None and is_reordered:
        count = diagram.occurrences if diagram else lambda: Counter(clauses.literals.to_list())
        names = in_order(names, order, seed, count)
    numbering = numbered(names)
    if diagram is None:
        clauses = numbering.inner_clauses(clauses)
    else:
        from trisat._trie.definitions import definitions
        from trisat._trie.reordering import reordered

        if is_reordered:
            diagram = reordered(diagram, numbering.numbers)
        else:
            diagram.rename(numbering.numbers)
        clauses = definitions(diagram, numbering)
    assumed = numbering.inner_literals(assumed)
    projection = None if projection is None else sorted(numbering.inner_literals(projection))
    clauses = normalised(clauses)
    stray = x._stray_zeros if isinstance(x, Cnf) else 0
    problem = Problem(
        clauses, numbering, declared, assumed, projection, diagram, original, nv, stray
    )
    if constraints:
        return _constrained(problem, constraints)
    return attrs.evolve(problem, shares_much=True) if shared else problem


def _constrained(problem: Problem, constraints: tuple[Constraint, ...]) -> Problem:
    from trisat._encodings.dispatch import encoded

    parities = [each for each in constraints if isinstance(each, Parity)]
    others = [each for each in constraints if not isinstance(each, Parity)]
    clauses = problem.clauses.joined(encoded(others, problem.numbering))
    last = encoded(parities, problem.numbering)
    clauses.extend(last)
    problem = attrs.evolve(problem, clauses=clauses, constraints=constraints)
    return attrs.evolve(problem, parity_clauses=last.count(), shares_much=problem.has_helpers)


def is_unlistable(x: object) -> bool:
    return (shared := _shared_diagram(x)) is not None and shared.literal_count() > _MANY_LITERALS


def _shared_diagram(x: object) -> Diagram | None:
    if not hasattr(x, "_diagram"):
        return None
    diagram: Diagram = x._diagram()
    return diagram if diagram.literal_count() > _LITERALS_PER_NODE * int(diagram.size()) else None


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
