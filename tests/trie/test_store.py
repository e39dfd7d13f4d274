"""The node store against a dict, and the work that merging does in it."""

import random

import pytest

from trisat._core.arrays import IntVector
from trisat._trie.diagram import END, NIL
from trisat._trie.operation import Workspace
from trisat._trie.store import Store
from trisat._trie.structural import Merge


def vector(nodes):
    result = IntVector()
    for node in nodes:
        result.push(node)
    return result


def units(store, variables):
    node = NIL
    for v in sorted(variables, reverse=True):
        node = store.make(v, END, NIL, node)
    return node


def test_only_a_resolving_store_turns_opposite_units_into_end():
    assert Store().make(1, END, END, NIL) == END
    store = Store(resolves=False)
    sides = [(END, END), (NIL, END), (END, NIL)]
    nodes = [store.make(1, p, n, NIL) for p, n in sides]
    assert [store.sides(node, 1) for node in nodes] == sides


@pytest.mark.parametrize("resolves", [False, True])
def test_nodes_are_equal_exactly_when_their_parts_are(resolves):
    # Few children and many variables, so that most nodes collide and the table has to grow.
    rng, store = random.Random(0), Store(resolves)
    children = [NIL, END, units(store, [1000]), units(store, [1001])]
    made = {}
    for _ in range(8000):
        parts = (rng.randint(1, 200), *rng.choices(children, k=3))
        _, p, n, r = parts
        if r != END and (p, n) not in ((NIL, NIL), (END, END)):
            node = store.make(*parts)
            assert (store.v(node), store.p(node), store.n(node), store.r(node)) == parts
            assert made.setdefault(parts, node) == node
    store.check()


def test_seeking_follows_the_new_numbers_after_a_collection():
    store = Store()
    assert store.v(store.seek(units(store, range(1, 601)), 500)) == 500
    # Two interleaved chains take over the numbers of that one, so an old jump would cross over.
    chains = [NIL, NIL]
    for v in range(600, 0, -1):
        chains[v % 2] = store.make(v, NIL, END, chains[v % 2])
    roots = vector(chains)
    store.collect(roots)
    for v in range(1, 601):
        assert store.v(store.seek(roots.get(v % 2), v)) == v


def test_merging_many_tries_walks_no_chain_more_than_log_times():
    store = Store()
    tries = vector(units(store, [v]) for v in range(1, 257))
    before = store.size
    merged = Merge(Workspace(store)).all(tries)
    assert store.size - before <= 256 * 8
    assert merged == units(store, range(1, 257))


def test_merging_does_not_enter_what_both_tries_share():
    store = Store()
    shared = units(store, range(3, 1000))
    a, b = store.make(1, END, NIL, shared), store.make(2, END, NIL, shared)
    merge = Merge(Workspace(store))
    assert merge.base_case(shared, shared) == shared
    assert merge.run(a, b) == units(store, range(1, 1000))
