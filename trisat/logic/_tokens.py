"""Between the lexer and the parser: what each word is, and which operators may not be mixed."""

import re
from collections.abc import Iterator

from lark import Token
from lark.lark import PostLex

from trisat._core.budget import current_budget
from trisat._core.literals import describe
from trisat.logic._formula import CARDINALITIES
from trisat.logic._names import INFIX_WORDS, WORDS, TextError, read_name

_CONSTANTS = {"0": "FALSE", "1": "TRUE"}
_OPERAND_ENDS = {"NAME", "QUOTED", "TRUE", "FALSE", "_CLOSE"}
# Python binds `==` looser than these three, which it owns. On the others, notations disagree.
_BELOW_COMPARISON = {"&", "^", "|"}
_COMPARISONS = {"_EQUAL", "_UNEQUAL"}
_BINARY = {"_AND", "_XOR", "_OR", "_IMPLIES", "_IFF", *_COMPARISONS}
_BOUND = re.compile(r"-?[0-9]{1,18}")
_NUMBER = re.compile(r"-?\d")


class Classifier(PostLex):
    def process(self, stream: Iterator[Token]) -> Iterator[Token]:
        budget = current_budget()
        after_operand, before = False, ("", "")
        # For each open bracket, the last operator in it that cannot stand beside a comparison.
        rivals: list[Token | None] = [None]
        for token in stream:
            budget.tick(50)
            if before[0] in CARDINALITIES and before[1] == "(" and _BOUND.fullmatch(token):
                token.type = "BOUND"
            elif token.type == "NAME":
                _classify(token, after_operand)
            # The parser goes first, so from here on the token is known to be in its place.
            yield token
            after_operand, before = token.type in _OPERAND_ENDS, (before[1], token.value)
            if token.type == "_OPEN":
                rivals.append(None)
            elif token.type == "_CLOSE":
                rivals.pop()
            elif token.type in ("_COMMA", "_THEN", "_ELSE"):
                rivals[-1] = None
            elif token.type in _BINARY and token.value not in _BELOW_COMPARISON:
                _check_mixture(rivals[-1], token)
                rivals[-1] = token


def _classify(token: Token, after_operand: bool) -> None:
    """Set the type of a word, and for a name its value."""
    word, start = token.value, token.start_pos or 0
    lower = word.lower()
    if word in _CONSTANTS:
        token.type = _CONSTANTS[word]
    elif _NUMBER.match(word):
        raise TextError(
            start,
            f"expected a name, but found {describe(word)}; a name that starts with a digit "
            "needs double quotes, and the only numbers are the constants 0 and 1",
        )
    elif after_operand and lower in INFIX_WORDS:
        token.type = INFIX_WORDS[lower]
    elif not after_operand and word in ("And", "Or", "Xor"):
        token.type = "FUNCTION"
    elif lower in WORDS:
        token.type = WORDS[lower]
    else:
        token.value = read_name(word, start)


def _check_mixture(first: Token | None, second: Token) -> None:
    if first is not None and not _COMPARISONS.isdisjoint((first.type, second.type)):
        raise TextError(
            second.start_pos or 0,
            f"expected brackets to say how {first.value!r} and {second.value!r} group, "
            "since notations differ on that",
        )
