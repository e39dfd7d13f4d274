import gzip
import io
import math
import random
from itertools import combinations

import cnfgen
import pytest
from hypothesis import given
from pysat.formula import CNF, WCNF
from pysat.solvers import Solver as PySolver

import trisat
from trisat import (
    Cnf,
    InputError,
    TimeLimitError,
    Trie,
    UnknownResultError,
    UsageError,
    count,
    cubes,
    limits,
    models,
    solve,
)
from trisat._core.machine import resident_bytes
from trisat._drivers.registry import DRIVERS, PROPAGATORS, SPLITTING
from trisat.families import pigeonhole, quasigroup, queens

from support import brute
from support.generators import products
from support.proofs import refutes
from support.records import counts
from support.strategies import formulas, random_formula


def marked(seed):
    """A formula with much to share, so that the trie index has marks."""
    return products(random.Random(seed), small=True)


@pytest.mark.parametrize("heuristic", SPLITTING)
def test_trail_searches_alike_on_every_propagator(heuristic):
    hard = [random_formula(1, 40, 170), *map(marked, range(6)), pigeonhole(5), quasigroup(3, 5)]
    for clauses in hard:
        options = {"algorithm": "trail", "heuristic": heuristic}
        results = [solve(clauses, structure=name, **options) for name in PROPAGATORS]
        assert len({(r.stats.decisions, r.stats.conflicts, str(r.model)) for r in results}) == 1


def test_the_trie_index_stores_a_shared_prefix_once():
    clauses = [[1, 2, 3, 4, v, v + 1] for v in range(5, 105, 2)]
    trie, flat = (solve(clauses, algorithm="trail", structure=s) for s in ("trie-index", "watched"))
    assert flat.stats.stored == 50 * 6
    assert trie.stats.stored == 5 + 50 * 3


@pytest.mark.parametrize("algorithm", ["backjump", "cdcl"])
def test_learning_sees_through_the_marks_of_the_trie_index(algorithm):
    answers = set()
    for seed in range(40):
        clauses, proof = marked(seed), io.StringIO()
        techniques = {"simplify": False} if algorithm == "cdcl" else None
        result = solve(clauses, algorithm=algorithm, techniques=techniques, proof=proof)
        assert result.stats.stored < sum(map(len, clauses))
        assert (
            brute.satisfies(result.model, clauses) if result else refutes(proof.getvalue(), clauses)
        )
        answers.add(result.satisfiable)
    assert answers == {True, False}


@pytest.mark.parametrize(("algorithm", "structure"), [("dpll", "list"), ("trail", "trie-index")])
def test_pigeonhole_takes_the_published_number_of_splits(algorithm, structure):
    options = {"structure": structure, "heuristic": "shortest-positive"}
    result = solve(pigeonhole(6), algorithm=algorithm, **options)
    assert result.stats.decisions == math.factorial(6) - 1


@pytest.mark.parametrize("algorithm", ["dpll", "trail"])
@pytest.mark.parametrize(
    ("heuristic", "literal"),
    [
        ("first", -1),
        ("most-frequent", -9),
        ("shortest-clause", -2),
        ("shortest-positive", 3),
        ("jeroslow-wang", 7),
    ],
)
def test_each_heuristic_makes_its_own_first_guess(algorithm, heuristic, literal):
    clauses = [[-1, 4, 5, 6], [-2, 7], [3, 5, 7], [-4, -6, 8]]
    clauses += [[v, v + 1, v + 2, v + 3, -9] for v in range(10, 30, 4)]
    events = []
    solve(clauses, algorithm=algorithm, heuristic=heuristic, observer=lambda *e: events.append(e))
    assert events[0] == ("split", [literal])


def test_backjumping_skips_guesses_that_played_no_part():
    idle = [[v, v + 1] for v in range(1, 20, 2)]
    clauses = idle + [[x + 20 if x > 0 else x - 20 for x in c] for c in pigeonhole(3)]
    options = {"heuristic": "first"}
    assert solve(clauses, algorithm="trail", **options).stats.conflicts > 1000
    assert solve(clauses, algorithm="backjump", **options).stats.conflicts < 20


def test_a_learnt_clause_is_the_minimised_first_uip():
    # Guessing 1 implies 2. Guessing 3 implies 4, which meets a conflict that involves 1 and 2.
    clauses = [[-1, 2], [1, 7, 8], [3, 7, 8], [-3, 4], [-1, -4, 5], [-2, -4, 6], [-5, -6]]
    for minimize, expected in ((True, [-4, -1]), (False, [-4, -2, -1])):
        events = []
        techniques = {"simplify": False, "shrink": False, "minimize": minimize}
        options = {"heuristic": "first", "observer": lambda *e: events.append(e)}  # noqa: B023
        solve(clauses, algorithm="cdcl", techniques=techniques, **options)
        assert next(sorted(x) for rule, x in events if rule == "learn") == expected
        assert next(x for rule, x in events if rule == "jump") == [-4]


def test_the_observer_hears_every_rule_in_the_users_numbers():
    clauses = [[10 * x for x in clause] for clause in pigeonhole(3)] + [[500, 10], [600]]
    heard = {}
    for algorithm, techniques in (("dp", {}), ("dpll", {"pure": True}), ("backjump", {})):
        solve(
            clauses,
            algorithm=algorithm,
            techniques=techniques,
            observer=lambda rule, literals: heard.setdefault(rule, []).extend(literals),
        )
    assert set(heard) == {"unit", "pure", "split", "resolve", "conflict", "learn", "jump"}
    assert all(literal % 10 == 0 for literals in heard.values() for literal in literals)


TECHNIQUES = list(DRIVERS["cdcl"].techniques)


def test_a_long_jump_is_cut_short():
    """Idle decisions stand between two that clash, and would all be made again."""
    clauses = [[v, v + 1] for v in range(2, 600, 2)] + [[1, 700, 701], [1, 700, -701]]
    short, far = (
        solve(clauses, heuristic="vmtf", techniques={"simplify": False, "chrono": is_on}).stats
        for is_on in (True, False)
    )
    assert short.decisions + 250 < far.decisions


@pytest.mark.parametrize("off", [name for name in TECHNIQUES if name != "chrono"])
def test_each_technique_changes_the_run_but_not_the_answer(off, monkeypatch):
    monkeypatch.setattr("trisat._inprocess.scheduler._LEAST_INTERVAL", 0)
    monkeypatch.setattr("trisat._inprocess.scheduler._ROUNDS_BEFORE_ADDING", 0)
    clauses = random_formula(3, 190, 830) + [[-v, v + 1, 7] for v in range(200, 220)]
    clauses += [[-300, 301], [-300, 302], [-301, -302, -300], [300, 1, 2]]
    full = solve(clauses, algorithm="cdcl")
    ablated = solve(clauses, algorithm="cdcl", techniques={off: False})
    assert ablated.satisfiable is full.satisfiable is False
    assert counts(ablated) != counts(full)


def test_techniques_off_in_pairs():
    clauses = list(pigeonhole(6))
    for pair in combinations(TECHNIQUES, 2):
        assert not solve(clauses, algorithm="cdcl", techniques=dict.fromkeys(pair, False))


@pytest.mark.parametrize("structure", PROPAGATORS)
@pytest.mark.parametrize("heuristic", ["vsids", "vmtf"])
def test_long_runs_are_proved(structure, heuristic):
    clauses, proof = list(pigeonhole(7)), io.StringIO()
    result = solve(clauses, algorithm="cdcl", structure=structure, heuristic=heuristic, proof=proof)
    assert result.stats.conflicts > 1000
    assert "\nd " in proof.getvalue()
    assert refutes(proof.getvalue(), clauses)


@pytest.mark.parametrize("structure", ["trie", "list"])
def test_cdcl_reduces_its_clauses_on_a_clause_set(structure):
    result = solve(random_formula(2, 130, 590), algorithm="cdcl", structure=structure)
    assert result.satisfiable is False
    assert result.stats.conflicts > 400


def test_same_seed_same_run():
    clauses = random_formula(5, 120, 510)
    first, again, other = (counts(solve(clauses, algorithm="cdcl", seed=s)) for s in (1, 1, 2))
    assert first == again != other


def test_a_binary_proof_says_the_same_as_the_text(tmp_path):
    clauses = [[300 * x for x in clause] for clause in pigeonhole(4)]
    solve(clauses, proof=tmp_path / "text")
    solve(clauses, proof=tmp_path / "binary", binary_proof=True)
    words, data = [], iter((tmp_path / "binary").read_bytes())
    for kind in data:
        words += {ord("a"): [], ord("d"): ["d"]}[kind]
        number = None
        while number != 0:
            number, shift, byte = 0, 0, 0x80
            while byte & 0x80:
                byte = next(data)
                number, shift = number | (byte & 0x7F) << shift, shift + 7
            words.append(str(-(number >> 1) if number & 1 else number >> 1))
    assert words == (tmp_path / "text").read_text().split()
    assert refutes((tmp_path / "text").read_text(), clauses)


def test_a_proof_file_is_replaced_only_by_a_finished_proof(tmp_path):
    path = tmp_path / "proof.drat.gz"
    assert not solve(pigeonhole(4), proof=path)
    assert solve(pigeonhole(13), proof=path, timeout=0.1).satisfiable is None
    assert refutes(gzip.decompress(path.read_bytes()).decode(), list(pigeonhole(4)))


def test_limits_bind_an_iterator_that_was_made_outside_them():
    for found in (models(pigeonhole(13), algorithm="trail"), models(Cnf([], 60))):
        with pytest.raises(TimeLimitError), limits(timeout=0.05):
            sum(1 for _ in found)


def test_the_memory_limit_covers_the_model():
    limit = resident_bytes() / 2**20 + 100
    assert solve(Cnf([[1, 2]], 9_000_000), memory=limit).satisfiable is None
    assert solve(Cnf([[2]], 3), assumptions=[-5]).model == [-1, 2, -3, -5]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"algorithm": "magic"}, "the algorithms are auto, dp, dpll, trail, backjump, cdcl"),
        ({"algorithm": "dpll", "structure": "watched"}, "it runs on trie, lazy-trie, plain"),
        ({"algorithm": "trail", "heuristic": "vsids"}, "it has shortest-positive, first"),
        ({"algorithm": "trail", "techniques": {"walk": True}}, "it has none"),
        ({"structure": dict}, "it runs on trie-index"),
        ({"timeout": -1}, "timeout must be"),
        ({"seed": "one"}, "seed must be"),
        ({"observer": 3}, "observer must be"),
        ({"techniques": {"walk": "no"}}, "must be True or False"),
        ({"proof": 3}, "a path or an open file"),
    ],
)
def test_a_wrong_option_lists_the_right_ones(options, message):
    with pytest.raises(UsageError, match=message):
        solve([[1]], **options)


@pytest.mark.parametrize("algorithm", DRIVERS)
def test_a_time_limit_gives_unknown(algorithm):
    result = solve(random_formula(1, 600, 2700), algorithm=algorithm, timeout=0.1)
    assert result.satisfiable is result.model is result.core is None
    with pytest.raises(UnknownResultError, match="time limit"):
        bool(result)


def test_a_memory_limit_gives_unknown():
    limit = resident_bytes() / 2**20 + 20
    result = solve(
        random_formula(1, 600, 2700),
        algorithm="dp",
        structure="list",
        memory=limit,
        techniques={"subsume": False},
    )
    assert result.satisfiable is None
    assert "memory limit" in result.reason


def test_a_model_names_every_variable_of_the_input():
    assert list(map(abs, solve([[7, -7], [2, 3], [2, -3]]).model)) == [2, 3, 7]
    assert list(map(abs, solve(Cnf([[2]], variable_count=4)).model)) == [1, 2, 3, 4]
    assert solve(Trie.from_clauses([[9]]), assumptions=[4]).model == [4, 9]
    assert solve([]).model == []
    assert solve(Cnf([[5]], variable_count=2_000_000_000)).model == [5]


def test_a_faulty_structure_never_gives_a_wrong_model():
    from trisat import ClauseList

    class Forgetful(ClauseList):
        @classmethod
        def _for_search(cls, clauses):
            return cls.from_clauses([])

    with pytest.raises(AssertionError, match="wrong model"):
        solve([[1, 2]], algorithm="dpll", structure=Forgetful)


def test_the_variables_of_a_pysat_formula_end_at_the_largest_in_its_clauses():
    theirs = CNF(from_clauses=[[1, 3]])
    theirs.nv = 9
    assert len(solve(theirs).model) == 3
    assert count(theirs) == len(list(trisat.models(theirs))) == 6
    with PySolver(bootstrap_with=theirs) as peer, trisat.Solver(bootstrap_with=theirs) as ours:
        assert ours.nof_vars() == peer.nof_vars()
        assert sorted(ours.enum_models()) == sorted(peer.enum_models())


def test_a_formula_of_cnfgen_keeps_its_declared_variables():
    generated = cnfgen.CNF([[1, 2]])
    generated.update_variable_number(4)
    assert len(solve(generated).model) == 4
    assert count(generated) == 12
    assert not solve(cnfgen.PigeonholePrinciple(4, 3))


def test_soft_clauses_are_refused():
    with pytest.raises(InputError, match="only hard ones"):
        solve(WCNF())


@pytest.mark.parametrize("algorithm", ["dpll", "trail"])
@given(formulas)
def test_cubes_partition_the_models(algorithm, clauses):
    variables = brute.variables_of(clauses)
    for structure in DRIVERS[algorithm].structures:
        covered = [
            model
            for cube in cubes(clauses, algorithm=algorithm, structure=structure)
            for model in brute.valuations(variables)
            if set(cube) <= set(model)
        ]
        assert sorted(covered) == sorted(brute.all_models(clauses))


def test_queens_has_its_known_count():
    assert count(queens(8), algorithm="trail") == 92
