"""The arithmetic and the entry point of perf/. Its quick mode runs the benchmarks themselves."""

import os
import subprocess
import sys
from argparse import Namespace
from importlib import import_module
from pathlib import Path

import pytest

from trisat import families
from trisat.compare._instances import new_instance

PERF = Path(__file__).parents[2] / "perf"


@pytest.fixture
def harness(monkeypatch):
    monkeypatch.syspath_prepend(PERF)
    return lambda name: import_module(f"harness.{name}")


def timed(seconds, outcome="ok"):
    return {"outcome": outcome, "seconds": seconds, "timeout": 10}


def test_a_run_cut_short_gives_a_bound_and_never_a_false_verdict(harness):
    figures = harness("figures")
    fast, slow, late, dead = timed(1), timed(4), timed(None, "timeout"), timed(None, "crash")
    pairs = [(slow, fast), (late, fast), (fast, late), (late, late), (fast, dead)]
    ratios = [figures.ratio(*pair) for pair in pairs]
    assert list(map(str, ratios)) == ["4.00×", "≥ 10.0×", "≤ 0.100×", "unknown", "unknown"]
    assert [r.at_most(5) for r in ratios] == [True, False, True, None, None]
    assert [r.at_least(20) for r in ratios] == [False, None, False, None, None]
    assert str(figures.geometric_mean(ratios[:2])) == "≥ 6.32×"
    assert str(figures.total([fast, late]) / figures.total([fast])) == "≥ 11.0×"
    assert figures.geometric_mean([]).at_most(1) is figures.largest([]).at_most(1) is None
    trace = [(1, 20), (4, 30), (6, 25), (9, 45)]
    assert str(figures.growth(late | {"trace": trace})) == "1.50×"
    assert str(figures.growth(fast | {"trace": trace})) == "unknown"


def test_a_cell_is_measured_once_and_checked_each_time(harness, tmp_path):
    counts = {"jobs": 1, "processes": 1, "long_processes": 1, "values": 1}
    lab = harness("lab").Lab(Namespace(quick=True, limit=60, peer_limit=1, **counts), tmp_path)
    instance = new_instance("x", families.pigeonhole(3))
    first, again, refuted = (
        lab.run([lab.search(instance, "trail/watched", expected=known)])[0]
        for known in ("UNSAT", None, "SAT")
    )
    assert first["samples"] == again["samples"] != []
    assert (refuted["outcome"], refuted["detail"]) == ("wrong", "it says UNSAT, not SAT")


def test_both_counting_propagators_follow_the_recording(harness):
    module, instance = harness("subsumption"), new_instance("x", families.queens(6))
    without, subsuming = (
        module.replay(k, instance, 500)() for k in (module.Counting, module.Subsuming)
    )
    assert 0 < without["visits"] < subsuming["visits"]


def test_tables_are_reprinted_from_their_records(tmp_path):
    def run(*words):
        command = [sys.executable, PERF / "run.py", "--quick", "--output", tmp_path, *words]
        environment = {k: v for k, v in os.environ.items() if k != "TRISAT_CORPUS"}
        return subprocess.run(command, capture_output=True, text=True, check=True, env=environment)

    measured = run("published", "answers")
    assert "| the published model counts | 2 of 2 | met |" in measured.stdout
    assert "answers: skipped" in measured.stderr
    assert run("--reprint").stdout == measured.stdout
