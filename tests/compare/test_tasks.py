"""The searches and replays, run in this process against brute force."""

import pytest
from hypothesis import given, strategies as st

from trisat import families, solve
from trisat._core.plugins import new_plugin
from trisat._drivers.registry import SPLITTING, STRUCTURES
from trisat.compare import _peers
from trisat.compare._contenders import PEER, REPLAY, Contender
from trisat.compare._instances import new_instance
from trisat.compare._replay import Replay
from trisat.compare._searches import SearchTask
from trisat.compare._timing.task import Method

from support import plugins

METHOD = Method(timeout=60, memory=1e6)
literals = st.integers(-6, 6).filter(bool)
formulas = st.lists(st.lists(literals, min_size=1, max_size=4), max_size=20) | st.just([[1], []])


def trial(task):
    return task.prepare(METHOD)()


def guest(kind):
    return Contender(REPLAY, kind.__name__, own_structure=new_plugin(kind))


def model_count(cnf):
    return sum(
        all(any((x > 0) == bool(bits >> abs(x) - 1 & 1) for x in clause) for clause in cnf)
        for bits in range(1 << cnf.variable_count)
    )


@pytest.mark.parametrize("every", [False, True])
@given(clauses=formulas)
def test_every_peer_is_asked_rightly(every, clauses):
    instance = new_instance("x", clauses)
    count = model_count(instance.cnf)
    expected = "SAT" if count else "UNSAT", count if every else None
    for name in _peers.usual(every) + ["cdclkit"] * ("cdclkit" in _peers.installed()):
        assert (name, trial(SearchTask(instance, Contender(PEER, name), every)).answer) == (
            name,
            expected,
        )


@pytest.mark.parametrize("models", [[[1, 2]], [[1, -1, 2]], [[1, -2], [1, -2]]])
def test_a_peers_models_are_checked(models, monkeypatch):
    monkeypatch.setitem(_peers._ADAPTERS, "liar", lambda *_: iter(models))
    instance = new_instance("x", [[1, 2], [-1, -2]])
    assert trial(SearchTask(instance, Contender(PEER, "liar"), True)).outcome == "wrong"


@given(formulas, st.sampled_from(list(SPLITTING)), st.booleans(), st.integers(1, 40))
def test_every_sound_structure_follows_every_recording(clauses, heuristic, every, steps):
    instance = new_instance("x", clauses)
    contenders = [Contender(REPLAY, name, heuristic) for name in STRUCTURES]
    contenders.append(
        Contender(REPLAY, "Sound", heuristic, own_structure=new_plugin(plugins.Sound))
    )
    trials = [trial(Replay(instance, contender, every, steps)) for contender in contenders]
    assert {t.outcome for t in trials} == {"ok"}
    assert (
        len({(t.facts["steps"], t.facts["decisions"], t.facts["conflicts"]) for t in trials}) == 1
    )
    assert trials[0].facts["steps"] <= steps


def test_a_replay_evens_out_searches_that_differ_when_free():
    cnf = families.random_ksat(60, 270, seed=1)
    free = {s: solve(cnf, algorithm="trail", structure=s).stats.decisions for s in ("trie", "list")}
    assert free["trie"] != free["list"]
    instance = new_instance("x", cnf)
    facts = {s: trial(Replay(instance, Contender(REPLAY, s), steps=10**6)).facts for s in free}
    recorded = solve(cnf, algorithm="trail", structure="watched").stats.decisions
    assert facts["trie"]["decisions"] == facts["list"]["decisions"] == recorded
    assert facts["trie"]["early_steps"] > facts["list"]["early_steps"] == 0


@pytest.mark.parametrize("kind", [plugins.Pessimist, plugins.Optimist])
def test_a_replay_catches_a_wrong_structure(kind):
    instance = new_instance("x", families.queens(6))
    assert trial(Replay(instance, guest(kind), every=True)).outcome == "wrong"
