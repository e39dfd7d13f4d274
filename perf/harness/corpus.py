"""The benchmark files under TRISAT_CORPUS, and their known answers."""

import csv
import functools
import os
import warnings
from pathlib import Path

from trisat import InputWarning, read_dimacs
from trisat.compare._instances import new_instance

FOLDER = Path(os.environ["TRISAT_CORPUS"]) if os.environ.get("TRISAT_CORPUS") else None
_QUICK_FILES = 2


def is_present():
    return FOLDER is not None and (FOLDER / "answers.tsv").is_file()


def rows(table="answers.tsv", family=None):
    if not (FOLDER / table).is_file():
        return []
    with open(FOLDER / table, newline="", encoding="utf-8-sig") as file:
        found = list(csv.DictReader(file, delimiter="\t"))
    return [row for row in found if family is None or row["path"].startswith(f"{family}/")]


def is_moderate(row):
    """Whether MiniSat needs 0.1 to 20 s, by the corpus's own table."""
    return 0.1 <= float(row.get("minisat_seconds") or 0) <= 20


def moderate(lab):
    return sample(lab, filter(is_moderate, rows()))


def sample(lab, found):
    """All the rows; in quick mode, the two that promise to take the least time."""

    def cost(row):
        seconds = row.get("minisat_seconds") or row.get("trisat_seconds") or 99
        return float(seconds) + int(row.get("clauses") or 0) * 1e-5

    return sorted(found, key=cost)[:_QUICK_FILES] if lab.quick else list(found)


@functools.cache
def read(path):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", InputWarning)
        return read_dimacs(FOLDER / path)


@functools.cache
def instance(path):
    return new_instance(path, read(path))


def searches(lab, found, contenders, **keywords):
    """A cell for each row and contender, checked against the known answer."""
    return [
        lab.search(
            instance(row["path"]),
            contender,
            **{"expected": row["status"], "once": not is_moderate(row), **keywords},
        )
        for row in found
        for contender in contenders
    ]
