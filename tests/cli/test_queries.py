import json
import random
import shutil
from decimal import Decimal

import pytest
from hypothesis import given, settings

from trisat import Cnf, Trie, families, read_dimacs
from trisat._cli.printing import digits

from support import brute, strategies
from support.command import dimacs, run

CLEAN = "p cnf 3 2\n1 -2 0\n2 3 0\n"
SHOWN = CLEAN + "c p show 1 2 0\n"
HARD = dimacs(families.random_ksat(600, 2700))


@settings(max_examples=30)
@given(strategies.formulas)
def test_models_cubes_and_counts_agree_with_truth_tables(clauses):
    text = dimacs(Cnf(clauses, 6))
    expected = brute.all_models(clauses, strategies.VARIABLES)
    done = run("models", "-", stdin=text)
    assert (done.code, sorted(map(tuple, done.values()))) == (0, sorted(expected))
    assert done.lines("s") == ["SATISFIABLE" if expected else "UNSATISFIABLE"]
    answer = run("models", "-", "--cubes", "--json", stdin=text).json()
    assert (answer["count"], answer["complete"]) == (len(expected), True)
    assert all(sum(set(cube) <= set(m) for cube in answer["cubes"]) == 1 for m in expected)
    assert run("count", "-", "--json", stdin=text).json()["count"] == len(expected)


def test_the_limit_on_models():
    done = run("models", "-", "--limit", 3, stdin="p cnf 400 0\n")
    assert (done.code, len(done.values()), done.lines("c models")) == (0, 3, ["3 or more"])
    answer = run("models", "-", "--limit", 9, "--json", stdin=CLEAN).json()
    assert (len(answer["models"]), answer["count"], answer["complete"]) == (4, 4, True)


def test_the_option_overrides_the_files_projection():
    assert sorted(run("models", "-", stdin=SHOWN).values()) == [[-1, -2], [1, -2], [1, 2]]
    assert sorted(run("models", "-", "--project", 3, stdin=SHOWN).values()) == [[-3], [3]]
    assert run("count", "-", "--project", "1,2-3", stdin=SHOWN).lines("c s exact") == ["arb int 4"]
    assert run("models", "-", "--cubes", "--json", stdin=SHOWN).json()["count"] == 4


@pytest.mark.parametrize(
    ("text", "status", "kind", "logarithm", "count"),
    [
        (CLEAN, "SATISFIABLE", "mc", "0.602059991327962", 4),
        (SHOWN, "SATISFIABLE", "pmc", "0.477121254719662", 3),
        (CLEAN + "c p show 0\n", "SATISFIABLE", "pmc", "0", 1),
        ("p cnf 1 2\n1 0\n-1 0\n", "UNSATISFIABLE", "mc", "-inf", 0),
    ],
)
def test_counting_competition_output(text, status, kind, logarithm, count):
    done = run("count", "-", stdin=text)
    assert (done.code, done.lines("s")) == (0, [status])
    lines = [f"type {kind}", f"log10-estimate {logarithm}", f"exact arb int {count}"]
    assert done.lines("c s") == lines


def test_counts_of_any_size_are_printed():
    [printed] = run("count", "-", stdin="p cnf 20000 0\n").lines("c s exact arb int")
    assert int(Decimal(printed)) == 2**20000
    out = run("count", "-", "--json", stdin="p cnf 20000 0\n").out
    assert json.loads(out, parse_int=str)["count"] == printed
    for number in (10**5000, 10**5000 - 1, random.Random(0).getrandbits(50_000)):
        assert digits(number) == str(Decimal(number))


@pytest.mark.parametrize(
    ("command", "text"), [("models", "p cnf 99 0\n"), ("count", HARD)], ids=["models", "count"]
)
def test_a_result_cut_short_is_unknown_and_fails(command, text):
    done = run(command, "-", "--timeout", 0.1, stdin=text)
    assert (done.code, done.lines("s"), done.lines("c s")) == (3, ["UNKNOWN"], [])
    assert "time limit" in done.err
    assert run(command, "-", "--timeout", 0.1, "--json", stdin=text).json()["status"] == "UNKNOWN"


def test_simplify(tmp_path):
    text = "p cnf 4 3\n1 2 0\n-2 3 0\n1 3 4 0\n"
    assert run("simplify", "-", "--keep", "1,3", stdin=text) == (0, "p cnf 4 1\n1 3 0\n", "")
    assert run("simplify", "-", "-o", tmp_path / "a.gz", stdin=text) == (0, "", "")
    assert read_dimacs(tmp_path / "a.gz").clauses == []


@pytest.mark.parametrize(
    ("words", "cnf"),
    [
        ("quasigroup 5 4", families.quasigroup(5, 4)),
        ("pigeonhole 3", families.pigeonhole(3)),
        ("tseitin 8", families.tseitin(8, 7)),
        ("random 9 20 -k 4", families.random_ksat(9, 20, 4, 7)),
        ("ramsey 3 4 6", families.ramsey(3, 4, 6)),
        ("queens 4", families.queens(4)),
    ],
)
def test_generate(words, cnf):
    words = ["generate", *words.split(), "--seed", 7]
    assert run(*words) == (0, dimacs(cnf), "")
    assert run(*words, "--shuffle").out == dimacs(families.shuffle(cnf, 7))


def test_draw():
    assert run("draw", "-", stdin=CLEAN) == (0, Trie.from_clauses([[1, -2], [2, 3]]).to_dot(), "")
    assert "2 of 4 nodes" in run("draw", "-", "--max-nodes", 2, stdin=CLEAN).err


@pytest.mark.skipif(shutil.which("dot") is None, reason="Graphviz is not installed")
def test_draw_a_picture(tmp_path):
    assert run("draw", "-", "-o", tmp_path / "a.png", stdin=CLEAN) == (0, "", "")
    assert (tmp_path / "a.png").read_bytes().startswith(b"\x89PNG")


def test_slips_and_cuts_are_pointed_out():
    text = "p cnf 3 2\n1 2 0\n-1 3 0\n"
    assert "names variable 9" in run("count", "-", "--project", "1,9", stdin=text).err
    assert run("simplify", "-", "--keep", "9", "--strict", stdin=text).code == 1
    assert "c only the first 1" in run("primes", "-", "--implicates", "--limit", 1, stdin=text).out
    assert "c only" not in run("primes", "-", "--implicates", "--limit", 3, stdin=text).out
    assert "no `a` line follows" in run("solve", "-", stdin="p inccnf\n1 0\na 0\n-1 0\n").err


def test_the_default_count_names_what_did_the_work():
    assert run("count", "-", "--json", stdin="1 2 0\n").json()["algorithm"] == "components"
