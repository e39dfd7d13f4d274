"""The drivers need nothing but the public methods, and go the same way on any listing."""

import random
from collections import Counter

import pytest

from trisat import ClauseList, ClauseSet, LazyTrie, Trie, families, models, solve
from trisat._core.errors import PluginError
from trisat._drivers.registry import CLAUSE_SETS, DRIVERS, SPLITTING

from support.plugins import Sound
from support.strategies import random_formula

PUBLIC = [name for name in vars(ClauseSet) if not name.startswith("_")]


def forwarding(inner):
    """A user's structure that hands each public method to `inner`, and counts all that is used."""

    class Forwarding(ClauseSet):
        def __init__(self, value):
            self.value = value

        def __getattribute__(self, name):
            Forwarding.calls[name] += 1
            return super().__getattribute__(name)

        @classmethod
        def from_clauses(cls, clauses):
            return cls(inner.from_clauses(clauses))

        def clauses(self):
            return self.value.clauses()

    Forwarding.calls = Counter()

    def wrapped(result):
        if type(result) is tuple:
            return tuple(map(wrapped, result))
        return Forwarding(result) if isinstance(result, ClauseSet) else result

    def method(name):
        return lambda self, *arguments: wrapped(
            getattr(self.value, name)(*(getattr(x, "value", x) for x in arguments))
        )

    for name in set(PUBLIC) - {"from_clauses", "clauses"}:
        if isinstance(vars(ClauseSet)[name], property):
            setattr(Forwarding, name, property(lambda self, name=name: getattr(self.value, name)))
        else:
            setattr(Forwarding, name, method(name))
    return Forwarding


def run(clauses, **options):
    events = []
    result = solve(clauses, observer=lambda *event: events.append(event), **options)
    return result.satisfiable, events


USES = {
    "dp": {"propagate", "pure_literals", "eliminate", "minimize"},
    "dpll": {"propagate", "set_true", "set_false"},
    "cdcl": {"propagate", "set_true", "set_false", "reasons_for", "merge", "assume"},
}


@pytest.mark.parametrize("inner", [ClauseList, LazyTrie])
@pytest.mark.parametrize("algorithm", USES)
def test_a_driver_makes_only_public_calls(algorithm, inner):
    kind, clauses = forwarding(inner), families.pigeonhole(3 if algorithm == "dp" else 6)
    for heuristic in DRIVERS[algorithm].heuristics:
        options = {"algorithm": algorithm, "heuristic": heuristic}
        if algorithm == "cdcl":
            # Vivification is rationed by visits, of which building a set of ours takes fewer.
            options["techniques"] = {"simplify": False, "vivify": False}
        assert run(clauses, structure=kind, **options) == run(clauses, structure=inner, **options)
    assert {name for name in kind.calls if kind.calls[name] > 5} >= USES[algorithm]
    assert [name for name in kind.calls if name.startswith("_") and "__" not in name] == []


class Shuffled(Sound):
    def clauses(self):
        return iter(random.Random(len(self._clauses)).sample(self._clauses, len(self._clauses)))


def splits(clauses, **options):
    return [literals for rule, literals in run(clauses, **options)[1] if rule == "split"]


@pytest.mark.parametrize("heuristic", SPLITTING)
@pytest.mark.parametrize("seed", range(4))
def test_a_rule_ignores_the_order_of_the_clauses(heuristic, seed):
    clauses = list(Trie.from_clauses(random_formula(seed, 40, 190, (3, 3, 3, 4))).clauses())
    shuffled = random.Random(seed).sample(clauses, len(clauses))
    by_dpll = [
        splits(shuffled, algorithm="dpll", structure=structure, heuristic=heuristic)
        for structure in ("list", "lazy-trie", Shuffled)
    ]
    assert len(by_dpll[0]) > 2
    assert by_dpll[0] == by_dpll[1] == by_dpll[2]
    by_trail = [
        splits(shuffled, algorithm="trail", structure=structure, heuristic=heuristic)
        for structure in ("watched", "list", "lazy-trie", Shuffled)
    ]
    assert by_trail[0] == by_trail[1] == by_trail[2] == by_trail[3]


@pytest.mark.parametrize("structure", CLAUSE_SETS)
def test_dp_has_its_switches_on_every_structure(structure):
    def cost(clauses, **techniques):
        result = solve(clauses, algorithm="dp", structure=structure, techniques=techniques)
        assert result.satisfiable is False
        return result.stats.visits

    def resolved(**techniques):
        options = {"algorithm": "dp", "structure": structure, "techniques": techniques}
        return [x for rule, x in run(families.pigeonhole(4), **options)[1] if rule == "resolve"]

    clauses = random_formula(1, 17, 100)
    assert 1.5 * cost(clauses, orders=False) < cost(clauses, orders=False, subsume=False)
    assert resolved(orders=True) != resolved(orders=False)


@pytest.mark.parametrize("structure", CLAUSE_SETS)
def test_dpll_lists_the_models_of_a_quasigroup_problem(structure):
    found = models(families.quasigroup(5, 8), algorithm="dpll", structure=structure)
    assert sorted(found) == sorted(models(families.quasigroup(5, 8), algorithm="trail")) != []


def test_a_structure_that_repeats_a_literal_is_named():
    class Echoing(Sound):
        def propagate(self):
            units, rest = super().propagate()
            return units * 2, rest

    with pytest.raises(PluginError, match=r"Echoing\.propagate gave .* not an open literal"):
        solve(families.pigeonhole(4), algorithm="trail", structure=Echoing)
