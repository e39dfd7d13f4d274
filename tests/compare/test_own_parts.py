"""Propagators, heuristics and variable orders as contenders."""

import pytest

from trisat import UsageError, families, solve
from trisat.compare import compare

from support import own_parts, plugins
from support.own_parts import Occurrences, last_variable
from support.records import labels

BRIEFLY = {"processes": 1, "values": 1}
SEVENFOLD = [[7 * x for x in clause] for clause in families.queens(5)]


def test_each_kind_of_plugin_joins_its_own_axis():
    assert labels(structures=["list", "watched"], plugins=[plugins.Sound, Occurrences]) == [
        *("dpll/list", "dpll/Sound", "trail/watched", "trail/Occurrences"),
        *("cdcl/watched", "cdcl/Occurrences"),
    ]
    on_list = {"algorithms": ["dp", "dpll"], "structures": "list"}
    assert labels(**on_list, plugins=last_variable) == [
        *("dp/list", "dpll/list", "dpll/list/last_variable")
    ]
    assert labels(**on_list, heuristics=["first", last_variable, "support.own_parts:seven"]) == [
        *("dp/list/first", "dpll/list/first", "dpll/list/last_variable", "dpll/list/seven")
    ]


def test_orders_are_an_axis():
    orders = ["reverse", [3, 1], range(1, 100), "reverse"]
    assert labels(structures="trie", orders=orders) == [
        *("dpll/trie/order=reverse", "dpll/trie/order=3,1", "dpll/trie/order=list-3")
    ]
    assert labels(structures="trie", orders=[3, 1]) == ["dpll/trie/order=3,1"]


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        ({"algorithms": "dpll", "structures": Occurrences}, "not run on the propagator"),
        ({"algorithms": "dpll", "plugins": Occurrences}, "'Occurrences' goes with none"),
        ({"algorithms": "dp", "plugins": last_variable}, "'last_variable' goes with none"),
        ({"heuristics": lambda rest: 1}, "top level"),
        ({"heuristics": Occurrences}, "not the class Occurrences"),
        ({"heuristics": 3}, "nor a function"),
        ({"orders": "upward"}, "no order 'upward'"),
        ({"orders": [[1, 1]]}, "twice"),
    ],
)
def test_bad_parts_are_refused_before_any_work(options, complaint):
    with pytest.raises(UsageError, match=complaint):
        compare({"x": [[1]]}, **options)


def test_they_do_what_solve_does_and_see_the_users_variables():
    search = {"algorithm": "trail", "structure": Occurrences, "heuristic": own_parts.sevenfold}
    orders = ["input", [91, 14, 49]]
    records = compare(
        {"x": SEVENFOLD}, orders=orders, **{f"{k}s": v for k, v in search.items()}, **BRIEFLY
    )
    assert [(r["outcome"], r["order"], r["plugins"], r["compiled"]) for r in records] == [
        ("ok", order, "propagator,heuristic", False) for order in ("input", "91,14,49")
    ]
    assert (
        records[1]["propagations"] == solve(SEVENFOLD, order=orders[1], **search).stats.propagations
    )


def test_an_order_changes_the_trie_and_not_the_models():
    orders = ["input", "random", [91, 14, 49]]
    options = {"structures": "trie", "question": "all", "seed": 3, **BRIEFLY}
    records = compare({"x": SEVENFOLD}, orders=orders, **options)
    assert [record["models"] for record in records] == [10] * 3
    assert [record["stored"] for record in records] == [
        solve(SEVENFOLD, algorithm="dpll", order=order, seed=3).stats.stored for order in orders
    ]


def test_a_replay_gives_every_order_the_same_work():
    records = compare(
        {"x": SEVENFOLD},
        structures=["trie", Occurrences],
        heuristics=own_parts.sevenfold,
        orders=["input", "random"],
        replay=True,
        question="all",
        **BRIEFLY,
    )
    assert [record["outcome"] for record in records] == ["ok"] * 4
    assert len({(record["steps"], record["conflicts"]) for record in records}) == 1


def test_a_faulty_part_is_a_row_that_names_it():
    hole = {"hole": families.pigeonhole(3)}
    (missed,) = compare(hole, algorithms="trail", structures=own_parts.Shallow, **BRIEFLY)
    (chose,) = compare(hole, structures="list", heuristics=own_parts.seven, **BRIEFLY)
    assert (missed["outcome"], chose["outcome"]) == ("crash", "crash")
    assert "the propagator Shallow missed" in missed["detail"]
    assert "the heuristic seven chose 7" in chose["detail"]
