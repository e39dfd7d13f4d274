"""Users' own structures, propagators and heuristics: their addresses, names and faults."""

from __future__ import annotations

import importlib.util
import inspect
import os
import sys
import traceback
from functools import reduce
from importlib import import_module
from importlib.machinery import EXTENSION_SUFFIXES
from types import ModuleType
from typing import Any, Literal

import attrs

from trisat._core.clause_set import ClauseSet
from trisat._core.errors import LimitError, PluginError, UsageError
from trisat._core.literals import describe
from trisat._core.propagator import Propagator

# A subclass of `ClauseSet`, a subclass of `Propagator`, or any other callable that is no class.
Kind = Literal["structure", "propagator", "heuristic"]

_PACKAGE = os.path.dirname(os.path.dirname(__file__))


@attrs.frozen
class Plugin:
    """An address that a worker can follow: `name` in `module`, or else in `file`."""

    module: str | None
    file: str
    name: str

    def load(self) -> Any:
        try:
            return reduce(getattr, self.name.split("."), self._module())
        except (Exception, SystemExit) as error:
            raise _unloadable(f"{self.module or self.file}:{self.name}", error) from error

    @property
    def kind(self) -> Kind:
        return kind_of(self)

    @property
    def is_compiled(self) -> bool:
        return self.file.endswith(tuple(EXTENSION_SUFFIXES))

    def _module(self) -> ModuleType:
        if self.module is not None:
            try:
                return import_module(self.module)
            except ModuleNotFoundError:
                pass
        key = f"trisat plug-in {self.file}".replace(".", "_")
        if key not in sys.modules:
            spec = importlib.util.spec_from_file_location(key, self.file)
            if spec is None or spec.loader is None:
                raise UsageError(f"{self.file} is not a Python module")
            _search_also(os.path.dirname(self.file))
            sys.modules[key] = importlib.util.module_from_spec(spec)
            try:
                spec.loader.exec_module(sys.modules[key])
            except BaseException:
                del sys.modules[key]
                raise
        return sys.modules[key]


def new_plugin(given: object) -> Plugin:
    """From a class, a function, "module:name" or "file.py:name"."""
    if not isinstance(given, str | os.PathLike):
        return _address_of(given)
    home, _, name = str(given).rpartition(":")
    if not home or not name:
        raise UsageError(f"a plug-in is named as module:Class or file.py:Class, not {given!r}")
    if home.endswith(".py"):
        plugin = Plugin(None, os.path.abspath(home), name)
    else:
        _search_also(os.getcwd())
        try:
            plugin = Plugin(home, import_module(home).__file__ or "", name)
        except (Exception, SystemExit) as error:
            raise _unloadable(str(given), error) from error
    kind_of(plugin)
    return plugin


def loaded(part: object) -> Any:
    """What a `Plugin` stands for. Anything else stands for itself."""
    return part.load() if isinstance(part, Plugin) else part


def name_of(part: object) -> str:
    if isinstance(part, str | Plugin):
        return part if isinstance(part, str) else part.name
    # `functools.partial` keeps its function as `func`.
    return str(getattr(getattr(part, "func", part), "__name__", type(part).__name__))


def kind_of(part: object) -> Kind:
    """Raises `UsageError` if it is none of the three, or lacks a method."""
    value = loaded(part)
    if callable(value) and not isinstance(value, type):
        return "heuristic"
    if not (isinstance(value, type) and issubclass(value, ClauseSet | Propagator)):
        name = name_of(part) if isinstance(part, type | Plugin) else describe(part)
        raise UsageError(
            f"the plug-in {name} is not a subclass of trisat.ClauseSet or trisat.Propagator, "
            "nor a function"
        )
    if inspect.isabstract(value):
        missing = " and ".join(sorted(value.__abstractmethods__))
        raise UsageError(f"the plug-in {name_of(part)} lacks {missing}")
    return "structure" if issubclass(value, ClauseSet) else "propagator"


def users_frames(error: BaseException) -> list[traceback.FrameSummary]:
    frames = traceback.extract_tb(error.__traceback__)
    # Compiled frames name their files from the package's parent.
    return [f for f in frames if not f.filename.startswith((_PACKAGE + os.sep, "trisat/"))]


def blamed(title: str, work: str, error: BaseException) -> BaseException:
    """What to raise for an `error` in the `work` of a plug-in. Limits and Ctrl-C are no faults."""
    if isinstance(error, LimitError | MemoryError | KeyboardInterrupt):
        return error
    own = users_frames(error)
    place = f", at {os.path.basename(own[-1].filename)}:{own[-1].lineno}" if own else ""
    fault = PluginError(f"{title} failed in {work}{place}: {_cause(error)}")
    fault.__cause__ = error
    return fault


def _cause(error: BaseException) -> str:
    return f"{type(error).__name__}: {error}".removesuffix(": ")


def _unloadable(address: str, error: BaseException) -> UsageError:
    return UsageError(f"cannot load the plug-in {address}: {_cause(error)}")


def _address_of(part: Any) -> Plugin:
    kind_of(part)
    module, name = getattr(part, "__module__", ""), getattr(part, "__qualname__", "")
    home = sys.modules.get(module)
    file = getattr(home, "__file__", None) or ""
    found: object = reduce(lambda at, step: getattr(at, step, None), name.split("."), home)
    if found is not part or not os.path.isfile(file):
        raise UsageError(
            f"worker processes cannot import {name_of(part)}; define it at the top level of a file"
        )
    return Plugin(None if module == "__main__" else module, os.path.abspath(file), name)


def _search_also(folder: str) -> None:
    # At the end, so that it hides no installed package.
    if folder not in sys.path:
        sys.path.append(folder)
    importlib.invalidate_caches()
