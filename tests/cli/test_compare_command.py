import json
import os
import shutil
import subprocess
import sys

import pytest

from trisat import families, write_dimacs
from trisat.compare._suite import problem_names

from support import own_parts, plugins


@pytest.fixture
def compare(tmp_path):
    write_dimacs(families.queens(5), tmp_path / "[red]q.cnf")
    shutil.copy(plugins.__file__, tmp_path / "mine.py")
    shutil.copy(own_parts.__file__, tmp_path / "parts.py")

    def run(words, **environment):
        command = [sys.executable, "-P", "-m", "trisat", "compare", "--processes=1", "--values=1"]
        done = subprocess.run(
            command + words.split(),
            cwd=tmp_path,
            env=os.environ | {"PYTHONIOENCODING": "utf-8", **environment},
            capture_output=True,
            encoding="utf-8",
        )
        return done.returncode, done.stdout, done.stderr

    return run


def test_with_no_file_it_runs_the_generated_suite(compare):
    code, out, err = compare("-a trail -s watched --json")
    assert (code, err) == (0, "")
    records = json.loads(out)["records"]
    assert [r["problem"] for r in records] == list(problem_names("trail", "large"))
    assert {r["outcome"] for r in records} == {"ok"}


def test_a_replay_with_a_plugin_from_the_current_folder(compare):
    words = ". --replay --replay-steps 5 --question all -s watched --plugin mine:Sound"
    code, out, err = compare(words, PYTHONIOENCODING="ascii")
    assert (code, err) == (0, "")
    assert "[red]q.cnf" in out
    assert out.count("5 steps") == 2
    assert out.endswith("replay/Sound ran interpreted.\n")
    assert "\\" not in out


def test_variants_of_techniques(compare):
    code, out, _ = compare(
        ". -a cdcl -s watched --techniques default --techniques no-simplify --json"
    )
    assert (code, [r["techniques"] for r in json.loads(out)["records"]]) == (0, ["", "no-simplify"])


def test_a_propagator_a_heuristic_and_an_order(compare):
    plugged = "--plugin parts.py:Occurrences --heuristic parts:last_variable"
    code, out, err = compare(f". -a trail -s watched {plugged} --order 3,5-6 --json")
    assert (code, err) == (0, "")
    assert [(r["contender"], r["answer"]) for r in json.loads(out)["records"]] == [
        ("trail/watched/last_variable/order=3,5,6", "SAT"),
        ("trail/Occurrences/last_variable/order=3,5,6", "SAT"),
    ]


def test_a_disagreement_fails_the_run(compare):
    code, out, err = compare(". -s list --plugin mine:Pessimist")
    assert code == 1
    assert "WRONG" in out
    assert err.startswith("trisat: error: the answers disagree: dpll/Pessimist is wrong")


@pytest.mark.parametrize(
    ("words", "code"),
    [("missing.cnf", 1), (". -o mine.py", 1), ("-a dp -s watched", 2), ("--order up", 2)],
)
def test_bad_input_and_usage(compare, words, code):
    ended, out, err = compare(words)
    assert (ended, out, err.count("\n")) == (code, "", 1)
