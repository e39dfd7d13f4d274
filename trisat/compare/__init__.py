"""Measure algorithms and data structures side by side, fairly enough to cite."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from concurrent.futures import Executor
from typing import TYPE_CHECKING, Any

from trisat.compare._verdicts import DisagreementError, check_agreement

if TYPE_CHECKING:
    from trisat._drivers.options import Rule, Structure
    from trisat._drivers.variable_order import Order
    from trisat.compare._instances import Place, Problems

__all__ = ["DisagreementError", "compare"]


def compare(
    problems: Problems | None = None,
    *,
    algorithms: Iterable[str] = (),
    structures: Iterable[Structure] = (),
    heuristics: Iterable[Rule] = (),
    techniques: Mapping[str, bool] | Iterable[Mapping[str, bool]] = (),
    orders: Iterable[Order] = (),
    plugins: Iterable[Structure | Rule] = (),
    peers: bool | Iterable[str] = False,
    question: str = "first",
    replay: bool = False,
    replay_steps: int = 2000,
    timeout: float = 10.0,
    memory: float | None = None,
    processes: int = 3,
    values: int = 3,
    seed: int = 0,
    jobs: int = 1,
    executor: Executor | None = None,
    output: Place | None = None,
) -> list[dict[str, Any]]:
    """Time each contender on each problem, and give one plain dict for each such cell.

    `problems` is a DIMACS file, a folder, a list of those, or a dict from names to clauses; by
    default, a generated suite. The contenders are the combinations that exist of `algorithms`,
    `structures`, `heuristics`, `orders` and each mapping of `techniques`, each given as to `solve`.
    `plugins` adds your own structures, propagators and heuristics to those, and `peers` other
    solvers. `question` is "first" or "all" models. With `replay`, every structure follows the
    first `replay_steps` of one recorded search.

    A cell takes `processes` worker processes of `values` timings each, within `timeout` seconds a
    trial and `memory` MB. A time-out or a crash is a record too. `jobs` or an `executor`, which
    may be a Dask `Client`, runs cells at once. Tables, plots and pyperf's files go to the folder
    `output`.

    A wrong answer raises `DisagreementError` at the end. It carries what was measured as
    `records`, and so does a `KeyboardInterrupt`.

    >>> rows = compare({"tiny": [[1, 2], [-1]]}, algorithms=["dpll"], processes=1)
    >>> [(row["structure"], row["answer"]) for row in rows]
    [('trie', 'SAT'), ('lazy-trie', 'SAT'), ('plain-trie', 'SAT'), ('list', 'SAT')]
    """
    keywords = {name: value for name, value in locals().items() if name != "problems"}
    # Imported late, because every worker process imports this package.
    from trisat.compare._study import Study, StudyOptions

    study = Study(problems, StudyOptions(**keywords))
    try:
        study.run()
    except KeyboardInterrupt as interrupt:
        vars(interrupt)["records"] = study.records()
        raise
    records = study.records()
    check_agreement(records)
    return records
