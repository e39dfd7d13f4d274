"""The plots of a comparison, each with error bars. This module needs matplotlib."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import accumulate

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from trisat.compare._report import drawing
from trisat.compare._report.drawing import LINE, Look, label_times, wrapped
from trisat.compare._report.words import factored
from trisat.compare._timing.task import INTERRUPTED, OK, Record
from trisat.compare._verdicts import charged, finished, grouped, heats, searches

_BARS = "Bars: ± one standard deviation."
_PROBLEMS_PER_ROW = 3
# In inches: what a page has room for, and what a row of panels needs for its title and its axis.
_TALLEST = 7.2
_MARGINS = 0.55
_NAME_WIDTH = 1.7
_HEIGHT = 2.1


def times(records: Sequence[Record]) -> Figure:
    """A panel for each problem, with a line for each contender."""
    rows = []
    for heat in heats(records):
        problems = list(grouped(heat, "problem").values())
        starts = range(0, len(problems), _PROBLEMS_PER_ROW)
        rows += [problems[start : start + _PROBLEMS_PER_ROW] for start in starts]
    count = sum(map(len, rows))
    heights = [LINE * _lines(row[0])[1][-1] for row in rows]
    while len(rows) > 1 and sum(heights) + _MARGINS * len(rows) > _TALLEST:
        del rows[-1], heights[-1]
    columns, looks = max(map(len, rows)), drawing.contender_looks(records)
    width = drawing.COLUMN if count == 1 else drawing.PAGE
    widest = max(drawing.inches(name) for row in rows for name in _lines(row[0])[0])
    room = (width - widest - 0.1) / columns - 0.2
    figure = Figure((width, sum(heights) + _MARGINS * len(rows) + 2 * LINE))
    grid = figure.add_gridspec(len(rows), columns, height_ratios=heights)
    for i, row in enumerate(rows):
        names, ends = _lines(row[0])
        places = [end - len(name.splitlines()) / 2 for name, end in zip(names, ends, strict=True)]
        contenders = [record["contender"] for record in row[0]]
        for j, rivals in enumerate(row):
            axes = figure.add_subplot(grid[i, j])
            _draw_problem(axes, rivals, dict(zip(contenders, places, strict=True)), looks, room)
            axes.set_yticks(places, [name * (j == 0) for name in names])
            axes.set_ylim(ends[-1] + 0.2, -0.2)
            title = filter(None, (factored(contenders)[0], rivals[0]["problem"]))
            axes.set_title("\n".join(wrapped(text, room) for text in title))
    shown = sum(map(len, rows))
    drawing.entitle(figure, f"Mean time: further left is faster. {_BARS}", shown, count)
    return figure


def _lines(rivals: Sequence[Record]) -> tuple[list[str], list[int]]:
    """Their names as drawn, and the line on which each ends."""
    _, names = factored([record["contender"] for record in rivals])
    names = [wrapped(name, _NAME_WIDTH) for name in names]
    return names, list(accumulate(len(name.splitlines()) for name in names))


def _draw_problem(
    axes: Axes,
    rivals: Sequence[Record],
    places: Mapping[str, float],
    looks: Mapping[str, Look],
    room: float,
) -> None:
    shown = []
    for record in rivals:
        place = places[record["contender"]]
        if record["outcome"] == OK:
            look = looks[record["contender"]] | {"marker": "o"}
            _point(axes, record["seconds"], place, look, [record], across=_spread(record))
            below, above = _spread(record) or (0, 0)
            shown += [record["seconds"] - below, record["seconds"] + above]
        else:
            at = axes.get_yaxis_transform()
            axes.text(0.98, place, record["outcome"], transform=at, ha="right", va="center")
    axes.set_xscale("log")
    axes.set_xlim(min(shown, default=1) / 1.3, max(shown, default=1) * 1.3)
    axes.tick_params("y", length=0)
    label_times(axes.xaxis, room)
    if not shown:
        axes.xaxis.set_visible(False)


def cactus(records: Sequence[Record]) -> Figure | None:
    """A panel for each heat, since curves over different problems cannot be compared."""
    records = finished(records)
    parts = [heat for heat in heats(records) if any(r["outcome"] == OK for r in heat)]
    if not parts:
        return None
    looks = drawing.contender_looks(records)
    figure, panels, room = drawing.panels(len(parts), _HEIGHT, len(looks))
    for axes, heat in zip(panels, parts, strict=False):
        for contender, own in grouped(heat, "contender").items():
            solved = sorted((record for record in own if record["outcome"] == OK), key=charged)
            _curve(axes, range(1, len(solved) + 1), solved, looks[contender])
        count = len(grouped(heat, "problem"))
        axes.set(xlim=(0.5, count + 0.5), xlabel=f"problems solved, of {count}", yscale="log")
        axes.set_title(wrapped(factored(list(grouped(heat, "contender")))[0], room))
        axes.xaxis.set_major_locator(MaxNLocator(5, integer=True, min_n_ticks=1))
        label_times(axes.yaxis, _HEIGHT - _MARGINS)
    panels[0].set_ylabel("time for each")
    title = f"Problems solved within a time: lower and further right is better. {_BARS}"
    drawing.entitle(figure, title, len(panels), len(parts))
    drawing.legend(figure, looks)
    return figure


def scatter(records: Sequence[Record]) -> Figure | None:
    """Within each algorithm, the first structure against each other. None if there is no pair."""
    records = [record for record in records if record["outcome"] != INTERRUPTED]
    by_contender = grouped(records, "contender")
    pairs = list(dict.fromkeys(pair for heat in heats(records) for pair in _pairs(heat)))
    if not pairs:
        return None
    looks = {
        family or "problems": {**drawing.look(i, i), "linestyle": ""}
        for i, family in enumerate(grouped(records, "family"))
    }
    figure, panels, room = drawing.panels(len(pairs), 2.8 if len(pairs) < 3 else 1.9, len(looks))
    room = min(room, 2.2 if len(pairs) < 3 else 1.2) - 0.1
    for axes, (x_name, y_name) in zip(panels, pairs, strict=False):
        xs = {record["problem"]: record for record in by_contender[x_name]}
        points = [(xs[y["problem"]], y) for y in by_contender[y_name] if y["problem"] in xs]
        for x, y in points:
            look = looks[x["family"] or "problems"]
            _point(axes, charged(x), charged(y), look, [x, y], _spread(x), _spread(y))
        seconds = [charged(record) for point in points for record in point]
        ends = min(seconds) / 2, max(seconds) * 2
        axes.plot(ends, ends, color="#888888", linewidth=0.6, zorder=1)
        axes.set(xscale="log", yscale="log", xlim=ends, ylim=ends)
        shared, (x_label, y_label) = factored([x_name, y_name])
        axes.set(xlabel=wrapped(x_label, room), ylabel=wrapped(y_label, room))
        axes.set_title(wrapped(shared, room))
        label_times(axes.xaxis, room - 0.2)
        label_times(axes.yaxis, room)
    title = f"Above the diagonal, the contender on the x axis is faster. {_BARS}"
    drawing.entitle(figure, title, len(panels), len(pairs))
    drawing.legend(figure, looks, records)
    return figure


def _pairs(heat: Sequence[Record]) -> list[tuple[str, str]]:
    teams = [list(grouped(own, "contender")) for own in searches(heat).values()]
    pairs = [(team[0], other) for team in teams for other in team[1:]]
    first, *others = grouped(heat, "contender")
    paired = {name for pair in pairs for name in pair}
    return pairs + [(first, other) for other in others if other not in paired]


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
    looks = drawing.contender_looks(records)
    if not families:
        # Unrelated problems make no curve.
        families = {"all problems": records}
        looks = {name: {**look, "linestyle": ""} for name, look in looks.items()}
    figure, panels, room = drawing.panels(len(families), _HEIGHT, len(looks))
    for axes, (family, members) in zip(panels, families.items(), strict=False):
        for contender, own in grouped(members, "contender").items():
            own = sorted(own, key=lambda record: record[size])
            _curve(axes, [record[size] for record in own], own, looks[contender])
        axes.set(title=wrapped(family, room), xlabel=size, yscale="log")
        sizes = [record[size] for record in members]
        if min(sizes) > 0 and max(sizes) > 30 * min(sizes):
            axes.set_xscale("log")
            drawing.label_log(axes.xaxis, lambda number: f"{number:,.0f}", room)
        else:
            axes.xaxis.set_major_locator(MaxNLocator(4, integer=True, min_n_ticks=1))
        label_times(axes.yaxis, _HEIGHT - _MARGINS)
    drawing.entitle(figure, f"{title}. {_BARS}", len(panels), len(families))
    drawing.legend(figure, looks, records)
    return figure


def lines(title: str, x: str, y: str, series: Mapping[str, Sequence[Sequence[float]]]) -> Figure:
    """Named series of (x, y) points, on linear axes."""
    figure, (axes,), _ = drawing.panels(1, _HEIGHT, len(series))
    looks: dict[str, Look] = {
        name: drawing.look(i, 0) | {"marker": ""} for i, name in enumerate(series)
    }
    for name, points in series.items():
        axes.plot([point[0] for point in points], [point[1] for point in points], **looks[name])
    axes.set(title=title, xlabel=x, ylabel=y, xlim=(0, None), ylim=(0, 1.1 * axes.get_ylim()[1]))
    drawing.legend(figure, looks)
    return figure


def _spread(record: Record) -> tuple[float, float] | None:
    """Below and above the mean. A bar that would reach zero ends at the shortest timing."""
    mean, deviation = record["seconds"], record["stdev"]
    if deviation is None:
        return None
    return deviation if deviation < mean else mean - min(map(min, record["samples"])), deviation


def _point(
    axes: Axes,
    x: float,
    y: float,
    look: Look,
    records: Sequence[Record],
    across: tuple[float, float] | None = None,
    upright: tuple[float, float] | None = None,
) -> None:
    """Hollow, unless all of `records` have an answer."""
    if any(record["outcome"] != OK for record in records):
        look = look | {"markerfacecolor": "white", "markersize": 4.5}
    xerr, yerr = ([[bar[0]], [bar[1]]] if bar else None for bar in (across, upright))
    axes.errorbar([x], [y], yerr, xerr, elinewidth=0.6, capsize=1.5, **look)


def _curve(axes: Axes, xs: Sequence[float], records: Sequence[Record], look: Look) -> None:
    ys = [charged(record) for record in records]
    spreads = [_spread(record) or (0.0, 0.0) for record in records]
    if records:
        bars = list(zip(*spreads, strict=True))
        axes.errorbar(xs, ys, bars, elinewidth=0.6, capsize=1.5, **look)
    for x, y, record in zip(xs, ys, records, strict=True):
        if record["outcome"] != OK:
            _point(axes, x, y, look | {"zorder": 3}, [record])
