"""The options that several commands share, as decorators."""

from __future__ import annotations

import re
import sys
from collections.abc import Callable
from typing import Any, TypeVar

import click

from trisat._core.budget import MEGABYTE, UNLIMITED
from trisat._core.errors import InputError, UsageError
from trisat._core.literals import check_literal, check_variable
from trisat._core.plugins import name_of, new_plugin
from trisat._drivers.registry import DRIVERS, ELIMINATING, HEURISTICS, STRUCTURES
from trisat._drivers.variable_order import ORDERS, Order
from trisat._formats.text import MAX_BYTES

_Function = TypeVar("_Function", bound=Callable[..., Any])
# Enough for any command line, and few enough that a slip cannot fill the memory.
_LONGEST_RANGE = 10**7


def together(*decorators: Callable[[Any], Any]) -> Callable[[_Function], _Function]:
    """One decorator that adds the options of several, in their order."""

    def decorate(function: _Function) -> _Function:
        for decorator in reversed(decorators):
            function = decorator(function)
        return function

    return decorate


def _amount(context: click.Context, option: click.Parameter, value: float | None) -> float | None:
    if value is not None and not value >= 0:
        raise click.BadParameter(f"it must be zero or more, not {value:g}")
    return value


def _bytes(context: click.Context, option: click.Parameter, megabytes: float) -> int:
    _amount(context, option, megabytes)
    return int(min(megabytes * MEGABYTE, UNLIMITED))


def _words(values: tuple[str, ...]) -> list[str]:
    """The words of a repeatable option, between commas or blanks, less a closing 0."""
    words = []
    for value in values:
        these = value.replace(",", " ").split()
        words += these[:-1] if len(these) > 1 and these[-1] == "0" else these
    return words


def _number(word: str, check: Callable[[int], int]) -> int:
    if not re.fullmatch(r"[-+]?[0-9]{1,30}", word):
        raise click.BadParameter(f"{word!r} is not a whole number")
    try:
        return check(int(word))
    except InputError as error:
        raise click.BadParameter(str(error)) from None


def literals(context: click.Context, option: click.Parameter, values: tuple[str, ...]) -> list[int]:
    """The callback of a repeatable option that takes literals."""
    return [_number(word, check_literal) for word in _words(values)]


def variables(
    context: click.Context, option: click.Parameter, values: tuple[str, ...]
) -> list[int] | None:
    """The callback of a repeatable option that takes variables and ranges. None if not given."""
    found: list[int] = []
    for word in _words(values):
        ends = word.split("-") if re.fullmatch(r"[0-9]+-[0-9]+", word) else [word, word]
        first, last = (_number(end, check_variable) for end in ends)
        if not 0 <= last - first < _LONGEST_RANGE:
            raise click.BadParameter(f"the range {word} must hold 1 to {_LONGEST_RANGE} variables")
        found += range(first, last + 1)
    return found if values else None


def one_order(context: click.Context, option: click.Parameter, value: str | None) -> Order | None:
    if value is None or not re.match(r"\s*[-+0-9]", value):
        return value
    return variables(context, option, (value,))


def search_options(plugins: tuple[str, ...], **search: Any) -> dict[str, Any]:
    """The library's options, with each plug-in as the structure or the heuristic that it is."""
    for plugin in map(new_plugin, plugins):
        role = "heuristic" if plugin.kind == "heuristic" else "structure"
        if search[role] is not None:
            raise UsageError(f"give one {role}, not both {name_of(search[role])} and {plugin.name}")
        search[role] = plugin
    return search


timeout = click.option(
    "--timeout",
    type=float,
    callback=_amount,
    metavar="SECONDS",
    help="Stop after this long, reading included.",
)
memory = click.option(
    "--memory",
    type=float,
    callback=_amount,
    metavar="MB",
    help="Stop at this resident size.  [default: 4/5 of the machine]",
)
limits = together(timeout, memory)
seed = click.option(
    "--seed",
    type=click.IntRange(min=0),
    default=0,
    metavar="N",
    help="The same seed gives the same run.",
)
json = click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
strict = click.option("--strict", is_flag=True, help="Make warnings about the input errors.")
max_size = click.option(
    "--max-size",
    "max_bytes",
    type=float,
    default=MAX_BYTES // MEGABYTE,
    show_default=True,
    callback=_bytes,
    metavar="MB",
    help="Refuse input that is larger, once unpacked.",
)
# Gives `file`, `strict` and `max_bytes`, which `files.read_cnf` takes.
dimacs_input = together(click.argument("file"), strict, max_size)
output = click.option(
    "-o",
    "--output",
    type=click.Path(readable=False, allow_dash=True),
    help="Write here instead of to stdout.",
)
project = click.option(
    "--project",
    multiple=True,
    callback=variables,
    metavar="VARIABLES",
    help="Only these variables, as in 1,2,5-9.  [default: the file's `c p show` lines, or all]",
)
limit = click.option(
    "--limit", type=click.IntRange(1, sys.maxsize), metavar="N", help="List at most this many."
)
# The library checks these names, and its message lists those that go together.
algorithm = click.option(
    "-a", "--algorithm", default="auto", metavar="NAME", help=f"One of {', '.join(DRIVERS)}."
)
structure = click.option(
    "-s", "--structure", metavar="NAME", help=f"One of {', '.join(STRUCTURES)}."
)
heuristic = click.option(
    "--heuristic",
    metavar="NAME",
    help=f"One of {', '.join(dict.fromkeys([*HEURISTICS, *ELIMINATING]))}.",
)
order = click.option(
    "--order",
    callback=one_order,
    metavar="ORDER",
    help=f"The trie's variable order: {', '.join(ORDERS)}, or variables, as in 3,1,5-9.",
)
plugin = click.option(
    "--plugin",
    "plugins",
    multiple=True,
    metavar="FILE.py:NAME",
    help="Your own structure, propagator or heuristic. MODULE:NAME works too.",
)
search = together(algorithm, structure, heuristic, seed)
# For the commands on numbered variables. Gives the keywords that `search_options` takes.
open_search = together(algorithm, structure, heuristic, order, plugin, seed)
scheduler = click.option(
    "--scheduler", metavar="ADDRESS", help="Work on the Dask cluster of this scheduler."
)
# Gives `jobs`, `scheduler` and `checkpoint`, which `with_workers` takes.
parallel = together(
    click.option(
        "-j",
        "--jobs",
        type=click.IntRange(min=1),
        default=1,
        metavar="N",
        help="Split the search among this many processes.",
    ),
    scheduler,
    click.option(
        "--checkpoint",
        type=click.Path(readable=False),
        help="Keep the progress here, and resume from it.",
    ),
)
