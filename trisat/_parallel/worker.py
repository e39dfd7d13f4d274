"""What runs on a worker, which keeps the formula and its search from one task to the next."""

from __future__ import annotations

import threading

import attrs

import trisat
from trisat._core.budget import Budget
from trisat._core.monitor import Monitor
from trisat._core.result import Stats
from trisat._drivers.registry import load
from trisat._parallel.engines.engine import Engine, Slice
from trisat._parallel.messages import Formula, Report, Task, WorkerError

COUNTERS = ("decisions", "propagations", "conflicts", "restarts", "eliminated")
# A coordinator that is killed cannot say so, and an executor may not pass its word to every worker.
_MAX_RUNS = 4


@attrs.define
class _Run:
    formula: Formula
    # By thread, for no two may share an engine.
    engines: dict[int, Engine] = attrs.field(factory=dict)
    budgets: dict[int, Budget] = attrs.field(factory=dict)


# By key, the least recently used first.
_runs: dict[str, _Run] = {}
_lock = threading.Lock()


def work(task: Task) -> Report | None:
    """Do a task. None if this worker lacks the formula."""
    run, thread = _run_of(task), threading.get_ident()
    if run is None:
        return None
    # The engine is put back only if nothing is raised, because it is then sound.
    engine = run.engines.pop(thread, None)
    monitor = Monitor(Budget(None, run.formula.memory)) if engine is None else engine.job.monitor
    run.budgets[thread] = monitor.budget
    before = monitor.stats()
    with monitor.budget:
        engine = engine or new_engine(run.formula, monitor)
        report = engine.search(task.path, Slice(task.seconds, task.is_wanted))
    run.engines[thread] = engine
    after = monitor.stats()
    spent = {name: getattr(after, name) - getattr(before, name) for name in (*COUNTERS, "visits")}
    report.stats = Stats(**spent, stored=after.stored)
    return report


def forget(key: str) -> None:
    """Free what this process holds for a formula, and stop the threads that work on it."""
    with _lock:
        run = _runs.pop(key, None)
    if run is not None:
        for budget in list(run.budgets.values()):
            budget.interrupted = True


def new_engine(formula: Formula, monitor: Monitor) -> Engine:
    """The search that does in slices what the plan would do alone."""
    algorithm = formula.plan.algorithm
    if formula.counted is not None:
        address = "witnessed:Counting"
    elif algorithm == "auto" and formula.goal != "model":
        address = "witnessed:Listing"
    elif algorithm in ("auto", "cdcl"):
        address = "learning:Learning"
    elif algorithm == "trail" and len(formula.shown) == formula.variable_count:
        address = "splitting:Trail"
    elif algorithm == "dpll" and len(formula.shown) == formula.variable_count:
        address = "splitting:Dpll"
    else:
        address = "afresh:Afresh"
    engine: Engine = load(f"_parallel.engines.{address}")(formula, formula.job(monitor))
    return engine


def _run_of(task: Task) -> _Run | None:
    if task.formula is not None and task.formula.version != trisat.__version__:
        raise WorkerError(f"a worker has trisat {trisat.__version__}, not {task.formula.version}")
    with _lock:
        run = _runs.pop(task.key, None)
        if run is None and task.formula is not None:
            run = _Run(task.formula)
        if run is not None:
            _runs[task.key] = run
        if len(_runs) > _MAX_RUNS:
            del _runs[next(iter(_runs))]
        return run
