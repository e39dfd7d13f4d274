"""Clause sets as immutable tries, with DP, DPLL, CDCL and model counting on top.

>>> from trisat import Trie, solve
>>> solve(Trie.from_clauses([[1, -2], [2]])).model
[1, 2]

The names in ``__all__`` are public, and so are those of the modules without a leading underscore.
"""

import sys as _sys
from importlib import import_module as _import_module
from typing import TYPE_CHECKING

from trisat._core.build import check_build as _check_build

__version__ = "0.2.0"

_check_build()

if TYPE_CHECKING:
    from trisat._api.counting import count as count, weighted_count as weighted_count
    from trisat._api.ddnnf import Ddnnf as Ddnnf, to_ddnnf as to_ddnnf
    from trisat._api.enumeration import cubes as cubes, models as models
    from trisat._api.sampling import sample as sample
    from trisat._api.solver import Solver as Solver
    from trisat._api.solving import solve as solve
    from trisat._core.clause_set import ClauseSet as ClauseSet
    from trisat._core.cnf import Cnf as Cnf
    from trisat._core.errors import (
        InputError as InputError,
        InputWarning as InputWarning,
        LimitError as LimitError,
        MemoryLimitError as MemoryLimitError,
        SizeLimitError as SizeLimitError,
        TimeLimitError as TimeLimitError,
        TrisatError as TrisatError,
        UnknownResultError as UnknownResultError,
        UsageError as UsageError,
    )
    from trisat._core.limits import limits as limits
    from trisat._core.propagator import Propagator as Propagator
    from trisat._core.result import Result as Result, Stats as Stats
    from trisat._formats.dimacs import read_dimacs as read_dimacs
    from trisat._formats.dimacs_writer import write_dimacs as write_dimacs
    from trisat._queries.backbone import backbone as backbone
    from trisat._queries.cores import mus as mus
    from trisat._queries.entailment import entails as entails, equivalent as equivalent
    from trisat._queries.primes import (
        prime_implicants as prime_implicants,
        prime_implicates as prime_implicates,
    )
    from trisat._queries.simplification import Simplified as Simplified, simplify as simplify
    from trisat._structures.clause_list import ClauseList as ClauseList
    from trisat._structures.lazy_trie import LazyTrie as LazyTrie
    from trisat._structures.plain_trie import PlainTrie as PlainTrie
    from trisat._trie.values import End as End, Nil as Nil, Tr as Tr, Trie as Trie

# Imported on first use, so that a command loads only what it runs.
_HOMES = {
    "_structures.clause_list": "ClauseList",
    "_structures.lazy_trie": "LazyTrie",
    "_structures.plain_trie": "PlainTrie",
    "_core.clause_set": "ClauseSet",
    "_core.cnf": "Cnf",
    "_core.errors": "InputError InputWarning LimitError MemoryLimitError SizeLimitError "
    "TimeLimitError TrisatError UnknownResultError UsageError",
    "_core.limits": "limits",
    "_core.propagator": "Propagator",
    "_core.result": "Result Stats",
    "_api.solver": "Solver",
    "_api.solving": "solve",
    "_formats.dimacs": "read_dimacs",
    "_formats.dimacs_writer": "write_dimacs",
    "_api.counting": "count weighted_count",
    "_api.ddnnf": "Ddnnf to_ddnnf",
    "_api.sampling": "sample",
    "_queries.backbone": "backbone",
    "_queries.cores": "mus",
    "_queries.entailment": "entails equivalent",
    "_api.enumeration": "cubes models",
    "_queries.primes": "prime_implicants prime_implicates",
    "_queries.simplification": "Simplified simplify",
    "_trie.values": "End Nil Tr Trie",
}
_HOME_OF = {name: home for home, names in _HOMES.items() for name in names.split()}
__all__ = sorted(_HOME_OF)

# A pickle that holds a class or function names its module, so earlier homes must stay importable.
for _home in (
    *("_baselines", "_baselines.clause_list", "_baselines.plain_trie", "_drivers.incremental"),
    *("_drivers.solve", "_queries.counting", "_queries.enumeration"),
):
    _sys.modules[f"trisat.{_home}"] = _sys.modules[__name__]


def __dir__() -> list[str]:
    return [*__all__, "__version__"]


if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOME_OF:
            raise AttributeError(f"module 'trisat' has no attribute {name!r}")
        value = globals()[name] = getattr(_import_module(f"trisat.{_HOME_OF[name]}"), name)
        return value
