"""The quick rows of the table in McCune's 1994 report on ANL-DP."""

import pytest

from trisat.families import quasigroup

from support.command import dimacs, run


@pytest.mark.parametrize(
    ("k", "n", "models", "most_branches"),
    [
        (1, 7, 8, 389),
        (2, 7, 14, 361),
        (3, 8, 18, 1072),
        (4, 8, 0, 925),
        (4, 9, 178, 52939),
        (5, 11, 5, 125),
        (6, 9, 4, 24),
        (6, 11, 0, 539),
        (7, 9, 4, 8),
        (7, 11, 0, 294),
    ],
)
def test_splitting_needs_no_more_branches_than_published(k, n, models, most_branches):
    options = ["-a", "trail", "--heuristic", "shortest-positive", "--json"]
    answer = run("models", "-", *options, stdin=dimacs(quasigroup(k, n))).json()
    assert answer["count"] == models
    assert 0 < answer["stats"]["decisions"] <= most_branches
