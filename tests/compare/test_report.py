import csv
import json
import re
import shutil
import subprocess
import sys
from html.parser import HTMLParser
from itertools import combinations
from xml.etree import ElementTree

import pytest
from hypothesis import given, strategies as st
from markdown_it import MarkdownIt
from rich.console import Console

from trisat.compare._report import drawing, folder, plots
from trisat.compare._report.conclusions import alarms
from trisat.compare._report.latex import latex_text, to_latex
from trisat.compare._report.markup import printable, to_rich
from trisat.compare._report.tables import duration, overview, tables
from trisat.compare._report.words import figure
from trisat.compare._verdicts import cross_check, differ, standings

from support.records import ranked, record

NASTY = "=1+1 $x^$ <script>&amp; [bold]|*a*_b_ \\input{x}% 数"
SETTING = {"date": "today", "seed": "0"}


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


def test_counts_are_compared_even_without_an_answer():
    rivals = [record("p", str(n), 1.0, models=n, answer=None) for n in (3, 4)]
    cross_check(rivals)
    assert [r["outcome"] for r in rivals] == ["wrong", "wrong"]


def test_noise_is_marked_and_one_process_proves_nothing():
    records = ranked(
        record("p", "a", 1.0, 1.2, 1.1),
        record("p", "b", 1.1, 1.3, 1.2),
        record("p", "c", 3, 3.1, 3.2),
    )
    assert [r["within_noise"] for r in records] == [["dpll/b"], ["dpll/a"], []]
    assert [str(row[4]) for row in tables(records)[0].rows] == ["≈a 1.00×", "≈a 1.09×", "2.82×"]
    assert tables(records)[2].rows[0][-1] == "a ≈ b"
    assert differ(record("p", "a", 0.9, 1.2), record("p", "b", 40, 65))
    assert not differ(record("p", "a", 1.0), record("p", "b", 9.0))
    assert differ(record("p", "a", 1.0, 1.0), record("p", "b", 2.0, 2.0))


@given(st.lists(st.lists(st.floats(1, 3), min_size=3, max_size=3), min_size=2, max_size=12))
def test_two_share_a_letter_exactly_if_they_cannot_be_told_apart(samples):
    records = ranked(*(record("p", f"s{i}", *means) for i, means in enumerate(samples)))
    entries = [entry for row in overview(records).rows for entry in row[1:]]
    letters = [set(re.findall(r"[a-z]\d*", entry.letters)) for entry in entries]
    for i, j in combinations(range(len(records)), 2):
        assert bool(letters[i] & letters[j]) != differ(records[i], records[j])
    assert not any(entry.is_best and entry.letters for entry in entries)


def test_contenders_with_other_problems_are_never_averaged_together():
    records = ranked(
        *(record("p", "a", 0.01, 0.011), record("p", "b", outcome="timeout")),
        *(record("q", "a", 0.3, algorithm="cdcl"), record("q", "c", 0.6, algorithm="cdcl")),
    )
    first, second = overview(records).blocks
    assert (first.header, second.header) == (["dpll", "a", "b"], ["cdcl", "a", "c"])
    assert list(map(str, first.rows[0])) == ["p", "10.5", ">10,000"]
    assert [first.rows[0][1].is_best, second.rows[0][1].is_best] == [True, False]
    (summary,) = (table for table in tables(records) if table.title == "Summary")
    assert [(row[0], row[-2]) for row in summary.rows] == [
        *(("p", "1.00×"), ("p", "≥ 952×"), ("q", "1.00×"), ("q", "2.00×"))
    ]
    with drawing.styled():
        assert [axes.get_title() for axes in plots.cactus(records).axes] == ["dpll", "cdcl"]


def test_many_contenders_on_few_problems_go_down_the_page():
    table = overview(
        ranked(*(record(p, f"s{i}", i + len(p)) for p in ("p", "qq") for i in range(6)))
    )
    assert table.header == ["dpll", "p", "qq"]
    assert [(row[0], row[1].text, row[2].text) for row in table.rows][4] == ("s4", "5.00", "6.00")


def test_a_wide_table_is_dealt_to_panels_in_the_terminal():
    records = ranked(
        *(record(f"p{n}", f"structure-{i}", 1.0) for n in range(20) for i in range(20))
    )
    console = Console(width=80)
    with console.capture() as captured:
        console.print(to_rich(overview(records), console))
    assert re.findall(r"structure-(\d+)", captured.get()) == list(map(str, range(20)))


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
    for each in records:
        each["interrupted"] = True
    folder.save_all(path, records, SETTING)
    return records, path, lambda name: (path / name).read_text(encoding="utf-8")


def test_names_stay_text(written):
    records, _, read = written
    rows = list(csv.DictReader(read("results.csv").splitlines()))
    assert [row["problem"] for row in rows] == [f"'{NASTY}"] * 2 + ["'-x"] * 2
    assert rows[3]["detail"] == f"'@{NASTY}"
    assert json.loads(read("results.json")) == {
        "format_version": 2,
        "setting": SETTING,
        "records": records,
    }
    for markup in (read("report.html"), MarkdownIt("js-default").render(read("results.md"))):
        page = Texts(markup)
        assert NASTY in page.texts
        assert not page.tags & {"script", "em", "a", "link"}
    console = Console(width=300)
    with console.capture() as captured:
        console.print(to_rich(tables(records)[0], console))
    assert NASTY in captured.get()
    assert latex_text(NASTY) in read("results.tex").replace(r"\allowbreak{}", "")
    assert latex_text("a--b,,é数") == "a-{}-b,{},é{[}U+6570{]}"
    assert latex_text("[a]_\\x{$%&#~") == r"{[}a{]}\_\textbackslash{}x\{\$\%\&\#\textasciitilde{}"
    for plot in ("scatter", "scaling"):
        assert "$_^$" in ElementTree.fromstring(read(f"{plot}.svg")).itertext()
    assert printable("a\n\x1b[0m\udcff\u202eé") == r"a\n\x1b[0m\udcff\u202eé"


def test_the_report_holds_its_plots_and_setting(written):
    page = written[2]("report.html")
    assert page.count('src="data:image/svg+xml') == page.count("src=") == 4
    assert "today" in page


def test_every_output_of_an_interrupted_run_says_so(written):
    records, path, read = written
    (notice,) = alarms(records)
    for name in ("results.md", "report.html", "pyperf/dpll_a.json"):
        assert notice in read(name)
    for name in ("results.tex", "results-table.tex"):
        captions = re.findall(r"\\caption.*", read(name))
        assert [notice in caption for caption in captions] == [True] * max(1, len(captions))
    for plot in ("times", "cactus", "scatter", "scaling"):
        assert notice in ElementTree.fromstring(read(f"{plot}.svg")).itertext()
        pdf = (path / f"{plot}.pdf").read_bytes()
        assert (pdf[:4], b"Type3" in pdf) == (b"%PDF", False)
    assert {row["interrupted"] for row in csv.DictReader(read("results.csv").splitlines())} == {
        "True"
    }


@pytest.mark.parametrize("plot", [plots.times, plots.cactus, plots.scatter, plots.scaling])
def test_the_error_bars_are_the_standard_deviations(plot):
    records = ranked(record("p", "a", 1.0, 2.0, 3.0), record("p", "b", 3.0, 5.0, 7.0))
    with drawing.styled():
        (axes,) = plot(records).axes
    bars = [bar for lines in axes.collections for bar in lines.get_segments()]
    assert sorted(abs(end - start).sum() for start, end in bars) == [2.0, 4.0]


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_the_latex_fits_the_columns_of_an_article(tmp_path):
    letters = "".join(filter(str.isprintable, map(chr, range(0x20, 0x180))))
    problems = [NASTY, "W" * 70, "0123456789abcdef" * 6, letters[:170], letters[170:]]
    problems += [f"[family]/{n}" for n in range(40)]
    structures = ["Mm_" * 20, *(f"structure-{n}" for n in range(9))]
    records = ranked(
        *(
            record(problem, name, 10.0**-i, 2 * 10.0**-i, visits=10**12, interrupted=True)
            for problem in problems
            for i, name in enumerate(structures)
        )
    )
    body = to_latex(tables(records), alarms(records), problems[:3])
    (tmp_path / "paper.tex").write_text(
        r"\documentclass[twocolumn]{article}\usepackage[T1]{fontenc}\usepackage{booktabs}"
        rf"\begin{{document}}{body}\end{{document}}",
        encoding="utf-8",
    )
    command = ["pdflatex", "-interaction=nonstopmode", "-draftmode", "paper"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace")
    assert re.findall(r"^!.*|Overfull.*|Float too large.*", done.stdout, re.MULTILINE) == []
    assert done.returncode == 0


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
