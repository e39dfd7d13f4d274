from unittest import mock

import pytest

from trisat import TrisatError, count, cubes, families, models, solve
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
