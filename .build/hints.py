"""Tell GCC and Clang what is hot and what is cold in the C that mypyc writes.

Unhinted, they take every bounds check for an even bet, do not inline one-line accessors, and spend
much of their time on glue. No hint changes behaviour, and one that matches nothing is harmless.
"""

import re

_COLD = "__attribute__((cold)) "
_ERROR_PATH = f"""#include <Python.h>
{_COLD}void CPy_AddTraceback(const char *, const char *, int, PyObject *);
"""
_BOUNDS_CHECK = re.compile(r"((\w+) = \(uint64_t\)\w+ < \(uint64_t\)\w+;\n +if )\(\2\)")
# A function definition: its head, which starts a line, and its body, up to a "}" that starts one.
_FUNCTION = re.compile(r"^(\w[^;{}=]*\))\s\{\n.*?^\}", re.MULTILINE | re.DOTALL)
_RUNS_ONCE = re.compile(r"CPyInit|CPyExec_|__top_level__")
_GLUE = re.compile(r"CPyPy_|_setup\(void|void \*closure\)")
_TEMPORARY = re.compile(r"^ +\w[\w *]*cpy_r_r\d+;$", re.MULTILINE)
# A function of native types with no more temporaries than this is worth inlining.
_SMALL = 110


def refuse_multiplying_ints(source: str) -> None:
    """A signal during `*` on an `int` aborts the process: see `_core/integers.py`."""
    places = [f[1] for f in _FUNCTION.finditer(source) if "CPyTagged_Multiply(" in f[0]]
    if places:
        names = "".join(f"\n  {place.partition('(')[0]}" for place in places)
        raise SystemExit(f"use i64 or `times`, not * on an int, in:{names}")


def hinted(source: str) -> str:
    return _ERROR_PATH + _FUNCTION.sub(_hint, _BOUNDS_CHECK.sub(r"\1(likely(\2))", source))


def _hint(function: re.Match[str]) -> str:
    text, head = function[0], function[1]
    if _RUNS_ONCE.search(head):
        return '__attribute__((cold, optimize("O0"))) ' + text
    if _GLUE.search(head):
        return _COLD + text
    is_native = re.match(r"(char|double|int\d+_t|tuple_\w+) CPyDef_", head)
    return "inline " + text if is_native and len(_TEMPORARY.findall(text)) <= _SMALL else text
