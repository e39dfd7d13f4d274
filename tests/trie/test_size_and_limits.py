import os
import pickle
import signal
import threading

import pytest

from trisat import (
    ClauseList,
    End,
    LazyTrie,
    MemoryLimitError,
    Nil,
    PlainTrie,
    TimeLimitError,
    Trie,
    limits,
    solve,
)
from trisat._core.machine import resident_bytes
from trisat._trie.values import _FOREST

from support import brute
from support.strategies import random_formula
from support.symbolic import parity

N = 200_000


def long_clause():
    return [list(range(1, N + 1))]


def chain():
    return [[-v, v + 1] for v in range(1, N)]


@pytest.mark.parametrize("kind", [Trie, LazyTrie, PlainTrie, ClauseList])
def test_a_long_clause_goes_through_every_operation(kind):
    value = kind.from_clauses(long_clause())
    assert list(value.clauses()) == [tuple(range(1, N + 1))]
    assert value.variables() == value.pure_literals() == long_clause()[0]
    assert pickle.loads(pickle.dumps(value)) == value
    assert value.set_true(N).is_empty
    assert value.eliminate(N).is_empty
    assert value.set_false(N) == kind.from_clauses([range(1, N)])
    assert value.assume(range(-N + 1, 0)).units() == [N]
    other = kind.from_clauses([[*range(1, N), -N]])
    assert (value & other).eliminate(N) == value.set_false(N)
    assert len(repr(value)) < 200


@pytest.mark.parametrize("kind", [Trie, LazyTrie, PlainTrie, ClauseList])
def test_a_long_chain_goes_through_every_operation(kind):
    value = kind.from_clauses(chain())
    assert value.clause_count == N - 1
    assert pickle.loads(pickle.dumps(value)) == value
    assert value.set_true(1).propagate() == (list(range(2, N + 1)), kind.from_clauses([]))
    assert value.set_false(N).propagate()[0] == list(range(-N + 1, 0))
    assert value.eliminate(N - 1).clause_count == N - 2
    assert (value & value.unit_subsume(N)) == value


@pytest.mark.parametrize("clauses", [long_clause, chain])
def test_deep_tries_go_through_the_subsumption_free_operations(clauses):
    trie = Trie.from_clauses(clauses())
    unit = Trie.from_clauses([[N + 1]])
    assert trie.minimize() == trie | trie == trie
    assert trie | unit == Trie.from_clauses([[*clause, N + 1] for clause in clauses()])
    assert not {2, N - 1} & set(trie.forget([2, N - 1]).variables())


@pytest.mark.parametrize("clauses", [long_clause, chain])
@pytest.mark.parametrize(
    "options",
    [
        {"algorithm": "trail", "structure": "trie-index"},
        {"algorithm": "trail", "structure": "watched"},
        {"algorithm": "trail", "structure": "counters"},
        {"algorithm": "backjump"},
        {"algorithm": "cdcl"},
        {"algorithm": "cdcl", "techniques": {"simplify": False}},
    ],
    ids=str,
)
def test_deep_formulas_are_solved(clauses, options):
    assert brute.satisfies(solve(clauses(), **options).model, clauses())


def test_many_clauses_deeper_than_the_stack():
    lengths = (150, 201, 450, 900)
    first, second = (random_formula(seed, 1000, 40, lengths) for seed in (1, 2))
    # The same long prefixes on both sides, so that merging and subsumption go deep too.
    second += [[*sorted(clause, key=abs)[:-2], 1001] for clause in first]
    a, b = Trie.from_clauses(first), Trie.from_clauses(second)
    assert a & b == Trie.from_clauses(first + second)
    listed = ClauseList.from_clauses(first + second)
    assert (a & b).assume([990, -995]) == Trie.from_clauses(listed.assume([990, -995]))
    assert (a & b).eliminate(999) == Trie.from_clauses(listed.eliminate(999)).minimize()
    pairs = [x + y for x in first for y in second]
    assert a | b == Trie.from_clauses(pairs).minimize() != Nil()


def test_memory_follows_the_variables_that_occur():
    assert solve([[2_000_000_000]]).model == [2_000_000_000]
    assert Trie.from_clauses([[2**31 - 2, 1]]).eliminate(1) == Nil()


def test_cost_follows_nodes_not_clauses():
    odd, even = parity(range(1, 102)), parity(range(1, 102), odd=False)
    assert odd.clause_count == 2**100
    assert odd.node_count == 201
    assert odd.minimize() == odd
    assert odd.eliminate(50) == odd | even == Nil()
    assert odd & even == End()
    assert "clauses in all" in repr(odd)
    for algorithm in ("auto", "cdcl", "trail", "dpll", "dp"):
        model = solve(odd, algorithm=algorithm, assumptions=[7]).model
        assert [abs(literal) for literal in model] == list(range(1, 102))
        assert sum(literal > 0 for literal in model) % 2 == 1
        assert 7 in model


def blow_up():
    first, second = (Trie.from_clauses(random_formula(s, 3000, 30_000, (6,))) for s in (1, 2))
    return lambda: first | second


def test_a_time_limit_stops_one_operation_and_leaves_the_store_sound():
    kept, operation = Trie.from_clauses([[1, 2], [-2, 3]]), blow_up()
    with pytest.raises(TimeLimitError), limits(timeout=0.05):
        operation()
    _FOREST.algebra.store.check()
    assert kept.eliminate(2) == Trie.from_clauses([[1, 3]])


def test_a_memory_limit_stops_one_operation_and_frees_its_nodes():
    operation = blow_up()
    with pytest.raises(MemoryLimitError), limits(memory=resident_bytes() / 2**20 + 30):
        operation()
    _FOREST.algebra.store.check()
    assert Trie.from_clauses([[1]]) | Trie.from_clauses([[2]]) == Trie.from_clauses([[1, 2]])


@pytest.mark.filterwarnings("ignore::pytest.PytestUnraisableExceptionWarning")  # An open file.
def test_ctrl_c_stops_one_operation_and_leaves_the_store_sound():
    kept, operation = Trie.from_clauses([[1, 2], [-2, 3]]), blow_up()
    threading.Timer(0.1, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        operation()
    _FOREST.algebra.store.check()
    assert kept.eliminate(2) == Trie.from_clauses([[1, 3]])
