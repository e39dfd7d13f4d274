"""Each operation of each structure, against the list version and against truth tables."""

import pickle

import pytest
from hypothesis import given, strategies as st

from trisat import ClauseList, PlainTrie, Trie
from trisat._drivers.registry import CLAUSE_SETS, load

from support import brute
from support.strategies import VARIABLES, formulas, literals, variables

every_kind = pytest.mark.parametrize("kind", [*map(load, CLAUSE_SETS.values())], ids=[*CLAUSE_SETS])


def meaning(clauses):
    listed = clauses.clauses() if hasattr(clauses, "clauses") else clauses
    return brute.all_models(listed, VARIABLES)


def freed(models, variable):
    """The models, with `variable` allowed either value."""
    flipped = {tuple(-x if abs(x) == variable else x for x in model) for model in models}
    return models | flipped


def rank(literal):
    return abs(literal), -literal


def both(kind, clauses):
    """A value, and the list of exactly the clauses that it kept."""
    value = kind.from_clauses(clauses)
    return value, ClauseList.from_clauses(value.clauses())


@every_kind
@given(formulas)
def test_building_keeps_the_models(kind, clauses):
    value = kind.from_clauses(clauses)
    listed = list(value.clauses())
    assert meaning(value) == meaning(clauses)
    assert len(listed) == len(set(listed)) == value.clause_count
    assert all(list(map(abs, clause)) == sorted(set(map(abs, clause))) for clause in listed)
    assert value.variables() == brute.variables_of(listed)
    assert value.is_empty == (listed == [])
    assert value.has_empty_clause == (listed == [()])


@every_kind
@given(formulas)
def test_questions(kind, clauses):
    value, listed = both(kind, clauses)
    occurring = {literal for clause in value.clauses() for literal in clause}
    assert value.units() == listed.units()
    assert set(value.units()) == {clause[0] for clause in value.clauses() if len(clause) == 1}
    assert value.pure_literals() == sorted((x for x in occurring if -x not in occurring), key=abs)
    assert dict(value.occurrence_counts()) == {
        x: sum(x in clause for clause in value.clauses()) for x in occurring
    }
    assert value.first_literal() == min(occurring, key=rank, default=0)
    assert list(value.to_cnf()) == list(value.clauses())
    ranked = sorted(value.clauses(), key=lambda clause: (len(clause), list(map(rank, clause))))
    assert value.shortest_clause() == next(iter(ranked), None)
    positive = (clause for clause in ranked if all(x > 0 for x in clause))
    assert value.shortest_positive_clause() == next(positive, None)


@every_kind
@given(formulas, st.lists(literals, max_size=6, unique_by=abs))
def test_reasons(kind, clauses, trail):
    value = kind.from_clauses(clauses)
    for place, literal in enumerate([*trail, 0]):
        wanted = {literal} - {0}
        fitting = [
            c for c in value.clauses() if {x for x in c if -x not in trail[:place]} == wanted
        ]
        assert value.reasons_for(trail)(literal) in (fitting or [None])


@every_kind
@given(formulas, formulas)
def test_merge(kind, first, second):
    a, b = kind.from_clauses(first), kind.from_clauses(second)
    assert meaning(a & b) == meaning(first) & meaning(second)
    assert a & b == a.merge(b) == kind.from_clauses([*a.clauses(), *b.clauses()])
    assert meaning(a & ClauseList.from_clauses(second)) == meaning(first + second)


@every_kind
@given(formulas, literals)
def test_unit_rules(kind, clauses, literal):
    value, listed = both(kind, clauses)
    subsumed = [clause for clause in value.clauses() if literal not in clause]
    resolved = [[x for x in clause if x != -literal] for clause in value.clauses()]
    bucket = [[x for x in c if x != literal] for c in value.clauses() if literal in c]
    assert value.unit_subsume(literal) == kind.from_clauses(subsumed)
    assert value.unit_resolve(literal) == kind.from_clauses(resolved)
    assert value.bucket_of(literal) == kind.from_clauses(bucket)
    assert value.unit_resolve(literal) == kind.from_clauses(listed.unit_resolve(literal).clauses())


@every_kind
@given(formulas, st.lists(literals, max_size=4))
def test_assume(kind, clauses, assumed):
    value, listed = both(kind, clauses)
    expected = meaning(clauses + [[x] for x in assumed])
    for literal in assumed:
        expected = freed(expected, abs(literal))
    assert meaning(value.assume(assumed)) == expected
    assert value.assume(assumed) == kind.from_clauses(listed.assume(assumed).clauses())


@every_kind
@given(formulas, variables)
def test_split(kind, clauses, v):
    value = kind.from_clauses(clauses)
    assert value.split(v) == (value.set_true(v), value.set_false(v))
    assert value.split(v) == (value.assume([v]), value.assume([-v]))
    if value.variables():
        assert value.split() == value.split(value.variables()[0])


@every_kind
@given(formulas)
def test_propagate(kind, clauses):
    value, listed = both(kind, clauses)
    forced, rest = value.propagate()
    assert len({abs(x) for x in forced}) == len(forced)
    assert meaning([*rest.clauses(), *([x] for x in forced)]) == meaning(clauses)
    assert not rest.units()
    assert not {abs(x) for x in forced} & set(rest.variables())
    # A trie may see further than a list, and never less far.
    listed_forced, listed_rest = listed.propagate()
    if not rest.has_empty_clause:
        assert not listed_rest.has_empty_clause
        assert set(listed_forced) <= set(forced)


@every_kind
@given(formulas, st.lists(literals, max_size=3, unique_by=abs))
def test_propagating_under_assumptions(kind, clauses, assumed):
    forced, rest = kind.from_clauses(clauses).assume(assumed).propagate()
    units = [[x] for x in assumed + forced]
    assert len(brute.variables_of(units)) == len(units)
    assert meaning([*rest.clauses(), *units]) == meaning(clauses + [[x] for x in assumed])
    assert not rest.units()
    assert not set(brute.variables_of(units)) & set(rest.variables())


@every_kind
@given(formulas, variables)
def test_eliminate(kind, clauses, v):
    result = kind.from_clauses(clauses).eliminate(v)
    assert v not in result.variables()
    assert meaning(result) == freed(meaning(clauses), v)


@every_kind
@given(formulas)
def test_pickles_and_repr(kind, clauses):
    value = kind.from_clauses(clauses)
    copy = pickle.loads(pickle.dumps(value))
    assert copy == value
    assert hash(copy) == hash(value)
    assert type(copy) is type(value)
    assert len(repr(value)) < 400


@given(formulas)
def test_both_tries_hold_the_same_clauses(clauses):
    shared, plain = Trie.from_clauses(clauses), PlainTrie.from_clauses(clauses)
    assert list(shared.clauses()) == list(plain.clauses())
    assert shared.node_count <= plain.node_count


def is_subsumption_free(trie):
    sets = [set(clause) for clause in trie.clauses()]
    return not any(a < b for a in sets for b in sets)


@every_kind
@given(formulas)
def test_minimize(kind, clauses):
    trie = kind.from_clauses(clauses)
    assert meaning(trie.minimize()) == meaning(clauses)
    assert is_subsumption_free(trie.minimize())
    assert trie.minimize().clause_count <= trie.clause_count


@given(formulas, formulas)
def test_disjunction(first, second):
    either = Trie.from_clauses(first) | Trie.from_clauses(second)
    assert meaning(either) == meaning(first) | meaning(second)
    assert is_subsumption_free(either)


@given(formulas, st.lists(variables, max_size=4))
def test_forget(clauses, forgotten):
    result = Trie.from_clauses(clauses).forget(forgotten)
    expected = meaning(clauses)
    for v in forgotten:
        expected = freed(expected, v)
    assert meaning(result) == expected
    assert not set(forgotten) & set(result.variables())
    assert is_subsumption_free(result)


@every_kind
@given(formulas, formulas, formulas, literals)
def test_laws(kind, first, second, third, x):
    a, b, c, true, false = map(kind.from_clauses, (first, second, third, [], [[]]))
    assert a & b == b & a
    assert (a & b) & c == a & (b & c)
    assert a & a == a & true == a
    assert a & false == false
    assert meaning((a & b).assume([x])) == meaning(a.assume([x]) & b.assume([x]))
    assert a.assume([x]) == a.unit_subsume(x).unit_resolve(x)


@given(formulas, formulas, formulas, variables)
def test_laws_of_disjunction(first, second, third, v):
    a, b, c, true, false = map(Trie.from_clauses, (first, second, third, [], [[]]))
    assert a | b == b | a
    assert a | true == true
    assert a | false == a | a == a.minimize() == a.minimize().minimize()
    assert meaning((a | b) | c) == meaning(a | (b | c))
    assert meaning(a | (b & c)) == meaning((a | b) & (a | c))
    assert meaning(a.eliminate(v)) == meaning(a.set_true(v) | a.set_false(v))
