"""Whether this copy runs compiled, and a guard against the two ways to be wrong about that."""

import os
import sys
import warnings
import zlib

_PACKAGE = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))
_MANIFEST = os.path.join("_core", "compiled.txt")


def is_compiled() -> bool:
    """Whether the hot modules in use are mypyc's extensions."""
    from trisat._core import arrays

    return not arrays.__file__.endswith(".py")


def stale_modules(built: str, sources: str) -> list[str]:
    """The hot modules of the package folder `built` whose source differs in `sources`."""
    stale = []
    with open(os.path.join(built, _MANIFEST), encoding="utf-8") as manifest:
        for line in manifest:
            checksum, name = line.split()
            try:
                with open(os.path.join(sources, name), "rb") as source:
                    same = zlib.crc32(source.read()) == int(checksum)
            except FileNotFoundError:
                same = False
            if not same:
                stale.append(name)
    return stale


def check_build() -> None:
    """Refuse extensions that hide edited sources, and warn of running interpreted."""
    if os.path.exists(os.path.join(_PACKAGE, _MANIFEST)):
        in_checkout = os.path.isdir(os.path.join(_PACKAGE, os.pardir, ".build"))
        if in_checkout and (stale := stale_modules(_PACKAGE, _PACKAGE)):
            raise ImportError(
                f"the compiled modules in {_PACKAGE} hide your edits to {', '.join(stale)}; "
                "rebuild them with `python .build/compile.py`"
            )
        return
    advice = "install it where there is a C compiler"
    for folder in sys.path:
        if os.path.exists(os.path.join(folder, "trisat", _MANIFEST)):
            advice = f"{_PACKAGE} hides the compiled copy in {folder}; run from another folder"
    message = f"trisat is running interpreted, some 100 times slower than compiled: {advice}"
    warnings.warn(message, RuntimeWarning, stacklevel=2)
