"""The DIMACS reader. The scanner takes the numbers; every other kind of line is understood here."""

from __future__ import annotations

import re
import warnings
from collections.abc import Iterable
from typing import NamedTuple

from trisat._core.budget import current_budget
from trisat._core.cnf import Cnf
from trisat._core.errors import InputError, InputWarning
from trisat._core.literals import MAX_VARIABLE, describe
from trisat._core.packed import PackedClauses
from trisat._formats.directives import announces_projection, is_w_line, projected_words
from trisat._formats.scanner import Scanner, drop_stray_zeros
from trisat._formats.text import MAX_BYTES, Source, decode, source_name, text_chunks

_MAX_TITLE_LINES = 100
_LONGEST_NUMBER = 32
_STEPS_PER_LINE = 200
# The header's numbers of variables, clauses and perhaps projected variables.
_SIZES = r"(?i)\+?(\d{1,18}) \+?(\d{1,18})(?: \+?(\d{1,18}))?(?: c\b.*)?"
# What word processors and web pages make of a minus sign, and the marks that cannot be seen.
_PLAIN = str.maketrans(
    dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2212\ufe63\uff0d", "-")
    | dict.fromkeys("\u200b\u200e\u200f\u2060\ufeff", "")
    | {chr(0xFF10 + digit): str(digit) for digit in range(10)}
)
_OTHER_LINES = {
    "a": "a quantifier of QDIMACS, or assumptions without the header 'p inccnf'",
    "e": "a quantifier of QDIMACS",
    "h": "a hard clause of weighted MaxSAT (wcnf)",
    "x": "an XOR constraint",
}


class Query(NamedTuple):
    """An `a` line: are the first `clause_count` clauses satisfiable under `assumptions`?"""

    clause_count: int
    assumptions: list[int]


def read_dimacs(source: Source, *, strict: bool = False, max_bytes: int = MAX_BYTES) -> Cnf:
    """Read a DIMACS CNF file from a path, an open file, or "-" for standard input.

    The file may be compressed with gzip, bzip2 or xz, and in any common encoding. An oddity that
    has one sensible reading gives an `InputWarning`, or with `strict` an `InputError`, as every
    other fault does. More than `max_bytes` of text, 4 GB by default, gives `SizeLimitError`.
    It takes one pass, and keeps four bytes for each literal and each clause.

    >>> import io
    >>> read_dimacs(io.StringIO("p cnf 3 2\\n1 -2 0\\n2 3 0\\n"))
    Cnf([[1, -2], [2, 3]], variable_count=3)
    """
    return _Reader(source, strict, allow_queries=False).read(max_bytes)


def read_incremental(
    source: Source, *, strict: bool = False, max_bytes: int = MAX_BYTES
) -> tuple[Cnf, list[Query]]:
    """As `read_dimacs`, but a `p inccnf` file is welcome too, and gives its `a` lines."""
    reader = _Reader(source, strict, allow_queries=True)
    return reader.read(max_bytes), reader.queries


class _Reader:
    def __init__(self, source: Source, strict: bool, allow_queries: bool) -> None:
        self.source = source
        self.name = source_name(source)
        self.strict = strict
        self.allow_queries = allow_queries
        self.scanner = Scanner()
        self.header_line = self.stray_zeros = 0
        self.header_words: list[str] = []
        # The header's numbers of variables and clauses. An inccnf header has none.
        self.declared: tuple[int, int] | None = None
        # The header's number of projected variables, which few files give.
        self.declared_projected: int | None = None
        # The first line that says that the file has a projection.
        self.announcing_line = 0
        self.comments: list[str] = []
        self.projection: list[int] | None = None
        self.queries: list[Query] = []
        # The line on which the last query began, while its assumptions wait for their 0.
        self.open_query_line = 0
        # The faults above the header: a title, if a header does follow.
        self.title: list[InputError] = []
        self.ended = False
        self.warnings: dict[str, str] = {}

    def read(self, max_bytes: int) -> Cnf:
        self._take_chunks(text_chunks(self.source, max_bytes))
        if self.title:
            raise self.title[0]
        self._end_query()
        self._check_projection()
        clauses = self._clauses()
        if self.queries and self.queries[-1].clause_count < clauses.count():
            self._warn("no `a` line follows the last clauses, so no answer depends on them")
        cnf = Cnf(clauses, self._variable_count(), self.comments, self.projection)
        object.__setattr__(cnf, "_stray_zeros", self.stray_zeros)
        for message in self.warnings.values():
            warnings.warn(message, InputWarning, stacklevel=3)
        return cnf

    def _take_chunks(self, chunks: Iterable[bytes]) -> None:
        pending = [b""]
        for chunk in chunks:
            pending.append(chunk)
            # A long comment is joined once, when its end has come.
            if len(pending[0]) <= _LONGEST_NUMBER or b"\n" in chunk:
                current_budget().reserve(sum(map(len, pending)))
                pending = [self._take(b"".join(pending))]
        self._take(b"".join([*pending, b"\n"]))

    def _take(self, data: bytes) -> bytes:
        """Read what can be read of `data`, and give the rest."""
        position = 0
        while not self.ended:
            if not self.open_query_line:
                position = self.scanner.scan(data, position)
            elif data.startswith(b"\n", position):
                position += self.scanner.scan(b"\n", 0)
            line_end = data.find(b"\n", position)
            if line_end < 0:
                return data[position:]
            text = decode(data[position:line_end])
            while text:
                current_budget().tick(_STEPS_PER_LINE + len(text))
                text = self._take_words(text)
            position = line_end
        if data[position:].strip(b"0 \t\n"):
            self._warn("this % ends the formula, and the text after it is ignored")
        return b""

    def _take_words(self, text: str) -> str:
        """Understand a line from its first word that the scanner left, and give what remains."""
        text = text.lstrip("\ufeff").strip()
        if text[:1] in ("c", "C") and not self._in_word(text):
            self._comment(text)
            return ""
        words = text.translate(_PLAIN).split()
        plain = " ".join(words)
        kind = words[0].lower() if words and not self.scanner.line_has_numbers else ""
        if plain.startswith(("#", "//")) or (plain[:1] == "%" and not self._has_begun()):
            self._warn("taken for a comment, which should begin with c")
            self.comments.append(text)
        elif kind.startswith("%"):
            self.ended = True
        elif kind == "p" and (self.header_line or _is_header(words)):
            self._header(words)
        elif kind == "w" and is_w_line(plain):
            self.comments.append(plain)
        elif kind == "vp" and (self.header_line or "".join(words[1:]).isdigit()):
            self._project(words[1:])
        elif words[:1] in (["a"], ["A"]) and self.header_line and self.declared is None:
            self._begin_query()
            return " ".join(words[1:])
        elif self.open_query_line:
            return self._assumptions(words)
        else:
            return self._numbers(plain, text)
        return ""

    def _in_word(self, text: str) -> bool:
        """Whether a c amid literals begins a word, such as a misspelt literal, and no comment."""
        amid_clause = self.scanner.line_has_numbers and self.scanner.is_open()
        return (amid_clause or self.open_query_line > 0) and text[1:2].strip() != ""

    def _has_begun(self) -> bool:
        return self.header_line > 0 or self.scanner.clauses.count() > 0

    def _numbers(self, plain: str, text: str) -> str:
        """Scan words again, now that their blanks and signs are plain, and give what remains."""
        data = f"{plain} ".encode()
        rest = data[self.scanner.scan(data, 0) :].decode().strip()
        if not rest or rest != plain or (rest != text and rest[0] in "cC"):
            return rest
        error = self._error(_fault(rest.split(maxsplit=1)[0], self.scanner.line_has_numbers))
        self.title.append(error)
        if self.header_line or len(self.title) > _MAX_TITLE_LINES:
            raise self.title[0]
        return ""

    def _comment(self, text: str) -> None:
        comment = text[2:] if text[1:2].isspace() or len(text) == 1 else text
        if (words := projected_words(comment)) is not None:
            self._project(words)
            return
        if announces_projection(comment):
            self.announcing_line = self.announcing_line or self.scanner.line
        # The `w` lines are kept among the comments, so a comment that looks like one keeps its c.
        self.comments.append(text if is_w_line(comment) else comment)

    def _project(self, words: list[str]) -> None:
        variables = self._literals(words)
        if min(variables, default=1) < 0:
            raise self._error(f"a projection lists variables, not {min(variables)}")
        if self.projection is None:
            self.projection = []
        self.projection += variables

    def _check_projection(self) -> None:
        declared = self.declared_projected
        if self.projection is None and declared is not None:
            raise self._error(
                f"the header should be 'p cnf VARIABLES CLAUSES': a third number, {declared}, "
                "counts projected variables, but no `c p show` or `vp` line lists any",
                self.header_line,
            )
        if self.projection is None and self.announcing_line:
            cause = "a projection is announced, but no `c p show` or `vp` line follows"
            self._warn(f"{cause}, so all variables count", self.announcing_line)
        listed = len(set(self.projection or ()))
        if declared not in (None, listed):
            cause = f"the header declares {declared} projected variables, but the file lists"
            self._warn(f"{cause} {listed}", self.header_line)

    def _begin_query(self) -> None:
        self._end_query()
        if self.scanner.is_open():
            raise self._error("the clause before these assumptions has no closing 0")
        self.queries.append(Query(self.scanner.clauses.count(), []))
        self.open_query_line = self.scanner.line

    def _assumptions(self, words: list[str]) -> str:
        """Add literals to the last query, up to its 0, and give the words that remain."""
        numbers: list[str] = []
        for word in words:
            if numbers and not re.fullmatch(r"[-+]?[0-9]+", word):
                break
            numbers.append(word)
            if re.fullmatch(r"\+?0+", word):
                self.open_query_line = 0
                break
        closing = ["0"] if self.open_query_line else []
        self.queries[-1].assumptions.extend(self._literals(numbers + closing))
        return " ".join(words[len(numbers) :])

    def _end_query(self) -> None:
        if self.open_query_line:
            self._warn("the closing 0 is missing", self.open_query_line)

    def _literals(self, words: list[str]) -> list[int]:
        """The literals of a line that should end with its only 0."""
        scanner = Scanner()
        data = " ".join([*words, ""]).translate(_PLAIN).encode()
        if rest := data[scanner.scan(data, 0) :].split():
            raise self._error(_fault(rest[0].decode(), amid_numbers=True))
        if scanner.is_open() or not words:
            self._warn("the closing 0 is missing")
            scanner.close()
        if scanner.clauses.count() > 1:
            raise self._error("numbers follow the closing 0")
        return list(scanner.clauses.clause(0))

    def _header(self, words: list[str]) -> None:
        if self.header_line:
            # Some generators repeat the header. After a clause, it would begin another file.
            if words == self.header_words and self._is_before_clauses():
                return
            raise self._error(f"a second header; the first is on line {self.header_line}")
        kind = words[1].lower()
        if kind in ("cnf", "pcnf"):
            match = re.fullmatch(_SIZES, " ".join(words[2:]))
            if match is None or int(match[1]) > MAX_VARIABLE:
                raise self._error(
                    f"the header should be 'p {kind} VARIABLES CLAUSES', with at most "
                    f"{MAX_VARIABLE} variables, not {describe(' '.join(words))}"
                )
            self.declared = int(match[1]), int(match[2])
            self.declared_projected = None if match[3] is None else int(match[3])
            if kind == "pcnf":
                self.announcing_line = self.scanner.line
        elif kind != "inccnf":
            weighted = " (weighted MaxSAT or weighted counting)" if kind == "wcnf" else ""
            raise self._error(f"the format is {describe(kind)}{weighted}, not cnf")
        elif not self.allow_queries:
            raise self._error("the format is 'inccnf' (incremental); only `trisat solve` reads it")
        self.header_line, self.header_words = self.scanner.line, words
        if self.scanner.clauses.count() > 0 and not self.title:
            self._warn("the header comes after some clauses")
        elif self.scanner.clauses.count() > 0:
            raise self.title[0]
        elif self.title or self.scanner.is_open():
            self._warn("the text above this header is ignored")
            self.title.clear()
            self.scanner.restart()

    def _is_before_clauses(self) -> bool:
        return self.scanner.clauses.count() == 0 and not self.scanner.is_open()

    def _clauses(self) -> PackedClauses:
        """The reading by zeros, unless only the reading by lines agrees with the header."""
        scanner = self.scanner
        unclosed = scanner.is_open()
        if unclosed:
            scanner.close()
        clauses = scanner.clauses
        if not self.header_line:
            if clauses.count() == 0:
                raise InputError(f"{self.name} holds no formula: it has no header and no clause")
            self._warn("there is no 'p cnf' header", line=0)
        if self.declared is not None:
            declared = self.declared[1]
            stray = drop_stray_zeros(clauses, declared)
            if clauses.count() < declared and scanner.breaks.size > 0:
                by_lines = scanner.by_lines()
                drop_stray_zeros(by_lines, declared)
                if by_lines.count() == declared:
                    cause = f"some lines lack their closing 0; as the header declares {declared}"
                    self._warn(f"{cause} clauses, each line is read as one", line=0)
                    return by_lines
            if stray:
                self.stray_zeros = stray
                self._warn("a lone 0 after the declared clauses is ignored", line=0)
            if clauses.count() != declared:
                hint = "; is it cut short?" if clauses.count() < declared else ""
                cause = f"the header declares {declared} clauses, but the file has"
                self._warn(f"{cause} {clauses.count()}{hint}", self.header_line)
        if unclosed:
            cause = "the last clause begins here and runs to the end, with no closing 0"
            self._warn(cause, scanner.clause_line)
        return clauses

    def _variable_count(self) -> int:
        assumed = (abs(literal) for query in self.queries for literal in query.assumptions)
        largest = max([self.scanner.max_variable, *(self.projection or ()), *assumed])
        if self.declared is None:
            return largest
        if largest > self.declared[0]:
            line = self.scanner.max_variable_line if largest == self.scanner.max_variable else 0
            self._warn(f"variable {largest} is beyond the header's {self.declared[0]}", line)
        return max(largest, self.declared[0])

    def _place(self, line: int | None) -> str:
        """The file and a line of it: by default the current one, and none if `line` is 0."""
        return self.name if line == 0 else f"{self.name}, line {line or self.scanner.line}"

    def _error(self, cause: str, line: int | None = None) -> InputError:
        return InputError(f"{self._place(line)}: {cause}")

    def _warn(self, cause: str, line: int | None = None) -> None:
        """Note an oddity, once for each cause."""
        message = f"{self._place(line)}: {cause}"
        if self.strict:
            raise InputError(message)
        self.warnings.setdefault(cause, message)


def _is_header(words: list[str]) -> bool:
    """Whether a line that begins with the word p is a header, of any format, and not a title."""
    if len(words) > 1 and "cnf" in words[1].lower():
        return True
    return len(words) > 2 and all(word.isdigit() for word in words[2:])


def _fault(word: str, amid_numbers: bool) -> str:
    """Why `word` is not a literal."""
    if re.fullmatch(r"-0+", word):
        return "-0 is not a literal: variables start at 1"
    if re.fullmatch(r"[-+]?[0-9]+", word):
        return f"{describe(word)} is out of range: variables are 1 to {MAX_VARIABLE}"
    if not amid_numbers and re.fullmatch(r"(?i)[aeh]|x(-?[0-9]+)?", word):
        return f"{describe(word)} begins {_OTHER_LINES[word[0].lower()]}, which is not CNF"
    return f"expected a literal, not {describe(word)}"
