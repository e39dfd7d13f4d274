"""Split searches answer as serial ones do, on executors that behave and on ones that do not."""

import multiprocessing
import random
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from itertools import islice
from unittest import mock

import pytest
from hypothesis import given, strategies as st

import trisat
from trisat import Trie, count, cubes, families, models, solve
from trisat._core import machine
from trisat._parallel import worker

from support import brute, plugins, strategies
from support.strategies import random_formula
from support.workers import Immediate, eventually, short_slices

ALGORITHMS = ["auto", "cdcl", "trail", "dpll", "backjump"]
HARD = families.random_ksat(600, 2700)


@given(
    strategies.formulas,
    st.sampled_from(ALGORITHMS),
    st.lists(strategies.literals, max_size=3),
    st.none() | st.lists(strategies.variables),
)
def test_small_formulas_against_truth_tables(clauses, algorithm, assumed, project):
    variables = list(strategies.VARIABLES)
    true = brute.all_models(clauses + [[x] for x in assumed], variables)
    expected = brute.projected(true, variables if project is None else project)
    options = {"algorithm": algorithm, "assumptions": assumed, "executor": Immediate()}
    asked = {"project": project, "variables": variables, **options}
    with short_slices(3):
        result = solve(clauses, **options)
        assert count(clauses, **asked) == len(expected)
        assert sorted(map(tuple, models(clauses, **asked))) == sorted(expected)
        width = len(variables if project is None else set(project))
        assert sum(2 ** (width - len(c)) for c in cubes(clauses, **asked)) == len(expected)
    assert result.satisfiable == bool(true)
    if not true:
        assert set(result.core) <= set(assumed)
        assert not brute.is_satisfiable(clauses + [[x] for x in result.core])


@pytest.mark.parametrize("seed", range(24))
def test_counting_by_components_on_threads(seed):
    rng = random.Random(seed)
    clauses = random_formula(seed, 40, rng.randint(90, 150), (2, 3, 3, 3, 4))
    if seed % 3 == 0:
        other = random_formula(-seed, 25, 60)
        clauses += [[x + 40 if x > 0 else x - 40 for x in clause] for clause in other]
    project = rng.sample(range(1, 41), 25) if seed % 2 else None
    with ThreadPoolExecutor(3) as executor, short_slices(300):
        assert count(clauses, project=project, executor=executor) == count(clauses, project=project)


@pytest.mark.parametrize("seed", range(3))
def test_cubes_that_are_too_hard_for_one_slice(seed):
    # Unless one of two switches is on, a part with no model comes into force.
    hard = [[*clause, 171, 172] for clause in random_formula(seed, 150, 720)]
    clauses = hard + [[-s, v] for s in (171, 172) for v in range(1, 148)] + [[160, 161, -171]]
    assert solve(hard, assumptions=[-171, -172]).stats.conflicts > 400
    with short_slices(500):
        assert sorted(models(clauses, executor=Immediate())) == sorted(models(clauses))
        assert count(clauses, executor=Immediate()) == count(clauses)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_cores_hold_when_many_cubes_are_refuted(algorithm):
    switched = random_formula(3, 70, 380)
    clauses = [[*clause, -(71 + i % 3)] for i, clause in enumerate(switched)] + [[80, 81]]
    with short_slices(500):
        result = solve(
            clauses, algorithm=algorithm, assumptions=[80, 71, 72, 73], executor=Immediate()
        )
    assert result.satisfiable is False
    assert solve(clauses, assumptions=result.core).satisfiable is False
    assert result.stats.decisions > 0
    assert algorithm not in ("auto", "cdcl") or result.core == [71, 72, 73]


@pytest.mark.parametrize("algorithm", ["auto", "trail"])
def test_processes_list_a_quasigroup(algorithm):
    cnf = families.quasigroup(3, 8)
    assert sorted(models(cnf, algorithm=algorithm, jobs=2)) == sorted(models(cnf))
    assert count(cnf, algorithm=algorithm, jobs=2) == 18


@pytest.mark.parametrize("cnf", [families.pigeonhole(13), families.tseitin(60, 1)])
def test_auto_keeps_its_symbolic_part(cnf):
    result = solve(cnf, jobs=2, timeout=120, techniques={"gauss": False})
    assert (result.satisfiable, result.algorithm) == (False, "dp")


def test_a_trie_too_large_to_list(tmp_path):
    trie = Trie.from_clauses([[1], [2]])
    for v in range(3, 45, 2):
        trie |= Trie.from_clauses([[v], [v + 1]])
    for _ in range(2):
        assert solve(trie, executor=Immediate(), checkpoint=tmp_path / "solve.json")
    assert count(trie, executor=Immediate()) == 4**22 - 3**22


def test_a_users_structure_that_prints():
    cnf = families.queens(4)
    assert count(cnf, algorithm="dpll", structure=plugins.Chatty, jobs=2) == 2


def test_the_formula_is_sent_once_for_each_worker():
    executor = Immediate()
    with short_slices(1000):
        assert len(list(models(families.queens(7), executor=executor))) == 40
    assert len(executor.tasks) > 6
    goals = [task.formula.goal for task in executor.tasks if task.formula is not None]
    assert goals == ["model"] * 3 + ["cubes"] * 3
    assert not worker._runs


class Unreliable(Immediate):
    """Its workers die before a task or after it, lose the formula, or run a task twice."""

    def __init__(self, seed):
        super().__init__()
        self._rng = random.Random(seed)
        self.mishaps = 0

    def call(self, function, argument):
        mishap = self._rng.randrange(4) if len(self.tasks) % 5 == 0 else None
        self.mishaps += mishap is not None
        if mishap == 0:
            worker._runs.clear()
        elif mishap == 1:
            function(argument)
        result = super().call(function, argument)
        if mishap in (2, 3):
            raise ConnectionError("the worker died")
        return result


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_lost_and_repeated_tasks_count_nothing_twice(algorithm):
    cnf, executor = families.queens(7), Unreliable(1)
    with short_slices(300):
        assert count(cnf, algorithm=algorithm, executor=executor) == 40
        assert sorted(models(cnf, algorithm=algorithm, executor=executor)) == sorted(models(cnf))
    assert executor.mishaps > 4


@pytest.mark.parametrize(
    ("structure", "cause"), [(plugins.Dying, "code -9"), (plugins.Raising, "KeyError")]
)
def test_a_task_that_always_fails_is_an_error(structure, cause):
    with pytest.raises(trisat.TrisatError, match=f"failed 4 times.*{cause}"):
        solve([[1, 2]], algorithm="dpll", structure=structure, jobs=2)


def test_a_process_pool_and_one_that_breaks():
    cnf = families.queens(11)
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
        assert count(cnf, executor=pool) == 2680
        listing = models(cnf, executor=pool)
        found = [next(listing)]
        next(iter(pool._processes.values())).kill()
        eventually(lambda: pool._broken)
        with pytest.warns(RuntimeWarning, match="broken"):
            found += listing
    assert sorted(found) == sorted(models(cnf))
    with pytest.raises(trisat.TrisatError, match="takes no tasks"):
        count(cnf, executor=_shut_down())


def _shut_down():
    with ThreadPoolExecutor(1) as executor:
        return executor


def test_the_end_of_a_run_frees_the_executor():
    with ThreadPoolExecutor(2) as executor:
        assert "time limit" in solve(HARD, executor=executor, timeout=0.3).reason
        with pytest.raises(trisat.TimeLimitError):
            count(HARD, executor=executor, timeout=0.3)
        assert len(list(islice(models(random_formula(1, 200, 400), executor=executor), 5))) == 5
        both = threading.Barrier(2)
        assert sorted(executor.map(lambda _: both.wait(60), range(2))) == [0, 1]
    assert not worker._runs


def test_a_workers_memory_limit_makes_the_answer_unknown():
    class Swollen(Immediate):
        def call(self, function, argument):
            swollen = mock.patch.object(machine, "resident_bytes", return_value=1 << 40)
            with ThreadPoolExecutor(1) as elsewhere, swollen:
                return elsewhere.submit(function, argument).result()

    result = solve(HARD, executor=Swollen(), memory=90_000)
    assert "memory limit of 90000 MB" in result.reason


class _Local(plugins.Sound):
    __module__ = "__main__"


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"jobs": 2, "proof": "proof.drat"}, "proof cannot go with jobs"),
        ({"checkpoint": "c.json", "observer": print}, "observer cannot go with checkpoint"),
        ({"executor": Immediate(), "algorithm": "dp"}, "dp cannot go with executor"),
        ({"jobs": 2, "structure": _Local}, "structure _Local"),
        ({"jobs": 2, "executor": Immediate()}, "not both"),
        *(({"jobs": jobs}, "jobs must be an int") for jobs in (0, -1, 1.0, True, "2", 10**6)),
        *(({"executor": x}, "not a concurrent") for x in ("tcp://x", ThreadPoolExecutor)),
        ({"checkpoint": 3}, "path of a file"),
        ({"checkpoint": "."}, "ordinary file"),
        ({"checkpoint": "no/c.json"}, "no such folder"),
    ],
)
def test_refusals_name_the_option(options, cause, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for ask in [solve] if options.keys() & {"proof", "observer"} else [solve, count, models, cubes]:
        with pytest.raises(trisat.UsageError, match=cause):
            ask([[1, 2]], **options)
    assert not list(tmp_path.iterdir())
