"""The first seeds of the fuzzer, which take about a minute in all."""

from collections import Counter

import pytest

from support import fuzzer, proofs

SEEDS_PER_TEST = 500


@pytest.mark.parametrize("first", range(0, 4 * SEEDS_PER_TEST, SEEDS_PER_TEST))
def test_answers_hold_and_every_technique_runs(first):
    tally = sum(map(fuzzer.run, range(first, first + SEEDS_PER_TEST)), Counter())
    assert tally["passed over"] < SEEDS_PER_TEST // 10
    reached = ["SAT", "UNSAT", "refutations", "deletions", "vivified", "walks", "replacements"]
    reached += ["Lucky", "Substitution", "Congruence", "Probing", "Sweeping", "Addition"]
    reached += ["Gauss", "LRAT refutations"]
    assert min(tally[name] for name in [*reached, "counts above one", "large counts"]) > 3, tally


def test_the_checks_on_proofs_can_fail():
    clauses = [[1, 2], [-1, 2], [3, 4], [-2, -3, 4], [-4, 1, 3]]
    assert proofs.is_sound("2 0\n", clauses)
    assert not proofs.is_sound("-2 0\n", clauses)
    with pytest.raises(AssertionError, match="not there"):
        proofs.live_clauses("d 1 2 0\nd 2 1 0\n", clauses)
