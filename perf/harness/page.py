"""What one benchmark prints: tables, plots, and its targets with their verdicts."""

from importlib.util import find_spec

from harness.figures import LEVEL, by_problem, growth, marked_ratio, mean_ratio
from trisat.compare._report import folder
from trisat.compare._report.markup import Table, markdown_text, to_markdown
from trisat.compare._report.tables import duration, megabytes, time_taken, whole
from trisat.compare._timing.task import OK
from trisat.compare._verdicts import grouped, par2

# None is for a figure whose bounds lie on both sides of its target.
_VERDICTS = {True: "met", False: "not met", None: "not shown"}


class Page:
    def __init__(self, name, summary, output):
        self.name, self._summary, self._output = name, summary, output
        self._parts = []
        self.targets = []

    def table(self, title, header, rows, note="", words=1):
        rows = [[str(cell) for cell in row] for row in rows]
        if rows:
            self._parts.append(to_markdown(Table(title, header, rows, note, words)))

    def times(self, title, rows, ratios=(), note=""):
        """From `by_problem`: each contender's time, then the ratio of each pair in `ratios`."""
        names = list(dict.fromkeys(name for row in rows.values() for name in row))
        body = [
            [
                problem,
                *(time_taken(row[name]) if name in row else "-" for name in names),
                *(
                    marked_ratio(row[a], row[b]) if a in row and b in row else "-"
                    for a, b in ratios
                ),
            ]
            for problem, row in rows.items()
        ]
        self.table(title, ["problem", *names, *(f"{a} ÷ {b}" for a, b in ratios)], body, note)

    def standings(self, title, records, ours):
        """What each contender ends within one limit, with no file left out."""
        rows, body = by_problem(records), []
        for name, own in grouped(records, "contender").items():
            ended = [record["problem"] for record in own if record["outcome"] == OK]
            both = {p: rows[p] for p in ended if rows[p][ours]["outcome"] == OK}
            mean = f"{mean_ratio(both, ours, name)} on {len(both)}"
            body.append([name, f"{len(ended)} of {len(own)}", duration(par2(own)), mean])
            if name != ours:
                self.figure(f"{title}: {ours} ÷ {name} where both end", mean)
        header = ["solver", "ended", "PAR-2", f"{ours} ÷ it, where both end"]
        self.table(f"{title.capitalize()}, within {records[0]['timeout']:g} s", header, body)

    def plot(self, name, kind, *arguments):
        """`kind` names a function of trisat's plots. Without matplotlib there is none."""
        if find_spec("matplotlib") and all(arguments):
            from trisat.compare._report import drawing, plots

            file = f"{self.name}-{name}.svg"
            with drawing.styled():
                figure = getattr(plots, kind)(*arguments)
                folder.write(self._output / file, drawing.render(figure, "svg"))
            self._parts.append(f"![{name}]({file})\n")

    def ladders(self, title, records, note):
        """The table, plot and reach of what `Lab.climb` measured, whose cells have a `size`."""
        families = grouped(records, "family")
        rows = by_problem(record for own in families.values() for record in own)
        self.times(title, rows, note=f"{note} Nothing is tried beyond its first failure.")
        self.plot(title.lower(), "scaling", records, "size", title)
        for family, members in families.items():
            reach = [
                f"{name}: {max((r['size'] for r in own if r['outcome'] == OK), default='none')} "
                f"in {own[0]['timeout']:g} s"
                for name, own in grouped(members, "contender").items()
            ]
            self.figure(f"{family}: the largest size solved", "; ".join(reach))

    def memory_over_time(self, records, text):
        """The table, plot and target of traced runs that last to their limit."""
        header = ["problem", "contender", "seconds", "decisions", "peak MB", "growth"]
        rows = [
            [
                *(r["problem"], r["contender"], f"{r['timeout']:g}", whole(r.get("decisions"))),
                *(megabytes(r["peak_mb"]), growth(r)),
            ]
            for r in records
        ]
        note = "Growth is the peak resident size of the second half of the run over the first's."
        self.table("Memory over a long run", header, rows, note, words=2)
        traces = {record["problem"]: record["trace"] for record in records}
        self.plot("memory", "lines", records[0]["contender"], "seconds", "resident MB", traces)
        for record in records:
            self.at_most(f"{text}, on {record['problem']}: growth", growth(record), LEVEL)

    def target(self, text, measured, is_met):
        self.targets.append([text, str(measured), _VERDICTS[is_met]])

    def figure(self, text, measured):
        """A figure to report as it falls."""
        self.targets.append([text, str(measured), "no target"])

    def at_most(self, text, bounds, target):
        self.target(f"{text} at most {target:g}×", bounds, bounds.at_most(target))

    def at_least(self, text, bounds, target):
        self.target(f"{text} at least {target:g}×", bounds, bounds.at_least(target))

    def markdown(self, setting):
        targets = Table("Targets", ["target", "measured", "met or not"], self.targets, words=3)
        head = f"## {self.name}\n\n{markdown_text(self._summary)}\n"
        foot = markdown_text(f"Measured {setting['date']}; {setting['method']}.")
        return "\n".join([head, *self._parts, to_markdown(targets), f"{foot}\n"])


def targets_table(pages):
    rows = [[page.name, *target] for page in pages for target in page.targets]
    return Table("Targets", ["benchmark", "target", "measured", "met or not"], rows, words=4)
