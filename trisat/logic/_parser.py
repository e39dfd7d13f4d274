"""Text to formulas. The parser is LALR and builds each node as it reduces, so nothing recurses."""

from __future__ import annotations

import re
from functools import cache
from typing import Any

from lark import Lark, Token, Transformer, UnexpectedCharacters, UnexpectedToken

from trisat._core.errors import InputError, InputTypeError
from trisat._core.literals import describe
from trisat.logic._formula import (
    CARDINALITIES,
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
from trisat.logic._functions import ARITIES, FUNCTIONS
from trisat.logic._names import ESCAPE, TextError, describe_character, unescape
from trisat.logic._tokens import Classifier

_GRAMMAR = r"""
?choice:      iff         | iff _THEN choice _ELSE choice
?iff:         implication | implication _IFF iff
?implication: comparison  | comparison _IMPLIES implication
?comparison:  disjunction
            | comparison _EQUAL disjunction   -> iff
            | comparison _UNEQUAL disjunction -> parity
?disjunction: parity      | disjunction _OR parity
?parity:      conjunction | parity _XOR conjunction
?conjunction: shift       | conjunction _AND shift
?shift:       operand
            | shift _RIGHT operand -> implication
            | shift _LEFT operand  -> converse
?operand:     _NOT operand    -> negation
            | _OPEN choice _CLOSE
            | (NAME | FUNCTION) _OPEN (choice (_COMMA choice)* _COMMA?)? _CLOSE -> call
            | NAME _OPEN BOUND (_COMMA choice)* _COMMA? _CLOSE -> cardinality
            | NAME            -> bare_name
            | QUOTED          -> quoted_name
            | TRUE            -> true
            | FALSE           -> false

_IFF:     "<->" | "<=>" | "<==>" | "↔" | "⇔" | "⟷" | "⟺"
_IMPLIES: "->" | "=>" | "==>" | "→" | "⇒" | "⟶" | "⟹"
_OR:      "|" | "||" | "\\/" | "∨"
_XOR:     "^" | "⊕" | "⊻"
_AND:     "&" | "&&" | "/\\" | "∧"
_NOT:     "~" | "!" | "¬" | "-"
_RIGHT:   ">>"
_LEFT:    "<<"
_EQUAL:   "=="
_UNEQUAL: "!="
_THEN:    "?"
_ELSE:    ":"
_COMMA:   ","
_OPEN:    "("
_CLOSE:   ")"
TRUE:     "⊤"
FALSE:    "⊥"
QUOTED:   /"(?:[^"\\\r\n]|\\[^\r\n])*+"/
// Wider than a name, since `re` has no class for marks: `Classifier` checks it and finds the words.
// It takes in the sign of `-1`, which would otherwise be read as false.
NAME:     /(?:-(?=\d))?/ LETTER+ ("." LETTER* | /\[[^\[\]()]*+\]?/)*
LETTER:   /[\w']|[^\0-~\s¬\u2190-\u2bff\u200b\ufeff]/
%declare FUNCTION BOUND

%ignore /[\s\u200b\ufeff]+/
%ignore /(?:#|%|\/\/)[^\r\n\x85\u2028\u2029]*/
%ignore /\/\*[\s\S]*?\*\//
"""
_LINE_BREAK = re.compile(r"\r\n|[\r\n\x85\u2028\u2029]")
_OPERAND = "a name, a constant, '~' or '('"


def parse(text: str) -> Formula:
    """The formula that `text` spells, in O(length). `str` is the inverse.

    From the tightest, the connectives are `~ & ^ | -> <->`, and each has the usual other
    spellings. Arrows group to the right. SymPy's and PyEDA's notations are read too, so `>>` binds
    tighter than `&`, as in Python. `InputError` gives line, column and what was expected.

    >>> parse("¬(p ∧ q) => NOT p or !q  # De Morgan")
    parse('~(p & q) -> ~p | ~q')
    >>> parse("Implies(x[0], m.a & 1)")
    parse('x[0] -> m.a & true')
    """
    if not isinstance(text, str):
        raise InputTypeError(f"the text of a formula must be a str, not {describe(text)}")
    try:
        formula: Any = _parser().parse(str.__str__(text))
    except TextError as error:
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


class _Builder(Transformer[Token, Formula]):
    """One method for each rule of the grammar."""

    def choice(self, operands: list[Formula]) -> Formula:
        return FUNCTIONS["ITE"](*operands)

    def call(self, children: list[Any]) -> Formula:
        name, *operands = children
        if name in CARDINALITIES:
            problem = f"expected a whole number first, as in {name}(2, p, q, r)"
            raise TextError(name.start_pos, problem)
        if name not in FUNCTIONS:
            raise TextError(
                name.start_pos,
                f"expected an operator between {describe(str(name))} and '(', "
                f"or one of the functions {', '.join([*FUNCTIONS, *CARDINALITIES])}",
            )
        if (arity := ARITIES.get(name, len(operands))) != len(operands):
            problem = f"expected {arity} operands for {name}, but found {len(operands)}"
            raise TextError(name.start_pos, problem)
        return FUNCTIONS[name](*operands)

    def cardinality(self, children: list[Any]) -> Formula:
        name, bound, *operands = children
        return CARDINALITIES[name](int(bound), *operands)

    def iff(self, operands: list[Formula]) -> Formula:
        return Iff(*operands)

    def implication(self, operands: list[Formula]) -> Formula:
        return Implies(*operands)

    def converse(self, operands: list[Formula]) -> Formula:
        return Implies(*operands[::-1])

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
        return Atom(tokens[0].value)

    def quoted_name(self, tokens: list[Token]) -> Formula:
        def replace(escape: re.Match[str]) -> str:
            if (character := unescape(escape[1])) is None:
                index = (tokens[0].start_pos or 0) + 1 + escape.start()
                raise TextError(index, r"expected an escape such as \\, \", \n or \u00e9")
            return character

        return Atom(ESCAPE.sub(replace, tokens[0].value[1:-1]))


@cache
def _parser() -> Lark:
    return Lark(
        _GRAMMAR,
        start="choice",
        parser="lalr",
        lexer="basic",
        postlex=Classifier(),
        transformer=_Builder(),
    )


def _stray_character(text: str, index: int, state: Any) -> str:
    if text.startswith('"', index):
        return "expected a closing '\"' on the same line as this one"
    if text.startswith("/*", index):
        return "expected a '*/' to close this comment"
    return f"expected {_expected(text, state)}, but found {describe_character(text[index])}"


def _expected(text: str, state: Any) -> str:
    """What may follow the formulas and tokens that the parser has stacked."""
    if "NAME" in state.parse_conf.states[state.position]:
        return _OPERAND
    if isinstance(last := state.value_stack[-1], Token) and last.type == "FUNCTION":
        return f"'(' after {last.value!r}"
    if isinstance(last, Token) and last.type == "BOUND":
        return "',' after the bound"
    unclosed = []
    for item in state.value_stack:
        if isinstance(item, Token) and item.type in ("_OPEN", "_THEN"):
            unclosed.append(item)
        elif isinstance(item, Token) and item.type in ("_CLOSE", "_ELSE"):
            unclosed.pop()
    if not unclosed:
        return "an operator or the end"
    wanted = "')' to close the '('" if unclosed[-1].type == "_OPEN" else "':' to go with the '?'"
    return f"an operator, or {wanted} at {_place(text, unclosed[-1].start_pos or 0)}"


def _place(text: str, index: int) -> str:
    lines = _LINE_BREAK.split(text[:index].removeprefix("\ufeff"))
    return f"line {len(lines)}, column {len(lines[-1]) + 1}"
