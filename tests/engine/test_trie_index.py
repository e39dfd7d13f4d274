"""The trie index against flat clauses, on formulas with so much to share that it has marks."""

import random
from itertools import combinations, product

import pytest

from trisat import families
from trisat._core.budget import current_budget
from trisat._core.literals import decode, encode
from trisat._core.ordering import normalised
from trisat._core.packed import pack
from trisat._engine.assignment import NO_CLAUSE
from trisat._engine.monitor import Monitor
from trisat._engine.propagators.trie_index import TrieIndex
from trisat._engine.propagators.watched import Watched

from support.generators import products
from support.strategies import random_formula


def cursor(kind, clauses):
    packed = normalised(pack(clauses))
    return kind(packed, packed.max_variable(), Monitor(current_budget()))


def marks_of(index):
    return index.assignment.slots - 1 - index.assignment.variable_count


def at_most(bound, count):
    return [list(clause) for clause in combinations(range(-1, -count - 1, -1), bound + 1)]


def expanded(index, clause, implied=0):
    """The literals of a reason or a conflict, with each mark replaced by its own reason."""
    assignment, literals = index.assignment, []
    for code in (index.arena.literal(clause, i) for i in range(index.arena.length(clause))):
        if not assignment.is_mark(code):
            literals.append(decode(code))
        elif code != implied:
            literals += expanded(index, assignment.reason_for(code), code ^ 1)
    return literals


def wander(clauses, rng, steps=150):
    """Decide and backtrack at random on both structures. Gives the index."""
    index, flat = cursor(TrieIndex, clauses), cursor(Watched, clauses)
    assignment, given = index.assignment, {tuple(sorted(set(clause))) for clause in clauses}
    assert assignment.size == 0 or min(map(len, given)) < 2
    for _ in range(steps):
        conflict = index.propagate()
        assert (conflict == NO_CLAUSE) == (flat.propagate() == NO_CLAUSE)
        if index.refuted:
            break
        if conflict == NO_CLAUSE:
            assert sorted(assignment.literals()) == sorted(flat.assignment.literals())
        reasons = [assignment.reason_for(encode(literal)) for literal in assignment.literals()]
        for clause in {conflict, *reasons} - {NO_CLAUSE}:
            assert tuple(sorted(expanded(index, clause))) in given
        free = [x for x in range(2, 2 * assignment.variable_count + 2) if assignment.is_open(x)]
        if conflict == NO_CLAUSE and free:
            literal = rng.choice(free)
            assignment.decide(literal)
            flat.assignment.decide(literal)
        elif assignment.level > 0:
            level = rng.randrange(assignment.level)
            index.backtrack(level)
            flat.backtrack(level)
    return index


@pytest.mark.parametrize("first", range(0, 60, 20))
def test_it_propagates_as_flat_clauses_do_and_its_reasons_expand_to_them(first):
    marked = 0
    for rng in map(random.Random, range(first, first + 20)):
        clauses = products(rng, small=True)
        clauses += rng.choices(clauses, k=rng.choice([0, 20, len(clauses)]))
        clauses += [clause[:-1] for clause in rng.choices(clauses, k=rng.choice([0, 3]))]
        rng.shuffle(clauses)
        marked += marks_of(wander(clauses, rng)) > 0
    assert marked > 15


@pytest.mark.parametrize(
    "clauses",
    [
        pytest.param(at_most(2, 17), id="suffixes of suffixes"),
        pytest.param(at_most(4, 14), id="prefixes and suffixes"),
        pytest.param(families.quasigroup(1, 7), id="two prefixes in a clause"),
        pytest.param([[1, 2, 3, 4], *([1, 2, 3, 4, -v] for v in range(5, 60))], id="extensions"),
        pytest.param([[60, 61, 62, 63], *([v, 60, 61, 62, 63] for v in range(1, 60))], id="all"),
    ],
)
def test_what_is_shared_is_stored_once(clauses):
    clauses = [list(clause) for clause in clauses]
    index = wander(clauses, random.Random(0), steps=60)
    assert index.stored() < 0.7 * cursor(Watched, clauses).stored()


def test_a_shared_suffix_has_one_mark():
    clauses = [[a, v, v + 1] for a, v in product(range(1, 11), range(11, 51, 2))]
    index = cursor(TrieIndex, clauses)
    assert (marks_of(index), index.stored()) == (1, 10 * 2 + 20 * 3)


def test_repeated_clauses_are_watched_once_and_all_kept():
    clauses = random_formula(0, 200, 400, (2, 3))
    index = cursor(TrieIndex, clauses * 2)
    assert index.stored() <= cursor(Watched, clauses).stored()
    assert index.original_clauses().count() == 2 * len(clauses)


@pytest.mark.parametrize(
    "clauses", [[], [[]], random_formula(0, 300, 1200), families.pigeonhole(12), at_most(1, 60)]
)
def test_with_little_to_share_it_is_the_flat_clauses(clauses):
    index, flat = cursor(TrieIndex, clauses), cursor(Watched, clauses)
    assert marks_of(index) == 0
    assert list(index.arena.words) == list(flat.arena.words)


def test_a_deep_trie_propagates_from_top_to_bottom():
    """Each level of a staircase loses only one clause, which is the worst for a greedy descent."""
    size = 600
    index = cursor(TrieIndex, [[*range(1, v), -v] for v in range(2, size)])
    assert index.assume(encode(-1))
    assert index.assignment.literals() == [-v for v in range(1, size)]
