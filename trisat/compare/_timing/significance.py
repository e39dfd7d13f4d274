"""Student's t-test, which pyperf applies too but does not export."""

from __future__ import annotations

from collections.abc import Sequence
from math import sqrt
from statistics import fmean, variance

_CONFIDENCE = 0.95


def is_significant(one: Sequence[float], other: Sequence[float]) -> bool:
    """Whether the means of two samples of one size, two or more, differ: two-tailed, at 95%."""
    gap = fmean(one) - fmean(other)
    if gap == 0:
        return False
    # With an even number d of degrees of freedom, P(|T| < t) is a finite series in the sine and
    # cosine of atan(t / √d). Two samples of n values have d = 2n - 2.
    freedom = 2 * len(one) - 2
    noise = freedom * (variance(one) + variance(other)) / len(one)
    cosine_squared = noise / (noise + gap * gap)
    term, probability = sqrt(1 - cosine_squared), 0.0
    for k in range(2, freedom + 1, 2):
        probability += term
        term *= cosine_squared * (k - 1) / k
    return probability >= _CONFIDENCE
