"""LRAT from every driver, held against a checker that shares no code with them."""

import gzip
import io
import random

import pytest
from hypothesis import given, settings, strategies as st

from trisat import UsageError, families, solve
from trisat._drivers import options
from trisat._drivers.registry import DRIVERS

from support import brute, lrat, proofs
from support.command import dimacs, run
from support.generators import circuit, parities, products
from support.strategies import formulas, literals, random_formula

PAIRS = [(name, s) for name, driver in DRIVERS.items() for s in driver.structures]
HOLE = [list(clause) for clause in families.pigeonhole(4)]


def proved(clauses, **keywords):
    proof = io.StringIO()
    return solve(clauses, proof=proof, proof_format="lrat", **keywords), proof.getvalue()


@pytest.mark.parametrize(("algorithm", "structure"), PAIRS)
@settings(max_examples=40)
@given(formulas, st.lists(literals, max_size=3), st.data())
def test_small_formulas(algorithm, structure, clauses, assumptions, data):
    driver = DRIVERS[algorithm]
    result, proof = proved(
        clauses,
        algorithm=algorithm,
        structure=structure,
        heuristic=data.draw(st.sampled_from([None, None, driver.heuristics[-1]])),
        techniques={name: data.draw(st.booleans()) for name in driver.techniques},
        assumptions=assumptions,
    )
    assert result.satisfiable == brute.is_satisfiable(clauses + [[x] for x in assumptions])
    assert proof == "" if result else lrat.refutes(proof, clauses, result.core)


@pytest.mark.parametrize(("algorithm", "structure"), PAIRS)
def test_formulas_that_need_search(algorithm, structure):
    refuted, size = 0, 18 if algorithm == "dp" else 30
    for seed in range(12):
        clauses = random_formula(seed, size, size * 9 // 2, (2, *[3] * 12, 4))
        techniques = dict.fromkeys(DRIVERS[algorithm].techniques, seed % 2 == 0)
        techniques |= {"subsume": True} if algorithm == "dp" else {}
        result, proof = proved(
            clauses, algorithm=algorithm, structure=structure, techniques=techniques
        )
        refuted += not result
        assert result or lrat.refutes(proof, clauses)
    assert refuted > 2


@pytest.mark.parametrize("make", [circuit, parities, products])
def test_every_technique_of_cdcl(make, monkeypatch):
    monkeypatch.setattr(options, "_INTERVAL_SCALE", 0.0001)
    refuted = 0
    for seed in range(30):
        clauses = make(random.Random(seed), small=True)
        result, proof = proved(clauses, algorithm="cdcl", assumptions=[1, -2, 3, 4][: seed % 5])
        refuted += not result
        assert result or lrat.refutes(proof, clauses, result.core)
    assert refuted > 2


def test_an_added_variable_is_defined_by_rat(monkeypatch):
    monkeypatch.setattr(options, "_INTERVAL_SCALE", 0.0001)
    clauses = [list(clause) for clause in families.pigeonhole(7)]
    _, proof = proved(clauses, algorithm="cdcl", techniques={"eliminate": False})
    assert max(abs(x) for lemma in lrat.lemmas_of(proof, clauses) for x in lemma) > 56
    assert lrat.refutes(proof, clauses)


@pytest.mark.parametrize("algorithm", DRIVERS)
@pytest.mark.parametrize(
    "clauses",
    [
        [[]],
        [[1, 2], [], [3]],
        [[5], [5, 5], [-5]],
        [[7, -7, 900], *HOLE[:3], *([*c, c[0]] for c in HOLE), [901, -901]],
        [[1000 * x for x in clause] for clause in HOLE],
        [[x + (2**31 - 22) * (1 if x > 0 else -1) * (abs(x) > 2) for x in c] for c in HOLE],
    ],
    ids=["empty", "with empty", "units", "repeats and tautologies", "gaps", "no room above"],
)
def test_the_proof_holds_against_the_input_as_it_was(algorithm, clauses):
    _, proof = proved(clauses, algorithm=algorithm)
    assert lrat.refutes(proof, clauses)
    assert all(abs(x) < 2**31 for lemma in lrat.lemmas_of(proof, clauses) for x in lemma)


@pytest.mark.parametrize("algorithm", ["dp", "cdcl"])
def test_the_checker_rejects_mutated_proofs(algorithm):
    _, proof = proved(HOLE, algorithm=algorithm)
    lines = [line.split() for line in proof.splitlines()]
    with_hints = [i for i, words in enumerate(lines) if words[1] != "d" and int(words[-2]) > 0]

    def changed(place, words):
        return "\n".join(map(" ".join, [*lines[:place], words, *lines[place + 1 :]]))

    assert lrat.refutes(changed(0, lines[0]), HOLE)
    assert not lrat.refutes(proof, [[1, -1], *HOLE[1:]])
    assert not lrat.refutes("\n".join(proof.splitlines()[: with_hints[-1]]), HOLE)
    for place in random.Random(0).sample(with_hints, 15):
        step, first, *rest = lines[place]
        assert not lrat.refutes(changed(place, [step, first, *rest[:-2], step, "0"]), HOLE)
        assert not lrat.refutes(changed(place, ["1", first, *rest]), HOLE)
        if first != "0":
            assert not lrat.refutes(changed(place, [step, *rest[rest.index("0") :]]), HOLE)


def test_the_checker_demands_all_of_rat():
    clauses = [[1, 2], [-1, 3], [-1, 4], [2, 3]]
    assert lrat.lemmas_of("5 1 -3 -4 0 -2 -3 0", clauses) == [{1, -3, -4}]
    for proof in ("5 1 -3 -4 0 -2 0", "5 1 -3 0 -2 -3 0", "4 d 4 0\n5 2 3 0 4 0"):
        with pytest.raises(lrat.RejectedError):
            lrat.lemmas_of(proof, clauses)


def test_the_format_follows_the_name_unless_it_is_given(tmp_path):
    for name in ("p.lrat", "P.LRAT", "p.lrat.gz", "p.drat", "lrat", "p.lrat.txt"):
        solve(HOLE, proof=tmp_path / name)
        data = (tmp_path / name).read_bytes()
        text = (gzip.decompress(data) if name.endswith(".gz") else data).decode()
        is_lrat = name.lower().endswith((".lrat", ".gz"))
        assert (lrat.refutes if is_lrat else proofs.refutes)(text, HOLE)
    solve(HOLE, proof=tmp_path / "p.lrat", proof_format="drat")
    assert proofs.refutes((tmp_path / "p.lrat").read_text(), HOLE)
    with open(tmp_path / "open.lrat", "w") as file:
        solve(HOLE, proof=file)
    assert lrat.refutes((tmp_path / "open.lrat").read_text(), HOLE)


def test_a_bad_format_is_refused():
    with pytest.raises(UsageError, match="there are drat, lrat"):
        solve(HOLE, proof=io.StringIO(), proof_format="frat")
    with pytest.raises(UsageError, match="needs a proof"):
        solve(HOLE, proof_format="lrat")


@pytest.mark.parametrize("algorithm", ["dp", "cdcl"])
def test_the_binary_form_says_the_same(algorithm):
    data, lines, numbers, number, shift = io.BytesIO(), [], None, 0, 0
    solve(HOLE, algorithm=algorithm, proof=data, proof_format="lrat", binary_proof=True)
    for byte in data.getvalue():
        if numbers is None:
            kind, numbers = chr(byte), []
            continue
        number, shift = number | (byte & 127) << shift, shift + 7
        if byte < 128:
            numbers.append(-(number >> 1) if number & 1 else number >> 1)
            number = shift = 0
            if numbers.count(0) == (2 if kind == "a" else 1):
                lines.append(" ".join(map(str, numbers if kind == "a" else ["d", *numbers])))
                numbers = None
    text = proved(HOLE, algorithm=algorithm)[1].splitlines()
    assert lines == [line[line.index("d") :] if "d" in line else line for line in text]


def test_the_command(tmp_path):
    path = tmp_path / "proof"
    done = run("solve", "-", "--proof", path, "--proof-format", "lrat", stdin=dimacs(HOLE))
    assert done.code == 20
    assert lrat.refutes(path.read_text(), HOLE)


@pytest.mark.parametrize("algorithm", ["dp", "cdcl"])
def test_lone_zeros_at_the_end_take_up_numbers_but_are_not_used(algorithm, tmp_path):
    path = tmp_path / "proof.lrat"
    done = run("solve", "-", "-a", algorithm, "--proof", path, stdin=dimacs(HOLE) + "0\n0\n")
    assert done.code == 20
    assert lrat.refutes(path.read_text(), [*HOLE, [1, -1], [1, -1]])
