import copy
import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import attrs
import numpy as np
import pytest
from hypothesis import settings, strategies as st
from hypothesis.stateful import Bundle, RuleBasedStateMachine, consumes, invariant, rule

from trisat import ClauseList, End, InputError, Nil, PlainTrie, Tr, Trie, solve
from trisat._trie.values import _FOREST

from support import brute
from support.strategies import VARIABLES, formulas, literals, random_formula, variables

UNIT_2 = Tr(2, End(), Nil(), Nil())


def test_the_constructor_normalises():
    assert Tr(1, UNIT_2, Nil(), End()) is End()
    assert Tr(1, End(), End(), UNIT_2) is End()
    assert Tr(1, Nil(), Nil(), UNIT_2) == UNIT_2
    assert list(Tr(1, UNIT_2, End(), UNIT_2).clauses()) == [(1, 2), (-1,), (2,)]
    assert list(Trie.from_clauses([[1, 2], [1, -2]]).clauses()) == [(1,)]
    assert list(Trie.from_clauses([[1, 2, 3], [2, 1], [3, -3]]).clauses()) == [(1, 2)]


@pytest.mark.parametrize("v", [2, 3])
@pytest.mark.parametrize("place", range(3))
def test_the_constructor_refuses_a_wrong_order(v, place):
    parts = [End(), Nil(), Nil()]
    parts[place] = UNIT_2
    with pytest.raises(InputError, match=f"{'pnr'[place]} has variable 2"):
        Tr(v, *parts)


def test_matching_takes_a_trie_apart():
    def rebuilt(trie):
        match trie:
            case Nil() | End():
                return trie
            case Tr(v, p, n, r):
                return Tr(v, rebuilt(p), rebuilt(n), rebuilt(r))

    trie = Trie.from_clauses(random_formula(1, 12, 30))
    assert isinstance(trie, Tr)
    assert rebuilt(trie) == trie
    assert {rebuilt(trie), trie, copy.deepcopy(trie)} == {trie}


def test_values_are_frozen():
    assert attrs.has(Tr)
    with pytest.raises(AttributeError):
        UNIT_2.v = 3


@pytest.mark.parametrize(
    "build", [Trie.from_clauses, PlainTrie.from_clauses, ClauseList.from_clauses, solve]
)
@pytest.mark.parametrize(
    "bad", [0, True, np.True_, 1.0, "1", None, 2**31 - 1, -(2**31), 10**5000], ids=type
)
def test_a_bad_literal_names_its_clause(build, bad):
    with pytest.raises(InputError, match="clause 2"):
        build([[1, 2], [3, bad]])


def test_any_iterable_of_ints_is_a_clause():
    expected = Trie.from_clauses([[1, -2], [2, 3]])
    assert Trie.from_clauses(np.array([[1, -2], [2, 3]], dtype=np.int8)) == expected
    assert Trie.from_clauses(iter([{1, -2}, range(2, 4)])) == expected
    with pytest.raises(InputError, match="clause 1"):
        Trie.from_clauses([1, 2])


def test_a_pickle_loads_in_another_process():
    trie = Trie.from_clauses(random_formula(2, 20, 50))
    script = "import pickle, sys; print(list(pickle.load(sys.stdin.buffer).clauses()))"
    command = [sys.executable, "-P", "-c", script]
    done = subprocess.run(command, input=pickle.dumps(trie), capture_output=True, check=True)
    assert done.stdout.decode().strip() == str(list(trie.clauses()))


def test_a_large_input_gives_the_same_trie_as_its_parts():
    clauses = random_formula(3, 5000, 30_000, (1, *[3] * 500, 4, 9))
    parts = [Trie.from_clauses(clauses[start::4]) for start in range(4)]
    assert Trie.from_clauses(clauses) == parts[0] & parts[1] & parts[2] & parts[3] != End()
    assert Trie.from_clauses([*clauses, []]) == End()


def test_threads_share_the_store():
    def work(seed):
        trie = Trie.from_clauses(random_formula(seed % 4, 22, 60))
        for v in range(1, 12):
            trie = trie.eliminate(v)
            _FOREST.collect()
        return trie

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(work, range(8))) == [work(seed) for seed in range(8)]
    _FOREST.algebra.store.check()


def test_dropped_nodes_are_reclaimed_unasked():
    _FOREST.collect()
    before = _FOREST.algebra.store.size
    kept = Trie.from_clauses([[1, 2], [3]])
    made = sum(Trie.from_clauses(random_formula(s, 900, 4000)).node_count for s in range(60))
    assert made > 300_000
    assert _FOREST.algebra.store.size < 2 * before + 100_000
    assert list(kept.clauses()) == [(1, 2), (3,)]


class OperationsAndCollections(RuleBasedStateMachine):
    """Each value is a trie and the set of its models."""

    values = Bundle("values")

    def checked(self, trie, models):
        assert brute.all_models(trie.clauses(), VARIABLES) == models
        assert trie == Trie.from_clauses(trie.clauses())
        return trie, models

    @rule(target=values, clauses=formulas)
    def build(self, clauses):
        return self.checked(Trie.from_clauses(clauses), brute.all_models(clauses, VARIABLES))

    @rule(target=values, a=values, b=values, conjoin=st.booleans())
    def combine(self, a, b, conjoin):
        if conjoin:
            return self.checked(a[0] & b[0], a[1] & b[1])
        return self.checked(a[0] | b[0], a[1] | b[1])

    @rule(target=values, a=values, literal=literals)
    def assume(self, a, literal):
        kept = {model for model in a[1] if literal in model}
        return self.checked(a[0].assume([literal]), kept | flip(kept, abs(literal)))

    @rule(target=values, a=values, v=variables)
    def eliminate(self, a, v):
        return self.checked(a[0].eliminate(v), a[1] | flip(a[1], v))

    @rule(a=consumes(values))
    def drop(self, a):
        self.checked(*a)

    @rule()
    def collect(self):
        _FOREST.collect()

    @invariant()
    def store_is_sound(self):
        if _FOREST.algebra.store.size < 20_000:
            _FOREST.algebra.store.check()


def flip(models, v):
    return {tuple(-x if abs(x) == v else x for x in model) for model in models}


TestOperationsAndCollections = OperationsAndCollections.TestCase
TestOperationsAndCollections.settings = settings(max_examples=40, stateful_step_count=25)
