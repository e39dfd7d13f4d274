import sys

import pytest

from trisat import families

from support import own_parts, proofs
from support.command import dimacs, run

QUEENS = dimacs(families.queens(6))
MINE = """
from support.own_parts import Occurrences, Shallow, last_variable, seven
from support.plugins import Oracular, Pessimist, Raising, Sound

class Local(Occurrences): ...
class Bare(Occurrences.__base__): ...
lowest = lambda residual: residual.variables()[0]
answer = 42
"""


@pytest.fixture(autouse=True)
def mine(tmp_path, monkeypatch):
    (tmp_path / "mine.py").write_text(MINE)
    (tmp_path / "broken.py").write_text("1 / 0")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", sys.path.copy())


def plugins(*names):
    return [word for name in names for word in ("--plugin", f"mine.py:{name}")]


@pytest.mark.parametrize("names", [["Sound"], ["Local"], ["lowest"], ["lowest", "Local"]])
def test_each_kind_in_each_command(names):
    words = ["-", "-a", "trail", "--order", "reverse", *plugins(*names), "--json"]
    solved = run("solve", *words, stdin=QUEENS)
    structure = "trie-index" if names == ["lowest"] else names[-1]
    assert (solved.code, solved.json()["structure"]) == (10, structure)
    assert solved.json()["model"] in run("models", *words, stdin=QUEENS).json()["models"]
    assert run("count", *words, stdin=QUEENS).json()["count"] == 4


def test_the_heuristic_and_the_order_decide():
    def first_split(*words):
        done = run("solve", "-", "-a", "dpll", "--trace", *words, stdin=QUEENS)
        return done.lines("c split")[0]

    assert first_split("--plugin", f"{own_parts.__name__}:last_variable") == "-36"
    assert first_split("--heuristic", "first", "--order", "reverse") == "36"
    assert first_split("--heuristic", "first", "--order", "9-12,3") == "9"


def test_workers_load_the_file_for_themselves():
    done = run("count", "-", "-j", 2, *plugins("Local", "lowest"), "--json", stdin=QUEENS)
    assert (done.json()["count"], done.json()["structure"]) == (4, "Local")


def test_a_proof_and_incremental_queries(tmp_path):
    hole = families.pigeonhole(4)
    done = run("solve", "-", "--proof", "p.drat", *plugins("Local", "lowest"), stdin=dimacs(hole))
    assert done.code == 20
    assert proofs.refutes((tmp_path / "p.drat").read_text(), list(hole))
    queries = "p inccnf\n1 2 0\na -1 0\na -1 -2 0\n"
    answers = run("solve", "-", *plugins("Local"), stdin=queries).lines("s")
    assert answers == ["SATISFIABLE", "UNSATISFIABLE"]
    done = run("solve", "-", *plugins("Oracular"), stdin=queries)
    assert (done.code, done.lines("s")) == (1, [])
    assert "the structure Oracular refuted a formula that has a model" in done.err
    for words in (plugins("lowest"), ["--order", "reverse"]):
        assert run("solve", "-", *words, stdin=queries).code == 2


@pytest.mark.parametrize("command", ["solve", "models", "count"])
@pytest.mark.parametrize(
    "title", ["propagator Shallow", "heuristic seven", "structure Pessimist", "structure Raising"]
)
def test_nonsense_is_one_line_and_no_answer(command, title):
    algorithm = "dpll" if title.startswith("structure") else "trail"
    done = run(command, "-", "-a", algorithm, *plugins(title.split()[1]), stdin=QUEENS)
    assert (done.code, done.lines("s"), done.err.count("\n")) == (1, [], 1)
    assert done.err.startswith(f"trisat: error: the {title} ")


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (plugins("Local", "Sound"), "give one structure, not both Local and Sound"),
        ([*plugins("lowest"), "--heuristic", "first"], "one heuristic, not both first and lowest"),
        ([*plugins("Local"), "-a", "dpll"], "dpll does not run on the propagator Local"),
        (plugins("answer"), "answer is not a subclass of trisat.ClauseSet or trisat.Propagator"),
        (plugins("Bare"), "Bare lacks __init__"),
        (plugins("Missing"), "mine.py:Missing: AttributeError"),
        (["--plugin", "broken.py:X"], "ZeroDivisionError"),
        (["--plugin", "nowhere:X"], "ModuleNotFoundError"),
        (["--plugin", "mine.py"], "a plug-in is named as"),
        (["--order", "best"], "the orders are input, reverse, frequency, random"),
        (["--order", "1,2,1"], "the order has the variable 1 twice"),
        (["--order", "1,x"], "'x' is not a whole number"),
    ],
)
def test_bad_usage(words, message):
    done = run("solve", "-", *words, stdin=QUEENS)
    assert (done.code, done.out) == (2, "")
    assert message in done.err
