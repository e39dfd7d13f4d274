"""`jobs`: where it starts from, and that it leaves no process behind."""

import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import trisat
from trisat import families, models, solve

from support.command import dimacs, run, start
from support.workers import eventually, is_gone, workers_of

HARD = families.random_ksat(600, 2700)
SCRIPT = "import trisat.families as f, trisat; print('once', trisat.count(f.queens(6), jobs=2))"
posix = pytest.mark.skipif(sys.platform == "win32", reason="it needs signals")


@pytest.mark.parametrize("source", ["script.py", "-"])
def test_a_script_needs_no_guard(source, tmp_path):
    (tmp_path / "script.py").write_text(SCRIPT)
    environment = {**os.environ, "PYTHONPATH": str(Path(trisat.__file__).parent.parent)}
    done = subprocess.run(
        [sys.executable, source],
        input=SCRIPT,
        cwd=tmp_path,
        env=environment,
        capture_output=True,
        text=True,
    )
    assert (done.returncode, done.stdout, done.stderr) == (0, "once 4\n", "")


def test_an_iterator_that_is_left_open_lets_the_program_end():
    script = "import trisat; left = trisat.models([range(1, 99)], jobs=2); print(len(next(left)))"
    folder = Path(trisat.__file__).parent.parent
    done = subprocess.run(
        [sys.executable, "-c", script], cwd=folder, capture_output=True, text=True, timeout=120
    )
    assert (done.returncode, done.stdout, done.stderr) == (0, "98\n", "")


def test_an_answer_a_time_out_and_a_closed_iterator_end_the_workers():
    assert solve(families.queens(12), jobs=3)
    assert not workers_of()
    assert solve(HARD, jobs=2, timeout=0.5).satisfiable is None
    assert not workers_of()
    listing = models(families.queens(12), jobs=2)
    assert not workers_of()
    next(listing)
    assert len(eventually(workers_of)) <= 2
    listing.close()
    assert not workers_of()


def test_killed_workers_are_replaced():
    cnf = families.queens(10)
    listing = models(cnf, jobs=2, algorithm="trail")
    found = [next(listing)]
    for victim in eventually(workers_of):
        victim.kill()
    found += listing
    assert len(found) == len(set(map(tuple, found))) == 724


@posix
@pytest.mark.parametrize(("name", "code"), [("SIGINT", 130), ("SIGTERM", 143), ("SIGKILL", -9)])
def test_a_signal_leaves_no_process(name, code, tmp_path):
    (tmp_path / "hard.cnf").write_text(dimacs(HARD))
    with start("solve", tmp_path / "hard.cnf", "--jobs", 2) as process:
        eventually(lambda: sum(w.cpu_times().user > 0.4 for w in workers_of(process.pid)) == 2)
        workers = workers_of(process.pid)
        process.send_signal(getattr(signal, name))
        out, err = process.communicate(timeout=120)
        assert process.returncode == code
        assert "Traceback" not in err
        assert code < 0 or ("s UNKNOWN" in out and all(map(is_gone, workers)))
        eventually(lambda: all(map(is_gone, workers)))


def test_the_commands_take_jobs():
    text = dimacs(families.queens(6))
    assert run("solve", "-", "-j", 2, stdin=text).code == 10
    assert run("count", "-", "-j", 2, "--project", "1-6", "--json", stdin=text).json()["count"] == 4
    listed = run("models", "-", "--jobs", 2, stdin=text)
    assert sorted(listed.values()) == sorted(run("models", "-", stdin=text).values())
    assert run("models", "-", "-j", 2, "--cubes", "--json", stdin=text).json()["count"] == 4
    assert run("count", "-", "-j", 2, stdin="p cnf 1 1\ny 0\n").code == 1
    assert not workers_of()


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("solve - -j 2 --trace", "--trace cannot go with --jobs"),
        ("solve - --checkpoint c.json --proof p.drat", "--proof cannot go with --checkpoint"),
        ("count - -j 2 -a dp", "dp cannot go with --jobs"),
        ("count - -j 2 --scheduler unused://", "not both"),
        ("compare --jobs 2 --scheduler unused://", "not both"),
        ("models - --checkpoint -", "needs a file"),
        ("models - -j 0", "--jobs"),
        ("solve - -j 2", "`a` lines cannot go with"),
    ],
)
def test_the_commands_refuse_by_name(words, cause, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    done = run(*words.split(), stdin="p inccnf\n1 0\na 1 0\n")
    assert (done.code, done.out) == (2, "")
    assert cause in done.err
    assert not list(tmp_path.iterdir())
