"""What commands print on stdout: competition lines and JSON."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Iterator, Mapping
from itertools import chain, islice
from typing import TYPE_CHECKING, TextIO

from trisat._cli import progress

if TYPE_CHECKING:
    from fractions import Fraction

STATUS = {True: "SAT", False: "UNSAT", None: "UNKNOWN"}
STATUS_LINE = {True: "s SATISFIABLE", False: "s UNSATISFIABLE", None: "s UNKNOWN"}
# A literal takes at most twelve characters, so a line stays under the competition's 4096.
_LITERALS_PER_LINE = 300
_PLAIN_BITS = 2048
_PRECISION = 21


def say(line: str, stream: TextIO | None = None) -> None:
    progress.erase()
    (stream or sys.stdout).write(f"{line}\n")


def value_lines(literals: Iterable[int], start: str = "v") -> Iterator[str]:
    """`v` lines, the last closed by 0."""
    words = map(str, chain(literals, [0]))
    while line := " ".join(islice(words, _LITERALS_PER_LINE)):
        yield f"{start} {line}"


def say_answer(satisfiable: bool | None, model: list[int] | None, core: list[int] | None) -> None:
    """The `s` line, and after it the model or the assumptions that failed."""
    say(STATUS_LINE[satisfiable])
    if model is not None:
        for line in value_lines(model):
            say(line)
    elif core:
        for line in value_lines(core, "c core"):
            say(line)


def say_json(fields: Mapping[str, object]) -> None:
    """Print one object. An int at its top level may be of any size."""
    say(f"{{{json_members(fields)}}}")


def json_members(fields: Mapping[str, object]) -> str:
    import json

    return ", ".join(
        f"{json.dumps(key)}: {digits(value) if type(value) is int else json.dumps(value)}"
        for key, value in fields.items()
    )


def ratio(number: Fraction) -> str:
    sign = "-" if number < 0 else ""
    return f"{sign}{digits(abs(number.numerator))}/{digits(number.denominator)}"


def scientific(number: Fraction) -> str:
    """Rounded, but with an exponent of any size."""
    import decimal

    if number == 0:
        return "0.0"
    top, _, bottom = ratio(number).partition("/")
    with decimal.localcontext(prec=_PRECISION, Emin=decimal.MIN_EMIN, Emax=decimal.MAX_EMAX):
        return f"{decimal.Decimal(top) / decimal.Decimal(bottom):.{_PRECISION - 1}e}"


def digits(number: int) -> str:
    """`str(number)`, without its limit of 4300 digits or its quadratic time."""
    if number.bit_length() <= _PLAIN_BITS:
        return str(number)
    import decimal
    import functools

    @functools.cache
    def power(bits: int) -> decimal.Decimal:
        return decimal.Decimal(2) ** bits

    def convert(part: int, bits: int) -> decimal.Decimal:
        if bits <= _PLAIN_BITS or part == 0:
            return decimal.Decimal(part)
        low = bits // 2
        high = part >> low
        return convert(high, bits - low) * power(low) + convert(part - (high << low), low)

    with decimal.localcontext(prec=decimal.MAX_PREC, Emax=decimal.MAX_EMAX):
        return str(convert(number, number.bit_length()))
