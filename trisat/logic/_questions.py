"""Questions about formulas, each put to the engine as a definitional CNF."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TypedDict, Unpack

from trisat._core.budget import Budget
from trisat._core.cnf import Cnf
from trisat._core.errors import LimitError, UnknownResultError, UsageError
from trisat._core.limits import new_budget
from trisat._core.result import Result
from trisat._drivers.plan import Structure
from trisat._drivers.solve import solve
from trisat._queries import counting, enumeration
from trisat.logic._definitional import Encoder
from trisat.logic._formula import And, Formula, Iff
from trisat.logic._parser import as_formula

Valuation = dict[str, bool]


class Options(TypedDict, total=False):
    """What every question takes, as `trisat.solve` does. The limits cover the conversion too."""

    algorithm: str
    structure: Structure | None
    heuristic: str | None
    timeout: float | None
    memory: float | None
    seed: int


def satisfy(formula: Formula | str, **options: Unpack[Options]) -> Valuation | None:
    """A value for every atom that makes `formula` true, or None. Exponential at worst.

    Test the answer with `is None`: a true formula without atoms gives `{}`. The options are
    `algorithm`, `structure`, `heuristic`, `timeout`, `memory` and `seed`, as for `trisat.solve`.
    If a limit stops the search, `UnknownResultError` is raised.

    >>> satisfy("(p -> q) & p")
    {'p': True, 'q': True}
    """
    try:
        valuation, result = search(formula, options)
    except LimitError as error:
        raise UnknownResultError(f"the answer is unknown: {error}") from error
    return valuation if result else None


def is_satisfiable(formula: Formula | str, **options: Unpack[Options]) -> bool:
    """Whether some valuation makes `formula` true. Cost and options as for `satisfy`.

    >>> is_satisfiable("~true")
    False
    """
    return satisfy(formula, **options) is not None


def counterexample(formula: Formula | str, **options: Unpack[Options]) -> Valuation | None:
    """A value for every atom that makes `formula` false, or None. Otherwise as `satisfy`.

    >>> counterexample("(p -> q) -> (q -> p)")
    {'p': False, 'q': True}
    """
    return satisfy(~as_formula(formula), **options)


def is_tautology(formula: Formula | str, **options: Unpack[Options]) -> bool:
    """Whether every valuation makes `formula` true. Cost and options as for `satisfy`.

    >>> is_tautology("((p -> q) -> p) -> p")
    True
    """
    return counterexample(formula, **options) is None


def entails(
    premises: Formula | str | Iterable[Formula | str],
    conclusion: Formula | str,
    **options: Unpack[Options],
) -> bool:
    """Whether `conclusion` follows from one premise or many. Cost and options as for `satisfy`.

    >>> entails(["p -> q", "~q"], "~p")
    True
    """
    if isinstance(premises, str) or not isinstance(premises, Iterable):
        premises = [premises]
    return is_tautology(And(*map(as_formula, premises)) >> as_formula(conclusion), **options)


def equivalent(first: Formula | str, second: Formula | str, **options: Unpack[Options]) -> bool:
    """Whether the formulas agree under every valuation. Cost and options as for `satisfy`.

    >>> equivalent("p -> q", "~q -> ~p")
    True
    """
    return is_tautology(Iff(as_formula(first), as_formula(second)), **options)


def models(formula: Formula | str, **options: Unpack[Options]) -> Iterator[Valuation]:
    """Each valuation of the atoms that makes `formula` true, once, lazily.

    Each may take exponential time. The options are those of `satisfy`. Passing a limit raises
    `TimeLimitError` or `MemoryLimitError`.

    >>> list(models("p & ~q"))
    [{'p': True, 'q': False}]
    """
    with _budget(options):
        atoms, cnf = _encoded(formula)
        found = enumeration.models(cnf, **options)
    return (_valuation(atoms, model) for model in found)


def count(formula: Formula | str, **options: Unpack[Options]) -> int:
    """The exact number of `models`, with their options and errors. Exponential at worst.

    >>> count("x | ~x"), count("a | ~b | ~b")
    (2, 3)
    """
    with _budget(options):
        return counting.count(_encoded(formula)[1], **options)


def search(formula: Formula | str, options: Options) -> tuple[Valuation | None, Result]:
    """The engine's result, which may be unknown, and the model in it by name."""
    with _budget(options):
        atoms, cnf = _encoded(formula)
        result = solve(cnf, **options)
    return None if result.model is None else _valuation(atoms, result.model), result


def _budget(options: Options) -> Budget:
    # The engine has more options, but they speak of numbered variables, which are hidden here.
    for name in sorted(options.keys() - Options.__optional_keys__):
        known = ", ".join(Options.__annotations__)
        raise UsageError(f"there is no option {name!r} for formulas; there are {known}")
    return new_budget(options.get("timeout"), options.get("memory"))


def _encoded(formula: Formula | str) -> tuple[list[str], Cnf]:
    """The atoms, and clauses with just one model for each of the formula's."""
    encoder = Encoder(as_formula(formula), "optimised")
    return encoder.circuit.atoms, Cnf(encoder.clauses, encoder.variable_count)


def _valuation(atoms: list[str], model: list[int]) -> Valuation:
    """A model is sorted by variable, and the atoms come first."""
    return {name: literal > 0 for name, literal in zip(atoms, model, strict=False)}
