"""The OPB format of the pseudo-Boolean competitions, if it is linear: `+2 x1 -3 ~x2 >= -1 ;`."""
# Compiled by mypyc.

from __future__ import annotations

import io
import re
from collections.abc import Iterable, Iterator
from itertools import chain

from trisat._core.budget import current_budget
from trisat._core.cnf import Cnf
from trisat._core.constraint import Linear, linear
from trisat._core.literals import MAX_VARIABLE, describe
from trisat._formats.diagnostics import Diagnostics
from trisat._formats.dialects import INTEGER, RELATION, plain_relation
from trisat._formats.text import PLAIN_SIGNS, to_text

# A term, a relation with its bound, or any other word. A coefficient of 1 may be left out.
_TOKEN = re.compile(
    r"(?i)(?P<sign>[-+]?)\s*(?:(?P<digits>[0-9]{1,4000})\s*\*?)?\s*(?P<not>~?)\s*"
    r"x(?P<variable>[0-9]{1,18})\b"
    rf"|(?P<relation>{RELATION})\s*(?P<bound>{INTEGER})(?![\w.])|(?P<other>;|[^\s;]+)"
)
_OBJECTIVE = re.compile(r"(?i)\s*(?:min|max)\s*:")
# A lone 0 is no coefficient here, since it ends an XOR line of DIMACS.
_TERM = r"(?:[-+] ?)?(?:(?!0 )[0-9]+ ?\*? ?)?(?:~ ?)?x[0-9]+ ?"
_FIRST_STATEMENT = re.compile(rf"(?i)(?:min|max|soft) ?:|{_TERM}(?:{_TERM}|{RELATION})")
_DIMACS_HEADER = re.compile(r"(?i)p \w*[ck]nf")
_HEAD_LINES = 101
_HEADER = re.compile(r"(?i)\s*#variable\s*=\s*([0-9]{1,18})\s+#constraint\s*=\s*([0-9]{1,18})")
_HEAD_BYTES = 1 << 20
_STEPS_PER_TOKEN = 40


def sniffed(chunks: Iterator[bytes]) -> tuple[bool, Iterator[bytes]]:
    """Whether the file is OPB, by its first lines, and all its chunks again.

    A DIMACS file may have any title, so its header outweighs all else.
    """
    head = b""
    for chunk in chunks:
        head += chunk
        is_opb = _verdict(head, len(head) >= _HEAD_BYTES)
        if is_opb is not None:
            return is_opb, chain([head], chunks)
    return bool(_verdict(head, True)), iter([head])


def _verdict(head: bytes, is_final: bool) -> bool | None:
    has_header = False
    body: list[str] = []
    for line in io.BytesIO(head):
        text = " ".join(to_text(line[:1000]).translate(PLAIN_SIGNS).split())
        if _DIMACS_HEADER.match(text):
            return False
        if text.startswith("*"):
            has_header = has_header or _HEADER.match(text[1:]) is not None
        elif text:
            body.append(text)
        if len(body) == _HEAD_LINES:
            break
    if len(body) < _HEAD_LINES and not is_final:
        return None
    return has_header or _FIRST_STATEMENT.match(" ".join(body[:3])) is not None


class OpbReader:
    def __init__(self, diagnostics: Diagnostics) -> None:
        self._report = diagnostics
        self._line = 0
        self._comments: list[str] = []
        self._constraints: list[Linear] = []
        # The header's line, and its numbers of variables and constraints.
        self._header: tuple[int, int, int] | None = None
        self._largest = 0
        # The statement under way: its terms, its first line, and its last if it lacks only the `;`.
        self._literals: list[int] = []
        self._weights: list[int] = []
        self._began = self._unclosed = 0
        self._is_objective = False

    def read(self, chunks: Iterable[bytes]) -> Cnf:
        pending: list[bytes] = []
        for chunk in chain(chunks, [b"\n"]):
            pending.append(chunk)
            if b"\n" in chunk:
                *lines, last = b"".join(pending).split(b"\n")
                pending = [last]
                for line in lines:
                    self._line += 1
                    self._take(to_text(line))
        self._note_missing_semicolon()
        if self._began:
            raise self._report.error("this statement is cut short by the end", self._began)
        return Cnf([], self._variable_count(), self._comments, constraints=self._constraints)

    def _take(self, text: str) -> None:
        current_budget().tick(_STEPS_PER_TOKEN + len(text))
        text = (text if text.isascii() else text.translate(PLAIN_SIGNS)).strip()
        if text.startswith("*"):
            self._comment(text[1:])
            return
        if not self._began and (objective := _OBJECTIVE.match(text)):
            self._note_missing_semicolon()
            self._report.warn(
                "the objective is ignored, so a model need not be optimal", self._line
            )
            self._is_objective, self._began, text = True, self._line, text[objective.end() :]
        for token in _TOKEN.finditer(text):
            sign, digits, negation, variable, relation, bound, other = token.groups()
            if variable:
                self._term(sign, digits or "", negation, int(variable))
            elif relation and not self._is_objective:
                self._constraints.append(
                    linear(self._literals, self._weights, plain_relation(relation), int(bound))
                )
                self._end_statement(self._line)
            elif other == ";" and (self._is_objective or not self._began):
                self._end_statement(0)
            elif token[0].lstrip().startswith("*") and not self._began:
                self._comment(text[token.start() :].lstrip()[1:])
                return
            else:
                raise self._report.error(self._fault(token[0]), self._line)

    def _term(self, sign: str, digits: str, negation: str, variable: int) -> None:
        if not self._began:
            self._note_missing_semicolon()
            if self._unclosed == self._line:
                raise self._report.error("expected ; after the bound, not another term", self._line)
            self._began = self._line
        elif not sign and not digits and not self._is_objective:
            cause = "a product of variables is not linear, and trisat reads only linear OPB"
            raise self._report.error(cause, self._line)
        if not 0 < variable <= MAX_VARIABLE:
            cause = f"x{variable} is out of range: variables are x1 to x{MAX_VARIABLE}"
            raise self._report.error(cause, self._line)
        if variable > self._largest:
            self._largest = variable
        self._literals.append(-variable if negation else variable)
        self._weights.append(int(sign + (digits or "1")))

    def _end_statement(self, unclosed: int) -> None:
        self._literals, self._weights = [], []
        self._began, self._unclosed, self._is_objective = 0, unclosed, False

    def _note_missing_semicolon(self) -> None:
        if self._unclosed:
            self._report.warn("the closing ; is missing", self._unclosed)

    def _comment(self, text: str) -> None:
        if self._header is None and (header := _HEADER.match(text)):
            self._header = self._line, int(header[1]), int(header[2])
        elif text.strip():
            # The star keeps it from reading as a directive to model counters.
            self._comments.append(f"*{text}")

    def _fault(self, word: str) -> str:
        if word.lower().startswith(("soft", "[")):
            return "soft constraints (WBO) ask for an optimum, which trisat does not seek"
        if self._is_objective:
            return f"expected a term or the ; that ends the objective, not {describe(word.strip())}"
        wanted = "a term such as +2 x1, or a relation and a whole number, such as >= 3"
        return f"expected {wanted}, not {describe(word.strip())}"

    def _variable_count(self) -> int:
        if self._header is None:
            return self._largest
        line, variables, constraints = self._header
        if variables > MAX_VARIABLE:
            raise self._report.error(f"there can be at most {MAX_VARIABLE} variables", line)
        if self._largest > variables:
            self._report.warn(
                f"x{self._largest} is beyond the header's {variables} variables", line
            )
        if constraints != (found := len(self._constraints)):
            hint = "; is it cut short?" if found < constraints else ""
            cause = f"the header declares {constraints} constraints, but the file has {found}"
            self._report.warn(cause + hint, line)
        return max(variables, self._largest)
