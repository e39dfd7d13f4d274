"""The benchmark folder that TRISAT_CORPUS names. Without it, the tests that need it are skipped."""

import csv
import lzma
import os
from pathlib import Path

import pytest

FOLDER = Path(os.environ["TRISAT_CORPUS"]) if os.environ.get("TRISAT_CORPUS") else None


def rows(table="answers.tsv"):
    """The rows of a table of answers, as dicts."""
    if FOLDER is None:
        return []
    with open(FOLDER / table, newline="") as file:
        return list(csv.DictReader(file, delimiter="\t"))


def for_each_row(wanted=lambda row: True, table="answers.tsv"):
    """Parametrise a test's `row` by the wanted rows."""
    chosen = [row for row in rows(table) if wanted(row)]
    return pytest.mark.parametrize("row", chosen, ids=[row["path"] for row in chosen])


def own_clauses(path):
    """The clauses of a well-formed file, read without trisat."""
    data = (FOLDER / path).read_bytes()
    text = (lzma.decompress(data) if path.endswith(".xz") else data).decode("latin-1")
    lines = (line for line in text.split("\n%")[0].splitlines() if line.strip()[:1] not in "cp")
    clauses = [[]]
    for word in " ".join(lines).split():
        if word == "0":
            clauses.append([])
        else:
            clauses[-1].append(int(word))
    return [clause for clause in clauses if clause]
