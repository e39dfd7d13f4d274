"""One run's options and measurements. A cell that two benchmarks want is measured once."""

from collections import defaultdict

import attrs

from trisat import write_dimacs
from trisat._core.budget import MEGABYTE
from trisat._core.machine import default_memory_bytes
from trisat.compare import _peers
from trisat.compare._contenders import PEER, REPLAY, Contender
from trisat.compare._replay import STEPS
from trisat.compare._study import new_cell
from trisat.compare._timing.cells import Cell, measure
from trisat.compare._timing.task import LONG_SECONDS, OK, Method
from trisat.compare._verdicts import cross_check, refute


def newest_peer(line):
    """PySAT's name for its newest version of a solver."""
    return next(name for name in _peers.usual(every=False) if name.startswith(line))


class Lab:
    """The keywords of a cell: `limit` in seconds; `once` for one of a large sweep, which gets as
    few processes as a long one; `cold` for one trial a process, where a second would find the
    first's memory or nodes. Any other is a column of the record. `expected` and `expected_models`
    are checked against the answer."""

    def __init__(self, options, scratch):
        self.options = options
        self.quick = options.quick
        self.limit = options.limit
        self.peer_limit = options.peer_limit
        self.scratch = scratch
        self._measured = {}

    def pick(self, full, quick):
        return quick if self.quick else full

    def file(self, name, cnf):
        path = self.scratch / f"{name}.cnf"
        write_dimacs(cnf, path)
        return str(path)

    def search(self, instance, contender, every=False, steps=STEPS, **keywords):
        """`contender` is "algorithm/structure", an algorithm, "peer/name", or a `Contender`."""
        method = self._method(keywords)
        who = contender if isinstance(contender, Contender) else Contender(*contender.split("/"))
        if who.algorithm == PEER:
            _peers.check(who.structure, every)
        cell = new_cell(instance, who, method, every, steps=steps)
        if who.algorithm == REPLAY:
            keywords["question"] = f"{steps} steps"
        return attrs.evolve(cell, labels={**cell.labels, **keywords})

    def cell(self, problem, contender, task, **keywords):
        """Any other task. The same `problem`, `contender` and `question` mean the same work."""
        method = self._method(keywords)
        labels = {"problem": problem, "family": "", "contender": contender, "question": ""}
        return Cell(labels | keywords, task, method)

    def run(self, cells, alone=False):
        """The records, cross-checked. `alone` runs one cell at a time, whatever --jobs says."""
        cells = list(cells)
        sources = [self._source(cell) for cell in cells]
        measure(list(dict.fromkeys(sources)), 1 if alone else self.options.jobs)
        records, questions = [], defaultdict(list)
        for cell, source in zip(cells, sources, strict=True):
            record = attrs.evolve(source, labels=cell.labels).record()
            if record.get("traced"):
                record["trace"] = source.runs[0].trace
            records.append(record)
            questions[record["problem"], record["question"]].append(record)
            for column, known in (("answer", "expected"), ("models", "expected_models")):
                if record["outcome"] == OK and record.get(known) not in (
                    None,
                    "",
                    record.get(column),
                ):
                    refute(record, f"it says {record.get(column)}, not {record[known]}")
        for rivals in questions.values():
            cross_check(rivals)
        return records

    def climb(self, ladders):
        """Each ladder is cells of growing size. It is left at the first that fails."""
        records, ladders = [], [list(ladder) for ladder in ladders]
        while ladders:
            rungs = self.run(ladder.pop(0) for ladder in ladders)
            records += rungs
            pairs = zip(ladders, rungs, strict=True)
            ladders = [ladder for ladder, rung in pairs if ladder and rung["outcome"] == OK]
        return records

    def method_in_words(self):
        o = self.options
        return (
            f"{'quick mode, not figures to quote; ' * self.quick}processes: {o.processes} "
            f"({o.long_processes} for long cells and sweeps); values: {o.values}; "
            f"limit: {o.limit:g} s; peers cut short at {o.peer_limit:g} s; cells at once: {o.jobs}"
        )

    def _method(self, keywords):
        options = self.options
        cold, once = keywords.pop("cold", False), keywords.pop("once", False)
        return Method(
            timeout=keywords.pop("limit", self.limit),
            memory=default_memory_bytes() // MEGABYTE // options.jobs,
            processes=options.long_processes if once else options.processes,
            values=options.values,
            long_seconds=0 if cold or self.quick else LONG_SECONDS,
            long_processes=None if cold else options.long_processes,
        )

    def _source(self, cell):
        """An earlier cell of the same work and method will do."""
        key = tuple(cell.labels[column] for column in ("problem", "contender", "question"))
        return self._measured.setdefault((*key, cell.method), cell)
