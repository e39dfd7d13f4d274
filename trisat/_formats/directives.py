"""The comments to which model counters give a meaning: projections, weights and factors."""

import re
import warnings
from functools import reduce
from math import log2

from trisat._core.budget import current_budget
from trisat._core.cnf import Cnf
from trisat._core.errors import InputError, InputWarning
from trisat._core.literals import describe
from trisat._formats.text import PLAIN_SIGNS

# "ind" and "weights" also begin plain sentences, so they count only if numbers follow.
_PROJECTION = r"(?i)\s*(?:p\s+show(?=\s|$)|ind(?=\s+[-+]?\d[-+\d\s]*$))"
_WEIGHTS = (
    r"(?i)\s*(?:t\s+(?:wmc|pwmc|wpmc)\s*$|p\s+weight\s+[-+]?\d"
    r"|weights\s+[-+.\d]\S*(?:\s*$|\s+[-+.\d]))"
)
_W_LINE = r"(?i)\s*w\s+[-+]?\d+\s+[-+.\d]"
# The preprocessor Arjun writes "8 0" or "2**3". Only its capitals tell a damaged line from prose.
_FACTOR = (
    r"(?i)\s*must\s+multiply\s+by\s+"
    r"(?:2\s*(?:\*\*|\^)\s*(?P<exponent>[0-9]+)|\+?(?P<digits>[0-9]+)(?:/1|\.0*)?)(?:\s+0)?\s*$"
)
_ANY_FACTOR = r"\s*MUST\s+MULTIPLY\s+BY\b"
# Some 30 million digits: more than any preprocessor leaves, and still few enough to print.
_MAX_FACTOR_BITS = 10**8
# Python lets a program limit `int(text)` to this many digits, but to no fewer.
_PLAIN_DIGITS = 640


def projected_words(comment: str) -> list[str] | None:
    """The words after `p show` or `ind`, or None if the comment is no projection line."""
    if comment.lstrip()[:1] not in ("p", "P", "i", "I"):
        return None
    match = re.match(_PROJECTION, comment)
    return None if match is None else comment[match.end() :].split()


def announces_projection(comment: str) -> bool:
    return re.match(r"(?i)\s*t\s+pmc\s*$", comment) is not None


def is_w_line(text: str) -> bool:
    """Whether this is Cachet's `w LITERAL WEIGHT`, a line of its own that has no `c`."""
    return re.match(_W_LINE, text) is not None


def is_weight(comment: str) -> bool:
    return is_w_line(comment) or re.match(_WEIGHTS, comment.translate(PLAIN_SIGNS)) is not None


def is_factor(comment: str) -> bool:
    return bool(re.match(_FACTOR, comment) or re.match(_ANY_FACTOR, comment))


def is_weighted(formula: object) -> bool:
    return isinstance(formula, Cnf) and any(map(is_weight, formula.comments))


def place_of(cnf: Cnf, comment: int) -> tuple[str, int]:
    """The file and the line of a comment, by its index. The line is 0 if it is not known."""
    if cnf._origin is None:
        return "the formula", 0
    return cnf._origin[0], cnf._origin[1][comment]


def count_factor(formula: object, projection: list[int] | None = None) -> int:
    """The product of a `Cnf`'s `MUST MULTIPLY BY` comments, and 1 for any other formula.

    The count of the clauses must be multiplied by it, unless that is under a `projection` other
    than the file's. A factor that is no whole number raises `InputError`, and so does a weighted
    file, whose plain count would be a wrong answer.

    >>> count_factor(Cnf([[1, 2]], comments=["MUST MULTIPLY BY 2**3"]))
    8
    """
    for comment in filter(is_weight, formula.comments if isinstance(formula, Cnf) else ()):
        raise InputError(
            f"the line {describe(comment)} asks for weighted model counting (wmc); "
            "use weighted_count"
        )
    return reduce(times_factor, factor_lines(formula, projection), 1)


def factor_lines(formula: object, projection: list[int] | None) -> list[str]:
    if not isinstance(formula, Cnf):
        return []
    lines = list(filter(is_factor, formula.comments))
    if lines and not _is_own(projection, formula):
        message = "MUST MULTIPLY BY is ignored, because the projection is not the file's"
        warnings.warn(message, InputWarning, stacklevel=4)
        return []
    return lines


def _is_own(projection: list[int] | None, cnf: Cnf) -> bool:
    if projection is None:
        return True
    if cnf.projection is None:
        return len(set(projection)) == cnf.variable_count == max(projection, default=0)
    return set(projection) == set(cnf.projection)


def times_factor(factor: int, comment: str) -> int:
    match = re.match(_FACTOR, comment)
    line = f"the line MUST MULTIPLY BY {describe(' '.join(comment.split()[3:]))}"
    if match is None:
        raise InputError(f"{line} should give a whole number, as in '8 0' or '2**3'")
    digits = match["digits"] or "1"
    # The sum is taken in floats, so that an absurd factor is refused before it is built.
    exponent = float(match["exponent"] or 0)
    if log2(factor or 1) + log2(10) * (len(digits) - 1) + exponent > _MAX_FACTOR_BITS:
        raise InputError(f"{line} makes the factor too large: the limit is 2**{_MAX_FACTOR_BITS}")
    return factor * _whole_number(digits) << int(exponent)


def _whole_number(digits: str) -> int:
    """`int(digits)`, without its limit on their number or its quadratic time."""
    if len(digits) <= _PLAIN_DIGITS:
        return int(digits)
    current_budget().poll()
    low = len(digits) // 2
    scale: int = 10**low
    return _whole_number(digits[:-low]) * scale + _whole_number(digits[-low:])
