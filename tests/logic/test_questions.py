import pytest
from hypothesis import given, settings, strategies as st

from trisat import InputError, TimeLimitError, UnknownResultError, UsageError, limits
from trisat._drivers.registry import DRIVERS
from trisat.logic import (
    Atom,
    backbone,
    count,
    counterexample,
    entails,
    equivalent,
    is_satisfiable,
    is_tautology,
    models,
    mus,
    parse,
    satisfy,
)

from support.formulas import NAMES, formulas, names_of, pigeonhole, same_meaning, true_rows

PAIRS = [(name, structure) for name, driver in DRIVERS.items() for structure in driver.structures]
ENUMERATING = [("auto", None), *[pair for pair in PAIRS if DRIVERS[pair[0]].enumerates]]


@pytest.mark.parametrize(("algorithm", "structure"), PAIRS)
@settings(max_examples=30)
@given(formulas())
def test_witnesses_agree_with_truth_tables(algorithm, structure, formula):
    for ask, rows in ((satisfy, true_rows(formula)), (counterexample, true_rows(~formula))):
        answer = ask(formula, algorithm=algorithm, structure=structure)
        assert answer in (rows or [None])
        assert answer is None or list(answer) == names_of(formula)


@pytest.mark.parametrize(("algorithm", "structure"), ENUMERATING)
@settings(max_examples=50)
@given(formulas())
def test_models_are_over_all_the_atoms_and_no_others(algorithm, structure, formula):
    found = models(formula, algorithm=algorithm, structure=structure)
    assert sorted(found, key=lambda row: list(row.values())) == true_rows(formula)
    assert count(formula, algorithm=algorithm, structure=structure) == len(true_rows(formula))


@pytest.mark.parametrize(("algorithm", "structure"), ENUMERATING)
@settings(max_examples=40)
@given(formulas(), st.sets(st.sampled_from(NAMES)))
def test_projection_agrees_with_truth_tables(algorithm, structure, formula, chosen):
    names = [name for name in names_of(formula) if name in chosen]
    options = {"project": names[::-1], "algorithm": algorithm, "structure": structure}
    rows = sorted({tuple((name, row[name]) for name in names) for row in true_rows(formula)})
    assert sorted(tuple(row.items()) for row in models(formula, **options)) == rows
    assert count(formula, **options) == len(rows)
    for answer in (satisfy(formula, **options), counterexample(~formula, **options)):
        assert answer in ([*map(dict, rows)] or [None])


@pytest.mark.parametrize("project", ["bb", Atom("bb"), ["bb", Atom("bb")], {"bb"}])
def test_a_projection_is_names_or_atoms(project):
    assert list(models("(a | b) & bb", project=project)) == [{"bb": True}]


@pytest.mark.parametrize("ask", [satisfy, counterexample, models, count])
def test_a_projection_must_name_atoms_of_the_formula(ask):
    assert ask("p | q", project=iter("p")) is not None
    with pytest.raises(InputError, match="project names 'r', which is not in the formula"):
        ask("p | q", project=["p", "r"])
    with pytest.raises(InputError, match="name must be a str"):
        ask("p | q", project=[1])


@settings(max_examples=200)
@given(formulas(NAMES[:2]), formulas(NAMES[:3], steps=4))
def test_yes_or_no_agrees_with_truth_tables(first, second):
    assert is_satisfiable(first) == bool(true_rows(first))
    assert is_tautology(first) == (not true_rows(~first))
    assert entails(first, second) == (not true_rows(first & ~second))
    assert equivalent(first, second) == same_meaning(first, second)


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("x | ~x", 2),
        ("a | ~b | ~b", 3),
        ("~true", 0),
        ("true", 1),
        ("a & b | true", 4),
        ("p_1 | a & b", 5),
    ],
)
def test_known_counts(text, number):
    assert count(text) == len(list(models(text))) == number
    assert is_satisfiable(text) == (number > 0)


def test_an_empty_answer_is_still_an_answer():
    assert satisfy("true") == counterexample("false") == {}
    assert not is_tautology("false")


def test_premises_may_be_many_or_none():
    assert entails(iter(["p -> q", Atom("p")]), "q")
    assert not entails([], "q")
    assert entails([], "q | ~q")


@pytest.mark.parametrize(
    "ask",
    [
        satisfy,
        is_satisfiable,
        lambda f, **options: is_tautology(~f, **options),
        lambda f, **options: counterexample(~f, **options),
        lambda f, **options: entails(f, "false", **options),
        lambda f, **options: equivalent(f, "false", **options),
    ],
)
@pytest.mark.parametrize("timeout", [0, 0.1])
def test_unknown_never_reads_as_an_answer(ask, timeout):
    with pytest.raises(UnknownResultError, match="time limit"):
        ask(pigeonhole(12), algorithm="backjump", timeout=timeout)


def test_a_count_or_a_list_is_never_cut_short_in_silence():
    hard = pigeonhole(12)
    with pytest.raises(TimeLimitError):
        count(hard, algorithm="trail", timeout=0.1)
    with pytest.raises(TimeLimitError):
        list(models(hard, algorithm="trail", timeout=0.1))
    with limits(timeout=0.1), pytest.raises(UnknownResultError):
        is_satisfiable(hard, algorithm="backjump")


@pytest.mark.parametrize("ask", [satisfy, models, count])
def test_bad_arguments_are_refused_at_the_call(ask):
    with pytest.raises(UsageError, match="no option 'assumptions'"):
        ask(parse("p"), assumptions=[1])
    with pytest.raises(UsageError, match="guess"):
        ask("p", algorithm="guess")
    with pytest.raises(InputError, match="expected a formula"):
        ask([[1]])


def test_a_dict_of_premises_stands_for_its_values():
    assert entails({"rule": "p -> q", "fact": "p"}, "q")
    assert backbone({"both": "p & q"}) == {"p": True, "q": True}
    assert mus(["p", "q"], hard={"never": "~p"}) == ["p"]
