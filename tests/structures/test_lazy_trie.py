"""Any version of a lazy trie, asked in any order, is the list that the same operations give."""

import gc
import pickle
import random
import signal
import sys
import tracemalloc
import weakref
from concurrent.futures import ThreadPoolExecutor

import pytest
from hypothesis import settings, strategies as st
from hypothesis.stateful import Bundle, RuleBasedStateMachine, rule

from trisat import (
    ClauseList,
    End,
    InputError,
    LazyTrie,
    Nil,
    TimeLimitError,
    Tr,
    Trie,
    families,
    limits,
    solve,
)
from trisat._core.budget import Budget

from support import brute, strategies
from support.countable import disjunction_of_pairs
from support.strategies import formulas, literals, random_formula
from support.symbolic import parity

QUESTIONS = {
    "clauses": lambda x: set(x.clauses()),
    "to_cnf": lambda x: sorted(x.to_cnf()),
    **{
        name: lambda x, name=name: getattr(x, name)
        for name in ("clause_count", "is_empty", "has_empty_clause")
    },
    **{
        name: lambda x, name=name: getattr(x, name)()
        for name in (
            *("variables", "units", "pure_literals", "occurrence_counts", "first_literal"),
            *("shortest_clause", "shortest_positive_clause"),
        )
    },
}


def paired(lazy):
    """A value, and the list of just the clauses that it holds."""
    return lazy, ClauseList.from_clauses(lazy.clauses())


def check_propagation(lazy, listed):
    (forced, rest), (wanted, listed_rest) = lazy.propagate(), listed.propagate()
    assert rest.has_empty_clause == listed_rest.has_empty_clause
    if not rest.has_empty_clause:
        assert sorted(forced) == sorted(wanted)
    return forced, rest, listed_rest


def check_reasons(lazy, listed, trail, implied):
    reason_of = lazy.reasons_for(trail)
    for literal in implied:
        if literal % 7 == 3:
            lazy.set_false(abs(literal)).propagate()  # The cursor goes elsewhere.
        reason = reason_of(literal)
        before = trail[: trail.index(literal)] if literal else trail
        assert reason in set(listed.clauses())
        assert {x for x in reason if -x not in before} == {literal} - {0}


class Versions(RuleBasedStateMachine):
    """Making a version asks it nothing, so that the cursor may be anywhere when it is asked."""

    versions = Bundle("versions")

    @rule(target=versions, clauses=formulas)
    def build(self, clauses):
        return LazyTrie.from_clauses(clauses), ClauseList.from_clauses(Trie.from_clauses(clauses))

    @rule(target=versions, old=versions, assumed=st.lists(literals, max_size=3))
    def assume(self, old, assumed):
        return old[0].assume(assumed), old[1].assume(assumed)

    @rule(target=versions, old=versions, v=strategies.variables, side=st.integers(0, 1))
    def split(self, old, v, side):
        return old[0].split(v)[side], old[1].split(v)[side]

    @rule(target=versions, old=versions, x=literals, resolves_first=st.booleans())
    def subsume_and_resolve(self, old, x, resolves_first):
        if resolves_first:
            return old[0].unit_resolve(x).unit_subsume(x), old[1].assume([x])
        return old[0].unit_subsume(x).unit_resolve(x), old[1].assume([x])

    @rule(target=versions, old=versions)
    def propagate(self, old):
        return check_propagation(*old)[1:]

    @rule(target=versions, old=versions, clauses=st.lists(strategies.clauses, max_size=2))
    def learn(self, old, clauses):
        return self.alike(*(x & x.from_clauses(clauses) for x in old))

    @rule(target=versions, old=versions, other=versions)
    def merge(self, old, other):
        return self.alike(old[0] & other[0], old[1] & other[1])

    @rule(
        target=versions,
        old=versions,
        x=literals,
        name=st.sampled_from(["unit_subsume", "unit_resolve", "bucket_of", "eliminate"]),
    )
    def rebuild(self, old, x, name):
        return self.alike(*(getattr(y, name)(abs(x) if name == "eliminate" else x) for y in old))

    @rule(target=versions, old=versions)
    def pickle(self, old):
        return self.alike(pickle.loads(pickle.dumps(old[0])), old[1])

    @rule(old=versions, question=st.sampled_from(sorted(QUESTIONS)))
    def ask(self, old, question):
        assert QUESTIONS[question](old[0]) == QUESTIONS[question](old[1])

    @rule(old=versions)
    def force(self, old):
        assert old[0].force() == Trie.from_clauses(old[1])

    @staticmethod
    def alike(lazy, listed):
        """The trie may have been rebuilt, and so have dropped or shortened clauses."""
        models = (brute.all_models(x.clauses(), strategies.VARIABLES) for x in (lazy, listed))
        assert next(models) == next(models)
        return paired(lazy)


TestVersions = Versions.TestCase
TestVersions.settings = settings(max_examples=150, stateful_step_count=40)


def wander(root, seed, steps):
    """Make and ask versions of one root, at random. The formula is large enough to need watches."""
    rng, variables = random.Random(seed), root.variables()
    versions = [paired(root)]
    for _ in range(steps):
        lazy, listed = rng.choice(versions[-3:] if rng.random() < 0.7 else versions)
        literal = rng.choice(variables) * rng.choice((1, -1))
        step = rng.random()
        if step < 0.3:
            made = lazy.assume([literal]), listed.assume([literal])
        elif step < 0.5:
            forced, *made = check_propagation(lazy.assume([literal]), listed.assume([literal]))
            if not listed.has_empty_clause:
                conflict = [0] * made[0].has_empty_clause
                if not conflict or not listed.assume([literal]).has_empty_clause:
                    check_reasons(lazy, listed, [literal, *forced], forced + conflict)
        elif step < 0.7 and (free := listed.variables()):
            chosen = rng.sample(free, min(len(free), rng.choice((1, 2, 2, 3, 4))))
            clause = [[v * rng.choice((1, -1)) for v in chosen]]
            made = lazy & lazy.from_clauses(clause), listed & listed.from_clauses(clause)
        else:
            ask = QUESTIONS[rng.choice(sorted(QUESTIONS))]
            assert ask(lazy) == ask(listed)
            continue
        if not made[1].has_empty_clause or rng.random() < 0.1:
            versions.append(made)


def started(clauses):
    """A root whose cursor is built, so that merging rebuilds nothing."""
    root = LazyTrie.from_clauses(clauses)
    root.split()
    return root


ROOTS = {
    "random": lambda seed: random_formula(seed, 30, 100, (2, 3, 3, 3, 4)),
    "sparse": lambda seed: [[7 * x for x in c] for c in random_formula(seed, 25, 40, (1, 2, 3, 5))],
    "quasigroup": lambda seed: families.quasigroup(1 + seed % 2, 4),
}


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("family", ROOTS)
def test_versions_of_larger_formulas(family, seed):
    clauses = [c for c in ROOTS[family](seed) if len(c) > 1 or seed % 2]
    if not Trie.from_clauses(clauses).has_empty_clause:
        wander(started(clauses), seed, 600)


def test_threads_may_share_a_root():
    root, interval = started(ROOTS["random"](0)), sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(4) as pool:
            assert list(pool.map(lambda seed: wander(root, seed, 1000), range(4))) == [None] * 4
    finally:
        sys.setswitchinterval(interval)


def count_models(clauses, free):
    units, clauses = clauses.propagate()
    if clauses.has_empty_clause or clauses.is_empty:
        return clauses.is_empty << free - len(units)
    return sum(count_models(side, free - len(units) - 1) for side in clauses.split())


@pytest.mark.parametrize("stop", [KeyboardInterrupt, TimeLimitError])
def test_a_search_that_is_stopped_leaves_every_version_right(stop):
    root = LazyTrie.from_clauses(families.queens(14))
    kept = root.assume([14, 26, 38, 50, 59])
    wanted = count_models(kept.force(), 14 * 14 - 5)
    previous = signal.signal(signal.SIGVTALRM, signal.default_int_handler)

    def search(seconds):
        signal.setitimer(signal.ITIMER_VIRTUAL, seconds if stop is KeyboardInterrupt else 0)
        with limits(timeout=seconds if stop is TimeLimitError else 60):
            count_models(root, 14 * 14)

    try:
        for trial in range(1, 40):
            with pytest.raises(stop):
                search(trial / 4000)
            assert count_models(kept, 14 * 14 - 5) == wanted > 0
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, previous)


def test_versions_that_nobody_holds_are_freed():
    root = LazyTrie.from_clauses(families.queens(9))
    version = root.set_true(1).propagate()[1]
    reference = weakref.ref(version)
    del version
    assert reference() is None
    count_models(root, 81)
    tracemalloc.start()
    try:
        assert count_models(root, 81) == 352
        lemma, same = root.from_clauses([[-1, -12]]), root.set_true(1)
        for _ in range(6000):
            assert not (root & lemma).set_true(2).has_empty_clause
            same = same.set_true(1)
        gc.collect()
        assert tracemalloc.get_traced_memory()[0] < 100_000
    finally:
        tracemalloc.stop()


def test_a_long_line_of_versions_is_used_and_freed_without_recursion():
    count = 100_000
    value = root = LazyTrie.from_clauses([[v, v + 1, v + 2] for v in range(1, count)])
    for v in range(1, count - 1):
        value = value.set_true(v)
    assert root.set_false(1).first_literal() == 2
    assert list(value.clauses()) == [(count - 1, count, count + 1)]


def test_a_step_does_not_read_the_whole_set():
    chains = [[-v, v + 1] for v in range(1, 100_000) if v % 4]
    root = LazyTrie.from_clauses(chains)
    assert not root.set_true(1).is_empty
    with Budget() as budget:
        units, rest = root.set_true(50_001).propagate()
        learnt = rest & rest.from_clauses([[-5, 9]])
        assert (units, rest.first_literal()) == ([50_002, 50_003, 50_004], -1)
        assert sorted(learnt.set_true(5).propagate()[0]) == [6, 7, 8, 9, 10, 11, 12]
    assert budget.visits < 50


def test_a_trie_that_is_too_large_to_list_stays_a_trie():
    odd = LazyTrie.from_clauses(parity(range(1, 102)))
    assert odd.clause_count == 2**100
    assert odd.assume(range(2, 102)).propagate() == ([1], LazyTrie.from_clauses([]))
    assert odd.eliminate(7).force() == Nil()
    assert (odd & parity(range(1, 102), odd=False)).force() == End()


def test_equal_values_keep_one_hash():
    value = LazyTrie.from_clauses([[1, 2], [-1, 3, 4]]).set_true(1)
    table = {value: "found"}
    gc.collect()
    assert table[LazyTrie.from_clauses([[4, 3]])] == table[value] == "found"


def test_a_long_line_of_merges_is_freed():
    value = started([[1, 2, 3], [-1, 4, 5]])
    for _ in range(20_000):
        value &= value.from_clauses([[-2, 5]])
    assert sorted(value.assume([-1, -3]).propagate()[0]) == [2, 5]
    del value
    assert started([[1, 2]]).set_false(1).units() == [2]


def test_a_trie_that_is_too_large_to_list_stays_unlisted():
    trie = End()
    for v in range(80, 0, -2):
        trie = Tr(v - 1, trie, Nil(), Tr(v, trie, Nil(), Nil()))
    lazy = LazyTrie.from_clauses(trie)
    with limits(timeout=20):
        assert solve(lazy).satisfiable
        assert Trie.from_clauses(lazy) == trie & lazy == trie


@pytest.mark.parametrize("value", [True, 1.0])
def test_what_only_equals_a_literal_is_refused_on_the_trail_too(value):
    lazy = LazyTrie.from_clauses([[1, 2], [-1, 3, 4]])
    lazy.set_true(1).units()
    with pytest.raises(InputError):
        lazy.assume([value])


def test_a_lazy_trie_is_made_from_another_without_listing_it():
    huge = disjunction_of_pairs(60)
    assert LazyTrie.from_clauses(LazyTrie.from_clauses(huge)).force() == huge
