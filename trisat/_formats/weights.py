"""The weights of a file, in each spelling that model counters use. The docs list them."""

from __future__ import annotations

import re
from fractions import Fraction

from trisat._core.budget import current_budget
from trisat._core.cnf import Cnf
from trisat._core.errors import InputError
from trisat._core.literals import check_literal, describe
from trisat._core.weights import rational
from trisat._formats.diagnostics import Diagnostics
from trisat._formats.directives import (
    factor_lines,
    is_w_line,
    is_weight,
    is_weighted,
    place_of,
    times_factor,
)
from trisat._formats.text import PLAIN_SIGNS

_HALF = Fraction(1, 2)
_BYTES_PER_VARIABLE = 250


def file_weights(formula: object, strict: bool = False) -> dict[int, Fraction]:
    """The weights that the comments of a `Cnf` give to literals. Any other literal weighs 1."""
    if not isinstance(formula, Cnf) or not is_weighted(formula):
        return {}
    return _Reader(formula, strict).read()


def weight_factor(formula: object, projection: list[int] | None = None) -> Fraction:
    """As `count_factor`, for a weighted count. There a factor may be any rational number."""
    whole, fraction = 1, Fraction(1)
    for comment in factor_lines(formula, projection):
        words = comment.split()[3:]
        if not re.fullmatch(r"\S*[./eE-]\S*( 0)?", " ".join(words)):
            whole = times_factor(whole, comment)
        else:
            try:
                fraction *= rational(words[0])
            except InputError as error:
                raise InputError(f"in the line MUST MULTIPLY BY, {error}") from None
    return whole * fraction


class _Reader:
    def __init__(self, cnf: Cnf, strict: bool) -> None:
        self._cnf = cnf
        self._report = Diagnostics(place_of(cnf, 0)[0], strict)
        self._weights: dict[int, Fraction] = {}
        self._lines: dict[int, int] = {}
        self._line = 0

    def read(self) -> dict[int, Fraction]:
        comments = [_words(comment) for comment in self._cnf.comments]
        is_cachet = _is_cachet([words for words in comments if is_w_line(" ".join(words))])
        for index, words in enumerate(comments):
            current_budget().tick(200 + 100 * len(words))
            self._line = place_of(self._cnf, index)[1]
            try:
                self._take(words, is_cachet)
            except InputError as error:
                place = "" if self._line else f"in {describe(self._cnf.comments[index])}, "
                raise self._report.error(f"{place}{error}", self._line) from None
        self._check_variables()
        self._complete_signs()
        if is_cachet:
            current_budget().reserve(_BYTES_PER_VARIABLE * self._cnf.variable_count)
            for v in range(1, self._cnf.variable_count + 1):
                current_budget().tick(10)
                if v not in self._weights:
                    self._weights[v] = self._weights[-v] = _HALF
        self._report.issue_warnings(stacklevel=3)
        return self._weights

    def _take(self, words: list[str], is_cachet: bool) -> None:
        if words in (["t", "pwmc"], ["t", "wpmc"]) and self._cnf.projection is None:
            self._report.warn("a projection is announced, but the file lists none", self._line)
        elif words[:2] == ["p", "weight"]:
            self._give(*_literal_and_weight(words[2:]))
        elif is_w_line(" ".join(words)):
            give = self._give_both_signs if is_cachet else self._give
            give(*_literal_and_weight(words[1:]))
        elif words[:1] == ["weights"] and is_weight(" ".join(words)):
            numbers = words[1:-1] if len(words) % 2 == 0 and words[-1] == "0" else words[1:]
            if len(numbers) != 2 * self._cnf.variable_count:
                raise InputError(
                    f"there should be two weights for each of the {self._cnf.variable_count} "
                    f"variables, not {len(numbers)} in all"
                )
            for place, number in enumerate(numbers):
                self._give((place // 2 + 1) * (-1 if place % 2 else 1), _number(number))

    def _give_both_signs(self, variable: int, weight: Fraction) -> None:
        """Cachet's line, where -1 stands for no weights."""
        positive, negative = (Fraction(1), Fraction(1)) if weight == -1 else (weight, 1 - weight)
        if not 0 <= positive <= 1:
            cause = "in Cachet's spelling a weight is from 0 to 1, or -1"
            self._report.warn(f"{cause}; the negation weighs 1 minus this one", self._line)
        self._give(-variable, negative)
        self._give(variable, positive)

    def _give(self, literal: int, weight: Fraction) -> None:
        if self._weights.setdefault(literal, weight) != weight:
            earlier = f", on line {self._lines[literal]}" if self._line else ""
            raise InputError(f"the literal {literal} already has another weight{earlier}")
        self._lines.setdefault(literal, self._line)

    def _check_variables(self) -> None:
        last, count = max(self._weights, key=abs, default=0), self._cnf.variable_count
        if abs(last) > count:
            cause = f"variable {abs(last)} has a weight, but is beyond the formula's {count}"
            self._report.warn(f"{cause}; it is taken as a free variable", self._lines[last])

    def _complete_signs(self) -> None:
        """The competition's rule. It has none for other weights, so those get a warning."""
        for literal in [x for x in self._weights if -x not in self._weights]:
            if 0 <= self._weights[literal] < 1:
                self._weights[-literal] = 1 - self._weights[literal]
            else:
                cause = "only one sign has a weight, which is not between 0 and 1"
                self._report.warn(f"{cause}, so the other weighs 1", self._lines[literal])


def _words(comment: str) -> list[str]:
    """Without a remark at the end of the line."""
    words = comment.translate(PLAIN_SIGNS).lower().split()
    return words[: words.index("c", 1)] if "c" in words[1:] else words


def _is_cachet(lines: list[list[str]]) -> bool:
    """Cachet weighs variables. The competition of 2020 weighed literals, and closed with a 0."""
    if any(words[1].startswith("-") for words in lines):
        return False
    return any(len(words) == 3 for words in lines)


def _literal_and_weight(words: list[str]) -> tuple[int, Fraction]:
    if len(words) < 2 or words[2:] not in ([], ["0"]):
        raise InputError("a weight line should have a literal, a number and at most a closing 0")
    if not re.fullmatch(r"[-+]?[0-9]{1,30}", words[0]):
        raise InputError(f"expected a literal, not {describe(words[0])}")
    return check_literal(int(words[0])), _number(words[1])


def _number(word: str) -> Fraction:
    """A comma is a decimal point, unless it could set off thousands."""
    is_point = re.search(r",\d", word) and not re.fullmatch(r"[-+]?[1-9]\d{0,2},\d{3}", word)
    return rational(word.replace(",", ".") if is_point else word)
