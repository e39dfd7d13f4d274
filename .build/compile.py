"""Compile the hot modules with mypyc: ``python .build/compile.py [TARGET]``.

A module is hot when it holds the line ``# Compiled by mypyc.``. The extensions land under TARGET,
by default the checkout itself. ``TRISAT_OPTIMIZE=0`` builds several times faster, for development.
"""

import os
import shutil
import sys
import tempfile
import zlib
from pathlib import Path

from hints import hinted, refuse_multiplying_ints
from mypyc.build import mypycify
from setuptools import Distribution, Extension
from setuptools.errors import CCompilerError, ExecError, PlatformError

ROOT = Path(__file__).resolve().parent.parent
MARK = b"# Compiled by mypyc."
# The hints may draw warnings. Even unseen, the check of indentation takes GCC most of its time.
QUIET = ["-w", "-Wno-misleading-indentation"]
# Clang ignores the parameters, which are GCC's. Link-time optimisation would slow `ClauseList`
# alone by a quarter, and so spoil the comparison.
TUNING = [
    "-ftree-vectorize",
    "--param=max-inline-insns-single=250",
    "--param=inline-unit-growth=100",
]
MANIFEST = "trisat/_core/compiled.txt"


def build(extensions: list[Extension], into: str) -> None:
    command = Distribution({"ext_modules": extensions}).get_command_obj("build_ext")
    command.build_lib = into
    command.parallel = os.cpu_count()
    command.ensure_finalized()
    command.run()


def has_compiler() -> bool:
    """Probe apart from the real build, so that a fault of ours never passes for a missing tool."""
    Path("probe.c").write_text("#include <Python.h>\nPyMODINIT_FUNC PyInit_probe(void) {return 0;}")
    try:
        build([Extension("probe", ["probe.c"])], "probed")
    except (CCompilerError, ExecError, PlatformError, OSError):
        return False
    return True


def compile_into(target: Path) -> None:
    """Build in the current folder, which must be empty, and copy the products to `target`."""
    for old in (*target.glob("trisat/**/*.so"), *target.glob("trisat/**/*.pyd")):
        old.unlink()
    (target / MANIFEST).unlink(missing_ok=True)
    if not has_compiler():
        print("trisat: no working C compiler, so it will run interpreted", file=sys.stderr)
        return
    shutil.copytree(ROOT / "trisat", "trisat", ignore=shutil.ignore_patterns("*.so", "*.pyd"))
    # The package root imports everything for the type checker, optional dependencies included.
    Path("trisat/__init__.py").write_text("")
    hot = [p for p in sorted(Path("trisat").rglob("*.py")) if MARK in p.read_bytes().splitlines()]
    # One group is one C file, so the C compiler inlines accessors across modules.
    extensions = mypycify(
        ["--follow-imports=silent", "--ignore-missing-imports", *map(os.fspath, hot)],
        opt_level=os.environ.get("TRISAT_OPTIMIZE", "2"),
        group_name="trisat._compiled",
    )
    engine = extensions[0]
    source = Path(engine.sources[0])
    text = source.read_text(encoding="utf-8")
    refuse_multiplying_ints(text)
    if os.name == "posix":
        source.write_text(hinted(text), encoding="utf-8")
        engine.extra_compile_args = [*engine.extra_compile_args, *QUIET, *TUNING]
    build(extensions, "built")
    lines = [f"{zlib.crc32(p.read_bytes())} {p.relative_to('trisat').as_posix()}\n" for p in hot]
    Path("built", MANIFEST).write_text("".join(lines))
    shutil.copytree("built", target, dirs_exist_ok=True)


if __name__ == "__main__":
    destination = Path(sys.argv[1]).resolve() if len(sys.argv) > 1 else ROOT
    with tempfile.TemporaryDirectory(prefix="trisat-compile-") as scratch:
        os.chdir(scratch)
        try:
            compile_into(destination)
        finally:
            os.chdir(ROOT)
