"""The closing sentences claim what the measurements show, and no more."""

import pytest

from trisat.compare._report.conclusions import conclusions
from trisat.compare._verdicts import ties

from support.records import ranked, record

FAST, SLOW, NOISY = (1.0, 1.01, 0.99), (3.0, 3.03, 2.97), (0.5, 1.5, 4.0)


def said(**problems):
    """For each problem, the timings or the outcome of the structures a, b and so on."""
    records = [
        record(problem, name, outcome=x) if isinstance(x, str) else record(problem, name, *x)
        for problem, cells in problems.items()
        for name, x in zip("abcdef", cells, strict=False)
    ]
    return " ".join(conclusions(ranked(*records)))


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        ((SLOW, FAST), "With dpll, b was the fastest on p (the next took 3.00 times as long)."),
        ((FAST, NOISY), "With dpll, a and b led but cannot be told apart on p."),
        # Beating the second is not enough.
        ((FAST, (1.5, 1.5, 1.5), NOISY), "With dpll, a and c led but cannot be told apart on p."),
        ((FAST, NOISY, NOISY), "With dpll, a cannot be told apart from b and c on p."),
        (
            (FAST, "timeout"),
            "With dpll, a was the fastest on p (the next took at least 10.0 times as long).",
        ),
        (((9.8, 9.9, 9.7), "timeout"), "With dpll, a and b led but cannot be told apart on p."),
        (("timeout", "timeout"), "With dpll, none gave an answer on p."),
        (
            (FAST, "crash"),
            "With dpll, only a gave an answer on p. "
            "Crashes or lack of memory kept dpll/b out of some of these comparisons.",
        ),
        (
            ((1.0,), (9.0,)),
            "With dpll, there were too few processes to test a lead on p. "
            "Noise cannot be measured where a contender had only one process.",
        ),
        ((FAST, SLOW, "wrong"), "No winner is named, since an answer was wrong."),
        (
            (FAST, SLOW, "interrupted"),
            "No winner is named, since no problem was tried by all of its contenders.",
        ),
        ((FAST,), "There is nothing to compare: each problem had one contender."),
    ],
)
def test_one_problem(cells, words):
    assert said(p=cells) == words


def test_several_problems():
    won, lost, far = (FAST, SLOW), (SLOW, FAST), (FAST, (8.0, 8.1, 7.9))
    assert said(p=won, q=far, r=won) == (
        "With dpll, a was the fastest on all 3 problems (the next took 3.00 to 8.00 times as long)."
    )
    assert said(p=won, q=won, r=won, s=lost, t=(FAST, NOISY), u=(FAST, "interrupted")) == (
        "With dpll, a was the fastest on 3 of 5 problems (the next took 3.00 times as long); "
        "b was the fastest on s (the next took 3.00 times as long); "
        "a and b led but cannot be told apart on t."
    )


def test_draws_of_several_kinds_are_one_clause():
    assert said(p=(FAST, NOISY), q=("timeout", "timeout")) == (
        "With dpll, no lead was shown on both problems."
    )


@pytest.mark.parametrize(("stored", "is_said"), [(90, True), (50, False)])
def test_a_trie_index_that_shares_nothing_is_pointed_out(stored, is_said):
    index, flat = record("p", "trie-index", *FAST), record("p", "watched", *SLOW)
    records = ranked(index | {"stored": stored}, flat | {"stored": 90})
    assert ("On p, trie-index found too little to share" in conclusions(records)[-1]) == is_said


def test_a_time_from_one_process_is_in_no_tie():
    records = ranked(record("p", "a", *FAST), record("p", "b", *NOISY), record("p", "c", 40.0))
    assert [[r["structure"] for r in group] for group in ties(records)] == [["a", "b"]]


def test_algorithms_meet_only_on_the_same_problems():
    def opening_words(other_problem):
        records = [record("p", "a", *FAST), record("p", "b", *SLOW)]
        records += [record(other_problem, name, *SLOW, algorithm="cdcl") for name in "ab"]
        return [sentence.partition(" was")[0] for sentence in conclusions(ranked(*records))]

    assert opening_words("p")[2:] == ["Of all 4 contenders, dpll/a"]
    assert opening_words("q")[2:] == []


@pytest.mark.parametrize(
    ("one", "other", "words"),
    [
        ({"decisions": 5}, {"decisions": 6}, "different numbers of decisions"),
        ({"techniques_on": ""}, {"techniques_on": "subsume"}, "different techniques"),
        ({"compiled": True}, {"compiled": False}, "dpll/b ran interpreted"),
        ({"plugins": ""}, {"plugins": "propagator"}, "of b include trisat's check"),
        ({"plugins": ""}, {"plugins": "heuristic"}, "of dpll/b include a copy of the clauses"),
    ],
)
def test_what_else_may_explain_a_lead_is_said(one, other, words):
    for second, is_said in ((one, False), (other, True)):
        records = ranked(record("p", "a", *FAST, **one), record("p", "b", *SLOW, **second))
        assert (words in conclusions(records)[-1]) == is_said
