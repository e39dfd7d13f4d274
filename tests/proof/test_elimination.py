"""Proofs from `dp`, alone and under `auto`, in both formats."""

import errno
import io
import os

import pytest

from trisat import families, solve
from trisat._core.budget import current_budget
from trisat._drivers import auto, proving

from support import lrat, proofs
from support.generators import mutilated_chessboard


def listed(cnf):
    return [list(clause) for clause in families.shuffle(cnf, 1)]


FORMULAS = {
    "pigeonhole": listed(families.pigeonhole(6)),
    "tseitin": listed(families.tseitin(24)),
    "chessboard": listed(mutilated_chessboard(4)),
    "quasigroup": listed(families.quasigroup(5, 4)),
}


@pytest.mark.parametrize("name", FORMULAS)
def test_both_formats_hold(name):
    for form, checker in (("lrat", lrat), ("drat", proofs)):
        proof = io.StringIO()
        assert not solve(FORMULAS[name], algorithm="dp", proof=proof, proof_format=form)
        assert checker.refutes(proof.getvalue(), FORMULAS[name])
    assert frozenset() in proofs.live_clauses(proof.getvalue(), FORMULAS[name])


def test_auto_writes_only_the_proof_of_dp_and_deletes_as_it_goes(tmp_path):
    clauses = listed(families.pigeonhole(12))
    for form in ("drat", "lrat"):
        assert solve(clauses, proof=tmp_path / f"auto.{form}").algorithm == "dp"
        solve(clauses, algorithm="dp", proof=tmp_path / f"dp.{form}")
        assert (tmp_path / f"auto.{form}").read_bytes() == (tmp_path / f"dp.{form}").read_bytes()
    assert len(os.listdir(tmp_path)) == 4
    assert lrat.refutes((tmp_path / "auto.lrat").read_text(), clauses)
    drat = (tmp_path / "auto.drat").read_text()
    assert drat.count("d") > (drat.count("\n") - drat.count("d")) / 2


@pytest.mark.parametrize("form", ["lrat", "drat"])
def test_the_proof_of_cdcl_holds_beside_dp(form, monkeypatch):
    monkeypatch.setattr(auto, "_FIRST_TURN", 1000)
    monkeypatch.setattr(auto, "_TURN", 1000)
    clauses, proof = listed(families.random_ksat(150, 700)), io.StringIO()
    result = solve(clauses, assumptions=[1], proof=proof, proof_format=form)
    assert (result.algorithm, list(result.others)) == ("cdcl", ["dp on trie"])
    if form == "lrat":
        assert lrat.refutes(proof.getvalue(), clauses, result.core)
    else:
        assert proofs.is_sound(proof.getvalue(), clauses)
        assert proofs.refutes(proof.getvalue() + "0\n", [*clauses, [1]])


@pytest.mark.parametrize("name", ["p.lrat", "p.drat"])
def test_a_limit_during_the_proof_leaves_no_file(name, tmp_path, monkeypatch):
    replay = proving.replay

    def interrupted(*arguments):
        current_budget().interrupted = True
        replay(*arguments)

    monkeypatch.setattr(proving, "replay", interrupted)
    result = solve(families.pigeonhole(12), algorithm="dp", proof=tmp_path / name)
    assert (result.satisfiable, os.listdir(tmp_path)) == (None, [])


@pytest.mark.parametrize("algorithm", ["dp", "cdcl", "auto"])
@pytest.mark.parametrize("form", ["drat", "lrat"])
def test_a_full_disk_is_an_error(algorithm, form):
    class Full(io.BytesIO):
        def write(self, data):
            raise OSError(errno.ENOSPC, "No space left on device")

    with pytest.raises(OSError, match="No space"):
        solve(families.pigeonhole(7), algorithm=algorithm, proof=Full(), proof_format=form)


def test_the_proof_of_a_chain_of_units_is_nearly_linear():
    def size(n):
        ends = [[1, n + 1], [1, -n - 1], [-n, n + 2], [-n, -n - 2]]
        clauses, proof = [[-v, v + 1] for v in range(1, n)] + ends, io.StringIO()
        assert not solve(clauses, algorithm="dp", proof=proof, proof_format="lrat")
        assert lrat.refutes(proof.getvalue(), clauses)
        return proof.getvalue().count("\n")

    assert size(1000) < 15 * size(100)


def test_the_proof_ends_at_the_empty_clause_even_within_a_batch():
    clauses, proof = listed(mutilated_chessboard(6)), io.StringIO()
    assert not solve(clauses, algorithm="dp", proof=proof, proof_format="lrat")
    assert lrat.refutes(proof.getvalue(), clauses)
