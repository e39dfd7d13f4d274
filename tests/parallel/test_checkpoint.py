import hashlib
import json
import shutil
import subprocess
import sys
from contextlib import closing
from itertools import islice
from pathlib import Path

import pytest
from pysat.formula import CNF

import trisat
from trisat import Cnf, InputError, count, cubes, families, models, solve

from support.command import dimacs, run, start
from support.strategies import random_formula
from support.workers import Immediate, eventually, is_half_done, short_slices

STORED = Path(__file__).parent / "stored"
ALGORITHMS = ["auto", "cdcl", "trail", "dpll", "backjump"]


@pytest.fixture
def file(tmp_path):
    return tmp_path / "progress.json"


class Interrupting(Immediate):
    """Ctrl-C comes after so many tasks."""

    def __init__(self, tasks):
        super().__init__()
        self._limit = tasks

    def call(self, function, argument):
        if function.__name__ == "work" and len(self.tasks) >= self._limit:
            raise KeyboardInterrupt
        return super().call(function, argument)


def in_pieces(ask):
    """Call `ask(algorithm, executor)` until it is not interrupted, with each algorithm in turn."""
    for runs in range(1, 500):
        try:
            with short_slices(500):
                return ask(ALGORITHMS[runs % 5], Interrupting(6 + runs // 5)), runs
        except KeyboardInterrupt:
            continue
    raise AssertionError("resuming makes no progress")


@pytest.mark.parametrize("project", [None, range(10, 300, 20)])
@pytest.mark.parametrize("seed", range(3))
def test_a_count_resumes_with_any_algorithm(seed, project, file):
    # Sparse names, variables that others define, and one that is free.
    clauses = [[10 * x for x in clause] for clause in random_formula(seed, 24, 75)]
    clauses += [[-250, 10], [-250, 30], [250, -10, -30], [270, -50], [-270, 50], [280, -280]]
    found, runs = in_pieces(
        lambda a, e: count(clauses, project=project, algorithm=a, executor=e, checkpoint=file)
    )
    assert found == count(clauses, project=project)
    assert runs > 1
    assert count(clauses, project=project, checkpoint=file, executor=Interrupting(0)) == found


def test_solve_resumes_with_its_core_and_keeps_its_answer(file):
    clauses = [[*c, -(91 + i % 2)] for i, c in enumerate(random_formula(2, 90, 430))]

    def ask(algorithm, executor):
        options = {"algorithm": algorithm, "executor": executor, "checkpoint": file}
        return solve(clauses, assumptions=[91, 92], **options)

    result, runs = in_pieces(ask)
    assert (result.satisfiable, result.core) == (False, [91, 92])
    assert runs > 1
    assert ask("auto", Interrupting(0)).core == [91, 92]
    file.unlink()
    model = solve(clauses, checkpoint=file).model
    assert solve(clauses, checkpoint=file, executor=Interrupting(0)).model == model


@pytest.mark.parametrize("ask", [models, cubes])
def test_a_closed_iterator_repeats_only_its_last_item(ask, file):
    cnf, listed = Cnf(random_formula(1, 9, 14), 11), []
    while True:
        with closing(ask(cnf, checkpoint=file)) as items, short_slices(500):
            some = list(islice(items, 7))
        assert not listed or some[0] == listed.pop()
        listed += some
        if len(some) < 7:
            break
    assert len(listed) > 14
    assert len(set(map(tuple, listed))) == len(listed)
    assert sum(2 ** (11 - len(item)) for item in listed) == count(cnf)
    assert list(ask(cnf, checkpoint=file)) == []


def test_limit_pages_through_the_models(file):
    text, listed = "p cnf 5 1\n2 4 0\n", []
    for page in range(1, 6):
        done = run("models", "-", "--checkpoint", file, "--limit", 5, "--json", stdin=text).json()
        listed += done["models"]
        assert (done["count"], done["complete"]) == (min(5 * page, 24), page == 5)
    assert sorted(listed) == sorted(run("models", "-", stdin=text).values())
    again = run("models", "-", "--checkpoint", file, stdin=text)
    assert (again.values(), again.lines("c models")) == ([], ["24"])
    assert again.lines("s") == ["SATISFIABLE"]


def test_a_count_too_long_for_json(file):
    cnf = Cnf([[1, 2]], 20_000)
    assert count(cnf, checkpoint=file) == count(cnf, checkpoint=file) == 3 * 2**19_998


# It saves after every slice and then waits, so that no machine is fast enough to finish first.
STOPS_HALFWAY = """
import time
from trisat._cli import main
from trisat._parallel import search

search._SECONDS_PER_SAVE = search._WORK_PER_SAVE = 0
save = search.ParallelSearch._save

def save_and_wait(self):
    save(self)
    if self.progress.count and self.progress.paths:
        time.sleep(600)

search.ParallelSearch._save = save_and_wait
main()
"""


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_count_that_is_killed_resumes_exactly(jobs, file, tmp_path):
    (tmp_path / "queens.cnf").write_text(dimacs(families.queens(11)))
    words = ["count", tmp_path / "queens.cnf", "--checkpoint", file, "--jobs", jobs]
    with subprocess.Popen([sys.executable, "-P", "-c", STOPS_HALFWAY, *map(str, words)]) as process:
        try:
            eventually(lambda: is_half_done(file))
        finally:
            process.kill()
    assert is_half_done(file)
    assert run(*words).lines("c s exact arb int") == ["2680"]


def test_a_listing_that_is_killed_loses_no_model(file, tmp_path, monkeypatch):
    monkeypatch.delenv("PYTHONUNBUFFERED", raising=False)
    (tmp_path / "wide.cnf").write_text("p cnf 17 1\n1 2 0\n")
    words = ["models", tmp_path / "wide.cnf", "--checkpoint", file]
    with start(*words) as process:
        # Reading slowly keeps it at work, since it waits for room in the pipe.
        before = []

        def is_saved():
            before.extend(islice(process.stdout, 500))
            return file.exists() and json.loads(file.read_text())["skip"]

        eventually(is_saved)
        process.kill()
        before += process.stdout
    after = run(*words)
    assert after.lines("c models") == [str(3 * 2**15)]
    lines = {line for line in before + after.out.splitlines(True) if line.endswith(" 0\n")}
    assert len({line for line in lines if line.startswith("v ")}) == 3 * 2**15
    assert len(after.values()) < 3 * 2**15


def resealed(content):
    del content["checksum"]
    text = json.dumps(content, sort_keys=True, separators=(",", ":"))
    return json.dumps(content | {"checksum": hashlib.sha256(text.encode()).hexdigest()})


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda c: "", "not JSON"),
        (lambda c: json.dumps(c)[:-9], "not JSON"),
        (lambda c: "[" * 100_000, "not JSON"),
        (lambda c: "p cnf 1 1\n1 0\n", "not JSON"),
        (lambda c: "[]", "no checkpoint"),
        (lambda c: json.dumps(c | {"count": "0x7"}), "checksum"),
        (lambda c: json.dumps(c | {"format_version": 2}), "newer"),
        (lambda c: resealed(c | {"count": 3}), "damaged"),
        (lambda c: resealed(c | {"skip": -1}), "damaged"),
        (lambda c: resealed(c | {"model": [-1, -2]}), "damaged"),
        (lambda c: resealed(c | {"paths": [{"literals": [9], "open": []}]}), "damaged"),
        (lambda c: resealed(c | {"paths": [{"literals": [1, -1], "open": []}]}), "damaged"),
        (lambda c: resealed(c | {"paths": [{"literals": [1], "open": [1]}]}), "damaged"),
    ],
)
def test_a_damaged_file_is_refused_and_left(spoil, cause, file):
    count([[1, 2]], checkpoint=file)
    text = spoil(json.loads(file.read_text()))
    file.write_text(text)
    with pytest.raises(InputError, match=cause):
        count([[1, 2]], checkpoint=file)
    done = run("count", "-", "--checkpoint", file, stdin="p cnf 2 1\n1 2 0\n")
    assert (done.code, done.out, done.err.count("\n")) == (1, "", 1)
    assert file.read_text() == text


def test_another_problem_is_refused_and_left(file):
    count([[1, 2], [3]], checkpoint=file)
    saved = file.read_bytes()
    for clauses, options in [
        ([[1, -2], [3]], {}),
        ([[1], [2, 3]], {}),
        ([[1, 2], [4]], {}),
        *(([[1, 2], [3]], o) for o in ({"project": [1]}, {"variables": 4}, {"assumptions": [1]})),
    ]:
        with pytest.raises(InputError, match="another formula"):
            count(clauses, checkpoint=file, **options)
    for ask in (solve, models, cubes):
        with pytest.raises(InputError, match="belongs to 'count'"):
            ask([[1, 2], [3]], checkpoint=file)
    assert file.read_bytes() == saved


def test_another_layout_or_encoding_does_no_harm(file):
    count([[1, 2]], checkpoint=file)
    text = json.dumps(json.loads(file.read_text()), indent=2).replace("\n", "\r\n")
    for encoding in ("utf-8-sig", "utf-16"):
        file.write_text(text, encoding)
        assert count([[1, 2]], checkpoint=file, executor=Interrupting(0)) == 3


def test_a_time_out_is_saved(file):
    with pytest.raises(trisat.TimeLimitError), short_slices(500):
        count(families.random_ksat(600, 2700), checkpoint=file, timeout=1)
    assert json.loads(file.read_text())["paths"][0]["open"]
    assert [path.name for path in file.parent.iterdir()] == [file.name]


def test_version_1_is_still_read(file):
    cnf = trisat.read_dimacs(STORED / "formula.cnf")
    shutil.copy(STORED / "count-version-1.json", file)
    assert is_half_done(file)
    assert count(cnf, checkpoint=file) == count(cnf)
    shutil.copy(STORED / "models-version-1.json", file)
    listed = json.loads((STORED / "models-listed.json").read_text())
    assert sorted(listed + list(models(cnf, checkpoint=file))) == sorted(models(cnf))


def test_version_1_of_a_pysat_formula_opens_without_the_variables_of_its_pool(file):
    formula = CNF(from_clauses=[[1, 2, 3], [-1, 2]])
    formula.nv = 6
    shutil.copy(STORED / "pysat-count-version-1.json", file)
    assert count(formula, checkpoint=file) == 5
    shutil.copy(STORED / "pysat-models-version-1.json", file)
    assert list(models(formula, checkpoint=file)) == [[-1, 2, -3], [-1, 2, 3], [-1, -2, 3]]
