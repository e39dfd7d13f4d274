"""Two jobs against one; and, as a simulation from recorded cube times, 16 and 256 workers."""

import functools
import heapq
from time import perf_counter

from harness import corpus
from harness.figures import by_problem, largest, ratio, total
from harness.tasks import Call, answer

import trisat
from trisat import families
from trisat._api.jobs import new_job
from trisat._drivers.options import new_options
from trisat._engine.path import Path
from trisat._parallel.messages import formula_of
from trisat._parallel.worker import Worker
from trisat._queries.listing import first_model
from trisat.compare._report.words import figure
from trisat.compare._timing.task import OK

ONE, TWO, RECORDING = "one job", "two jobs", "recording"
LISTERS = ("trail", "auto")
SIMULATED = (16, 256)
# The recording splits finely, as a run does while its workers are short of paths.
SLICE_SECONDS = 0.005
ROUND_TRIP_SECONDS = 0.001


def measure(lab):
    cases = [
        (
            f"QG{k}.{n}, all models, {algorithm}",
            "quasigroup",
            (k, n),
            algorithm,
            {"lister": algorithm},
        )
        for k, n in lab.pick([(2, 8), (7, 13)], [(7, 9)])
        for algorithm in LISTERS
    ]
    if corpus.is_present() and not lab.quick:
        cases += [
            (row["path"], "uuf250", row["path"], "auto", {"expected": row["status"]})
            for row in corpus.rows(family="uuf250")
        ]
    cells = []
    for name, family, source, algorithm, known in cases:
        calls = {
            ONE: Call(_search, (source, algorithm, 1)),
            TWO: Call(_search, (source, algorithm, 2)),
            RECORDING: Call(_recording, (source, algorithm)),
        }
        cells += [lab.cell(name, who, c, family=family, **known) for who, c in calls.items()]
    return lab.run(cells, alone=True)


def report(records, page):
    rows = by_problem(r for r in records if r["contender"] != RECORDING)
    page.times("Two jobs", rows, [(ONE, TWO)], "The start of the processes is included.")
    for algorithm in LISTERS:
        own = by_problem(records, family="quasigroup", lister=algorithm).values()
        best = largest(ratio(row[ONE], row[TWO]) for row in own)
        page.at_least(f"all models by {algorithm}, the better quasigroup: {ONE} ÷ {TWO}", best, 1.6)
    if random := by_problem(records, family="uuf250").values():
        both = [total(row[who] for row in random) for who in (ONE, TWO)]
        page.at_least(f"uuf250, total time: {ONE} ÷ {TWO}", both[0] / both[1], 1.6)
    body = []
    for problem, row in by_problem(records).items():
        serial, recorded = row[ONE], row[RECORDING]
        if serial["outcome"] == recorded["outcome"] == OK:
            gains = [f"{figure(serial['seconds'] / recorded[f'on_{n}'])}×" for n in SIMULATED]
            times = [figure(recorded[name]) for name in ("setup", "work", "longest_chain")]
            body.append([problem, recorded["cubes"], *times, *gains])
            page.figure(f"{problem}: SIMULATED speed-up on 16 and 256 workers", ", ".join(gains))
    page.table(
        "A simulation, not a measurement",
        ["problem", "cubes", "setup s", "work s", "longest chain s"]
        + [f"{n} workers" for n in SIMULATED],
        body,
        f"One worker's time on each cube was recorded, in slices of {SLICE_SECONDS:g} s. The "
        "cubes were then dealt to idle workers, each after the cube that it was split from, at "
        f"{ROUND_TRIP_SECONDS:g} s a task and one setup a worker. Speed-ups are over one job. They "
        "leave out the start of processes, and flatter auto, whose one worker kept all it learnt.",
    )


def _formula(source):
    return corpus.read(source) if isinstance(source, str) else families.quasigroup(*source)


def _search(source, algorithm, jobs):
    cnf = _formula(source)
    if isinstance(source, str):
        return lambda: answer(trisat.solve(cnf, jobs=jobs).satisfiable)
    return lambda: _facts(sum(1 for _ in trisat.models(cnf, algorithm=algorithm, jobs=jobs)))


def _facts(models):
    return {"answer": "SAT" if models else "UNSAT", "models": models}


def _recording(source, algorithm):
    goal = "model" if isinstance(source, str) else "cubes"
    return functools.partial(_record, _formula(source), algorithm, goal)


def _record(cnf, algorithm, goal):
    began = perf_counter()
    job = new_job(cnf, new_options(algorithm))
    # For each cube, its seconds and the cubes that were split from it.
    seconds, children, models = [], [], 0
    with job.monitor.budget:
        model = first_model(job, "cdcl") if (algorithm, goal) == ("auto", "cubes") else None
        worker = Worker(formula_of(job, goal, model))
        worker.work(None, 0, others_are_idle=False)
        setup = perf_counter() - began
        waiting = [(Path([], []), [])]
        while waiting:
            path, siblings = waiting.pop()
            began = perf_counter()
            done = worker.work(path, SLICE_SECONDS, others_are_idle=True)
            siblings.append(len(seconds))
            seconds.append(perf_counter() - began)
            children.append([])
            models += done.count << job.problem.free_count()
            if done.model is not None:
                raise ValueError("a search that ends at a model cannot be replayed")
            while done.rest is not None and done.rest.branches:
                waiting.append((done.rest.give_away(), children[-1]))
            if done.rest is not None:
                waiting.append((done.rest, children[-1]))
    return {
        **(_facts(models) if goal == "cubes" else {"answer": "UNSAT"}),
        **{f"on_{n}": setup + makespan(seconds, children, n) for n in SIMULATED},
        "cubes": len(seconds),
        "setup": setup,
        "work": sum(seconds),
        "longest_chain": makespan(seconds, children, len(seconds)),
    }


def makespan(seconds, children, workers):
    """When the last cube ends, if the first idle worker takes the cube that has waited longest."""
    idle_at, ready, end = [0.0] * workers, [(0.0, 0)], 0.0
    while ready:
        since, cube = heapq.heappop(ready)
        done = max(since, idle_at[0]) + ROUND_TRIP_SECONDS + seconds[cube]
        heapq.heapreplace(idle_at, done)
        end = max(end, done)
        for child in children[cube]:
            heapq.heappush(ready, (done, child))
    return end
