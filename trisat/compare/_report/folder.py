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
from trisat.compare._records import COLUMNS, FORMAT_VERSION, document
from trisat.compare._report.conclusions import alarms, conclusions
from trisat.compare._report.latex import to_latex
from trisat.compare._report.markup import csv_text, markdown_text, to_markdown
from trisat.compare._report.page import page
from trisat.compare._report.setting import setting_table
from trisat.compare._report.tables import overview, tables
from trisat.compare._timing.task import OK, Record
from trisat.compare._verdicts import grouped

_PLOTS = ("times", "cactus", "scatter", "scaling")
_IMAGE_KINDS = ("svg", "png", "pdf")
_REPORTS = ("results.md", "results.tex", "results-table.tex", "report.html")
# Tells our pyperf files from any that the user keeps beside them.
_STAMP = "trisat_format_version"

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
    write(path, json.dumps(document(records, setting)) + "\n")


def _field(value: object) -> object:
    if isinstance(value, list):
        return json.dumps(value, ensure_ascii=False)
    return csv_text(value) if isinstance(value, str) else value


def clear(folder: Place) -> None:
    """Remove what was made from an earlier run's records, lest it pass for this run's."""
    for name in (*_REPORTS, *(f"{plot}.{kind}" for plot in _PLOTS for kind in _IMAGE_KINDS)):
        Path(folder, name).unlink(missing_ok=True)
    _clear_pyperf(Path(folder, "pyperf"))


def save_all(folder: Place, records: Sequence[Record], setting: Mapping[str, str]) -> None:
    """The files of an earlier run in the same folder are replaced or removed."""
    clear(folder)
    save_records(folder, records, setting)
    notices, sentences = alarms(records), conclusions(records)
    save_pyperf(Path(folder, "pyperf"), records, {**setting, "notice": " ".join(notices)})
    made = [*tables(records), setting_table(setting)]
    head = ["## trisat comparison\n", *(f"**{alarm}**\n" for alarm in notices)]
    foot = ["### What won\n", *(f"- {markdown_text(sentence)}" for sentence in sentences), ""]
    write(Path(folder, "results.md"), "\n".join([*head, *map(to_markdown, made), *foot]))
    write(Path(folder, "results.tex"), to_latex(made, notices, [*notices, *sentences]))
    write(Path(folder, "results-table.tex"), to_latex([overview(records)], notices))
    images = dict(_images(records, notices))
    for name, image in images.items():
        write(Path(folder, name), image)
    drawn = {plot: images[f"{plot}.svg"] for plot in _PLOTS if f"{plot}.svg" in images}
    write(Path(folder, "report.html"), page(made, drawn, notices, sentences))


def _images(records: Sequence[Record], notices: Sequence[str]) -> Iterator[tuple[str, bytes]]:
    if find_spec("matplotlib") and any(record["outcome"] == OK for record in records):
        from trisat.compare._report import drawing, plots

        with drawing.styled():
            spelled = drawing.spelled(records)
            for name in _PLOTS:
                draw = getattr(plots, name)
                if (figure := draw(records)) is None:
                    continue
                yield f"{name}.svg", drawing.render(drawing.stamped(figure, notices), "svg")
                # The reader's own fonts draw an SVG. The other kinds have only ours.
                if spelled != records:
                    figure = drawing.stamped(draw(spelled), notices)
                for kind in _IMAGE_KINDS[1:]:
                    yield f"{name}.{kind}", drawing.render(figure, kind)


def _clear_pyperf(folder: Path) -> None:
    for old in folder.glob("*.json"):
        with suppress(OSError):
            if _STAMP.encode() in old.read_bytes():
                old.unlink()


def save_pyperf(folder: Path, records: Sequence[Record], setting: Mapping[str, str]) -> None:
    """A suite for each contender, with a benchmark for each problem that it solved."""
    import pyperf  # type: ignore[import-untyped]

    folder.mkdir(parents=True, exist_ok=True)
    _clear_pyperf(folder)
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
