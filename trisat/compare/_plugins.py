"""Researchers' own structures, by an address that a worker process can follow."""

from __future__ import annotations

import importlib.util
import inspect
import os
import sys
from functools import reduce
from importlib import import_module
from importlib.machinery import EXTENSION_SUFFIXES
from types import ModuleType

import attrs

from trisat._core.clause_set import ClauseSet
from trisat._core.errors import UsageError


@attrs.frozen
class Plugin:
    """The class `name` of `module`, or of `file` where that module cannot be imported."""

    module: str | None
    file: str
    name: str

    def load(self) -> type[ClauseSet]:
        kind = reduce(getattr, self.name.split("."), self._module())
        if not (isinstance(kind, type) and issubclass(kind, ClauseSet)):
            raise UsageError(f"the plug-in {self.name} is not a subclass of trisat.ClauseSet")
        if inspect.isabstract(kind):
            missing = " and ".join(sorted(kind.__abstractmethods__))
            raise UsageError(f"the plug-in {self.name} lacks {missing}")
        return kind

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


def new_plugin(given: str | type[ClauseSet]) -> Plugin:
    """From a class, "module:Class" or "file.py:Class"."""
    if isinstance(given, type):
        return _of_class(given)
    home, _, name = str(given).rpartition(":")
    if not home or not name:
        raise UsageError(f"a plug-in is named as module:Class or file.py:Class, not {given!r}")
    try:
        if home.endswith(".py"):
            plugin = Plugin(None, os.path.abspath(home), name)
        else:
            _search_also(os.getcwd())
            plugin = Plugin(home, import_module(home).__file__ or "", name)
        plugin.load()
    except UsageError:
        raise
    except (Exception, SystemExit) as error:
        cause = f"{type(error).__name__}: {error}"
        raise UsageError(f"cannot load the plug-in {given}: {cause}") from error
    return plugin


def _of_class(kind: type) -> Plugin:
    if not issubclass(kind, ClauseSet):
        raise UsageError(f"the plug-in {kind.__name__} is not a subclass of trisat.ClauseSet")
    home = sys.modules.get(kind.__module__)
    file = getattr(home, "__file__", None) or ""
    found: object = reduce(
        lambda at, name: getattr(at, name, None), kind.__qualname__.split("."), home
    )
    if found is not kind or not os.path.isfile(file):
        raise UsageError(
            f"worker processes cannot import {kind.__name__}; define it at the top level of a file"
        )
    module = None if kind.__module__ == "__main__" else kind.__module__
    return Plugin(module, os.path.abspath(file), kind.__qualname__)


def _search_also(folder: str) -> None:
    # At the end, so that it hides no installed package.
    if folder not in sys.path:
        sys.path.append(folder)
    importlib.invalidate_caches()
