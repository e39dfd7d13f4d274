"""The pyperf scripts, run as their users run them, with one value of one process."""

import subprocess
import sys
from pathlib import Path

import pyperf
import pytest

from trisat.compare._suite import problem_names

from support import plugins

PERF = Path(__file__).parents[2] / "perf"
SOUND = f"{plugins.__file__}:Sound"


@pytest.fixture
def python(tmp_path):
    def run(*words):
        command = [sys.executable, *words]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)

    return run


@pytest.fixture
def bench(python):
    def run(script, structure, *words):
        once = "--debug-single-value", "--size=small", f"--structure={structure}"
        return python(PERF / f"bench_{script}.py", *once, *words)

    return run


@pytest.mark.parametrize(
    ("script", "only", "names"),
    [
        ("algebra", "merge", ["merge/300"]),
        ("drivers", "dp", [f"dp/{name}" for name in problem_names("dp", "small")]),
    ],
)
def test_pyperf_compares_ours_with_a_plugin(script, only, names, bench, python, tmp_path):
    for structure, file in (("trie", "trie.json"), (SOUND, "mine.json")):
        assert bench(script, structure, "--only", only, "-o", file).returncode == 0
        suite = pyperf.BenchmarkSuite.load(str(tmp_path / file))
        assert suite.get_benchmark_names() == names
        assert suite.get_metadata()["structure"] == structure
    table = python("-m", "pyperf", "compare_to", "trie.json", "mine.json", "--table").stdout
    assert [name for name in names if f"| {name} " in table] == names


@pytest.mark.parametrize(("structure", "has_forget"), [("trie", True), (SOUND, False)])
def test_every_operation_runs(structure, has_forget, bench):
    done = bench("algebra", structure, "--worker")
    assert (done.returncode, done.stderr) == (0, "")
    assert "eliminate/300" in done.stdout
    assert ("forget/300" in done.stdout) == ("equality/300" in done.stdout) == has_forget


@pytest.mark.parametrize(
    ("script", "structure", "words", "complaint"),
    [
        ("algebra", "watched", [], "watched is not a clause set"),
        ("algebra", "heap", [], "there is no structure 'heap'"),
        ("drivers", "nowhere:Mine", [], "cannot load the plug-in"),
        ("drivers", "watched", ["--only=dp"], "dp does not run on watched"),
    ],
)
def test_bad_input_gets_one_line(script, structure, words, complaint, bench):
    done = bench(script, structure, *words)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert complaint in done.stderr
