"""The comments to which model counters give a meaning: projections and weights."""

import re

from trisat._core.cnf import Cnf
from trisat._core.errors import InputError
from trisat._core.literals import describe

# "ind" also begins plain sentences, so it counts only if nothing but numbers follow.
_PROJECTION = r"(?i)\s*(?:p\s+show(?=\s|$)|ind(?=\s+[-+]?\d[-+\d\s]*$))"
_WEIGHTS = r"(?i)\s*(?:t\s+(?:wmc|pwmc|wpmc)\s*$|p\s+weight\s+[-+]?\d|w\s+[-+]?\d+\s+[-+.\d])"


def projected_words(comment: str) -> list[str] | None:
    """The words after `p show` or `ind`, or None if the comment is no projection line."""
    if comment.lstrip()[:1] not in ("p", "P", "i", "I"):
        return None
    match = re.match(_PROJECTION, comment)
    return None if match is None else comment[match.end() :].split()


def is_weight(comment: str) -> bool:
    return re.match(_WEIGHTS, comment) is not None


def refuse_weighted(formula: object) -> None:
    """Raise if `formula` came from a weighted file, whose plain count would be a wrong answer."""
    if isinstance(formula, Cnf):
        for comment in filter(is_weight, formula.comments):
            raise InputError(
                f"the line {describe(comment)} asks for weighted model counting (wmc), "
                "but trisat counts only unweighted models"
            )
