"""What the CDCL search offers its callers. The fuzzer does the same at random."""

import pytest

from trisat import families
from trisat._core.arrays import int_vector
from trisat._core.budget import Budget
from trisat._core.literals import encode
from trisat._core.ordering import normalised
from trisat._core.packed import pack
from trisat._drivers.cdcl import search_on
from trisat._drivers.options import new_options
from trisat._drivers.registry import ACTIVITY, PROPAGATORS, STRUCTURES
from trisat._engine.monitor import Monitor, Pause
from trisat._trie.algebra import Algebra

from support import brute
from support.strategies import random_formula


def searching(clauses, structure=None, heuristic=None):
    packed, options = normalised(pack(clauses)), new_options("cdcl", structure, heuristic)
    return search_on(packed, packed.max_variable(), options, Monitor(Budget()))


@pytest.mark.parametrize("heuristic", ACTIVITY)
@pytest.mark.parametrize("structure", PROPAGATORS)
def test_pausing_at_every_conflict_changes_nothing_and_keeps_the_invariants(structure, heuristic):
    clauses = random_formula(5, 100, 440)
    whole, paused = (searching(clauses, structure, heuristic) for _ in range(2))
    answer, pauses = None, 0
    while answer is None:
        with Pause(paused.monitor, conflicts=1):
            answer = paused.run()
        if answer is None:
            pauses += 1
            paused.check()
    assert answer == whole.run()
    assert paused.monitor.decisions == whole.monitor.decisions
    assert pauses > 30


def test_the_checks_can_fail():
    search = searching(families.queens(6))
    assert search.run()
    search.check()
    search.backtrack(0)
    search.propagator.index.cut(encode(-1), search.propagator.index.start(encode(-1)))
    with pytest.raises(AssertionError, match="not watched"):
        search.check()
    search.assignment.values[encode(2)] = 1
    with pytest.raises(AssertionError, match="not on the trail"):
        search.check()


@pytest.mark.parametrize("structure", STRUCTURES)
def test_variables_come_in_while_it_runs_and_nothing_learnt_is_lost(structure):
    search = searching(families.pigeonhole(7), structure)
    with Pause(search.monitor, conflicts=30):
        assert search.run() is None
    learnt = search.snapshot().learnt.count()
    search.add_clauses(pack([[1, 500], [-500, 900]]), 900)
    assert search.snapshot().learnt.count() == learnt > 20
    search.assume([1, 9, 17])
    assert search.run() is False


@pytest.mark.parametrize("structure", STRUCTURES)
def test_the_live_clauses_go_out_as_a_trie_and_a_simpler_one_comes_back(structure):
    clauses = [[1], [-1, 2, 3, 4], [-1, 2, 3, 5], [1, 6, 7], [-4, 6], [4, -5, 7], [-6, -7]]
    search, algebra = searching(clauses, structure), Algebra(resolves=False)
    trie = search.original_trie(algebra)
    live = {(1,), (2, 3, 4), (2, 3, 5), (-4, 6), (4, -5, 7), (-6, -7)}
    assert set(algebra.diagram(trie).clauses()) == live
    search.replace_originals(algebra, algebra.eliminate(trie, 4))
    simpler = set(algebra.diagram(search.original_trie(algebra)).clauses())
    assert simpler == {(1,), (2, 3, 5), (2, 3, 6), (-5, 6, 7), (-6, -7)}
    search.assume([-2, -3])
    assert search.run()
    assert brute.satisfies(search.assignment.literals(), simpler)


@pytest.mark.parametrize("heuristic", ACTIVITY)
def test_a_variable_that_is_in_no_clause_may_take_part_in_a_conflict(heuristic):
    search = searching([[1, 2], [4, 5]], heuristic=heuristic)
    search.heuristic.bump(int_vector([3]))
    assert search.run()
    assert brute.satisfies(search.assignment.literals(), [[1, 2], [4, 5]])


def test_pauses_nest():
    search = searching(families.pigeonhole(7))
    with Pause(search.monitor, conflicts=50):
        with Pause(search.monitor, conflicts=20):
            assert search.run() is None
        assert 20 <= search.monitor.conflicts < 40
        with Pause(search.monitor, conflicts=1000):
            assert search.run() is None
        assert 50 <= search.monitor.conflicts < 70
    assert search.run() is False
