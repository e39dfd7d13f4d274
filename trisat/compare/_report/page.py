"""`report.html`: one file, with no script and nothing to fetch."""

from __future__ import annotations

import base64
import html
from collections.abc import Mapping, Sequence

from trisat.compare._report.markup import Table, to_html

_HEAD = """<!doctype html>
<html lang=en>
<meta charset=utf-8>
<meta name=viewport content="width=device-width, initial-scale=1">
<meta http-equiv=Content-Security-Policy
  content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<title>trisat comparison</title>
<style>
body { font: 15px/1.45 system-ui, sans-serif; color: #1b1b1b; background: #fff;
  max-width: 64rem; margin: 2rem auto; padding: 0 1rem }
h2 { font-size: 1.2rem; margin: 2.2rem 0 .3rem }
.note { color: #555; margin: 0 0 .6rem; max-width: 48rem }
.alarm { background: #fdecea; border-left: 5px solid #b3261e; padding: .7rem 1rem }
table { border-collapse: collapse; margin-bottom: 1rem; font-variant-numeric: tabular-nums }
th, td { padding: .15rem .8rem }
thead th { position: sticky; top: 0; background: #fff; box-shadow: inset 0 -2px #333 }
tbody tr:hover { background: #fff8e1 }
.word, .group { text-align: left }
td:first-child { min-width: 9rem; max-width: 22rem }
td:first-child, .group, li { overflow-wrap: anywhere }
.group { background: #eef2f6 }
.number { text-align: right; white-space: nowrap }
th.number { white-space: normal }
img { max-width: 100% }
</style>
<h1>trisat comparison</h1>"""
# The conclusions come before the plots, and the detail after.
_ABOVE_THE_PLOTS = ("Failures", "Problems by contenders", "Summary", "Which structure wins")


def page(
    tables: Sequence[Table],
    plots: Mapping[str, bytes],
    alarms: Sequence[str],
    sentences: Sequence[str],
) -> str:
    """`plots` are SVG images by name. Their names and `alarms` are our own words, not users'."""
    parts = [_HEAD, *(f"<p class=alarm>{alarm}</p>" for alarm in alarms), "<h2>What won</h2>"]
    parts += ["<ul>", *(f"<li>{html.escape(sentence)}</li>" for sentence in sentences), "</ul>"]
    parts += [to_html(t) for title in _ABOVE_THE_PLOTS for t in tables if t.title == title]
    for name, svg in plots.items():
        source = f"data:image/svg+xml;base64,{base64.b64encode(svg).decode()}"
        parts.append(f'<h2>{name.capitalize()} plot</h2>\n<img alt="{name} plot" src="{source}">')
    parts += [to_html(table) for table in tables if table.title not in _ABOVE_THE_PLOTS]
    return "\n".join([*parts, "</html>\n"])
