"""The output folder. Each file appears whole or not at all."""

from __future__ import annotations

import csv
import io
import json
import os
import re
import tempfile
import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path

from trisat._formats.output import UnwritableError, replacing
from trisat.compare._report.markup import csv_text, to_latex, to_markdown
from trisat.compare._report.page import page
from trisat.compare._report.setting import setting_table
from trisat.compare._report.tables import tables
from trisat.compare._timing.task import INTERRUPTED, OK, WRONG, Record
from trisat.compare._verdicts import grouped

FORMAT_VERSION = 1
COLUMNS = (
    *("problem", "family", "variables", "clauses"),
    *("contender", "algorithm", "structure", "heuristic", "techniques", "question", "compiled"),
    *("outcome", "detail", "answer", "models", "answered_by"),
    *("seconds", "stdev", "ratio", "within_noise", "build_seconds", "search_seconds"),
    *("peak_mb", "added_mb", "stored", "stored_unit"),
    *("decisions", "propagations", "conflicts", "visits", "steps", "early_steps"),
    *("samples", "loops", "timeout", "memory_limit_mb", "seed", "host", "format_version"),
)
_PLOTS = ("cactus", "scatter", "scaling")
# Tells our pyperf files from any that the user keeps beside them.
_STAMP = "trisat_format_version"
_ALARMS = {
    WRONG: "The answers disagree. Do not cite this run: see the failures.",
    INTERRUPTED: "The run was interrupted, so some cells have no measurement.",
}

Place = str | os.PathLike[str]


def prepare(folder: Place) -> None:
    """Find out before the run, not after, that the folder cannot be written."""
    try:
        os.makedirs(folder, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError as error:
        cause = "it is a file" if isinstance(error, FileExistsError) else error.strerror
        raise UnwritableError(
            f"cannot write to the folder {os.fspath(folder)!r}: {cause}"
        ) from None
    if not find_spec("matplotlib"):
        warnings.warn("there will be no plots: they need trisat[plot]", RuntimeWarning, 4)


def save_records(folder: Place, records: Sequence[Record], setting: Mapping[str, str]) -> None:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(COLUMNS)
    writer.writerows([_field(record[column]) for column in COLUMNS] for record in records)
    write(Path(folder, "results.csv"), text.getvalue())
    save_json(Path(folder, "results.json"), records, setting)


def save_json(path: Path, records: Sequence[Record], setting: Mapping[str, str]) -> None:
    whole = {"format_version": FORMAT_VERSION, "setting": setting, "records": records}
    write(path, json.dumps(whole) + "\n")


def _field(value: object) -> object:
    if isinstance(value, list):
        return json.dumps(value, ensure_ascii=False)
    return csv_text(value) if isinstance(value, str) else value


def save_all(folder: Place, records: Sequence[Record], setting: Mapping[str, str]) -> None:
    """The files of an earlier run in the same folder are replaced or removed."""
    save_records(folder, records, setting)
    save_pyperf(Path(folder, "pyperf"), records, setting)
    made = [*tables(records), setting_table(setting)]
    alarms = [text for end, text in _ALARMS.items() if any(r["outcome"] == end for r in records)]
    head = ["## trisat comparison\n", *(f"**{alarm}**\n" for alarm in alarms)]
    write(Path(folder, "results.md"), "\n".join([*head, *map(to_markdown, made)]))
    head = ["% Needs \\usepackage{booktabs,longtable} and \\usepackage[T1]{fontenc}."]
    write(Path(folder, "results.tex"), "\n".join([*head, *map(to_latex, made)]))
    images = dict(_images(records))
    for name in (f"{plot}.{kind}" for plot in _PLOTS for kind in ("svg", "png")):
        if name in images:
            write(Path(folder, name), images[name])
        else:
            Path(folder, name).unlink(missing_ok=True)
    drawn = {plot: images[f"{plot}.svg"] for plot in _PLOTS if f"{plot}.svg" in images}
    write(Path(folder, "report.html"), page(made, drawn, alarms))


def _images(records: Sequence[Record]) -> Iterator[tuple[str, bytes]]:
    if find_spec("matplotlib") and any(record["outcome"] == OK for record in records):
        from trisat.compare._report import plots

        with plots.styled():
            for name in _PLOTS:
                if (figure := getattr(plots, name)(records)) is not None:
                    for kind in ("svg", "png"):
                        yield f"{name}.{kind}", plots.render(figure, kind)


def save_pyperf(folder: Path, records: Sequence[Record], setting: Mapping[str, str]) -> None:
    """A suite for each contender, with a benchmark for each problem that it solved."""
    import pyperf  # type: ignore[import-untyped]

    folder.mkdir(parents=True, exist_ok=True)
    for old in folder.glob("*.json"):
        with suppress(OSError):
            if _STAMP.encode() in old.read_bytes():
                old.unlink()
    shared = {re.sub(r"\W", "_", f"run {name}"): text for name, text in setting.items() if text}
    shared[_STAMP] = str(FORMAT_VERSION)
    taken: set[str] = set()
    for contender, own in grouped((r for r in records if r["outcome"] == OK), "contender").items():
        benchmarks = []
        for record in own:
            about = {**shared, "name": record["problem"], "contender": contender, "unit": "second"}
            runs = [
                pyperf.Run(values, metadata={**about, "loops": loops}, collect_metadata=False)
                for values, loops in zip(record["samples"], record["loops"], strict=True)
            ]
            benchmarks.append(pyperf.Benchmark(runs))
        stem = re.sub(r"[^\w-]+", "_", contender)[:200]
        if stem.lower() in taken:
            stem += f"_{len(taken)}"
        taken.add(stem.lower())
        text = io.StringIO()
        pyperf.BenchmarkSuite(benchmarks).dump(text)
        write(folder / f"{stem}.json", text.getvalue())


def write(path: Path, content: str | bytes) -> None:
    with replacing(path) as file:
        file.write(content.encode() if isinstance(content, str) else content)
