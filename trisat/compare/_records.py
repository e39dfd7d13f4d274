"""The format of the records, and the way from each earlier version to the present one."""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from trisat._core.errors import InputError
from trisat.compare._timing.task import INTERRUPTED, Record

FORMAT_VERSION = 2
# A new column goes at the end, so that those who read a CSV by position are not misled.
COLUMNS = (
    *("problem", "family", "variables", "clauses"),
    *("contender", "algorithm", "structure", "heuristic", "techniques", "question", "compiled"),
    *("outcome", "detail", "answer", "models", "answered_by"),
    *("seconds", "stdev", "ratio", "within_noise", "build_seconds", "search_seconds"),
    *("peak_mb", "added_mb", "stored", "stored_unit"),
    *("decisions", "propagations", "conflicts", "visits", "steps", "early_steps"),
    *("samples", "loops", "timeout", "memory_limit_mb", "seed", "host", "format_version"),
    *("order", "techniques_on", "plugins", "interrupted"),
)


def document(records: Sequence[Record], setting: Mapping[str, str]) -> dict[str, Any]:
    """What `results.json` holds."""
    return {"format_version": FORMAT_VERSION, "setting": setting, "records": records}


def load(path: Path) -> tuple[list[Record], dict[str, str]]:
    """The records and the setting of a `document` of any version, in the present format."""
    try:
        saved = json.loads(path.read_text(encoding="utf-8"))
        version, records, setting = saved["format_version"], saved["records"], saved["setting"]
    except (ValueError, KeyError, TypeError):
        raise InputError(f"{path} does not hold the records of a comparison") from None
    if version not in range(1, FORMAT_VERSION + 1):
        raise InputError(
            f"{path} has format version {version!r}; this trisat reads 1 to {FORMAT_VERSION}"
        )
    return _from_version_1(records) if version == 1 else records, setting


def _from_version_1(records: Sequence[Record]) -> list[Record]:
    added = {
        "format_version": 2,
        "order": None,
        "techniques_on": None,
        "plugins": None,
        "interrupted": any(record["outcome"] == INTERRUPTED for record in records),
    }
    return [record | added for record in records]
