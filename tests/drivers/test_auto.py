import io
import subprocess
import sys

import pytest

from trisat import MemoryLimitError, families, solve
from trisat._drivers import auto
from trisat._drivers.symbolic import attempt

from support import brute
from support.command import dimacs, run
from support.proofs import refutes
from support.records import counts
from support.strategies import random_formula


@pytest.fixture
def eager(monkeypatch):
    """Give `dp` its turn at once, and nearly all the work."""
    monkeypatch.setattr(auto, "_FIRST_TURN", 1)
    monkeypatch.setattr(auto, "_TURN", 20)
    monkeypatch.setattr(auto, "_VISITS_PER_SYMBOLIC_VISIT", 0.0001)


@pytest.mark.parametrize(
    "cnf", [families.tseitin(120), families.pigeonhole(13)], ids=["xor", "php"]
)
def test_dp_answers_where_cdcl_cannot_and_says_so(cnf):
    result = solve(families.shuffle(cnf, 1), timeout=120, techniques={"gauss": False})
    assert (result.satisfiable, result.algorithm, result.structure) == (False, "dp", "trie")


def test_each_algorithm_counts_under_its_own_name():
    cnf = families.pigeonhole(13)
    result, alone = solve(cnf), solve(cnf, algorithm="dp")
    assert (result.algorithm, list(result.others)) == ("dp", ["cdcl on trie-index"])
    assert (result.stats.decisions, result.stats.conflicts, result.stats.restarts) == (0, 1, 0)
    assert result.stats.eliminated == alone.stats.eliminated > 0
    assert result.others["cdcl on trie-index"].conflicts > 1000
    assert alone.others == {}
    for command in (["solve"], ["count"], ["models"], ["solve", "--jobs", 2]):
        done = run(*command, "-", stdin=dimacs(cnf))
        assert done.lines("c dp on trie:")[0].startswith("decisions 0, ")
        assert not done.lines("c cdcl on trie-index:")[0].startswith("decisions 0, ")


def test_runs_repeat():
    cnf = families.pigeonhole(12)
    assert counts(solve(cnf)) == counts(solve(cnf))


def test_cdcl_runs_as_it_would_alone_and_dp_takes_little(monkeypatch):
    monkeypatch.setattr(auto, "_FIRST_TURN", 100_000)
    clauses = random_formula(2, 220, 1000)
    shared, alone = solve(clauses), solve(clauses, algorithm="cdcl")
    assert shared.algorithm == "cdcl"
    assert shared.stats.conflicts == alone.stats.conflicts
    assert shared.stats.visits == pytest.approx(alone.stats.visits, rel=1e-4)
    assert 0 < shared.others["dp on trie"].visits < 0.02 * alone.stats.visits


def test_assumptions_bind_dp():
    switch = 1000
    clauses = [(*clause, switch) for clause in families.tseitin(80)]
    result = solve(clauses, assumptions=[-switch], timeout=120)
    assert (result.satisfiable, result.algorithm, result.core) == (False, "dp", [-switch])


def test_both_agree_with_and_without_assumptions(eager):
    answers = set()
    for seed in range(40):
        clauses, assumptions = random_formula(seed, 24, 92), [1, -2][: seed % 3]
        result = solve(clauses, assumptions=assumptions, techniques={"simplify": False})
        assert bool(result) == bool(solve(clauses, assumptions=assumptions, algorithm="dpll"))
        if result:
            assert brute.satisfies(result.model, clauses + [[x] for x in assumptions])
        answers.add((result.algorithm, result.satisfiable))
    assert {("dp", True), ("dp", False)} <= answers


@pytest.mark.parametrize(
    "options", [{"structure": "watched"}, {"structure": "plain-trie"}, {"heuristic": "vmtf"}]
)
def test_a_named_baseline_or_heuristic_runs_alone(eager, options):
    assert solve(families.pigeonhole(5)).algorithm == "dp"
    assert solve(families.pigeonhole(5), **options).algorithm == "cdcl"


def test_a_proof_comes_from_the_one_that_answers(eager):
    cnf, proof = families.pigeonhole(5), io.StringIO()
    assert solve(cnf, proof=proof).algorithm == "dp"
    assert refutes(proof.getvalue(), [list(clause) for clause in cnf])


def test_cdcl_goes_on_when_dp_runs_out_of_memory(eager, monkeypatch):
    def run_out(self, budget):
        raise MemoryLimitError("no more")

    monkeypatch.setattr(attempt.Attempt, "_step", run_out)
    result = solve(families.pigeonhole(6))
    assert (result.satisfiable, result.algorithm) == (False, "cdcl")
    assert solve(families.pigeonhole(6), algorithm="dp").reason == "no more"


def run_python(code, tmp_path):
    command = [sys.executable, "-c", code]
    return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True).stdout


def test_a_real_blow_up_leaves_memory_for_cdcl(tmp_path):
    code = """
from trisat import families, solve
from trisat._core.machine import resident_bytes
from trisat._drivers import auto
auto._FIRST_TURN, auto._VISITS_PER_SYMBOLIC_VISIT, auto._DEAREST_STEP = 1, 1e-6, 10**12
cnf = families.random_ksat(170, 750)
solve(cnf, algorithm="cdcl")
print(solve(cnf, memory=resident_bytes() / 2**20 + 60).algorithm)
"""
    assert run_python(code, tmp_path) == "cdcl\n"


def test_an_easy_input_does_not_import_dp(tmp_path):
    code = """
import sys
from trisat import families, solve
print(solve(families.pigeonhole(6)).satisfiable, any("_drivers.symbolic" in m for m in sys.modules))
"""
    assert run_python(code, tmp_path) == "False False\n"
