"""The names of `pysat.solvers`, so that a script for PySAT need only change its import.

Every class here is trisat's own solver. None runs the program that it is named after.

>>> from trisat.solvers import Glucose3
>>> with Glucose3(bootstrap_with=[[-1, 2], [-2, 3]]) as solver:
...     solver.solve(assumptions=[1]), solver.get_model()
(True, [1, 2, 3])
"""

from __future__ import annotations

from typing import Any

from trisat._api import solver
from trisat._core.errors import UsageError
from trisat._drivers.problem import Input

__all__ = [
    "Cadical103",
    "Cadical153",
    "Cadical195",
    "Cadical300",
    "CryptoMinisat",
    "Ergo",
    "Glucose3",
    "Glucose4",
    "Glucose42",
    "Gluecard3",
    "Gluecard4",
    "Kissat404",
    "Lingeling",
    "MapleCM",
    "MapleChrono",
    "Maplesat",
    "Mergesat3",
    "Minicard",
    "Minisat22",
    "MinisatEP",
    "MinisatGH",
    "NoSuchSolverError",
    "Solver",
    "SolverNames",
]

# PySAT's switches for features that are always on here, or are refused when they are used.
_IGNORED = ("native_card", "sync_with")


class NoSuchSolverError(UsageError):
    """A name that is not in `SolverNames`."""


class SolverNames:
    """The names that PySAT's `Solver` takes, by solver. Here they all run the same search."""

    cadical103 = ("cd", "cd103", "cdl", "cdl103", "cadical103")
    cadical153 = ("cd15", "cd153", "cdl15", "cdl153", "cadical153")
    cadical195 = ("cd19", "cd195", "cdl19", "cdl195", "cadical195")
    cadical300 = ("cd30", "cd300", "cdl30", "cdl300", "cadical300")
    cryptosat = ("cms", "cms5", "crypto", "crypto5", "cryptominisat", "cryptominisat5")
    ergo = ("ergo",)
    gluecard3 = ("gc3", "gc30", "gluecard3", "gluecard30")
    gluecard4 = ("gc4", "gc41", "gluecard4", "gluecard41")
    glucose3 = ("g3", "g30", "glucose3", "glucose30")
    glucose4 = ("g4", "g41", "glucose4", "glucose41")
    glucose42 = ("g42", "g421", "glucose42", "glucose421")
    kissat404 = ("ks", "ks4", "kissat", "kissat4", "kissat404")
    lingeling = ("lgl", "lingeling")
    maplechrono = ("mcb", "chrono", "chronobt", "maplechrono")
    maplecm = ("mcm", "maplecm")
    maplesat = ("mpl", "maple", "maplesat")
    mergesat3 = ("mg3", "mgs3", "mergesat3", "mergesat30")
    minicard = ("mc", "mcard", "minicard")
    minisat22 = ("m22", "msat22", "minisat22")
    minisatgh = ("mgh", "msat-gh", "minisat-gh")
    minisatep = ("mep", "msat-ep", "minisat-ep", "minisatep")


_NAMES = {name for key, own in vars(SolverNames).items() if key[0] != "_" for name in own}
_WITH_ATMOST = {*SolverNames.gluecard3, *SolverNames.gluecard4, *SolverNames.minicard}


class _Alias(solver.Solver):
    _offers_atmost = False

    def supports_atmost(self) -> bool:
        """As PySAT answers for this name, although `add_atmost` works under all.

        A script then makes the same choice of encodings as it does on PySAT.
        """
        return self._offers_atmost and super().supports_atmost()

    def activate_atmost(self) -> None:
        """Makes `supports_atmost` true."""
        self._offers_atmost = True

    def _start(self, name: str, clauses: Input | None, options: dict[str, Any]) -> None:
        used = {key: value for key, value in options.items() if key not in _IGNORED}
        solver.Solver.__init__(self, None, clauses, **used)
        self._offers_atmost = name.lower() in _WITH_ATMOST or bool(options.get("native_card"))


class Solver(_Alias):
    """`trisat.Solver`, which also checks its `name` as PySAT does."""

    def __init__(
        self,
        name: str = "m22",
        bootstrap_with: Input | None = None,
        use_timer: bool = False,
        **options: Any,
    ) -> None:
        if not isinstance(name, str) or name.lower() not in _NAMES:
            raise NoSuchSolverError(f"there is no solver {name!r}; see SolverNames")
        self._start(name, bootstrap_with, options)


class _Named(_Alias):
    """`trisat.Solver`, with its arguments in the order of PySAT's classes for single solvers."""

    def __init__(
        self,
        bootstrap_with: Input | None = None,
        use_timer: bool = False,
        incr: bool = False,
        with_proof: bool = False,
        warm_start: bool = False,
        **options: Any,
    ) -> None:
        self._start(type(self).__name__, bootstrap_with, options | {"with_proof": with_proof})


class Cadical103(_Named):
    """An alias of `trisat.Solver`."""


class Cadical153(_Named):
    """An alias of `trisat.Solver`."""


class Cadical195(_Named):
    """An alias of `trisat.Solver`."""


class Cadical300(_Named):
    """An alias of `trisat.Solver`."""


class CryptoMinisat(_Named):
    """An alias of `trisat.Solver`."""


class Ergo(_Named):
    """An alias of `trisat.Solver`."""


class Glucose3(_Named):
    """An alias of `trisat.Solver`."""


class Glucose4(_Named):
    """An alias of `trisat.Solver`."""


class Glucose42(_Named):
    """An alias of `trisat.Solver`."""


class Gluecard3(_Named):
    """An alias of `trisat.Solver`."""


class Gluecard4(_Named):
    """An alias of `trisat.Solver`."""


class Kissat404(_Named):
    """An alias of `trisat.Solver`."""


class Lingeling(_Named):
    """An alias of `trisat.Solver`."""


class MapleCM(_Named):
    """An alias of `trisat.Solver`."""


class MapleChrono(_Named):
    """An alias of `trisat.Solver`."""


class Maplesat(_Named):
    """An alias of `trisat.Solver`."""


class Mergesat3(_Named):
    """An alias of `trisat.Solver`."""


class Minicard(_Named):
    """An alias of `trisat.Solver`."""


class Minisat22(_Named):
    """An alias of `trisat.Solver`."""


class MinisatEP(_Named):
    """An alias of `trisat.Solver`."""


class MinisatGH(_Named):
    """An alias of `trisat.Solver`."""
