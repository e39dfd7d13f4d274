"""Questions about formulas, each put to the engine as a definitional CNF."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypedDict, Unpack, cast

from trisat._api import counting, enumeration, sampling
from trisat._api.solving import solve
from trisat._core.budget import Budget
from trisat._core.cnf import Cnf
from trisat._core.errors import InputError, LimitError, UnknownResultError, UsageError
from trisat._core.limits import new_budget
from trisat._core.literals import describe
from trisat._core.result import Result
from trisat._core.weights import check_weights
from trisat._drivers.options import Structure
from trisat.logic._definitional import Encoder
from trisat.logic._formula import And, Atom, Formula, Iff, Not, is_collection, name_of
from trisat.logic._parser import as_formula

Valuation = dict[str, bool]
Premises = Formula | str | Iterable[Formula | str] | Mapping[Any, Formula | str]
Projection = Iterable[Atom | str] | Atom | None


class QuestionOptions(TypedDict, total=False):
    """What every question takes, as `trisat.solve` does. The limits cover the conversion too."""

    algorithm: str
    structure: Structure | None
    heuristic: str | None
    timeout: float | None
    memory: float | None
    seed: int


def satisfy(
    formula: Formula | str, *, project: Projection = None, **options: Unpack[QuestionOptions]
) -> Valuation | None:
    """A value for every atom that makes `formula` true, or None. Exponential at worst.

    Test the answer with `is None`: a true formula without atoms gives `{}`. The options are
    `algorithm`, `structure`, `heuristic`, `timeout`, `memory` and `seed`, as for `trisat.solve`.
    If a limit stops the search, `UnknownResultError` is raised. With `project`, which lists atoms
    or their names, only those get a value.

    >>> satisfy("(p -> q) & p")
    {'p': True, 'q': True}
    """
    try:
        valuation, result = search(formula, options, project)
    except LimitError as error:
        raise UnknownResultError(f"the answer is unknown: {error}") from error
    return valuation if result else None


def is_satisfiable(formula: Formula | str, **options: Unpack[QuestionOptions]) -> bool:
    """Whether some valuation makes `formula` true. Cost and options as for `satisfy`.

    >>> is_satisfiable("~true")
    False
    """
    return satisfy(formula, **options) is not None


def counterexample(
    formula: Formula | str, *, project: Projection = None, **options: Unpack[QuestionOptions]
) -> Valuation | None:
    """A value for every atom that makes `formula` false, or None. Otherwise as `satisfy`.

    >>> counterexample("(p -> q) -> (q -> p)")
    {'p': False, 'q': True}
    """
    return satisfy(~as_formula(formula), project=project, **options)


def is_tautology(formula: Formula | str, **options: Unpack[QuestionOptions]) -> bool:
    """Whether every valuation makes `formula` true. Cost and options as for `satisfy`.

    >>> is_tautology("((p -> q) -> p) -> p")
    True
    """
    return counterexample(formula, **options) is None


def entails(
    premises: Premises,
    conclusion: Formula | str,
    **options: Unpack[QuestionOptions],
) -> bool:
    """Whether `conclusion` follows from one premise or many. Cost and options as for `satisfy`.

    >>> entails(["p -> q", "~q"], "~p")
    True
    """
    premise = And(*map(as_formula, as_premises(premises)))
    return is_tautology(premise >> as_formula(conclusion), **options)


def as_premises(premises: Premises) -> list[Formula | str]:
    if isinstance(premises, Mapping):
        return list(premises.values())
    is_one = isinstance(premises, str | Formula) or not isinstance(premises, Iterable)
    return [cast("Formula | str", premises)] if is_one else list(cast("Iterable[str]", premises))


def equivalent(
    first: Formula | str, second: Formula | str, **options: Unpack[QuestionOptions]
) -> bool:
    """Whether the formulas agree under every valuation. Cost and options as for `satisfy`.

    >>> equivalent("p -> q", "~q -> ~p")
    True
    """
    return is_tautology(Iff(as_formula(first), as_formula(second)), **options)


def models(
    formula: Formula | str, *, project: Projection = None, **options: Unpack[QuestionOptions]
) -> Iterator[Valuation]:
    """Each valuation of the atoms that makes `formula` true, once, lazily.

    Each may take exponential time. The options are those of `satisfy`. Passing a limit raises
    `TimeLimitError` or `MemoryLimitError`. With `project`, each is a valuation of those atoms that
    extends to a model.

    >>> list(models("p & ~q"))
    [{'p': True, 'q': False}]
    """
    with _budget(options):
        atoms, cnf = _encoded(formula, project)
        found = enumeration.models(cnf, **options)
    return (_valuation(atoms, model) for model in found)


def count(
    formula: Formula | str, *, project: Projection = None, **options: Unpack[QuestionOptions]
) -> int:
    """The exact number of `models`, with their options and errors. Exponential at worst.

    >>> count("x | ~x"), count("a | ~b | ~b")
    (2, 3)
    >>> count("(a | b) & (b -> c)", project=["a", "c"])
    3
    """
    with _budget(options):
        return counting.count(_encoded(formula, project)[1], **options)


def sample(
    formula: Formula | str,
    n: int,
    *,
    weights: Mapping[Any, Fraction | Decimal | float] | None = None,
    project: Projection = None,
    seed: int = 0,
    timeout: float | None = None,
    memory: float | None = None,
) -> list[Valuation]:
    """`n` of the `models`, drawn as by `trisat.sample`, and with its cost and errors.

    `weights` maps atoms and negated atoms, or their text, to numbers. One left out weighs 1.

    >>> sample("p | q", 2, weights={"p": 0, "q": 0.3, "~q": 0.7})
    [{'p': False, 'q': True}, {'p': False, 'q': True}]
    """
    with new_budget(timeout, memory):
        atoms, cnf = _encoded(formula, None)
        numbered = _numbered(atoms, {} if weights is None else weights)
        atoms = atoms if project is None else _projected(atoms, project)
        projection = None if project is None else list(atoms)
        drawn = sampling.sample(cnf, n, weights=numbered, project=projection, seed=seed)
    return [_valuation(atoms, model) for model in drawn]


def _numbered(atoms: dict[int, str], weights: Any) -> dict[int, Fraction]:
    variables = {name: variable for variable, name in atoms.items()}

    def literal(key: Any) -> int:
        formula = Atom(key) if key in variables else as_formula(key)
        sign, atom = (-1, formula.operand) if isinstance(formula, Not) else (1, formula)
        if not isinstance(atom, Atom) or atom.name not in variables:
            raise InputError("it is neither an atom of the formula nor the negation of one")
        return sign * variables[atom.name]

    return check_weights(weights, literal, as_probabilities=True)


def search(
    formula: Formula | str, options: QuestionOptions, project: Projection = None
) -> tuple[Valuation | None, Result]:
    """The engine's result, which may be unknown, and the model in it by name."""
    with _budget(options):
        atoms, cnf = _encoded(formula, project)
        result = solve(cnf, **options)
    return None if result.model is None else _valuation(atoms, result.model), result


def _budget(options: QuestionOptions) -> Budget:
    # The engine has more options, but they speak of numbered variables, which are hidden here.
    for name in sorted(options.keys() - QuestionOptions.__optional_keys__):
        known = ", ".join(QuestionOptions.__annotations__)
        raise UsageError(f"there is no option {name!r} for formulas; there are {known}")
    return new_budget(options.get("timeout"), options.get("memory"))


def _encoded(formula: Formula | str, project: Projection) -> tuple[dict[int, str], Cnf]:
    """The atoms to report, by variable, and clauses with one model for each of the formula's."""
    encoder = Encoder(as_formula(formula), "optimised", has_constraints=True)
    atoms = dict(enumerate(encoder.circuit.atoms, 1))
    if project is None:
        return atoms, encoder.cnf()
    atoms = _projected(atoms, project)
    return atoms, encoder.cnf(list(atoms))


def _projected(atoms: dict[int, str], project: Any) -> dict[int, str]:
    names = set(map(name_of, project if is_collection(project) else [project]))
    # Taken for a free atom, a misspelt name would change the count in silence.
    if unknown := names.difference(atoms.values()):
        raise InputError(f"project names {describe(min(unknown))}, which is not in the formula")
    return {variable: name for variable, name in atoms.items() if name in names}


def _valuation(atoms: dict[int, str], model: list[int]) -> Valuation:
    return {atoms[abs(literal)]: literal > 0 for literal in model if abs(literal) in atoms}
