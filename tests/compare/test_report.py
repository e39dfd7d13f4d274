import csv
import json
import subprocess
import sys
from html.parser import HTMLParser
from xml.etree import ElementTree

import pytest
from markdown_it import MarkdownIt
from rich.console import Console

from trisat.compare._report import folder
from trisat.compare._report.markup import latex_text, printable, to_rich
from trisat.compare._report.tables import duration, figure, tables
from trisat.compare._verdicts import cross_check, differ, grouped, rank, standings

NASTY = "=1+1 $x^$ <script>&amp; [bold]|*a*_b_ \\input{x}% 数"
SETTING = {"date": "today", "seed": "0"}


def record(problem, structure, *means, outcome="ok", **more):
    return dict.fromkeys(folder.COLUMNS) | {
        "problem": problem,
        "family": "",
        "variables": len(problem),
        "compiled": True,
        "contender": f"dpll/{structure}",
        "algorithm": "dpll",
        "structure": structure,
        "outcome": outcome,
        "detail": "",
        "answer": "SAT" if means else None,
        "timeout": 10.0,
        "seconds": sum(means) / len(means) if means else None,
        "peak_mb": 20.0,
        "samples": [[mean] for mean in means],
        "loops": [1] * len(means),
        **more,
    }


def ranked(*records):
    for rivals in grouped(records, "problem").values():
        rank(rivals)
    return list(records)


class Texts(HTMLParser):
    def __init__(self, markup):
        super().__init__()
        self.texts, self.tags = [], set()
        self.feed(markup)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)

    def handle_data(self, data):
        self.texts.append(data)


@pytest.mark.parametrize(
    ("counts", "outcomes"),
    [
        ([4, 4, 4], "ok ok ok"),
        ([4, 5, 4], "ok wrong ok"),
        ([4, 5], "wrong wrong"),
        ([0, 0, 4], "wrong wrong ok"),
        ([0, 0], "ok ok"),
    ],
)
def test_who_is_blamed(counts, outcomes):
    rivals = [
        record("p", str(i), 1.0, models=n, answer="SAT" if n else "UNSAT")
        for i, n in enumerate(counts)
    ]
    cross_check(rivals)
    assert [r["outcome"] for r in rivals] == outcomes.split()


def test_noise_is_marked_and_one_process_proves_nothing():
    records = ranked(
        record("p", "a", 1.0, 1.2, 1.1),
        record("p", "b", 1.1, 1.3, 1.2),
        record("p", "c", 3, 3.1, 3.2),
    )
    assert [r["within_noise"] for r in records] == [["dpll/b"], ["dpll/a"], []]
    assert [row[4] for row in tables(records)[0].rows] == ["1.00×", "≈ 1.09×", "2.82×"]
    assert differ(record("p", "a", 0.9, 1.2), record("p", "b", 40, 65))
    assert not differ(record("p", "a", 1.0), record("p", "b", 9.0))
    assert differ(record("p", "a", 1.0, 1.0), record("p", "b", 2.0, 2.0))


def test_a_time_out_stays_in_the_averages():
    records = ranked(
        *(record("p", "a", 2.0), record("p", "b", 1.0)),
        *(record("q", "a", 2.5), record("q", "b", outcome="timeout")),
        *(record("r", "a", outcome="interrupted"), record("r", "b", 0.001)),
    )
    a, b = standings(records)
    assert (a.solved, a.ratio, a.par2) == (2, pytest.approx(2**0.5), 2.25)
    assert (b.solved, b.ratio, b.par2) == (1, pytest.approx(2), 10.5)
    (summary,) = (table for table in tables(records) if table.title == "Summary")
    assert summary.rows[1][2:4] == ["1 of 2", "≥ 2.00×"]
    assert "interrupted" in summary.note


def test_figures():
    assert [figure(x) for x in (0, 0.01234, 1, 9.996, 99.96, 12345)] == [
        *("0", "0.0123", "1.00", "10.0", "100", "12,300")
    ]
    assert [duration(x) for x in (2e-7, 0.0009999, 0.25, 61)] == [
        *("0.200 µs", "1.00 ms", "250 ms", "61.0 s")
    ]


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    records = ranked(
        record(NASTY, "a", 1.0, 1.1, family="$_^$"),
        record(NASTY, "b", 2.0, 2.1, family="$_^$"),
        record("-x", "a", 1.0, 1.1, family="$_^$"),
        record("-x", "b", outcome="crash", detail=f"@{NASTY}", family="$_^$"),
    )
    path = tmp_path_factory.mktemp("out")
    (path / "pyperf").mkdir()
    (path / "pyperf" / "mine.json").write_text("{}")
    folder.save_pyperf(path / "pyperf", ranked(record("p", "earlier", 1.0)), SETTING)
    folder.save_all(path, records, SETTING)
    return records, path, lambda name: (path / name).read_text(encoding="utf-8")


def test_names_stay_text(written):
    records, _, read = written
    rows = list(csv.DictReader(read("results.csv").splitlines()))
    assert [row["problem"] for row in rows] == [f"'{NASTY}"] * 2 + ["'-x"] * 2
    assert rows[3]["detail"] == f"'@{NASTY}"
    assert json.loads(read("results.json")) == {
        "format_version": 1,
        "setting": SETTING,
        "records": records,
    }
    for markup in (read("report.html"), MarkdownIt("js-default").render(read("results.md"))):
        page = Texts(markup)
        assert NASTY in page.texts
        assert not page.tags & {"script", "em", "a", "link"}
    console = Console(width=300)
    with console.capture() as captured:
        console.print(to_rich(tables(records)[0]))
    assert NASTY in captured.get()
    assert latex_text(NASTY) in read("results.tex")
    assert latex_text("[a]_\\x{$%&#~") == r"{[}a{]}\_\textbackslash{}x\{\$\%\&\#\textasciitilde{}"
    for plot in ("scatter", "scaling"):
        assert "$_^$" in ElementTree.fromstring(read(f"{plot}.svg")).itertext()
    assert printable("a\n\x1b[0m\udcff\u202eé") == r"a\n\x1b[0m\udcff\u202eé"


def test_the_report_holds_its_plots_and_setting(written):
    page = written[2]("report.html")
    assert page.count('src="data:image/svg+xml') == page.count("src=") == 3
    assert "today" in page


def test_pyperf_reads_its_files(written):
    suites = written[1] / "pyperf"
    assert sorted(p.name for p in suites.iterdir()) == ["dpll_a.json", "dpll_b.json", "mine.json"]
    command = [sys.executable, "-m", "pyperf", "compare_to", "dpll_a.json", "dpll_b.json"]
    printed = subprocess.check_output(command, cwd=suites, text=True)
    assert "1.95x slower" in printed
    assert "Ignored benchmarks (1)" in printed


def test_without_matplotlib_all_but_the_plots_is_written(tmp_path, monkeypatch):
    monkeypatch.setattr(folder, "find_spec", lambda name: None)
    (tmp_path / "cactus.svg").write_text("of an earlier run")
    with pytest.warns(RuntimeWarning, match=r"trisat\[plot\]"):
        folder.prepare(tmp_path)
    folder.save_all(tmp_path, ranked(record("p", "a", 1.0)), SETTING)
    assert {path.suffix for path in tmp_path.iterdir()} == {
        "",
        ".csv",
        ".json",
        ".md",
        ".tex",
        ".html",
    }
