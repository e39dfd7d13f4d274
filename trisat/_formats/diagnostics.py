"""What a reader has to say about a file: errors and warnings, each with its place."""

from __future__ import annotations

import warnings

from trisat._core.errors import InputError, InputWarning


class Diagnostics:
    """A `line` of 0 stands for the whole file. With `strict`, a warning is an error."""

    def __init__(self, name: str, strict: bool) -> None:
        self.name = name
        self._strict = strict
        self._warnings: dict[str, str] = {}

    def error(self, cause: str, line: int) -> InputError:
        return InputError(f"{self.name}, line {line}: {cause}" if line else f"{self.name}: {cause}")

    def warn(self, cause: str, line: int) -> None:
        """Note an oddity, once for each cause."""
        if self._strict:
            raise self.error(cause, line)
        self._warnings.setdefault(cause, str(self.error(cause, line)))

    def issue_warnings(self, stacklevel: int) -> None:
        """Not sooner, because a file that is refused should get only its error."""
        for message in self._warnings.values():
            warnings.warn(message, InputWarning, stacklevel=stacklevel + 1)
