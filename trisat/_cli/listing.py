"""Long answers, printed as they are found and in constant memory."""

from __future__ import annotations

import sys
from collections.abc import Sequence

from trisat._cli import progress
from trisat._cli.printing import json_members, say, value_lines
from trisat._cli.run import Run

_STEPS_PER_LINE = 200


class Listing:
    """Lists of literals: `v` lines, or the member `key` of the JSON object."""

    def __init__(self, run: Run, key: str, as_json: bool) -> None:
        self._run = run
        self._opening = f'{{"{key}": ['
        self._as_json = as_json
        # On a terminal, the progress line would erase a line that is left unfinished.
        self._line_end = "\n" if sys.stdout.isatty() else ""

    def add(self, literals: Sequence[int]) -> None:
        run = self._run
        run.budget.tick(_STEPS_PER_LINE + len(literals))
        if self._as_json:
            text = f"{', ' if run.listed else self._opening}{list(literals)}{self._line_end}"
        else:
            text = "\n".join([*value_lines(literals), ""])
        progress.erase()
        # A signal is handled only after a call, so the count stays that of the lines.
        run.listed += 1
        sys.stdout.write(text)

    def close_json(self, satisfiable: bool | None, **answer: object) -> None:
        members = json_members(self._run.fields(satisfiable, **answer))
        say(f"{'' if self._run.listed else self._opening}], {members}}}")
