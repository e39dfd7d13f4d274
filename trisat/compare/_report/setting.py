"""The machine and the versions, without which a figure cannot be cited."""

from __future__ import annotations

import platform
from collections.abc import Mapping
from contextlib import suppress
from importlib import metadata

import trisat
from trisat._core.build import is_compiled
from trisat.compare._report.markup import Table, printable

_PACKAGES = ("pyperf", "librt", "python-sat", "pycosat", "sympy", "cdclkit", "pyganak")


def describe_machine() -> dict[str, str]:
    import psutil
    import pyperf  # type: ignore[import-untyped]

    known = pyperf.Run([1.0]).get_metadata()
    processor = known.get("cpu_model_name") or platform.processor() or platform.machine()
    versions = []
    for package in _PACKAGES:
        with suppress(metadata.PackageNotFoundError):
            versions.append(f"{package} {metadata.version(package)}")
    setting = {
        "date": known["date"].partition(".")[0],
        "trisat": f"{trisat.__version__}, {'compiled' if is_compiled() else 'interpreted'}",
        "python": f"{platform.python_implementation()} {platform.python_version()}",
        "packages": ", ".join(versions),
        "system": platform.platform(),
        "processor": f"{processor}, {known.get('cpu_count', '?')} logical cores",
        "memory": f"{psutil.virtual_memory().total / 2**30:.1f} GB",
        "load at the start": str(known.get("load_avg_1min", "unknown")),
    }
    return {name: printable(text) for name, text in setting.items()}


def setting_table(setting: Mapping[str, str]) -> Table:
    return Table("Setting", ("what", "as measured"), list(setting.items()), words=2)
