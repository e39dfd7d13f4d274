"""Drawings of tries, in Graphviz's DOT."""

from __future__ import annotations

import shutil
import subprocess
import tempfile
from collections import deque
from contextlib import suppress

from trisat._core.budget import Budget, current_budget
from trisat._core.errors import LimitError, UsageError
from trisat._core.literals import describe
from trisat._trie.diagram import END, FIRST_NODE, NIL, Diagram

MAX_NODES = 200
_INLINE_NODES = 100
_INLINE_SECONDS = 5.0
_SECONDS_PER_POLL = 0.1
# The lines differ as well as the colours, for print and for the colour-blind.
_EDGES = (
    'label="P", color="#0072b2", fontcolor="#0072b2"',
    'label="N", color="#d55e00", fontcolor="#d55e00", style=dashed',
    'label="R", color="#555555", fontcolor="#555555", style=dotted',
)
_PREAMBLE = """digraph trie {
  graph [fontname="Helvetica", fontsize=11, ranksep=0.25, nodesep=0.3];
  node [fontname="Helvetica", fontsize=12, shape=circle, width=0.4, height=0.3, margin=0.03];
  edge [fontname="Helvetica", fontsize=10, arrowsize=0.6, penwidth=1.3];"""


def to_dot(diagram: Diagram, max_nodes: int = MAX_NODES) -> str:
    """The `max_nodes` nodes nearest the root, each once. Edges to `Nil` are left out."""
    if type(max_nodes) is not int or max_nodes < 1:
        raise UsageError(f"max_nodes must be an int, one or more, not {describe(max_nodes)}")
    budget = current_budget()
    # Numbers in the order of meeting, so that equal tries give equal text.
    number = {diagram.root: 0}
    waiting = deque(number)
    drawn = 0
    lines = [_PREAMBLE]
    while waiting:
        budget.tick(100)
        node = waiting.popleft()
        name = f"n{number[node]}"
        if node < FIRST_NODE:
            lines.append(f'  {name} [label="{"End" if node == END else "Nil"}", shape=box];')
        elif drawn == max_nodes:
            lines.append(f'  {name} [label="...", shape=none];')
        else:
            drawn += 1
            lines.append(f'  {name} [label="{diagram.v(node)}"];')
            children = diagram.p(node), diagram.n(node), diagram.r(node)
            for child, style in zip(children, _EDGES, strict=True):
                if child != NIL:
                    if child not in number:
                        number[child] = len(number)
                        waiting.append(child)
                    lines.append(f"  {name} -> n{number[child]} [{style}];")
    total = diagram.size() - FIRST_NODE
    if drawn < total:
        lines.append(f'  label="{drawn} of {total} nodes"; labelloc=top;')
    return "\n".join([*lines, "}\n"])


def render(text: str, kind: str) -> bytes:
    """A picture in Graphviz's output format `kind`, such as "svg", within the current budget."""
    program = shutil.which("dot")
    if program is None:
        raise UsageError(f"a {kind} picture needs Graphviz's dot; install it, or write a .dot file")
    # Unlike a pipe, a file takes the whole text without waiting for dot to read it.
    with tempfile.TemporaryFile() as source:
        source.write(text.encode())
        source.seek(0)
        pipe = subprocess.PIPE
        with subprocess.Popen(
            [program, f"-T{kind}"], stdin=source, stdout=pipe, stderr=pipe
        ) as dot:
            try:
                picture, complaint = _output(dot)
            finally:
                dot.kill()
    cause = " ".join(complaint.decode(errors="replace").split())
    if dot.returncode != 0 and "not recognized" in cause:
        raise UsageError(f"Graphviz cannot draw a .{kind} file; write a .dot file instead. {cause}")
    if dot.returncode != 0 or not picture:
        raise OSError(f"Graphviz's dot failed: {cause or 'it drew nothing'}")
    return picture


def _output(process: subprocess.Popen[bytes]) -> tuple[bytes, bytes]:
    while True:
        with suppress(subprocess.TimeoutExpired):
            return process.communicate(timeout=_SECONDS_PER_POLL)
        current_budget().poll()


def inline_svg(diagram: Diagram) -> str | None:
    """A picture for a notebook, or None if Graphviz is missing, failing or slow."""
    with suppress(UsageError, OSError, LimitError), Budget(_INLINE_SECONDS):
        return render(to_dot(diagram, _INLINE_NODES), "svg").decode()
    return None
