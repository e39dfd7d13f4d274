"""Text to formulas. The parser is LALR and builds each node as it reduces, so nothing recurses."""

from __future__ import annotations

import re
import unicodedata
from functools import cache
from typing import Any

from lark import Lark, Token, Transformer, UnexpectedCharacters, UnexpectedToken

from trisat._core.budget import current_budget
from trisat._core.errors import InputError, InputTypeError
from trisat._core.literals import describe
from trisat.logic._formula import (
    FALSE,
    TRUE,
    And,
    Atom,
    Formula,
    Iff,
    Implies,
    Not,
    Or,
    Xor,
    check_formula,
)
from trisat.logic._names import ESCAPE, WORDS, composed, first_misfit, unescape

_GRAMMAR = r"""
?iff:         implication | implication _IFF iff
?implication: disjunction | disjunction _IMPLIES implication
?disjunction: parity      | disjunction _OR parity
?parity:      conjunction | parity _XOR conjunction
?conjunction: operand     | conjunction _AND operand
?operand:     _NOT operand    -> negation
            | _OPEN iff _CLOSE
            | NAME            -> bare_name
            | QUOTED          -> quoted_name
            | TRUE            -> true
            | FALSE           -> false

_IFF:     "<->" | "<=>" | "<==>" | "↔" | "⇔" | "⟷" | "⟺"
_IMPLIES: "->" | "=>" | "==>" | "→" | "⇒" | "⟶" | "⟹"
_OR:      "|" | "||" | "\\/" | "∨"
_XOR:     "^" | "⊕" | "⊻"
_AND:     "&" | "&&" | "/\\" | "∧"
_NOT:     "~" | "!" | "¬"
_OPEN:    "("
_CLOSE:   ")"
TRUE:     "⊤"
FALSE:    "⊥"
QUOTED:   /"(?:[^"\\\r\n]|\\[^\r\n])*+"/
// Wider than a name, since `re` has no class for marks: `_classify` checks it, and finds the words.
NAME:     /(?:[\w']|[^\0-~\s¬\u2190-\u2bff\u200b\ufeff])++/

%ignore /[\s\u200b\ufeff]+/
%ignore /(?:#|%|\/\/)[^\r\n\x85\u2028\u2029]*/
%ignore /\/\*[\s\S]*?\*\//
"""
_LINE_BREAK = re.compile(r"\r\n|[\r\n\x85\u2028\u2029]")
_OPERAND = "a name, a constant, '~' or '('"


def parse(text: str) -> Formula:
    """The formula that `text` spells, in O(length). `str` is the inverse.

    From the tightest, the connectives are `~ & ^ | -> <->`, and each has the usual other
    spellings. Arrows group to the right. `InputError` gives line, column and what was expected.

    >>> parse("¬(p ∧ q) => NOT p or !q  # De Morgan")
    parse('~(p & q) -> ~p | ~q')
    """
    if not isinstance(text, str):
        raise InputTypeError(f"the text of a formula must be a str, not {describe(text)}")
    try:
        formula: Any = _parser().parse(str.__str__(text))
    except _TokenError as error:
        index, problem = error.args
    except UnexpectedCharacters as error:
        index = error.pos_in_stream or 0
        problem = _stray_character(text, index, error.state)
    except UnexpectedToken as error:
        at_end = error.token.type == "$END"
        index = (error.token.end_pos if at_end else error.token.start_pos) or 0
        found = "the end" if at_end else describe(str(error.token))
        problem = f"expected {_expected(text, error.state)}, but found {found}"
    else:
        assert isinstance(formula, Formula)
        return formula
    raise InputError(f"{_place(text, index)}: {problem}")


def as_formula(value: object) -> Formula:
    """What the public functions take: a formula, its text, or a bool."""
    return parse(value) if isinstance(value, str) else check_formula(value)


class _TokenError(Exception):
    """An index into the text, and what is wrong there."""


class _Builder(Transformer[Token, Formula]):
    """One method for each rule of the grammar."""

    def iff(self, operands: list[Formula]) -> Formula:
        return Iff(*operands)

    def implication(self, operands: list[Formula]) -> Formula:
        return Implies(*operands)

    def disjunction(self, operands: list[Formula]) -> Formula:
        return Or(*operands)

    def parity(self, operands: list[Formula]) -> Formula:
        return Xor(*operands)

    def conjunction(self, operands: list[Formula]) -> Formula:
        return And(*operands)

    def negation(self, operands: list[Formula]) -> Formula:
        return Not(*operands)

    def true(self, tokens: list[Token]) -> Formula:
        return TRUE

    def false(self, tokens: list[Token]) -> Formula:
        return FALSE

    def bare_name(self, tokens: list[Token]) -> Formula:
        return Atom(composed(tokens[0].value))

    def quoted_name(self, tokens: list[Token]) -> Formula:
        def replace(escape: re.Match[str]) -> str:
            if (character := unescape(escape[1])) is None:
                index = (tokens[0].start_pos or 0) + 1 + escape.start()
                raise _TokenError(index, r"expected an escape such as \\, \", \n or \u00e9")
            return character

        return Atom(ESCAPE.sub(replace, tokens[0].value[1:-1]))


@cache
def _parser() -> Lark:
    starts = dict.fromkeys(["_NOT", "_OPEN", "QUOTED", "TRUE", "FALSE"], _tick)
    return Lark(
        _GRAMMAR,
        start="iff",
        parser="lalr",
        lexer="basic",
        lexer_callbacks={**starts, "NAME": _classify},
        transformer=_Builder(),
    )


def _tick(token: Token) -> Token:
    current_budget().tick(100)
    return token


def _classify(token: Token) -> Token:
    word, start = token.value, token.start_pos or 0
    if word[0].isdigit():
        # Read as an atom, the 1 of `p | 1` would give a wrong answer to whoever meant true.
        raise _TokenError(
            start,
            f"expected a name, but found {describe(word)}; a name that starts with a digit "
            "needs double quotes, and the constants are true and false",
        )
    if (misfit := first_misfit(word)) is not None:
        raise _TokenError(
            start + misfit,
            f"expected a name or an operator, but found {_character(word[misfit])}; "
            "a name that holds it needs double quotes",
        )
    token.type = WORDS.get(word.lower(), "NAME")
    return _tick(token)


def _stray_character(text: str, index: int, state: Any) -> str:
    if text.startswith('"', index):
        return "expected a closing '\"' on the same line as this one"
    if text.startswith("/*", index):
        return "expected a '*/' to close this comment"
    return f"expected {_expected(text, state)}, but found {_character(text[index])}"


def _expected(text: str, state: Any) -> str:
    """What may follow the formulas and tokens that the parser has stacked."""
    if "NAME" in state.parse_conf.states[state.position]:
        return _OPERAND
    unclosed = []
    for item in state.value_stack:
        if isinstance(item, Token) and item.type == "_OPEN":
            unclosed.append(item.start_pos or 0)
        elif isinstance(item, Token) and item.type == "_CLOSE":
            unclosed.pop()
    if not unclosed:
        return "an operator or the end"
    return f"an operator, or ')' to close the '(' at {_place(text, unclosed[-1])}"


def _character(character: str) -> str:
    """Named too if it is not ASCII, since it may be invisible or look like something else."""
    name = "" if character.isascii() else unicodedata.name(character, "")
    return f"{character!r} ({name.lower()})" if name else repr(character)


def _place(text: str, index: int) -> str:
    lines = _LINE_BREAK.split(text[:index].removeprefix("\ufeff"))
    return f"line {len(lines)}, column {len(lines[-1]) + 1}"
