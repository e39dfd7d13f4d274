"""`trisat draw`."""

from __future__ import annotations

import os

import click

from trisat._cli import files, options, progress
from trisat._cli.endings import tell
from trisat._cli.printing import say
from trisat._core.limits import new_budget
from trisat._formats.output import replacing
from trisat._trie import drawing
from trisat._trie.values import Trie

_TEXT_SUFFIXES = ("", "dot", "gv", "txt")
_PICTURE_SUFFIXES = (
    *("bmp", "emf", "eps", "gif", "jpe", "jpeg", "jpg", "pdf", "png", "ps", "svg", "svgz", "tif"),
    *("tiff", "webp"),
)


@click.command("draw")
@options.output
@click.option(
    "--max-nodes",
    type=click.IntRange(min=1),
    default=drawing.MAX_NODES,
    show_default=True,
    metavar="N",
    help="Draw only this many nodes, those nearest the root.",
)
@options.limits
@options.dimacs_input
def command(
    file: str,
    output: str | None,
    max_nodes: int,
    timeout: float | None,
    memory: float | None,
    strict: bool,
    max_bytes: int,
) -> None:
    """Draw the trie of a DIMACS FILE, in Graphviz's DOT.

    An output with the suffix of a picture, such as .svg, .png, .jpg or .pdf, is rendered by
    Graphviz's dot. Any other gets the text.
    """
    files.check_output(output, file)
    kind = os.path.splitext(output or "")[1][1:].lower()
    with new_budget(timeout, memory) as budget:
        if kind in _PICTURE_SUFFIXES:
            drawing.render("digraph {n}", kind)  # A bad format shows before a long file is read.
        cnf = files.read_cnf(file, strict, max_bytes)
        with progress.showing(budget, lambda: "drawing"):
            trie = Trie.from_clauses(cnf)
            text = trie.to_dot(max_nodes=max_nodes)
            data = drawing.render(text, kind) if kind in _PICTURE_SUFFIXES else text.encode()
        total = trie.node_count
    if output is None or output == "-":
        say(text.rstrip())
    else:
        with replacing(output) as target:
            target.write(data)
    if kind not in _TEXT_SUFFIXES + _PICTURE_SUFFIXES:
        tell(f"warning: .{kind} is no picture format, so the file holds DOT text")
    if total > max_nodes:
        tell(f"warning: {max_nodes} of {total} nodes are drawn; --max-nodes allows more")
