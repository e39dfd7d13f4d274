import io

import pytest

from trisat import count, read_dimacs, solve

from support import brute, corpus
from support.proofs import refutes

pytestmark = pytest.mark.filterwarnings("ignore::trisat.InputWarning")


def within(seconds):
    return lambda row: row["minisat_seconds"] and float(row["minisat_seconds"]) <= seconds


def check(row, result):
    assert result.satisfiable == (row["status"] == "SAT")
    if result:
        assert len(result.model) == int(row["variables"])
        assert brute.satisfies(result.model, corpus.own_clauses(row["path"]))


@corpus.for_each_row(within(0.3))
def test_cdcl(row):
    check(row, solve(read_dimacs(corpus.FOLDER / row["path"]), algorithm="cdcl"))


@pytest.mark.parametrize("algorithm", ["dpll", "trail", "backjump"])
@corpus.for_each_row(lambda row: within(0)(row) and int(row["variables"]) <= 50)
def test_the_plain_drivers(row, algorithm):
    check(row, solve(read_dimacs(corpus.FOLDER / row["path"]), algorithm=algorithm))


@pytest.mark.parametrize("simplify", [True, False])
@corpus.for_each_row(
    lambda row: within(0.01)(row) and row["status"] == "UNSAT" and int(row["clauses"]) < 30_000
)
def test_proofs_hold_against_the_file(row, simplify):
    proof = io.StringIO()
    cnf = read_dimacs(corpus.FOLDER / row["path"])
    assert not solve(cnf, techniques={"simplify": simplify}, proof=proof)
    assert refutes(proof.getvalue(), corpus.own_clauses(row["path"]))


@corpus.for_each_row(lambda row: row["path"].startswith("qg/") and within(0.1)(row))
def test_trail_counts_the_quasigroups(row):
    cnf = read_dimacs(corpus.FOLDER / row["path"])
    assert count(cnf, algorithm="trail", heuristic="shortest-positive") == int(row["models"])
