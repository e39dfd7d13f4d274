import pytest
from hypothesis import given, strategies as st

from trisat import ClauseList, ClauseSet, PlainTrie, Trie, solve
from trisat._core.budget import Budget
from trisat._core.errors import WorkLimitError
from trisat._drivers.choices import CHOICES, first, least_common, min_growth
from trisat._drivers.dp import Elimination
from trisat._drivers.registry import ELIMINATING
from trisat._engine.monitor import Monitor

from support import brute
from support.strategies import formulas, random_formula
from support.symbolic import at_least, parity


class Bag(ClauseSet):
    """The least that a user's structure must be."""

    def __init__(self, clauses):
        self._clauses = clauses

    @classmethod
    def from_clauses(cls, clauses):
        return cls(list(ClauseList.from_clauses(clauses).clauses()))

    def clauses(self):
        return iter(self._clauses)


def check(true, clauses):
    assert (true is not None) == brute.is_satisfiable(clauses)
    if true is not None:
        model = [v if v in true else -v for v in brute.variables_of(clauses)]
        assert brute.satisfies(model, clauses)


def trace(clauses, **options):
    events = []
    solve(clauses, algorithm="dp", observer=lambda *event: events.append(event), **options)
    return events


@pytest.mark.parametrize("kind", [Trie, PlainTrie, ClauseList, Bag])
@given(formulas, st.sampled_from(ELIMINATING), st.integers(1, 4))
def test_agrees_with_truth_tables_at_any_stride(kind, clauses, choice, stride):
    elimination = Elimination(
        kind.from_clauses(clauses), CHOICES[choice], Monitor(Budget()), stride
    )
    check(elimination.run(), clauses)


@pytest.mark.parametrize("seed", range(12))
def test_a_step_that_is_cut_short_can_be_taken_again(seed):
    clauses = random_formula(seed, 34, 140)
    elimination = Elimination(Trie.from_clauses(clauses), min_growth, Monitor(Budget()), 5)
    allowance = cuts = 0
    while not elimination.is_decided:
        with Budget() as budget:
            budget.visit_limit = allowance
            try:
                elimination.step()
            except WorkLimitError:
                allowance, cuts = 2 * allowance + 20_000, cuts + 1
    true = elimination.run()
    assert cuts > 0
    assert (true is not None) == solve(clauses, algorithm="cdcl").satisfiable
    assert true is None or brute.satisfies([v if v in true else -v for v in range(1, 35)], clauses)


def test_each_choice_follows_its_own_measure():
    sides = {1: (3, 3), 2: (1, 6), 3: (2, 2)}
    clauses = ClauseList.from_clauses(
        [sign * v, 10 + i]
        for v, counts in sides.items()
        for sign, count in zip((1, -1), counts, strict=True)
        for i in range(count)
    )
    rankings = [choice(clauses) for choice in (first, least_common, min_growth)]
    assert [[v for v in ranking if v in sides] for ranking in rankings] == [
        [1, 2, 3],
        [3, 1, 2],
        [2, 3, 1],
    ]


def test_the_rules_apply_in_the_textbook_order():
    clauses = [[9], [-9, 8, 7], [-7, 6, 1], [-6, -7], [1, 2], [-1, 3], [-2, -3], [-1, -3], [2, 3]]
    assert trace(clauses, structure="list", heuristic="first")[:4] == [
        ("unit", [9]),
        ("pure", [8]),
        ("pure", [-7]),
        ("resolve", [1]),
    ]


def test_the_trace_of_the_winning_order_has_the_users_names():
    clauses = [[10 * x for x in clause] for clause in parity([1, 2, 3]).clauses()]
    events = trace([*clauses, [-30], [-10, 40], [-20, 50], [-40, -50], [40, 50]])
    assert events[0] == ("unit", [-30])
    assert {abs(x) for _, literals in events for x in literals} <= {10, 20, 30, 40, 50}
    assert "resolve" in dict(events)


@pytest.mark.parametrize("heuristic", [None, *ELIMINATING])
def test_a_trie_is_never_listed(heuristic):
    odd = parity(range(1, 102))
    assert odd.clause_count > 10**30
    result = solve(odd, algorithm="dp", heuristic=heuristic, assumptions=[7, -8, 500])
    assert sum(0 < x < 102 for x in result.model) % 2 == 1
    assert {7, -8, 500} <= set(result.model)
    most = at_least(60, range(1, 111))
    result = solve(most, algorithm="dp", heuristic=heuristic, assumptions=range(-51, 0))
    assert result.satisfiable is False


def test_a_long_cycle_of_implications_is_refuted():
    count = 20_000
    cycle = [[-v, v % count + 1] for v in range(1, count + 1)]
    result = solve([*cycle, [1, count // 2], [-1, -(count // 2)]], algorithm="dp")
    assert result.satisfiable is False
