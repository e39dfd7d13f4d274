"""One table in every format. Whatever is in a cell stays text in each of them."""

from __future__ import annotations

import html
import re
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import TYPE_CHECKING

import attrs

if TYPE_CHECKING:
    from rich.console import RenderableType


@attrs.frozen
class Table:
    """The first `words` columns are set left, and the rest right. If `is_grouped`, neighbouring
    rows that begin alike belong together."""

    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    note: str = ""
    words: int = 1
    is_grouped: bool = False

    def sections(self) -> Iterator[tuple[str | None, list[Sequence[str]]]]:
        """Each group's heading, and its rows without it."""
        if not self.is_grouped:
            yield None, list(self.rows)
            return
        for heading, rows in groupby(self.rows, key=lambda row: row[0]):
            yield heading, [row[1:] for row in rows]


def printable(text: str) -> str:
    """Control characters, and the bytes of a file name that are no text, as Python writes them."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def csv_text(text: str) -> str:
    """A spreadsheet runs a field that begins like a formula, unless an apostrophe comes first."""
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text


# Punctuation; an underscore, unless within a word; and what GitHub would make a link or an emoji.
_MARKDOWN = re.compile(
    r"[\\`*\[\]<|~&$#@]|(?<![^\W_])_|_(?![^\W_])|:(?=//|[a-z][\w+-]*:)|(?<=www)\."
)


def markdown_text(text: str) -> str:
    return _MARKDOWN.sub(r"\\\g<0>", text)


def to_markdown(table: Table) -> str:
    rule = ["---" if i < table.words else "---:" for i in range(len(table.header))]
    lines = [[markdown_text(cell) for cell in row] for row in (table.header, *table.rows)]
    lines.insert(1, rule)
    body = "\n".join(f"| {' | '.join(line)} |" for line in lines)
    parts = f"### {markdown_text(table.title)}", body, markdown_text(table.note)
    return "\n\n".join(filter(None, parts)) + "\n"


_LATEX = {
    **{c: f"\\{c}" for c in "#$%&_{}"},
    # Bare, these would be read as options of the `\\` that ends the row above, or as ligatures.
    **{c: f"{{{c}}}" for c in "[]*-`'"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\textquotedbl{}",
    "±": r"$\pm$",
    "×": r"$\times$",
    "≈": r"$\approx$",
    "≥": r"$\geq$",
    "µ": r"$\mu$",
}


def latex_text(text: str) -> str:
    return text.translate(str.maketrans(_LATEX))


def to_latex(table: Table) -> str:
    """It needs the packages booktabs and longtable."""

    def line(cells: Sequence[str]) -> str:
        return " & ".join(map(latex_text, cells)) + r" \\"

    columns = "l" * table.words + "r" * (len(table.header) - table.words)
    caption = latex_text(f"{table.title}. {table.note}".strip())
    head = [r"\toprule", line(table.header), r"\midrule"]
    lines = [rf"\begin{{longtable}}{{{columns}}}", rf"\caption{{{caption}}} \\"]
    lines += [*head, r"\endfirsthead", *head, r"\endhead", *map(line, table.rows)]
    return "\n".join([*lines, r"\bottomrule", r"\end{longtable}", ""])


def to_html(table: Table) -> str:
    skipped = int(table.is_grouped)

    def line(tag: str, cells: Sequence[str]) -> str:
        kinds = ("word" if i + skipped < table.words else "number" for i in range(len(cells)))
        pairs = zip(kinds, map(html.escape, cells), strict=True)
        return f"<tr>{''.join(f'<{tag} class={kind}>{cell}</{tag}>' for kind, cell in pairs)}</tr>"

    lines = [f"<h2>{html.escape(table.title)}</h2>"]
    lines += [f"<p class=note>{html.escape(table.note)}</p>"] * bool(table.note)
    lines.append(f"<table><thead>{line('th', table.header[skipped:])}</thead>")
    for heading, rows in table.sections():
        lines.append("<tbody>")
        if heading is not None:
            span = len(table.header) - 1
            lines.append(f"<tr><th class=group colspan={span}>{html.escape(heading)}</th></tr>")
        lines += [*(line("td", row) for row in rows), "</tbody>"]
    return "\n".join([*lines, "</table>"])


def to_rich(table: Table) -> RenderableType:
    from rich import box, table as rich_table
    from rich.console import Group
    from rich.text import Text

    skipped = int(table.is_grouped)
    grid = rich_table.Table(
        box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False, padding=(0, 1, 0, 0)
    )
    for i, name in enumerate(table.header[skipped:], skipped):
        if i < table.words:
            grid.add_column(Text(name), overflow="fold")
        else:
            grid.add_column(Text(name), justify="right", overflow="fold")
    for heading, rows in table.sections():
        if heading is not None:
            grid.add_row(Text(heading, style="bold cyan"))
        for first, *rest in rows:
            grid.add_row(Text(" " * skipped + first), *map(Text, rest))
    note = [Text(table.note, style="dim")] * bool(table.note)
    return Group(Text(table.title, style="bold"), grid, *note, Text())
