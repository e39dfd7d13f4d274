"""A table, and its forms in Markdown, HTML and the terminal. What is in a cell stays text."""

from __future__ import annotations

import html
import re
from collections.abc import Callable, Iterator, Sequence
from itertools import groupby, pairwise
from typing import TYPE_CHECKING

import attrs

if TYPE_CHECKING:
    from rich.console import Console, RenderableType


# The characters that a column of words may claim in the terminal, before it is folded.
_FOLDED = 16


@attrs.frozen
class Entry:
    """A time or a ratio. Two that cannot be told apart have one of their `letters` in common."""

    text: str
    letters: str = ""
    is_best: bool = False

    @property
    def mark(self) -> str:
        return f"≈{self.letters} " if self.letters else ""

    def __str__(self) -> str:
        return self.mark + self.text


Text = str | Entry


@attrs.frozen
class Table:
    """The first `words` columns are set left, and the rest right. If `is_grouped`, neighbouring
    rows that begin alike belong together. `more` are further blocks, each with its own header."""

    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[Text]]
    note: str = ""
    words: int = 1
    is_grouped: bool = False
    more: Sequence[Table] = ()

    @property
    def blocks(self) -> list[Table]:
        return [self, *self.more]

    def sections(self) -> Iterator[tuple[str | None, list[Sequence[Text]]]]:
        """Each group's heading, and its rows without it."""
        if not self.is_grouped:
            yield None, list(self.rows)
            return
        for heading, rows in groupby(self.rows, key=lambda row: row[0]):
            yield str(heading), [row[1:] for row in rows]

    def panels(self, fits: Callable[[Table], bool]) -> Iterator[Table]:
        """The blocks, with the numbers of each dealt evenly to the fewest panels that fit."""
        for block in self.blocks:
            numbers = len(block.header) - block.words
            panels = [block]
            while len(panels) < numbers and not all(map(fits, panels)):
                count = len(panels) + 1
                cuts = [len(block.header) - numbers * i // count for i in range(count, -1, -1)]
                panels = [block._with_numbers(start, end) for start, end in pairwise(cuts)]
            yield from panels

    def _with_numbers(self, start: int, end: int) -> Table:
        """Only the first panel has all the words. The others keep those that name a row."""
        words = self.words if start == self.words else 1 + self.is_grouped
        return attrs.evolve(
            self,
            header=[*self.header[:words], *self.header[start:end]],
            rows=[[*row[:words], *row[start:end]] for row in self.rows],
            words=words,
        )


def code_point(character: str) -> str:
    """What stands for a character where the font lacks it."""
    return f"[U+{ord(character):04X}]"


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
    def cell(text: Text) -> str:
        if isinstance(text, Entry) and text.is_best:
            return f"{text.mark}**{markdown_text(text.text)}**"
        return markdown_text(str(text))

    def grid(block: Table) -> str:
        lines = [list(map(cell, row)) for row in (block.header, *block.rows)]
        lines.insert(1, ["---" if i < block.words else "---:" for i in range(len(block.header))])
        return "\n".join(f"| {' | '.join(line)} |" for line in lines)

    parts = f"### {markdown_text(table.title)}", *map(grid, table.blocks), markdown_text(table.note)
    return "\n\n".join(filter(None, parts)) + "\n"


def to_html(table: Table) -> str:
    lines = [f"<h2>{html.escape(table.title)}</h2>"]
    lines += [f"<p class=note>{html.escape(table.note)}</p>"] * bool(table.note)
    return "\n".join([*lines, *map(_html_grid, table.blocks)])


def _html_grid(table: Table) -> str:
    skipped = int(table.is_grouped)

    def cell(text: Text) -> str:
        if isinstance(text, Entry) and text.is_best:
            return f"{text.mark}<b>{html.escape(text.text)}</b>"
        return html.escape(str(text))

    def line(tag: str, cells: Sequence[Text]) -> str:
        kinds = ("word" if i + skipped < table.words else "number" for i in range(len(cells)))
        pairs = zip(kinds, map(cell, cells), strict=True)
        return f"<tr>{''.join(f'<{tag} class={kind}>{cell}</{tag}>' for kind, cell in pairs)}</tr>"

    lines = [f"<table><thead>{line('th', table.header[skipped:])}</thead>"]
    for heading, rows in table.sections():
        lines.append("<tbody>")
        if heading is not None:
            span = len(table.header) - 1
            lines.append(f"<tr><th class=group colspan={span}>{html.escape(heading)}</th></tr>")
        lines += [*(line("td", row) for row in rows), "</tbody>"]
    return "\n".join([*lines, "</table>"])


def to_rich(table: Table, console: Console) -> RenderableType:
    from rich import text
    from rich.console import Group

    def fits(panel: Table) -> bool:
        """With its words folded, if they are long."""
        columns = list(zip(panel.header, *panel.rows, strict=True))
        widths = [max(len(str(cell)) for cell in column) + 2 for column in columns]
        words = [min(width, _FOLDED) for width in widths[panel.is_grouped : panel.words]]
        return sum(words) + sum(widths[panel.words :]) <= console.width + 2

    grids = [part for panel in table.panels(fits) for part in (text.Text(), _rich_grid(panel))]
    note = [text.Text(table.note, style="dim")] * bool(table.note)
    return Group(text.Text(table.title, style="bold"), *grids[1:], *note, text.Text())


def _rich_grid(table: Table) -> RenderableType:
    from rich import box, table as rich_table, text

    def cell(content: Text) -> text.Text:
        is_best = isinstance(content, Entry) and content.is_best
        return text.Text(str(content), style="bold" if is_best else "")

    skipped = int(table.is_grouped)
    grid = rich_table.Table(
        box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False, padding=(0, 1, 0, 0)
    )
    for i, name in enumerate(table.header[skipped:], skipped):
        grid.add_column(cell(name), justify="left" if i < table.words else "right", overflow="fold")
    for heading, rows in table.sections():
        if heading is not None:
            grid.add_row(text.Text(heading, style="bold cyan"))
        for first, *rest in rows:
            grid.add_row(cell(" " * skipped + str(first)), *map(cell, rest))
    return grid
