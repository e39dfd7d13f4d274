"""The trie's variable order. Drivers know nothing of it: it decides how variables are numbered."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Mapping

from trisat._core.arrays import IntVector, int_vector
from trisat._core.errors import InputError, UsageError
from trisat._core.literals import as_list, check_variable
from trisat._core.random import Random

ORDERS = ("input", "reverse", "frequency", "random")
# One of those names, or the variables that come first.
Order = str | Iterable[int]


def check_order(order: object) -> str | tuple[int, ...]:
    if isinstance(order, str):
        if order not in ORDERS:
            offer = f"{', '.join(ORDERS)}, or a list of variables"
            raise UsageError(f"there is no order {order!r}; the orders are {offer}")
        return order
    try:
        variables = tuple(map(check_variable, as_list(order, "it")))
    except InputError as error:
        raise UsageError(f"the order is neither a name nor a list of variables: {error}") from None
    if repeated := [v for v, count in Counter(variables).items() if count > 1]:
        raise UsageError(f"the order has the variable {repeated[0]} twice")
    return variables


def in_order(
    names: IntVector, order: Order, seed: int, occurrences: Callable[[], Mapping[int, float]]
) -> IntVector:
    """`names`, which ascend, from the root of the trie down. Ties stay ascending."""
    variables = names.to_list()
    if not isinstance(order, str):
        place = {variable: i for i, variable in enumerate(order)}
        variables.sort(key=lambda v: place.get(v, len(place)))
    elif order == "reverse":
        variables.reverse()
    elif order == "frequency":
        count = occurrences()
        variables.sort(key=lambda v: -count.get(v, 0) - count.get(-v, 0))
    result = int_vector(variables)
    if order == "random":
        Random(seed).shuffle(result)
    return result
