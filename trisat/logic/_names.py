"""How names are written: bare where the parser would read them back, and otherwise in quotes."""

import re
import sys
import unicodedata

# The reserved words, in lower case, and the parser's token for each.
WORDS = {"not": "_NOT", "and": "_AND", "or": "_OR", "xor": "_XOR", "true": "TRUE", "false": "FALSE"}

_ASCII_NAME = re.compile(r"[A-Za-z_][A-Za-z0-9_']*")
# Primes, and the joiners and dots that words need in Persian, Sinhala, Catalan, Japanese, Tibetan.
_INNER_SIGNS = "_'′″\u200c\u200d·・་"
ESCAPE = re.compile(r"\\(x[0-9a-fA-F]{2}|u[0-9a-fA-F]{4}|U[0-9a-fA-F]{8}|.)")
_SHORT_ESCAPES = {"n": "\n", "r": "\r", "t": "\t", '"': '"', "\\": "\\"}


def first_misfit(name: str) -> int | None:
    """The index of the first character that a bare name cannot have there, if any."""
    if _ASCII_NAME.fullmatch(name):
        return None
    if not (name[:1].isalpha() or name.startswith("_")):
        return 0
    for index, character in enumerate(name):
        # Many scripts write vowels as marks, which `\w` and `isalnum` leave out.
        if unicodedata.category(character)[0] not in "LMN" and character not in _INNER_SIGNS:
            return index
    return None


def composed(name: str) -> str:
    """Editors store `é` as one character or as two. In a bare name, both mean the first."""
    return unicodedata.normalize("NFC", name)


def spell(name: str) -> str:
    """`name` as the parser reads it, on one line and free of control characters."""
    if first_misfit(name) is None and name.lower() not in WORDS and composed(name) == name:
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
