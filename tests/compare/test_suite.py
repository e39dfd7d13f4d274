"""Who runs which of the generated problems. Nothing is timed here."""

from trisat import solve
from trisat._drivers.registry import CLAUSE_SETS
from trisat.compare._study import Study, StudyOptions
from trisat.compare._suite import SIZES, generated, problem_names
from trisat.compare._verdicts import grouped, heats

from support import plugins


def planned(**options):
    return heats(Study(None, StudyOptions(**options)).records())


def problems(heat):
    return tuple(grouped(heat, "problem"))


def test_each_driver_has_its_own_problems_and_only_the_structure_differs():
    found = {heat[0]["algorithm"]: heat for heat in planned()}
    assert list(found) == ["dp", "dpll", "trail", "cdcl"]
    for algorithm, heat in found.items():
        for column in ("algorithm", "heuristic", "techniques_on"):
            assert len(grouped(heat, column)) == 1
        if algorithm in ("dp", "dpll"):
            assert list(grouped(heat, "structure")) == list(CLAUSE_SETS)
    assert "lazy-trie" in grouped(found["cdcl"], "structure")


def test_named_contenders_share_the_problems_that_suit_the_slowest():
    (heat,) = planned(structures=["list", "watched"], peers="pycosat")
    assert problems(heat) == problem_names("dpll", "medium")
    (heat,) = planned(algorithms=["cdcl", "dp"])
    assert problems(heat) == problem_names("dp", "medium")


def test_an_interpreted_plugin_makes_only_its_own_heats_smaller():
    sizes = {"dp": "small", "dpll": "small", "trail": "large", "cdcl": "large"}
    found = planned(plugins=plugins.Sound)
    assert list(map(problems, found)) == [problem_names(*item) for item in sizes.items()]


def test_every_problem_is_unsatisfiable():
    drivers = ("dp", "dpll", "cdcl")
    names = {name for a in drivers for size in SIZES for name in problem_names(a, size)}
    assert [name for name in names if solve(generated(name)).satisfiable] == []
