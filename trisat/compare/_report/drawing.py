"""What all plots share: sizes fit for print, colours, legends, axes. This module needs matplotlib.

A plot of one panel is as wide as a column of a two-column article, and one of several as the page.
"""

from __future__ import annotations

import io
import math
import re
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cache
from itertools import accumulate, pairwise
from typing import Any

import matplotlib.style
from matplotlib import font_manager
from matplotlib.axes import Axes
from matplotlib.axis import Axis, XAxis
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.textpath import text_to_path
from matplotlib.ticker import MaxNLocator, NullLocator

from trisat.compare._report.markup import code_point
from trisat.compare._timing.task import OK, Record
from trisat.compare._verdicts import grouped

Look = dict[str, Any]

# In inches: the two widths, and the height of a line of text.
COLUMN, PAGE = 3.15, 6.45
LINE = 0.125
MOST_PANELS = 12
# A screen is read from further away than paper.
_SVG_ZOOM = 1.5
_FONT, _POINTS = "DejaVu Sans", 7
_STYLE = {
    # A name with a dollar sign in it is not mathematics.
    "text.parse_math": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "trisat",
    # TrueType: publishers refuse the default, Type 3.
    "pdf.fonttype": 42,
    "font.size": _POINTS,
    "font.sans-serif": [_FONT],
    "axes.titlesize": _POINTS,
    "figure.titlesize": _POINTS,
    "axes.linewidth": 0.6,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "grid.color": "#e6e6e6",
    "grid.linewidth": 0.5,
    "legend.frameon": False,
    "legend.columnspacing": 1.2,
    "figure.constrained_layout.use": True,
    "figure.constrained_layout.w_pad": 0.07,
}
# Okabe and Ito's colours, which the colour-blind can tell apart, and three more.
_COLOURS = (
    *("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00"),
    *("#56b4e9", "#000000", "#7f3c8d", "#8c564b", "#7f7f7f"),
)
_MARKERS = "osD^vP*X"
_DASHES = ("-", "--", ":", "-.")
_UNDATED: dict[str, dict[str, Any]] = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}


@contextmanager
def styled() -> Iterator[None]:
    """Make and render figures inside this."""
    with matplotlib.style.context(["default", _STYLE]), warnings.catch_warnings():
        # The reader's own fonts draw such a name in the SVG.
        warnings.filterwarnings("ignore", "Glyph .* missing from")
        yield


def spelled(records: Sequence[Record]) -> list[Record]:
    """With code points for the characters that the font lacks, which would all be drawn alike."""
    glyphs = font_manager.get_font(font_manager.findfont(_FONT)).get_charmap()

    def spell(value: object) -> object:
        if not isinstance(value, str) or value.isascii():
            return value
        return "".join(c if ord(c) in glyphs else code_point(c) for c in value)

    return [{column: spell(value) for column, value in record.items()} for record in records]


def stamped(figure: Figure, alarms: Sequence[str]) -> Figure:
    """With `alarms` above its title, all in red."""
    if alarms:
        lines = [line for alarm in alarms for line in _filled(alarm, figure.get_figwidth() - 0.1)]
        figure.suptitle("\n".join([*lines, figure.get_suptitle()]), color="#b3261e")
        figure.set_figheight(figure.get_figheight() + LINE * len(lines))
    return figure


def render(figure: Figure, kind: str) -> bytes:
    image = io.BytesIO()
    figure.savefig(image, format=kind, dpi=200, metadata=_UNDATED.get(kind))
    # The layout is the slow part, and serves for the other kinds too.
    figure.set_layout_engine("none")
    if kind != "svg":
        return image.getvalue()
    size = re.compile(rb'(?<==")[\d.]+(?=pt")')
    return size.sub(lambda found: b"%.0f" % (float(found[0]) * _SVG_ZOOM), image.getvalue(), 2)


def look(colour: int, shape: int) -> Look:
    return {
        "color": _COLOURS[colour % len(_COLOURS)],
        "marker": _MARKERS[(shape + colour // len(_COLOURS)) % len(_MARKERS)],
        "linestyle": _DASHES[(shape + shape // len(_MARKERS)) % len(_DASHES)],
        "markersize": 2.8,
        "markeredgewidth": 0.7,
        "linewidth": 0.9,
    }


def contender_looks(records: Sequence[Record]) -> dict[str, Look]:
    """A colour for each structure, and a marker and dash for each algorithm."""
    colours: dict[str, int] = {}
    shapes: dict[str, int] = {}
    looks = {}
    for contender, (record, *_) in grouped(records, "contender").items():
        structure = record.get("structure") or contender
        colour = colours.setdefault(structure, len(colours))
        shape = shapes.setdefault(contender.replace(structure, "", 1), len(shapes))
        looks[contender] = look(colour, shape)
    # With one structure, colour is free to tell the rest apart.
    return looks if len(colours) > 1 else {name: look(i, i) for i, name in enumerate(looks)}


def panels(count: int, height: float, series: int) -> tuple[Figure, list[Axes], float]:
    """With the width that a label of one panel may have. Many `series` need the page too."""
    count = min(count, MOST_PANELS)
    columns = count if count <= 4 else 3 if count in (5, 6, 9) else 4
    rows = math.ceil(count / columns)
    width = COLUMN if count == 1 and series <= MOST_PANELS else PAGE
    figure = Figure((width, height * rows))
    made = [figure.add_subplot(rows, columns, i + 1) for i in range(count)]
    return figure, made, width / columns - 0.4


def entitle(figure: Figure, title: str, shown: int = 0, count: int = 0) -> None:
    if shown < count:
        title += f" Only the first {shown} of {count} panels are drawn."
    lines = _filled(title, figure.get_figwidth() - 0.1)
    figure.suptitle("\n".join(lines))
    figure.set_figheight(figure.get_figheight() + LINE * len(lines))


def legend(figure: Figure, looks: Mapping[str, Look], records: Sequence[Record] = ()) -> None:
    """Below the panels, which keep their size."""
    entries = dict(looks)
    if any(record["outcome"] != OK for record in records):
        hollow = {"color": "#555555", "linestyle": "", "markerfacecolor": "none", "markersize": 4.5}
        entries["unsolved, at the limit"] = look(0, 0) | hollow
    names = [wrapped(name, 1.65) for name in entries]
    columns = max(1, int(figure.get_figwidth() / (max(map(inches, names)) + 0.42)))
    per_column = math.ceil(len(names) / columns)
    heights = [len(name.splitlines()) + 0.15 for name in names]
    lines = max(sum(heights[i : i + per_column]) for i in range(len(names)))
    figure.set_figheight(figure.get_figheight() + LINE * (lines + 1))
    handles = [Line2D([], [], **entry) for entry in entries.values()]
    made = figure.legend(handles, ["-"] * len(names), loc="outside lower center", ncols=columns)
    # Set afterwards, because a legend leaves out a label that begins with an underscore.
    for text, name in zip(made.get_texts(), names, strict=True):
        text.set_text(name)


@cache
def _advance(character: str) -> float:
    font = font_manager.FontProperties(family=[_FONT], size=_POINTS)
    points, *_ = text_to_path.get_text_width_height_descent(character * 9, font, ismath=False)
    return points / 9 / 72 * 1.03


def inches(text: str) -> float:
    return max(sum(map(_advance, line)) for line in text.split("\n"))


def wrapped(name: str, width: float) -> str:
    """On two lines at most. A name is cut in the middle, since names often differ at the end."""
    head, tail = (
        sum(used <= width for used in accumulate(map(_advance, text)))
        for text in (name, name[::-1])
    )
    if head == len(name):
        return name
    if head + tail < len(name):
        return f"{name[: head - 2]}…\n{name[-tail:]}"
    cuts = [i for i in range(len(name) - tail, head + 1) if name[i - 1] in "/ ,_-"]
    cut = max(cuts, default=head, key=lambda i: (name[i - 1] == "/", i))
    return f"{name[:cut]}\n{name[cut:]}"


def _filled(text: str, width: float) -> list[str]:
    lines: list[str] = []
    for word in text.split():
        if lines and inches(f"{lines[-1]} {word}") <= width:
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return lines


def label_log(axis: Axis, label: Callable[[float], str], room: float) -> None:
    """The densest round numbers whose labels stay apart, on an axis of about `room` inches."""
    low, high = axis.get_view_interval()
    powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    choices = [
        *(list(MaxNLocator(n, steps=[1, 2, 5, 10]).tick_values(low, high)) for n in (5, 3)),
        *([m * 10.0**p for p in powers for m in ms] for ms in ((1, 2, 5), (1, 3))),
        *([10.0**p for p in powers if p % stride == 0] for stride in (1, 2, 3, 6)),
    ]
    # Even steps serve only where there are too few of the others.
    for choice in choices[0 if high < 6 * low else 2 :]:
        ticks = [tick for tick in choice if low <= tick <= high]
        gaps = [room * math.log(b / a, high / low) for a, b in pairwise(ticks)]
        sizes = [inches(label(t)) + 0.04 if isinstance(axis, XAxis) else 2 * LINE for t in ticks]
        if min(gaps, default=room) >= max(sizes, default=0):
            break
    axis.set_ticks(ticks, list(map(label, ticks)))
    axis.set_minor_locator(NullLocator())


def label_times(axis: Axis, room: float) -> None:
    def label(seconds: float) -> str:
        units = ("s", 1.0), ("ms", 1e-3)
        unit, size = next((u for u in units if seconds > 0.099 * u[1]), ("µs", 1e-6))
        return f"{seconds / size:g} {unit}"

    label_log(axis, label, room)
