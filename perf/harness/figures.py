"""Arithmetic that keeps track of runs cut short: a figure is the interval that it must lie in."""

import math
from statistics import fmean

import attrs

from trisat.compare._report.words import figure
from trisat.compare._timing.task import OK, TIMEOUT
from trisat.compare._verdicts import differ

# Memory is level if the peak of a run's second half is within this factor of its first half's.
LEVEL = 1.2


@attrs.frozen
class Bounds:
    low: float
    high: float

    def __add__(self, other):
        return Bounds(self.low + other.low, self.high + other.high)

    def __truediv__(self, other):
        if not other.high:
            return UNKNOWN
        return Bounds(self.low / other.high, self.high / other.low if other.low else math.inf)

    def __str__(self):
        if self.high == math.inf:
            return f"≥ {figure(self.low)}×" if self.low else "unknown"
        if self.low == self.high:
            return f"{figure(self.low)}×"
        return (
            f"{figure(self.low)} to {figure(self.high)}×" if self.low else f"≤ {figure(self.high)}×"
        )

    def at_most(self, bound):
        """True, False, or None if it may be on either side."""
        return True if self.high <= bound else False if self.low > bound else None

    def at_least(self, bound):
        return True if self.low >= bound else False if self.high < bound else None


UNKNOWN = Bounds(0, math.inf)


def exactly(number):
    return UNKNOWN if number is None else Bounds(number, number)


def seconds(record):
    """A time-out took at least its limit. Any other failure says nothing."""
    if record is not None and record["outcome"] == TIMEOUT:
        return Bounds(record["timeout"], math.inf)
    return exactly(record and record["seconds"])


def amount(record, column):
    return exactly(record.get(column) if record["outcome"] == OK else None)


def ratio(record, other):
    return seconds(record) / seconds(other)


def marked_ratio(record, other):
    """As text, with ≈ where both were repeated and the difference is within their noise."""
    is_testable = record and other and min(len(record["samples"]), len(other["samples"])) > 1
    return "≈ " * bool(is_testable and not differ(record, other)) + str(ratio(record, other))


def total(records):
    times = list(map(seconds, records))
    return sum(times, exactly(0)) if times else UNKNOWN


def largest(ratios):
    ratios = list(ratios) or [UNKNOWN]
    return Bounds(max(r.low for r in ratios), max(r.high for r in ratios))


def geometric_mean(ratios):
    ratios = list(ratios)

    def mean(numbers):
        return math.exp(fmean(map(math.log, numbers))) if all(numbers) else 0

    if not ratios:
        return UNKNOWN
    return Bounds(mean([r.low for r in ratios]), mean([r.high for r in ratios]))


def mean_ratio(rows, contender, other):
    """The geometric mean over the rows of `by_problem`."""
    return geometric_mean(ratio(row[contender], row[other]) for row in rows.values())


def total_ratio(rows, contender, other):
    return total(r[contender] for r in rows.values()) / total(r[other] for r in rows.values())


def growth(record):
    """Of the memory of a traced run that lasted to its limit: see LEVEL."""
    if record["outcome"] != TIMEOUT:
        return UNKNOWN
    middle = record["timeout"] / 2
    early = [size for moment, size in record["trace"] if moment <= middle]
    late = [size for moment, size in record["trace"] if moment > middle]
    return exactly(max(late) / max(early)) if early and late else UNKNOWN


def by_problem(records, **wanted):
    """{problem: {contender: record}}, of the records that have the `wanted` columns."""
    rows = {}
    for record in records:
        if all(record.get(column) == value for column, value in wanted.items()):
            rows.setdefault(record["problem"], {})[record["contender"]] = record
    return rows
