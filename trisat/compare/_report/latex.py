"""Tables as LaTeX floats, each no wider and no taller than a column of a two-column article.

TeX cannot fit a table by itself without more packages, so widths are estimated here, from above.
"""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Iterator, Sequence

from trisat.compare._report.markup import Entry, Table, Text, code_point

_NEEDS = r"% Needs \usepackage{booktabs} and \usepackage[T1]{fontenc}."
_FONT = r"\fontsize{8}{9.6}\selectfont"
# In points. The class `article` has the narrowest columns of the usual ones: 229.5.
_WIDTH = 228.0
_GAP = 5.0
# What a column of words, and the head of a column of numbers, may claim before they are wrapped.
_WORDS_CLAIM = 66.0
_HEAD_CLAIM = 44.0
# What is left of a column of 550 points beside a long caption.
_LINES_PER_FLOAT = 42
# LaTeX fails when too many floats wait for a place.
_MOST_WAITING = 16
# Computer Modern at 8 points, rounded up. The other usual text fonts are narrower.
_ADVANCES = {
    character: points
    for points, characters in (
        (2.9, " ijlf.,:;!|'`[]-"),
        (3.4, "rstI()"),
        (4.3, '0123456789acegoz/*$?"{}\\^~'),
        (4.8, "bdhknpquvxyJS"),
        (7.1, "mw%#&@+=<>_ABCDEFGHKLNOPQRTUVXYZ±×≈≥µ"),
    )
    for character in characters
}
_WIDEST = 8.8

_ESCAPES = {
    **{c: f"\\{c}" for c in "#$%&_{}"},
    # Bare, these would be read as options of the `\\` that ends the row above, or as ligatures.
    **{c: f"{{{c}}}" for c in "[]*`'"},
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
# A line may end after each piece: at the punctuation and capitals within a name, or within a very
# long word. A comma before a digit is part of a number.
_LETTER = r"(?:[^ /_,-]|,(?=\d))"
_PIECE, _SYLLABLE = (
    re.compile(rf"{_LETTER}(?:(?!(?<=[a-z])[A-Z]){_LETTER}){{,{more}}}[/_,-]? *|.")
    for more in (11, 2)
)


def latex_text(text: str) -> str:
    escaped = _settable(text).translate(str.maketrans(_ESCAPES))
    return re.sub(r"([-,])(?=\1)", r"\1{}", escaped)


def to_latex(tables: Sequence[Table], alarms: Sequence[str], sentences: Sequence[str] = ()) -> str:
    """`alarms` go into every caption, since a paper may take one table alone."""
    parts = [_NEEDS]
    if sentences:
        parts.append(rf"\begin{{sloppypar}}{_breakable(' '.join(sentences))}\end{{sloppypar}}")
    floats = (text for table in tables for text in _floats(table, alarms))
    for count, text in enumerate(floats):
        parts += [r"\clearpage"] * (count > 0 and count % _MOST_WAITING == 0) + [text]
    return "\n\n".join(parts) + "\n"


def _settable(text: str) -> str:
    """pdfLaTeX stops at a character that it has no glyph for. It has the accented Latin letters."""

    def is_known(c: str) -> bool:
        is_accented = c < "\u0180" and unicodedata.normalize("NFD", c)[0].isascii()
        return is_accented or c in _ESCAPES or c in "ßæÆøØłŁœŒ"

    return "".join(c if is_known(c) else code_point(c) for c in text)


def _bold(code: str) -> str:
    return rf"\textbf{{{code}}}"


def _width(text: Text) -> float:
    if isinstance(text, Entry):
        return _width(text.text) * (1.16 if text.is_best else 1) + 0.9 * _width(text.letters) + 2
    return sum(_ADVANCES.get(character, _WIDEST) for character in _settable(text))


def _pieces(text: str, width: float) -> Iterator[str]:
    for piece in _PIECE.findall(_settable(text)):
        yield from _SYLLABLE.findall(piece) if _width(piece.rstrip()) > width else [piece]


def _breakable(text: str, width: float = _WIDTH) -> str:
    return "".join(
        latex_text(piece) + ("" if piece.endswith(" ") else r"\allowbreak{}")
        for piece in _pieces(text, width)
    ).removesuffix(r"\allowbreak{}")


def _height(text: Text, width: float) -> int:
    """In lines."""
    lines, used = 1, 0.0
    if isinstance(text, str):
        for piece in _pieces(text, width):
            if used and used + _width(piece.rstrip()) > width:
                lines, used = lines + 1, 0.0
            used += _width(piece)
    return lines


def _cell(text: Text, width: float, is_left: bool, anchor: str = "t") -> str:
    if isinstance(text, Entry):
        mark = rf"\textsuperscript{{{text.letters}}}\," if text.letters else ""
        return mark + (_bold(latex_text(text.text)) if text.is_best else latex_text(text.text))
    if _width(text) <= width:
        return latex_text(text)
    body = (r"\raggedright" if is_left else r"\raggedleft") + r"\strut{}" + _breakable(text, width)
    return rf"\parbox[{anchor}]{{{width:.0f}pt}}{{{body}\strut}}"


def _claims(table: Table) -> tuple[list[float], list[float]]:
    """For each column, the least width that reads well, and the width that needs no wrapping."""
    least, most = [], []
    for i in range(table.is_grouped, len(table.header)):
        head, body = _width(table.header[i]), max(_width(row[i]) for row in table.rows)
        most.append(max(head, body))
        if i < table.words:
            # Very long names get more, or each would be a tower of short lines.
            least.append(min(most[-1], _WORDS_CLAIM * (1.5 if body > 3 * _WORDS_CLAIM else 1)))
        else:
            least.append(max(body, min(head, _HEAD_CLAIM)))
    return least, most


def _spare(widths: Sequence[float]) -> float:
    return _WIDTH - sum(widths) - _GAP * (len(widths) - 1)


def _widths(table: Table) -> list[float]:
    widths, most = _claims(table)
    words = table.words - table.is_grouped
    # Columns of words share any shortage, and then all columns share what is spare.
    while _spare(widths) < 0:
        widths[max(range(words), key=widths.__getitem__)] -= 1
    wanting = sorted(range(len(widths)), key=lambda i: most[i] - widths[i])
    for served, i in enumerate(wanting):
        widths[i] = min(most[i], widths[i] + _spare(widths) / (len(wanting) - served))
    return widths


def _tabulars(table: Table) -> Iterator[tuple[str, int]]:
    """The rows in as many pieces as need a float each, with their heights in lines."""
    widths, words = _widths(table), table.words - table.is_grouped

    def line(cells: Sequence[Text], anchor: str = "t") -> tuple[str, int]:
        code = [_cell(text, widths[i], i < words, anchor) for i, text in enumerate(cells)]
        return " & ".join(code) + r" \\", max(map(_height, cells, widths))

    head, head_height = line(table.header[table.is_grouped :], "b")
    columns = "l" * words + "r" * (len(widths) - words)

    def tabular(body: list[tuple[str, int]]) -> tuple[str, int]:
        begin = rf"\begin{{tabular*}}{{\columnwidth}}{{@{{\extracolsep{{\fill}}}}{columns}@{{}}}}"
        code = [begin, r"\toprule", head, r"\midrule", *(code for code, _ in body)]
        height = head_height + 2 + sum(height for _, height in body)
        return "\n".join([*code, r"\bottomrule", r"\end{tabular*}"]), height

    body: list[tuple[str, int]] = []
    for heading, rows in table.sections():
        above = []
        if heading is not None:
            text = _cell(heading, _WIDTH, is_left=True)
            code = rf"\multicolumn{{{len(widths)}}}{{@{{}}l@{{}}}}{{\itshape {text}}} \\"
            above = [(code, _height(heading, _WIDTH))]
        for place, row in enumerate(map(line, rows)):
            added = [row] if place else [*above, row]
            if body and tabular(body + added)[1] > _LINES_PER_FLOAT:
                yield tabular(body)
                body, added = [], [*above, row]
            body += added
    yield tabular(body)


def _floats(table: Table, alarms: Sequence[str]) -> Iterator[str]:
    pages: list[list[str]] = []
    used = math.inf
    for panel in table.panels(lambda panel: _spare(_claims(panel)[0]) >= 0):
        for code, height in _tabulars(panel):
            if used + height > _LINES_PER_FLOAT:
                pages.append([])
                used = 0
            pages[-1].append(code)
            used += height
    label = re.sub(r"[^a-z]+", "-", table.title.lower())
    for number, tabulars in enumerate(pages):
        caption = f"{table.title}, continued." if number else f"{table.title}. {table.note}"
        words = [latex_text(caption.strip()), *map(_bold, map(latex_text, alarms))]
        yield "\n".join(
            [
                r"\begin{table}[tbp]",
                rf"\caption{{{' '.join(words)}}}" + rf"\label{{trisat:{label}}}" * (not number),
                rf"\smallskip{_FONT}\setlength{{\tabcolsep}}{{{_GAP / 2:g}pt}}",
                "\n\\par\\medskip\n".join(tabulars),
                r"\end{table}",
            ]
        )
