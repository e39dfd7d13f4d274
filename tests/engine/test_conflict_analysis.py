"""The learnt clause itself. Small formulas get the right answer even from a faulty analysis."""

import random

import pytest

from trisat._core.budget import current_budget
from trisat._core.literals import decode, encode
from trisat._core.packed import pack
from trisat._engine.analysis import Analysis
from trisat._engine.assignment import NO_CLAUSE
from trisat._engine.monitor import Monitor
from trisat._engine.propagators.watched import Watched

from support import brute
from support.strategies import random_formula


def cursor(clauses):
    return Watched(pack(clauses), max(brute.variables_of(clauses)), Monitor(current_budget()))


def learnt_after(decisions, clauses):
    propagator = cursor(clauses)
    for decision in decisions:
        propagator.assignment.decide(encode(decision))
        conflict = propagator.propagate()
    analysis = Analysis(propagator, frozenset(["minimize"]))
    analysis.analyze(conflict)
    return sorted(map(decode, analysis.learnt.to_list()))


def chain(first, last):
    return [[-v, v + 1] for v in range(first, last)]


def test_a_literal_is_dropped_when_a_chain_of_reasons_implies_it():
    clauses = [*chain(4, 20), [-2, -4, -20, 3], [-2, -4, -20, -3]]
    assert learnt_after([4, 2], clauses) == [-4, -2]


@pytest.mark.parametrize("length", [5, 5000])
def test_a_literal_is_kept_when_its_chain_begins_outside_the_clause(length):
    # The chain needs the decision 1 as well as 4, however far back that lies.
    end = 5 + length
    clauses = [[-1, -4, 5], *chain(5, end), [-2, -4, -end, 3], [-2, -4, -end, -3]]
    assert learnt_after([1, 4, 2], clauses) == [-end, -4, -2]


@pytest.mark.parametrize("minimizes", [False, True])
@pytest.mark.parametrize("seed", range(4))
def test_each_clause_is_ready_to_learn_with_its_jump_level_and_glue(seed, minimizes):
    rng = random.Random(seed)
    propagator = cursor(random_formula(seed, 40, 200))
    assignment, analysis = (
        propagator.assignment,
        Analysis(propagator, frozenset(["minimize"] * minimizes)),
    )
    conflicts = 0
    while (conflict := propagator.propagate()) == NO_CLAUSE or assignment.level > 0:
        if conflict == NO_CLAUSE:
            assignment.decide(rng.choice([x for x in range(2, 82) if assignment.is_open(x)]))
            continue
        conflicts += 1
        analysis.analyze(conflict)
        learnt = analysis.learnt.to_list()
        first, *others = map(assignment.level_of, learnt)
        assert all(map(assignment.is_false, learnt))
        assert first == assignment.level
        assert all(0 < level < first for level in others)
        assert analysis.jump_level == max(others, default=0) == [*others, 0][0]
        assert analysis.glue == len(set(others))
        propagator.backtrack(analysis.jump_level)
        propagator.learn(analysis.learnt, max(analysis.glue, 1))
    assert conflicts > 20
