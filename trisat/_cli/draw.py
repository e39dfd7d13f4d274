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

    An output that ends in .dot, .gv or .txt, or has no suffix, gets that text. Any other suffix,
    such as .svg, .png, .jpg or .pdf, names a format for Graphviz's dot to render.
    """
    files.check_output(output, file)
    kind = os.path.splitext(output or "")[1][1:].lower()
    with new_budget(timeout, memory) as budget:
        if kind not in _TEXT_SUFFIXES:
            drawing.render("digraph {n}", kind)  # A bad format shows before a long file is read.
        cnf = files.read_cnf(file, strict, max_bytes)
        with progress.showing(budget, lambda: "drawing"):
            trie = Trie.from_clauses(cnf)
            text = trie.to_dot(max_nodes=max_nodes)
            data = text.encode() if kind in _TEXT_SUFFIXES else drawing.render(text, kind)
        total = trie.node_count
    if output is None or output == "-":
        say(text.rstrip())
    else:
        with replacing(output) as target:
            target.write(data)
    if total > max_nodes:
        tell(f"warning: {max_nodes} of {total} nodes are drawn; --max-nodes allows more")
