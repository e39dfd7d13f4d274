"""One comparison, from its options to its records."""

from __future__ import annotations

import operator
import os
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from concurrent.futures import Executor
from numbers import Integral
from typing import Any

import attrs

from trisat._core import machine
from trisat._core.budget import MEGABYTE
from trisat._core.errors import UsageError
from trisat._core.limits import new_budget
from trisat._drivers.options import Rule, Structure, new_options
from trisat._drivers.registry import CLAUSE_SETS
from trisat._drivers.variable_order import Order
from trisat._formats.text import MAX_BYTES
from trisat.compare import _peers, _suite
from trisat.compare._contenders import PEER, REPLAY, Contender, contenders
from trisat.compare._instances import Instance, Place, Problems, instances, new_instance
from trisat.compare._records import COLUMNS, FORMAT_VERSION
from trisat.compare._replay import STEPS, Replay
from trisat.compare._report import folder
from trisat.compare._report.markup import printable
from trisat.compare._report.setting import describe_machine
from trisat.compare._searches import SearchTask, runs_compiled
from trisat.compare._timing.cells import Cell, measure
from trisat.compare._timing.task import WORKER_FLAG, Method, Record, Task
from trisat.compare._verdicts import cross_check, grouped, rank

QUESTIONS = ("first", "all")
TIMEOUT = 10.0
# The records are saved as they come, unless that would take over this share of the time.
_SHARE_FOR_SAVING = 0.01
_LONGEST_TIMEOUT = 1e9


def _several(given: Any) -> tuple[Any, ...]:
    """One name, class or mapping stands for a list of one."""
    if isinstance(given, str | type | Mapping) or not isinstance(given, Iterable):
        return () if given is None else (given,)
    return tuple(given)


def _several_orders(given: Any) -> tuple[Any, ...]:
    """A list of variables is one order."""
    orders = _several(given)
    return (orders,) if orders and all(isinstance(order, Integral) for order in orders) else orders


def _positive(options: object, field: attrs.Attribute[Any], value: Any) -> None:
    if isinstance(value, bool) or not hasattr(value, "__index__") or operator.index(value) < 1:
        raise UsageError(f"{field.name} must be a whole number, 1 or more, not {value!r}")


@attrs.frozen(kw_only=True)
class StudyOptions:
    """The keywords of `compare`, checked."""

    algorithms: Sequence[str] = attrs.field(default=(), converter=_several)
    structures: Sequence[Structure] = attrs.field(default=(), converter=_several)
    heuristics: Sequence[Rule] = attrs.field(default=(), converter=_several)
    techniques: Sequence[Mapping[str, bool]] = attrs.field(default=(), converter=_several)
    orders: Sequence[Order] = attrs.field(default=(), converter=_several_orders)
    plugins: Sequence[Structure | Rule] = attrs.field(default=(), converter=_several)
    peers: bool | str | Iterable[str] = False
    question: str = "first"
    replay: bool = False
    replay_steps: int = attrs.field(default=STEPS, validator=_positive)
    timeout: float = TIMEOUT
    memory: float | None = None
    processes: int = attrs.field(default=3, validator=_positive)
    values: int = attrs.field(default=3, validator=_positive)
    seed: int = 0
    jobs: int = attrs.field(default=1, validator=_positive)
    executor: Executor | None = None
    output: Place | None = None

    def __attrs_post_init__(self) -> None:
        if os.environ.get(WORKER_FLAG):
            raise UsageError(
                "a worker imported a script that calls compare; "
                'put the call under `if __name__ == "__main__":`'
            )
        new_budget(self.timeout, self.memory)
        new_options(seed=self.seed)
        if self.timeout is None or self.timeout > _LONGEST_TIMEOUT:
            raise UsageError("timeout must be finite: an unsolved problem is charged that much")
        if self.question not in QUESTIONS:
            raise UsageError(f"the question is 'first' or 'all', not {self.question!r}")
        if not all(isinstance(variant, Mapping) for variant in self.techniques):
            raise UsageError("techniques must map names to True or False, or list such mappings")
        if self.replay and (self.peers or any(self.techniques)):
            raise UsageError("a replay fixes every step, so it takes no peers and no techniques")
        if self.executor is not None and self.jobs != 1:
            raise UsageError("give jobs or an executor, not both")
        if self.executor is not None and not hasattr(self.executor, "submit"):
            raise UsageError(f"{self.executor!r} is not a concurrent.futures.Executor")

    @property
    def every(self) -> bool:
        return self.question == "all"

    @property
    def is_spread(self) -> bool:
        return self.jobs > 1 or self.executor is not None

    def contenders(self, with_dp: bool = False) -> list[Contender]:
        chosen = self.algorithms, self.structures, self.heuristics, self.techniques, self.orders
        ours = contenders(*chosen, self.plugins, self.every, self.replay, with_dp)
        names = _peers.usual(self.every) if self.peers is True else _several(self.peers or ())
        if self.peers is True and not names:
            warnings.warn("no peer is installed; trisat[bench] has them", RuntimeWarning, 4)
        for name in names:
            _peers.check(name, self.every)
        return ours + [Contender(PEER, name) for name in dict.fromkeys(names)]

    def method(self) -> Method:
        memory = machine.default_memory_bytes() // MEGABYTE // self.jobs
        return Method(
            timeout=float(self.timeout),
            memory=float(memory if self.memory is None else self.memory),
            processes=int(self.processes),
            values=int(self.values),
        )


def new_cell(
    instance: Instance,
    contender: Contender,
    method: Method,
    every: bool = False,
    seed: int = 0,
    steps: int = STEPS,
) -> Cell:
    seen = instance.as_given() if contender.knows_variables else instance
    task: Task = SearchTask(seen, contender, every, seed)
    if contender.algorithm == REPLAY:
        task = Replay(seen, contender, every, steps, seed)
    is_trie = contender.structure in CLAUSE_SETS and contender.structure != "list"
    has_unit = contender.algorithm != PEER and contender.structure is not None
    labels = {
        **instance.labels(),
        **contender.labels(),
        "question": "all" if every else "first",
        "seed": seed,
        "compiled": runs_compiled(contender),
        "stored_unit": ("nodes" if is_trie else "literals") if has_unit else None,
    }
    return Cell(labels, task, method)


class Study:
    """Its `records` are whole at any moment: a cell that has had no turn is `interrupted`."""

    def __init__(
        self,
        problems: Problems | None,
        options: StudyOptions,
        strict: bool = False,
        max_bytes: int = MAX_BYTES,
    ) -> None:
        self.options = options
        method, seed = options.method(), int(options.seed)
        # Whoever names algorithms or structures wants to see them on the same problems.
        is_whole_suite = problems is None and not options.algorithms and not options.structures
        contenders = options.contenders(with_dp=is_whole_suite)
        if problems is None:
            entries = [
                (new_instance(name, _suite.generated(name, seed)), own)
                for name, own in _suite.entrants(contenders, is_whole_suite).items()
            ]
        else:
            entries = [(x, contenders) for x in instances(problems, strict, max_bytes)]
        self.cells = [
            new_cell(instance, contender, method, options.every, seed, int(options.replay_steps))
            for instance, own in entries
            for contender in own
        ]
        self.setting = describe_machine() | _describe_method(options, method)
        if options.output is not None:
            folder.prepare(options.output)
        if options.is_spread:
            message = "cells that run at once share a machine, so their times are noisier"
            warnings.warn(f"{message}; the counts are not affected", RuntimeWarning, 3)

    def run(self, progress: Callable[[Cell], None] = lambda cell: None) -> None:
        """Measure. The output folder gets what there is, however this ends."""
        output, due = self.options.output, machine.now()

        def after(cell: Cell) -> None:
            nonlocal due
            progress(cell)
            if output is not None and (started := machine.now()) >= due:
                folder.clear(output)
                folder.save_records(output, self.records(), self.setting)
                due = started + (machine.now() - started) / _SHARE_FOR_SAVING

        try:
            measure(self.cells, int(self.options.jobs), self.options.executor, after)
        finally:
            if output is not None and any(cell.runs for cell in self.cells):
                folder.save_all(output, self.records(), self.setting)

    def records(self) -> list[Record]:
        records = [cell.record() for cell in self.cells]
        for rivals in grouped(records, "problem").values():
            cross_check(rivals)
            rank(rivals)
        # A run that is stopped late has a time for every cell, but from too few processes.
        shared = {
            "format_version": FORMAT_VERSION,
            "interrupted": any(cell.runs_left() for cell in self.cells),
        }
        for record in records:
            record.update(shared, detail=printable(record["detail"]))
        return [{column: record.get(column) for column in COLUMNS} for record in records]


def _describe_method(options: StudyOptions, method: Method) -> dict[str, str]:
    question = "all models" if options.every else "the first model"
    if options.replay:
        question = f"a replay of the search for {question}, up to {options.replay_steps} steps"
    spread = "on an executor" if options.executor is not None else f"{options.jobs} at a time"
    return {
        "question": question,
        "seed": str(options.seed),
        "limits": f"{method.timeout:g} s and {method.memory:.0f} MB for each cell",
        "timing": f"{method.processes} processes of {method.values} values, after a warm-up; "
        f"one value a process from {method.long_seconds:g} s on",
        "cells": f"{spread}, so they may have shared a machine" if options.is_spread else spread,
    }
