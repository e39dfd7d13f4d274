"""Cactus, scatter and scaling plots. This module needs matplotlib."""

from __future__ import annotations

import io
import math
import textwrap
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

import matplotlib.style
from matplotlib.axes import Axes
from matplotlib.axis import Axis, XAxis
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullFormatter

from trisat.compare._report.tables import searches
from trisat.compare._timing.task import INTERRUPTED, OK, Record
from trisat.compare._verdicts import charged, grouped

_STYLE = {
    # A name with a dollar sign in it is not mathematics.
    "text.parse_math": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "trisat",
    "font.size": 10,
    "font.sans-serif": ["DejaVu Sans"],
    "axes.titlesize": 10.5,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "grid.color": "#e6e6e6",
    "legend.frameon": False,
    "figure.constrained_layout.use": True,
}
# Okabe and Ito's colours, which the colour-blind can tell apart, and three more.
_COLOURS = (
    *("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00"),
    *("#56b4e9", "#000000", "#7f3c8d", "#8c564b", "#7f7f7f"),
)
_MARKERS = "osD^vP*X"
_DASHES = ("-", "--", ":", "-.")
_PANELS_PER_ROW = 3
_MOST_PANELS = 12


@contextmanager
def styled() -> Iterator[None]:
    """Make and render figures inside this."""
    with matplotlib.style.context(["default", _STYLE]), warnings.catch_warnings():
        # The reader's own fonts draw such a name in the SVG.
        warnings.filterwarnings("ignore", "Glyph .* missing from")
        yield


def render(figure: Figure, kind: str) -> bytes:
    image = io.BytesIO()
    undated = {"Date": None} if kind == "svg" else None
    figure.savefig(image, format=kind, dpi=110, metadata=undated, bbox_inches="tight")
    return image.getvalue()


def cactus(records: Sequence[Record]) -> Figure:
    figure = Figure((9, max(4.5, 0.25 * len(grouped(records, "contender")))))
    axes, looks = figure.subplots(), _looks(records)
    for contender, own in grouped(records, "contender").items():
        times = sorted(record["seconds"] for record in own if record["outcome"] == OK)
        axes.plot(range(1, len(times) + 1), times, **looks[contender])
    count = len(grouped(records, "problem"))
    axes.set(xlim=(0.5, count + 0.5), xlabel=f"problems solved, of {count}", ylabel="time for each")
    axes.set_title("Problems solved within a time: lower and further right is better", loc="left")
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    axes.set_yscale("log")
    _label_log(axes.yaxis, _time_label)
    _legend(figure, looks)
    return figure


def scatter(records: Sequence[Record]) -> Figure | None:
    """Within each algorithm, the first structure against each other. None if there is no pair."""
    records = [record for record in records if record["outcome"] != INTERRUPTED]
    by_contender = grouped(records, "contender")
    teams = [list(grouped(own, "contender")) for own in searches(records).values()]
    pairs = [(team[0], other) for team in teams for other in team[1:]]
    first = next(iter(by_contender), "")
    paired = {name for pair in pairs for name in pair}
    pairs += [(first, other) for other in by_contender if other not in paired and other != first]
    if not pairs:
        return None
    families = list(grouped(records, "family"))
    looks = {
        family or "problems": {**_look(i, i), "linestyle": "", "markersize": 6}
        for i, family in enumerate(families)
    }
    figure, panels = _panels(len(pairs), 3.3, 3.2, 2.2)
    for axes, (x_name, y_name) in zip(panels, pairs, strict=False):
        xs = {record["problem"]: record for record in by_contender[x_name]}
        points = [(xs[y["problem"]], y) for y in by_contender[y_name] if y["problem"] in xs]
        for x, y in points:
            look = _hollow_if_unsolved(looks[x["family"] or "problems"], x, y)
            axes.plot([charged(x)], [charged(y)], **look)
        times = [charged(record) for point in points for record in point] or [1.0]
        ends = min(times) / 2, max(times) * 2
        axes.plot(ends, ends, color="#888888", linewidth=0.8, zorder=1)
        axes.set(xscale="log", yscale="log", xlim=ends, ylim=ends, box_aspect=1)
        axes.set(xlabel=_wrapped(x_name, 30), ylabel=_wrapped(y_name, 30))
        _label_log(axes.xaxis, _time_label)
        axes.tick_params("x", labelrotation=45 if ends[1] > 1000 * ends[0] else 0)
        _label_log(axes.yaxis, _time_label)
    figure.suptitle("Above the diagonal, the contender on the x axis is faster" + _cut(len(pairs)))
    _legend(figure, looks, records)
    return figure


def scaling(
    records: Sequence[Record], size: str = "variables", title: str = "Time against size"
) -> Figure:
    """A panel for each family that has several sizes; if none has, one for all the problems."""
    records = [record for record in records if record["outcome"] != INTERRUPTED]
    families = {
        family or "problems": own
        for family, own in grouped(records, "family").items()
        if len({record[size] for record in own}) > 1
    }
    looks = _looks(records)
    if not families:
        # Unrelated problems make no curve.
        families = {"all problems": records}
        looks = {name: {**look, "linestyle": ""} for name, look in looks.items()}
    figure, panels = _panels(len(families), 3.2 if len(families) > 1 else 5.5, 3.8, 2.2)
    figure.set_figheight(max(figure.get_figheight(), 0.25 * len(looks) + 1))
    for axes, (family, members) in zip(panels, families.items(), strict=False):
        for contender, own in grouped(members, "contender").items():
            own = sorted(own, key=lambda record: record[size])
            look = looks[contender]
            axes.plot([r[size] for r in own], [charged(r) for r in own], **_unmarked(look))
            for record in own:
                axes.plot([record[size]], [charged(record)], **_hollow_if_unsolved(look, record))
        axes.set(title=_wrapped(family, 32), xlabel=size, yscale="log")
        sizes = [record[size] for record in members]
        if min(sizes) > 0 and max(sizes) > 30 * min(sizes):
            axes.set_xscale("log")
            _label_log(axes.xaxis, lambda number: f"{number:,.0f}")
        else:
            axes.xaxis.set_major_locator(MaxNLocator(5, integer=True, min_n_ticks=1))
        _label_log(axes.yaxis, _time_label)
    figure.suptitle(title + _cut(len(families)))
    _legend(figure, looks, records)
    return figure


def lines(title: str, x: str, y: str, series: Mapping[str, Sequence[Sequence[float]]]) -> Figure:
    """Named series of (x, y) points, on linear axes."""
    figure = Figure((8, 3.6))
    axes = figure.subplots()
    looks = {name: _unmarked(_look(i, 0)) for i, name in enumerate(series)}
    for name, points in series.items():
        axes.plot([point[0] for point in points], [point[1] for point in points], **looks[name])
    axes.set(title=title, xlabel=x, ylabel=y, xlim=(0, None), ylim=(0, 1.1 * axes.get_ylim()[1]))
    _legend(figure, looks)
    return figure


def _look(colour: int, shape: int) -> dict[str, Any]:
    return {
        "color": _COLOURS[colour % len(_COLOURS)],
        "marker": _MARKERS[(shape + colour // len(_COLOURS)) % len(_MARKERS)],
        "linestyle": _DASHES[shape % len(_DASHES)],
        "markersize": 5,
        "linewidth": 1.4,
    }


def _unmarked(look: dict[str, Any]) -> dict[str, Any]:
    return {**look, "marker": ""}


def _hollow_if_unsolved(look: dict[str, Any], *records: Record) -> dict[str, Any]:
    solved = all(record["outcome"] == OK for record in records)
    return look if solved else {**look, "markerfacecolor": "white", "markersize": 7}


def _looks(records: Sequence[Record]) -> dict[str, dict[str, Any]]:
    """A colour for each structure, and a marker and dash for each algorithm."""
    colours: dict[str, int] = {}
    shapes: dict[str, int] = {}
    looks = {}
    for contender, (record, *_) in grouped(records, "contender").items():
        structure = record.get("structure") or contender
        colour = colours.setdefault(structure, len(colours))
        shape = shapes.setdefault(contender.replace(structure, "", 1), len(shapes))
        looks[contender] = _look(colour, shape)
    return looks


def _panels(count: int, width: float, height: float, margin: float) -> tuple[Figure, list[Axes]]:
    count = min(count, _MOST_PANELS)
    columns = 2 if count == 4 else min(count, _PANELS_PER_ROW)
    rows = math.ceil(count / columns)
    figure = Figure((max(7.5, width * columns + margin), height * rows + 0.4))
    return figure, [figure.add_subplot(rows, columns, i + 1) for i in range(count)]


def _cut(count: int) -> str:
    return f" (the first {_MOST_PANELS} of {count} panels)" if count > _MOST_PANELS else ""


def _legend(
    figure: Figure, looks: Mapping[str, dict[str, Any]], records: Sequence[Record] = ()
) -> None:
    entries = dict(looks)
    if any(record["outcome"] != OK for record in records):
        hollow = {"color": "#555555", "linestyle": "", "markerfacecolor": "none"}
        entries["hollow: unsolved, drawn at the limit"] = _look(0, 0) | hollow
    handles = [Line2D([], [], **look) for look in entries.values()]
    per_column = max(1, int(figure.get_figheight() / 0.24))
    columns = math.ceil(len(handles) / per_column)
    figure.set_figwidth(figure.get_figwidth() + 1.8 * (columns - 1))
    legend = figure.legend(handles, ["-"] * len(handles), loc="outside right center", ncols=columns)
    # Set afterwards, because a legend leaves out a label that begins with an underscore.
    for text, name in zip(legend.get_texts(), entries, strict=True):
        text.set_text(_wrapped(name, 24))


def _wrapped(name: str, width: int) -> str:
    return "\n".join(textwrap.wrap(name, width, max_lines=3, placeholder="…"))


def _label_log(axis: Axis, label: Callable[[float], str]) -> None:
    low, high = axis.get_view_interval()
    # Labels side by side need more room than labels one above the other.
    span = high / low * (5 if isinstance(axis, XAxis) else 1)
    steps = (1.0,) if span > 150 else (1.0, 3.0) if span > 25 else (1.0, 2.0, 5.0)
    if high < 4 * low:
        axis.set_major_locator(MaxNLocator(4))
    else:
        axis.set_major_locator(LogLocator(subs=steps, numticks=12))
    axis.set_major_formatter(FuncFormatter(lambda value, _: label(value)))
    axis.set_minor_formatter(NullFormatter())


def _time_label(seconds: float) -> str:
    unit, size = ("s", 1) if seconds > 0.099 else ("ms", 1e-3) if seconds > 99e-6 else ("µs", 1e-6)
    return f"{seconds / size:g} {unit}"
