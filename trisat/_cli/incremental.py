"""The `a` lines of an inccnf file, for `trisat solve`."""

from __future__ import annotations

from collections.abc import Iterator

from trisat._api.solver import Solver
from trisat._cli.printing import STATUS, say_answer, say_json
from trisat._cli.run import Run
from trisat._core.cnf import Cnf, to_packed
from trisat._core.plugins import loaded
from trisat._drivers.options import Options
from trisat._drivers.problem import check_model
from trisat._formats.dimacs import Query
from trisat._queries import audit

# Whether there is a model, the model, and the core.
_Answer = tuple[bool | None, list[int] | None, list[int] | None]


def answer_queries(
    run: Run,
    cnf: Cnf,
    queries: list[Query],
    assume: list[int],
    chosen: Options,
    techniques: dict[str, bool],
    as_json: bool,
) -> bool | None:
    """Print an answer for each query, unknown once the run is stopped, and give the last."""
    solver = Solver(
        structure=loaded(chosen.structure),
        heuristic=loaded(chosen.heuristic),
        techniques=techniques,
        seed=chosen.seed,
    )
    run.monitor = solver._monitor
    run.monitor.algorithm, run.monitor.structure = "cdcl", chosen.structure_name
    records = []
    for answer in _answers(run, solver, chosen, cnf, queries, assume):
        if as_json:
            records.append({"status": STATUS[answer[0]], "model": answer[1], "core": answer[2]})
        else:
            say_answer(*answer)
    if as_json:
        say_json(run.fields(answer[0], model=answer[1], core=answer[2], answers=records))
    else:
        run.say_cost()
    return answer[0]


def _answers(
    run: Run, solver: Solver, chosen: Options, cnf: Cnf, queries: list[Query], assume: list[int]
) -> Iterator[_Answer]:
    for query in queries:
        answer: _Answer = None, None, None
        if run.stop is None:
            with run.limited(), run.searching(), audit.naming_faults(chosen):
                run.budget.poll()
                solver.append_formula(cnf.clauses[solver.nof_clauses() : query.clause_count])
                assumptions = [*assume, *query.assumptions]
                satisfiable = solver.solve(assumptions)
                if (model := solver.get_model()) is not None:
                    check_model(model, to_packed(cnf), count=query.clause_count)
                answer = satisfiable, model, solver.get_core()
        yield answer
