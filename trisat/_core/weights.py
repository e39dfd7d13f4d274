"""Weights of literals: read exactly, and scaled to whole numbers, which are fast to add."""

from __future__ import annotations

import math
import numbers
import re
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any

from trisat._core.budget import current_budget
from trisat._core.errors import InputError, InputTypeError
from trisat._core.literals import check_literal, describe

Weights = Mapping[int, Fraction | Decimal | float]

# Of the digits and of the exponent, so that a few characters cannot ask for a huge number.
MAX_DIGITS = 10_000
_NUMBER = (
    r"(?P<decimal>[-+]?(?=\.?[0-9])[0-9]*\.?[0-9]*(?:[eE](?P<exponent>[-+]?[0-9]{1,9}))?)"
    r"(?:/(?P<denominator>0*[1-9][0-9]*))?"
)
_ONE = Fraction(1)


def rational(text: str) -> Fraction:
    """The value of `0.3`, `3e-1` or `3/10`."""
    if len(text) > MAX_DIGITS:
        raise InputError(f"{describe(text)} is too long: the limit is {MAX_DIGITS} characters")
    if (match := re.fullmatch(_NUMBER, text)) is None:
        raise InputError(f"{describe(text)} is not a number such as 0.3, 3e-1 or 3/10")
    if abs(int(match["exponent"] or 0)) > MAX_DIGITS:
        raise InputError(f"the exponent of {describe(text)} is beyond the limit of {MAX_DIGITS}")
    value = Fraction(Decimal(match["decimal"]))
    return value / Fraction(Decimal(match["denominator"])) if match["denominator"] else value


def check_weights(
    weights: Any, as_literal: Callable[[Any], int] = check_literal, as_probabilities: bool = False
) -> dict[int, Fraction]:
    if not isinstance(weights, Mapping):
        raise InputTypeError(f"weights must map literals to numbers, not be {describe(weights)}")
    checked, budget = {}, current_budget()
    for key, weight in weights.items():
        budget.tick(100)
        try:
            checked[as_literal(key)] = value = _exact(weight)
            if as_probabilities and value < 0:
                raise InputError("it is negative, and so gives no probability")
        except InputError as error:
            kind = InputTypeError if isinstance(error, TypeError) else InputError
            raise kind(f"the weight of {describe(key)}: {error}") from None
    return checked


def _exact(weight: object) -> Fraction:
    """A float is the decimal that it prints as, so that 0.1 is a tenth."""
    if isinstance(weight, numbers.Rational):
        return Fraction(int(weight.numerator), int(weight.denominator))
    if isinstance(weight, numbers.Real | Decimal):
        return rational(str(weight))
    raise InputTypeError(f"{describe(weight)} is a {type(weight).__name__}, not a real number")


def pair_of(weights: Mapping[int, Fraction], variable: int) -> tuple[Fraction, Fraction]:
    """The weights of the positive literal and of the negative one."""
    return weights.get(variable, _ONE), weights.get(-variable, _ONE)


def variables_of(weights: Mapping[int, Fraction]) -> list[int]:
    return sorted(set(map(abs, weights)))


def in_lowest_terms(positive: Fraction, negative: Fraction) -> tuple[Fraction, int, int]:
    """A unit, and the two as multiples of it with no common divisor. Equal ones give 1 and 1."""
    if positive == negative:
        return positive, 1, 1
    denominator = math.lcm(positive.denominator, negative.denominator)
    p = positive.numerator * (denominator // positive.denominator)
    n = negative.numerator * (denominator // negative.denominator)
    divisor = math.gcd(p, n)
    return Fraction(divisor, denominator), p // divisor, n // divisor


def product(factors: Iterable[Fraction]) -> Fraction:
    """In pairs, and reduced only at the end, since one by one would take quadratic time."""
    counts, budget = Counter(factor.as_integer_ratio() for factor in factors), current_budget()
    parts = [(p**count, q**count) for (p, q), count in counts.items()]
    while len(parts) > 1:
        budget.poll()
        pairs = zip(parts[::2], [*parts[1::2], (1, 1)], strict=False)
        parts = [(a * c, b * d) for (a, b), (c, d) in pairs]
    return Fraction(*parts[0]) if parts else _ONE
