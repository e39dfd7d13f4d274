"""Records of a comparison, made up without measuring; and what a run repeats exactly."""

from statistics import fmean, stdev

import attrs

from trisat.compare._records import COLUMNS
from trisat.compare._study import StudyOptions
from trisat.compare._verdicts import grouped, rank


def record(problem, structure, *means, outcome="ok", algorithm="dpll", **more):
    """Each of `means` is the one timing of a process."""
    return dict.fromkeys(COLUMNS) | {
        "problem": problem,
        "family": "",
        "variables": len(problem),
        "compiled": True,
        "contender": f"{algorithm}/{structure}",
        "algorithm": algorithm,
        "structure": structure,
        "outcome": outcome,
        "detail": "",
        "answer": "SAT" if means else None,
        "timeout": 10.0,
        "seconds": fmean(means) if means else None,
        "stdev": stdev(means) if len(means) > 1 else None,
        "peak_mb": 20.0,
        "samples": [[mean] for mean in means],
        "loops": [1] * len(means),
        "interrupted": False,
        **more,
    }


def ranked(*records):
    for rivals in grouped(records, "problem").values():
        rank(rivals)
    return list(records)


def labels(**options):
    return [contender.label for contender in StudyOptions(**options).contenders()]


def counts(result):
    return attrs.evolve(result.stats, seconds=0, build_seconds=0)
