import os

import pytest

from trisat import Cnf
from trisat.families import pigeonhole, random_ksat

from support import brute, corpus, proofs
from support.command import dimacs, run

CLEAN = "p cnf 3 2\n1 -2 0\n2 3 0\n"
HARD = dimacs(random_ksat(600, 2700))


def test_competition_output():
    cnf = Cnf(random_ksat(50, 150), 2000)
    done = run("solve", "-", stdin=dimacs(cnf))
    [model] = done.values()
    assert (done.code, done.lines("s"), done.err) == (10, ["SATISFIABLE"], "")
    assert brute.satisfies(model, cnf)
    assert [abs(literal) for literal in model] == list(range(1, 2001))
    assert all(
        line[:2] in ("c ", "s ", "v ") and len(line) < 4096 for line in done.out.splitlines()
    )
    assert run("solve", "-", stdin=dimacs(cnf)) == done


def test_the_empty_formula_and_the_empty_clause():
    assert run("solve", "-", stdin="p cnf 0 0\n").values() == [[]]
    done = run("solve", "-", stdin="p cnf 0 1\n0\n")
    assert (done.code, done.lines("s"), done.values()) == (20, ["UNSATISFIABLE"], [])


def test_json_names_what_answered():
    options = ["-a", "trail", "-s", "counters", "--heuristic", "shortest-positive", "--json"]
    answer = run("solve", "-", *options, stdin=dimacs(pigeonhole(6))).json()
    assert (answer["status"], answer["model"]) == ("UNSAT", None)
    assert (answer["algorithm"], answer["structure"]) == ("trail", "counters")
    assert (answer["stats"]["decisions"], answer["stats"]["conflicts"]) == (719, 720)
    assert answer["stats"]["seconds"] > answer["stats"]["build_seconds"] > 0


def test_assumptions():
    assert run("solve", "-", "--assume", "-1", stdin=CLEAN).values() == [[-1, -2, 3]]
    done = run("solve", "-", "--assume", "-1,4", "--assume", "-3 0", stdin=CLEAN)
    assert (done.code, done.lines("c core")) == (20, ["-1 -3 0"])


def test_the_trace_shows_the_users_literals_and_leaves_json_alone():
    options = ["solve", "-", "-a", "dpll", "--heuristic", "first", "--trace"]
    text = "p cnf 30 3\n10 20 0\n-10 30 0\n-10 -20 -30 0\n"
    done = run(*options, stdin=text)
    assert (done.lines("c split"), done.lines("c unit")) == (["10"], ["30", "-20"])
    done = run(*options, "--json", stdin=text)
    assert (done.json()["status"], done.err.splitlines()[0]) == ("SAT", "c split 10")


def test_techniques_are_switched():
    options = ["solve", "-", "--trace", "-a", "dpll"]
    assert run(*options, "--enable", "pure", stdin=CLEAN).lines("c pure")
    assert not run(*options, "--disable", "pure", stdin=CLEAN).lines("c pure")


def test_proofs(tmp_path):
    cnf, path = pigeonhole(4), tmp_path / "proof"
    assert run("solve", "-", "--proof", path, stdin=dimacs(cnf)).code == 20
    assert proofs.refutes(path.read_text(), list(cnf))
    assert run("solve", "-", "--proof", path, "--binary-proof", stdin=dimacs(cnf)).code == 20
    assert b"\0a" in path.read_bytes()


@pytest.mark.parametrize(
    ("option", "amount", "cause"), [("--timeout", 0.2, "time limit"), ("--memory", 1, "memory")]
)
def test_a_limit_gives_unknown_and_keeps_the_old_proof(option, amount, cause, tmp_path):
    path = tmp_path / "proof"
    path.write_text("old")
    done = run("solve", "-", option, amount, "--proof", path, stdin=HARD)
    assert (done.code, done.lines("s"), done.err) == (0, ["UNKNOWN"], "")
    assert (path.read_text(), os.listdir(tmp_path)) == ("old", ["proof"])
    answer = run("solve", "-", option, amount, "--json", stdin=HARD).json()
    assert answer["status"] == "UNKNOWN"
    assert cause in answer["reason"]


def test_each_query_sees_only_the_clauses_above_it():
    text = "p inccnf\n1 2 0\na -1 0\n-2 0\na -1 0\na 0\n"
    done = run("solve", "-", stdin=text)
    assert done.lines("s") == ["SATISFIABLE", "UNSATISFIABLE", "SATISFIABLE"]
    assert (done.code, done.values()) == (10, [[-1, 2], [1, -2]])
    answers = run("solve", "-", "--json", "--assume", "2", stdin=text).json()["answers"]
    assert [answer["status"] for answer in answers] == ["SAT", "UNSAT", "UNSAT"]
    for options in (["-a", "dpll"], ["--trace"]):
        assert run("solve", "-", *options, stdin=text).code == 2


def test_queries_after_a_limit_are_unknown():
    text = "p inccnf\na 1 0\n" + HARD.split("\n", 2)[2] + "a 0\na 1 -1 0\n"
    done = run("solve", "-", "--timeout", 1, stdin=text)
    assert (done.code, done.lines("s")) == (0, ["SATISFIABLE", "UNKNOWN", "UNKNOWN"])


@corpus.for_each_row(table="incremental.tsv")
def test_corpus_queries(row):
    expected = (row["status_per_cube"] or row["status_without_assumptions"]).split(",")
    statuses = run("solve", corpus.FOLDER / row["path"]).lines("s")
    assert [status.removesuffix("ISFIABLE") for status in statuses] == expected
