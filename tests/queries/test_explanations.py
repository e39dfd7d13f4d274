"""`mus` and `backbone`, against brute force."""

import random

import pytest

from trisat import Cnf, InputError, SizeLimitError, TimeLimitError, Trie, backbone, mus
from trisat.constraints import at_least, at_most, xor
from trisat.families import pigeonhole

from support import brute, command


def any_clause(rng, count=6):
    return [rng.randint(1, count) * rng.choice((1, -1)) for _ in range(rng.choice([1, 2, 2, 3, 3]))]


def is_minimal(groups, hard):
    def has_model(chosen):
        return brute.is_satisfiable(hard + [clause for group in chosen for clause in group])

    without_one = (groups[:i] + groups[i + 1 :] for i in range(len(groups)))
    return not has_model(groups) and all(map(has_model, without_one))


@pytest.mark.parametrize("seed", range(3))
def test_a_subset_is_unsatisfiable_and_minimal(seed):
    rng, sizes = random.Random(seed), []
    for _ in range(120):
        groups = [[any_clause(rng) for _ in range(rng.choice([1, 1, 3]))] for _ in range(14)]
        hard = [any_clause(rng) for _ in range(rng.choice([0, 4]))]
        members = [group[0] if len(group) == 1 else Trie.from_clauses(group) for group in groups]
        if brute.is_satisfiable(hard + [clause for group in groups for clause in group]):
            with pytest.raises(InputError, match="is satisfiable"):
                mus(members, hard=hard)
        else:
            places = mus(members, hard=hard)
            assert places == sorted(set(places))
            assert is_minimal([groups[place] for place in places], hard)
            sizes.append(len(places))
    assert max(sizes) > 4


def test_odd_members():
    assert mus([[1, -1], [2], [], [3]]) == [2]
    assert len(mus([[1], [1], [-1]])) == 2
    assert mus([[1]], hard=[[2], [-2]]) == mus([], hard=[[]]) == []
    assert mus(iter([[2_000_000_000], [5], (-2_000_000_000,)])) == [0, 2]
    assert mus(pigeonhole(5)) == list(range(len(pigeonhole(5).clauses)))
    with pytest.raises(InputError, match="clause 3"):
        mus([[1], xor([1, 2]), [0]])
    with pytest.raises(SizeLimitError):
        mus(xor(range(1, 100)))
    with pytest.raises(TimeLimitError):
        mus(pigeonhole(14), timeout=0.05)


def test_constraints_with_helpers_are_members():
    half = range(1, 31)
    members = [xor(range(1, 61)), at_most(half, 9), [50], at_least(range(1, 61), 40)]
    assert mus(members) == [1, 3]
    assert mus(Cnf([[50]], constraints=members[1::2])) == [1, 2]
    assert mus(members[:3], hard=members[3]) == [1]


def test_the_backbone_is_what_all_models_share():
    rng, sizes = random.Random(0), []
    for _ in range(200):
        clauses = [any_clause(rng, 8) + any_clause(rng, 8)[:1] for _ in range(16)]
        if found := brute.all_models(clauses):
            shared = set.intersection(*map(set, found))
            assert backbone(clauses) == sorted(shared, key=abs)
            sizes.append(len(shared))
        else:
            with pytest.raises(InputError, match="is unsatisfiable"):
                backbone(clauses)
    assert min(sizes) == 0 < 5 < max(sizes)


def test_a_backbone_has_no_helper():
    cnf = Cnf([], constraints=[at_most(range(1, 41), 12), at_least(range(1, 25), 12)])
    assert backbone(cnf) == list(range(-25, -41, -1))


def test_the_commands():
    text = "p cnf 2 4\n2 0\n1 0\n1 2 0\n-1 0\n"
    assert command.run("mus", "-", stdin=text).values() == [[2, 4]]
    assert command.run("mus", "-", "--json", stdin=text).json()["mus"] == [2, 4]
    assert command.run("mus", "-", stdin="p knf 2 3\nk 2 1 2 0\n1 0\n-2 0").values() == [[2, 3]]
    assert command.run("backbone", "-", stdin="p cnf 3 2\n1 2 0\n-2 0\n").values() == [[1, -2]]
    for name, wrong in (("backbone", text), ("mus", "p cnf 1 1\n1 0\n")):
        outcome = command.run(name, "-", stdin=wrong)
        assert (outcome.code, "satisfiable, so" in outcome.err) == (1, True)


def test_groups():
    text = "p gcnf 3 5 9\n{0} 1 2 0\n{9} -1 0\n{4} 3 0\n{2}-2\n-3 0 { 9 } 3 0\n"
    outcome = command.run("mus", "-", stdin=text)
    assert (outcome.values(), outcome.err) == ([[2, 9]], "")
    for damaged, line in ((text.replace("{4} ", ""), 5), (text + "1 0\n", 7)):
        outcome = command.run("mus", "-", stdin=damaged)
        assert (outcome.code, f"line {line}" in outcome.err) == (1, True)
