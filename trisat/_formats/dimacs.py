"""The DIMACS reader. The scanner takes the numbers; every other kind of line is understood here."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import NamedTuple

from trisat._core.budget import current_budget
from trisat._core.cnf import Cnf
from trisat._core.constraint import Constraint
from trisat._core.errors import InputError
from trisat._core.literals import MAX_VARIABLE, describe
from trisat._core.packed import PackedClauses
from trisat._formats import dialects
from trisat._formats.diagnostics import Diagnostics
from trisat._formats.dialects import Tag, separated
from trisat._formats.directives import announces_projection, is_w_line, projected_words
from trisat._formats.opb import OpbReader, sniffed
from trisat._formats.scanner import Scanner, drop_stray_zeros
from trisat._formats.text import MAX_BYTES, PLAIN_SIGNS, Source, source_name, text_chunks, to_text

_MAX_TITLE_LINES = 100
_LONGEST_NUMBER = 32
_STEPS_PER_LINE = 200
# The header's numbers of variables, clauses and perhaps projected variables.
_SIZES = r"(?i)\+?(\d{1,18}) \+?(\d{1,18})(?: \+?(\d{1,18}))?(?: c\b.*)?"
_ONE_COMMAND = {
    "inccnf": "(incremental); only `trisat solve` reads it",
    "gcnf": "(groups of clauses), not cnf; only `trisat mus` reads it",
}
_MAXSAT = "the format is 'wcnf' (weighted MaxSAT), not cnf"
_SHAPES = {
    "k": "; a KNF line has a whole number as its bound, as in 'k 2 1 -2 3 0'",
    "w": "; a weight is like 'w 1 0.3', and a sum has whole weights, as in 'w 4*1 5*-2 <= 6'",
}
_OTHER_LINES = {
    "a": "a quantifier of QDIMACS, or assumptions without the header 'p inccnf'",
    "e": "a quantifier of QDIMACS",
    "h": "a hard clause of weighted MaxSAT (wcnf)",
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

    XOR lines, the cardinality lines of `p cnf+` and `p knf`, and a linear OPB file become the
    `constraints` of the result.

    >>> import io
    >>> read_dimacs(io.StringIO("p cnf 3 2\\n1 -2 0\\n2 3 0\\n"))
    Cnf([[1, -2], [2, 3]], variable_count=3)
    """
    return _Reader(source, strict).read(max_bytes)


def read_incremental(
    source: Source, *, strict: bool = False, max_bytes: int = MAX_BYTES
) -> tuple[Cnf, list[Query]]:
    """As `read_dimacs`, but a `p inccnf` file is welcome too, and gives its `a` lines."""
    reader = _Reader(source, strict, "inccnf")
    return reader.read(max_bytes), reader.queries


def read_groups(
    source: Source, *, strict: bool = False, max_bytes: int = MAX_BYTES
) -> tuple[Cnf, list[int] | None]:
    """As `read_dimacs`, but a `p gcnf` file is welcome too, and gives the group of each clause."""
    reader = _Reader(source, strict, "gcnf")
    return reader.read(max_bytes), reader.groups if reader.format == "gcnf" else None


class _Reader:
    def __init__(self, source: Source, strict: bool, also_welcome: str = "") -> None:
        self.source = source
        self.report = Diagnostics(source_name(source), strict)
        self.also_welcome = also_welcome
        self.format = ""
        self.tags: list[Tag] = []
        self.groups: list[int] = []
        self.scanner = Scanner()
        self.header_line = self.stray_zeros = 0
        self.header_words: list[str] = []
        # The header's numbers of variables and clauses. An inccnf header has none.
        self.declared: tuple[int, int] | None = None
        # The header's number of projected variables, which few files give.
        self.declared_projected: int | None = None
        self.declared_groups: int | None = None
        # The first line that says that the file has a projection.
        self.announcing_line = 0
        self.comments: list[str] = []
        self.comment_lines: list[int] = []
        self.projection: list[int] | None = None
        self.queries: list[Query] = []
        # The line on which the last query began, while its assumptions wait for their 0.
        self.open_query_line = 0
        # The faults above the header: a title, if a header does follow.
        self.title: list[InputError] = []
        self.ended = False

    def read(self, max_bytes: int) -> Cnf:
        is_opb, chunks = sniffed(text_chunks(self.source, max_bytes))
        cnf = OpbReader(self.report).read(chunks) if is_opb else self._read_dimacs(chunks)
        self.report.issue_warnings(stacklevel=3)
        return cnf

    def _read_dimacs(self, chunks: Iterable[bytes]) -> Cnf:
        self._take_chunks(chunks)
        if self.title:
            raise self.title[0]
        if self.format == "wcnf" and not any(map(is_w_line, self.comments)):
            raise self._error(_MAXSAT, self.header_line)
        self._end_query()
        self._check_projection()
        clauses, constraints = self._clauses()
        if self.format == "gcnf" and len(self.groups) != clauses.count():
            raise self._error(
                "the last clauses have no group, such as {1}", self.scanner.clause_line
            )
        if self.queries and self.queries[-1].clause_count < clauses.count():
            self._warn("no `a` line follows the last clauses, so no answer depends on them")
        count = self._variable_count()
        cnf = Cnf(clauses, count, self.comments, self.projection, constraints=constraints)
        object.__setattr__(cnf, "_stray_zeros", self.stray_zeros)
        object.__setattr__(cnf, "_origin", (self.report.name, self.comment_lines))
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
            text = to_text(data[position:line_end])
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
        words = text.translate(PLAIN_SIGNS).split()
        plain = " ".join(words)
        kind = words[0].lower() if words and not self.scanner.line_has_numbers else ""
        if plain.startswith(("#", "//")) or (plain[:1] == "%" and not self._has_begun()):
            self._warn("taken for a comment, which should begin with c")
            self._keep(text)
        elif kind.startswith("%"):
            self.ended = True
        elif kind == "p" and (self.header_line or _is_header(words)):
            self._header(words)
        elif kind == "w" and is_w_line(plain):
            # Its 0 tells it from Cachet's line, also when it is written under another header.
            self._keep(f"{plain} 0" if self.format == "wcnf" and len(words) == 3 else plain)
        elif kind == "vp" and (self.header_line or "".join(words[1:]).isdigit()):
            self._project(words[1:])
        elif words[:1] in (["a"], ["A"]) and self.header_line and self.declared is None:
            self._begin_query()
            return " ".join(words[1:])
        elif self.open_query_line:
            return self._assumptions(words)
        elif (rest := self._dialect(plain)) is not None:
            return rest
        else:
            return self._numbers(plain, text)
        return ""

    def _dialect(self, text: str) -> str | None:
        """Take a group or a part of a constraint, if `text` begins with one, and give the rest."""
        scanner = self.scanner
        if self.format == "gcnf":
            return self._group(text)
        # Above the header, a line with any other word is a title.
        is_title = not self.header_line and re.search(r"[^-+0-9 *<>=≤≥]", text[1:])
        if is_title or self.format == "inccnf":
            return None
        if match := dialects.BOUND.match(text):
            self._push([match[1]] if match[1] else [])
            if self._is_tagged():
                raise self._error("an x or k line ends with 0, and takes no relation")
            if scanner.line_has_numbers and not scanner.is_open():
                raise self._error("this relation has no literals, since a 0 has ended them")
            self._bound(match)
        elif scanner.is_open() and scanner.line_has_numbers:
            return None
        elif match := dialects.XOR_START.match(text):
            self._begin_line()
            self._tag(dialects.XOR)
        elif match := dialects.KNF_START.match(text):
            self._begin_line()
            self._tag(">=", int(match[1]))
        elif match := dialects.WEIGHTED_START.match(text):
            numbers = match[1].replace("*", " ").split()
            if (match := dialects.BOUND.match(text, match.end())) is None:
                raise self._error("the relation must be followed by a whole number")
            self._begin_line()
            self._push(numbers[1::2])
            self._bound(match, tuple(map(int, numbers[::2])))
        else:
            return None
        return text[match.end() :]

    def _group(self, text: str) -> str | None:
        if (match := dialects.GROUP_START.match(text)) is None:
            return None
        self._begin_line()
        if len(self.groups) != self.scanner.clauses.count():
            raise self._error("the clause before this group has none, or is missing")
        if self.declared_groups is not None and int(match[1]) > self.declared_groups:
            self._warn(f"a group is beyond the header's {self.declared_groups}")
        self.groups.append(int(match[1]))
        return text[match.end() :]

    def _push(self, words: list[str]) -> None:
        """Add literals to the clause under way."""
        self.scanner.scan(" ".join([*map(str, self._literals([*words, "0"])), ""]).encode(), 0)

    def _begin_line(self) -> None:
        if self.scanner.is_open() or self._is_tagged():
            self._warn("the closing 0 before this line is missing")
            self.scanner.close()

    def _is_tagged(self) -> bool:
        """Whether the clause under way is a constraint."""
        return bool(self.tags) and self.tags[-1].place == self.scanner.clauses.count()

    def _tag(self, relation: str, bound: int = 0) -> None:
        place = self.scanner.clauses.count()
        self.tags.append(Tag(place, place + self.scanner.breaks.size, relation, bound))

    def _bound(self, match: re.Match[str], weights: tuple[int, ...] | None = None) -> None:
        """A relation ends the clause under way, in the place of its 0."""
        self.scanner.close()
        place, relation = self.scanner.clauses.count() - 1, dialects.plain_relation(match[2])
        by_lines = place + self.scanner.breaks.size
        self.tags.append(Tag(place, by_lines, relation, int(match[3]), weights))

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
        self._keep(text if is_w_line(comment) else comment)

    def _keep(self, comment: str) -> None:
        self.comments.append(comment)
        self.comment_lines.append(self.scanner.line)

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
        data = " ".join([*words, ""]).translate(PLAIN_SIGNS).encode()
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
        kind = self.format = words[1].lower()
        if kind in _ONE_COMMAND and kind != self.also_welcome:
            raise self._error(f"the format is {describe(kind)} {_ONE_COMMAND[kind]}")
        if kind in ("cnf", "pcnf", "cnf+", "knf", "gcnf", "wcnf"):
            match = re.fullmatch(_SIZES, " ".join(words[2:]))
            if kind == "wcnf" and (match is None or match[3] is not None):
                raise self._error(_MAXSAT)
            if match is None or int(match[1]) > MAX_VARIABLE:
                raise self._error(
                    f"the header should be 'p {kind} VARIABLES CLAUSES', with at most "
                    f"{MAX_VARIABLE} variables, not {describe(' '.join(words))}"
                )
            self.declared = int(match[1]), int(match[2])
            third = None if match[3] is None else int(match[3])
            if kind == "gcnf":
                self.declared_groups = third
            else:
                self.declared_projected = third
            if kind == "pcnf":
                self.announcing_line = self.scanner.line
        elif kind != "inccnf":
            raise self._error(f"the format is {describe(kind)}, not cnf")
        if self.tags and kind in _ONE_COMMAND:
            raise self._error(
                f"the format {kind} has no constraints, but one comes before this line"
            )
        self.header_line, self.header_words = self.scanner.line, words
        if self.scanner.clauses.count() > 0 and not self.title:
            self._warn("the header comes after some clauses")
        elif self.scanner.clauses.count() > 0:
            raise self.title[0]
        elif self.title or self.scanner.is_open() or self.tags:
            self._warn("the text above this header is ignored")
            self.title.clear()
            self.tags.clear()
            self.scanner.restart()

    def _is_before_clauses(self) -> bool:
        return self.scanner.clauses.count() == 0 and not self.scanner.is_open()

    def _clauses(self) -> tuple[PackedClauses, list[Constraint]]:
        """The reading by zeros, unless only the reading by lines agrees with the header."""
        scanner = self.scanner
        unclosed = scanner.is_open() or self._is_tagged()
        if unclosed:
            scanner.close()
        clauses, constraints = separated(scanner.clauses, {m.place: m for m in self.tags})
        if not self.header_line:
            if scanner.clauses.count() == 0:
                raise InputError(
                    f"{self.report.name} holds no formula: it has no header and no clause"
                )
            self._warn("there is no 'p cnf' header", line=0)
        if self.declared is not None:
            is_apart = self._counts_only_clauses(clauses, len(constraints), unclosed)
            others = 0 if is_apart else len(constraints)
            declared = self.declared[1] - others
            stray = drop_stray_zeros(clauses, max(declared, 0))
            if clauses.count() < declared and scanner.breaks.size > 0 and self.format != "gcnf":
                tags = {tag.place_by_lines: tag for tag in self.tags}
                by_lines, constraints_by_lines = separated(scanner.by_lines(), tags)
                drop_stray_zeros(by_lines, declared)
                if by_lines.count() == declared:
                    cause = "some lines lack their closing 0; as the header declares"
                    self._warn(f"{cause} {declared + others} clauses, each line is read as one", 0)
                    return by_lines, constraints_by_lines
            if stray:
                self.stray_zeros = stray
                self._warn("a lone 0 after the declared clauses is ignored", line=0)
            if clauses.count() != declared:
                hint = "; is it cut short?" if clauses.count() < declared else ""
                cause = f"the header declares {declared + others} clauses, but the file has"
                self._warn(f"{cause} {clauses.count() + others}{hint}", self.header_line)
        if unclosed:
            cause = "the last clause begins here and runs to the end, with no closing 0"
            self._warn(cause, scanner.clause_line)
        return clauses, constraints

    def _counts_only_clauses(self, clauses: PackedClauses, others: int, unclosed: bool) -> bool:
        """Some headers leave the constraints out. Lone zeros at the end are no sign of that."""
        assert self.declared is not None
        declared = self.declared[1]
        if unclosed and clauses.count() + self.scanner.breaks.size == declared:
            return True
        surplus = range(max(0, declared - others), declared)
        return clauses.count() == declared and any(map(clauses.length, surplus))

    def _variable_count(self) -> int:
        assumed = (abs(literal) for query in self.queries for literal in query.assumptions)
        largest = max([self.scanner.max_variable, *(self.projection or ()), *assumed])
        if self.declared is None:
            return largest
        if largest > self.declared[0]:
            line = self.scanner.max_variable_line if largest == self.scanner.max_variable else 0
            self._warn(f"variable {largest} is beyond the header's {self.declared[0]}", line)
        return max(largest, self.declared[0])

    def _error(self, cause: str, line: int | None = None) -> InputError:
        """By default on the current line."""
        return self.report.error(cause, self.scanner.line if line is None else line)

    def _warn(self, cause: str, line: int | None = None) -> None:
        self.report.warn(cause, self.scanner.line if line is None else line)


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
    if not amid_numbers and re.fullmatch(r"(?i)[aeh]", word):
        return f"{describe(word)} begins {_OTHER_LINES[word[0].lower()]}, which is not CNF"
    if re.match(dialects.RELATION, word):
        return f"the relation in {describe(word)} must be followed by a whole number"
    shape = "" if amid_numbers else _SHAPES.get(word.lower(), "")
    return f"expected a literal, not {describe(word)}{shape}"
