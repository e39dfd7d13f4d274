"""How names are written: bare where the parser would read them back, and otherwise in quotes."""

import re
import sys
import unicodedata
from contextlib import suppress

from trisat._core.literals import describe

# The reserved words, in lower case, and the parser's token for each.
WORDS = {"not": "_NOT", "and": "_AND", "or": "_OR", "xor": "_XOR", "true": "TRUE", "false": "FALSE"}
# These are operators after an operand, and names anywhere else.
INFIX_WORDS = {"implies": "_IMPLIES", "iff": "_IFF"}

_PART = re.compile(r"\.([^.\[]*)|\[([^\]]*)(\]?)")
# Fortran's `a.and.b` and Mathematica's `Nand[a, b]` must not pass for one atom.
_CONNECTIVE_WORDS = {*WORDS, *INFIX_WORDS, "nand", "nor", "xnor", "equivalent", "eqv", "neqv"}
_ASCII_NAME = re.compile(r"[A-Za-z_][A-Za-z0-9_']*")
# Primes, and the joiners and dots that words need in Persian, Sinhala, Catalan, Japanese, Tibetan.
_INNER_SIGNS = "_'′″\u200c\u200d·・་"
ESCAPE = re.compile(r"\\(x[0-9a-fA-F]{2}|u[0-9a-fA-F]{4}|U[0-9a-fA-F]{8}|.)")
_SHORT_ESCAPES = {"n": "\n", "r": "\r", "t": "\t", '"': '"', "\\": "\\"}


class TextError(Exception):
    """An index into the text, and what is wrong there."""


def read_name(word: str, start: int = 0) -> str:
    """The name that `word` spells without quotes. `start` is its index in the text.

    Each name has one form: `x[1][2]` and `x[1, 02]` are `x[1,2]`. Editors store `é` as one
    character or as two, and both mean the first.
    """
    if _ASCII_NAME.fullmatch(word):
        return word
    head = re.split(r"[.\[]", word, maxsplit=1)[0]
    parts = [_checked(head, start, is_part=head != word)]
    for part in _PART.finditer(word):
        place = start + part.start() + 1
        if part[1] is not None:
            parts.append("." + _checked(part[1], place, is_part=True))
        elif not part[3]:
            raise TextError(place - 1, "expected a ']' to close this '[', after numbers or names")
        else:
            parts.append(f"[{','.join(_indices(part[2], place))}]")
    return unicodedata.normalize("NFC", "".join(parts).replace("][", ","))


def _indices(text: str, start: int) -> list[str]:
    indices = []
    for padded in text.split(","):
        index = padded.strip()
        place = start + padded.index(index)
        if index.isascii() and index.isdigit():
            indices.append(index.lstrip("0") or "0")
        elif _first_misfit(index) is None:
            indices.append(index)
        else:
            found = describe(index) if index else "nothing"
            raise TextError(place, f"expected a name or a number from 0 up, but found {found}")
        start += len(padded) + 1
    return indices


def _checked(word: str, start: int, is_part: bool) -> str:
    if not word:
        raise TextError(start, "expected a name after '.'")
    if (misfit := _first_misfit(word)) is not None:
        raise TextError(
            start + misfit,
            f"expected a name or an operator, but found {describe_character(word[misfit])}; "
            "a name that holds it needs double quotes",
        )
    if is_part and word.lower() in _CONNECTIVE_WORDS:
        raise TextError(
            start,
            f"expected a name, but found the word {word!r}; a connective takes no '.' or '[', "
            "and a name that holds one needs double quotes",
        )
    return word


def _first_misfit(name: str) -> int | None:
    """The index of the first character that a simple name cannot have there, if any."""
    if not (name[:1].isalpha() or name.startswith("_")):
        return 0
    for index, character in enumerate(name):
        # Many scripts write vowels as marks, which `\w` and `isalnum` leave out.
        if unicodedata.category(character)[0] not in "LMN" and character not in _INNER_SIGNS:
            return index
    return None


def describe_character(character: str) -> str:
    """Named too if it is not ASCII, since it may be invisible or look like something else."""
    name = "" if character.isascii() else unicodedata.name(character, "")
    return f"{character!r} ({name.lower()})" if name else repr(character)


def spell(name: str) -> str:
    """`name` as the parser reads it, on one line and free of control characters."""
    with suppress(TextError):
        if name.lower() not in WORDS and read_name(name) == name:
            return name
    return '"' + "".join(map(_escape, name)) + '"'


def _escape(character: str) -> str:
    if character in '"\\':
        return "\\" + character
    return character if character.isprintable() else character.encode("unicode_escape").decode()


def unescape(code: str) -> str | None:
    """The character meant by a backslash and then `code`, if any."""
    if len(code) == 1:
        return _SHORT_ESCAPES.get(code)
    number = int(code[1:], 16)
    return chr(number) if number <= sys.maxunicode else None
