from unittest import mock

import pytest

from trisat import Solver, TrisatError, count, cubes, families, models, solve
from trisat._queries import audit

from support.plugins import Optimist, Oracular, Pessimist, Raising, Sound
from support.symbolic import parity
from support.workers import Immediate

QUEENS = families.queens(5)
QUESTIONS = {
    "solve": lambda x, **chosen: solve(x, **chosen).satisfiable,
    "count": count,
    "models": lambda x, **chosen: sorted(models(x, **chosen)),
    "cubes": lambda x, **chosen: sum(2 ** (25 - len(cube)) for cube in cubes(x, **chosen)),
    "projected": lambda x, **chosen: sorted(models(x, project=[1, 2, 7], **chosen)),
}


@pytest.mark.parametrize("workers", [None, Immediate])
@pytest.mark.parametrize("question", QUESTIONS)
@pytest.mark.parametrize("algorithm", ["dpll", "trail", "cdcl", "auto"])
def test_the_answer_is_right_or_the_structure_is_named(algorithm, question, workers):
    ask = QUESTIONS[question]
    chosen, faults = {"algorithm": algorithm, "executor": workers and workers()}, {}
    for kind in (Sound, Pessimist, Optimist):
        try:
            found = ask(QUEENS, structure=kind, **chosen)
        except Exception as error:
            faults[kind] = " ".join([str(error), *getattr(error, "__notes__", ())])
        else:
            assert found == ask(QUEENS)
    assert Sound not in faults
    assert all(f"the structure {kind.__name__}" in fault for kind, fault in faults.items())
    assert algorithm != "dpll" or Pessimist in faults


def test_a_wrong_model_is_never_listed():
    with pytest.raises(TrisatError, match="the structure Optimist gave a wrong model"):
        next(models(families.pigeonhole(2), algorithm="dpll", structure=Optimist))


def test_a_false_refutation_by_elimination():
    class Hasty(Sound):
        def eliminate(self, variable):
            return self.from_clauses([[]])

    with pytest.raises(TrisatError, match="the structure Hasty refuted a formula that has a model"):
        solve(list(parity([1, 2, 3]).clauses()), algorithm="dp", structure=Hasty)


NONSENSE = {
    "unknown literal": ("dpll", {"shortest_positive_clause": lambda self: (999,)}),
    "decides nothing": ("dpll", dict.fromkeys(["set_true", "set_false"], lambda self, v: self)),
    "eliminates nothing": ("dp", {"eliminate": lambda self, variable: self}),
    "no pair": ("dpll", {"propagate": lambda self: None}),
    "no size": ("dpll", {"stored_size": lambda self: "x"}),
}


@pytest.mark.parametrize(("algorithm", "methods"), NONSENSE.values(), ids=NONSENSE)
def test_nonsense_ends_the_search_and_names_the_structure(algorithm, methods):
    kind = type("Odd", (Sound,), methods)
    with pytest.raises(TrisatError, match="the structure Odd"):
        solve([[1, 2], [-1, -2]], algorithm=algorithm, structure=kind, timeout=10)


def test_a_solver_confirms_a_refutation():
    class Hasty(Sound):
        def propagate(self):
            return [], self.from_clauses([[]])

    with pytest.raises(TrisatError, match="the structure Hasty refuted a formula that has a model"):
        Solver([[1, 2]], structure=Hasty).solve()
    solver = Solver([[1, 2], [-1, 3]], structure=Sound)
    assert [solver.solve(assumed) for assumed in ([7], [-2, -3], [1])] == [True, False, True]


@pytest.mark.parametrize("subsume", [True, False])
def test_dp_uses_the_structures_own_elimination(subsume):
    kind = type("Own", (Sound,), {})
    with mock.patch.object(kind, "eliminate", autospec=True, side_effect=Sound.eliminate) as own:
        solve([[1, 2], [-1, -2]], algorithm="dp", structure=kind, techniques={"subsume": subsume})
    assert own.called


def test_its_own_exception_keeps_its_type():
    with pytest.raises(KeyError) as caught:
        solve(QUEENS, algorithm="dpll", structure=Raising)
    assert caught.value.__notes__ == ["The search was on the structure Raising."]


def test_a_checkpoint_does_not_pass_a_wrong_count_on(tmp_path):
    chosen = {"algorithm": "dpll", "checkpoint": tmp_path / "progress.json"}
    for _ in range(2):
        with pytest.raises(TrisatError, match="Pessimist gave the wrong number of models"):
            count(QUEENS, structure=Pessimist, **chosen)
    with pytest.raises(TrisatError, match="holds unchecked work of the structure Pessimist"):
        count(QUEENS, **chosen)


def test_a_trusted_structure_is_believed():
    trusted = type("Trusted", (Pessimist,), {"TRUSTED": True})
    assert count(QUEENS, algorithm="dpll", structure=trusted) == 0


def test_a_refutation_that_we_cannot_find_stands_with_a_warning():
    hard = families.random_ksat(600, 3000)
    with (
        mock.patch.object(audit, "_LEAST_SECONDS", 0.05),
        pytest.warns(RuntimeWarning, match="not confirm in time the answer of .* Oracular"),
    ):
        assert solve(hard, algorithm="dpll", structure=Oracular).satisfiable is False
    assert solve(hard, algorithm="dpll", structure=Oracular, timeout=0.2).satisfiable is None
