"""Other solvers, each fed in its own fastest way from the same lists of ints."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from importlib import import_module
from importlib.util import find_spec
from typing import Any

from trisat._core.errors import UsageError

Clauses = list[list[int]]
# Given clauses, their number of variables, whether all models are wanted, and `note`, it gives the
# models. It calls `note()` when loading is done, and `note(**counters)` at the end, if it can.
Adapter = Callable[[Clauses, int, bool, Callable[..., None]], Iterator[list[int]]]

# Of PySAT's many solvers, the newest of each of these lines is a peer by default.
_PYSAT_LINES = (
    ("minisat22",),
    ("glucose42", "glucose4"),
    ("cadical300", "cadical195", "cadical153"),
    ("kissat404",),
)
WRITTEN_IN_PYTHON = ("sympy", "cdclkit")


def adapter(name: str) -> Adapter:
    return _ADAPTERS.get(name) or _pysat(name)


def installed() -> list[str]:
    return [*_pysat_names(), *(name for name in _ADAPTERS if find_spec(name))]


def usual(every: bool) -> list[str]:
    """The installed peers that `--peers` adds, for the first model or for `every` one."""
    present = installed()
    lines = (*_PYSAT_LINES, ("pycosat",), ("sympy",))
    newest = [next((name for name in line if name in present), None) for line in lines]
    return [name for name in newest if name and (not every or _enumerates(name))]


def check(name: str, every: bool) -> None:
    if name not in (present := installed()):
        offer = ", ".join(present) or "none; install trisat[bench]"
        raise UsageError(f"the peer {name!r} is not installed; these are: {offer}")
    if every and not _enumerates(name):
        raise UsageError(f"{name} is not incremental, so it cannot list all models")


def _enumerates(name: str) -> bool:
    return not name.startswith("kissat")


def _pysat_names() -> list[str]:
    if not find_spec("pysat"):
        return []
    names = vars(import_module("pysat.solvers").SolverNames)
    return [name for name in names if not name.startswith("_")]


def _pysat(name: str) -> Adapter:
    def models(clauses: Clauses, count: int, every: bool, note: Any) -> Iterator[list[int]]:
        solvers = import_module("pysat.solvers")
        alias = getattr(solvers.SolverNames, name)[-1]
        with solvers.Solver(name=alias, bootstrap_with=clauses) as solver:
            note()
            if every:
                yield from solver.enum_models()
            elif solver.solve():
                yield solver.get_model()
            with suppress(NotImplementedError):
                note(**solver.accum_stats())

    return models


def _pycosat(clauses: Clauses, count: int, every: bool, note: Any) -> Iterator[list[int]]:
    pycosat = import_module("pycosat")
    if every:
        found = pycosat.itersolve(clauses, vars=count)
        note()
        yield from found
    elif (model := pycosat.solve(clauses, vars=count)) != "UNSAT":
        yield model


def _sympy(clauses: Clauses, count: int, every: bool, note: Any) -> Iterator[list[int]]:
    """Straight to the solver behind `satisfiable`: building expressions would take far longer."""
    encoded = import_module("sympy.assumptions.cnf").EncodedCNF(
        [set(clause) or {0} for clause in clauses], {v: v for v in range(1, count + 1)}
    )
    found = import_module("sympy.logic.algorithms.dpll2").dpll_satisfiable(encoded, every)
    for model in found if every else [found]:
        if model is not False:
            yield [v if true else -v for v, true in model.items()]


def _cdclkit(clauses: Clauses, count: int, every: bool, note: Any) -> Iterator[list[int]]:
    solver = import_module("cdclkit").Solver(count)
    for clause in clauses:
        solver.add_clause_dimacs(clause)
    note()
    if every:
        for model in solver.enumerate_models():
            yield [v if true else -v for v, true in enumerate(model, 1)]
    elif solver.solve():
        yield solver.model_dimacs()


_ADAPTERS: dict[str, Adapter] = {"pycosat": _pycosat, "sympy": _sympy, "cdclkit": _cdclkit}
