"""The hatchling hook that puts the compiled modules in the wheel."""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class CompileHook(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        root = Path(self.root)
        self.products = Path(tempfile.mkdtemp(prefix="trisat-built-"))
        editable = version == "editable"
        script = root / ".build" / "compile.py"
        target = root if editable else self.products
        subprocess.run([sys.executable, os.fspath(script), os.fspath(target)], check=True)
        for path in sorted(self.products.rglob("*")):
            if path.is_file():
                build_data["force_include"][os.fspath(path)] = path.relative_to(target).as_posix()
                build_data["pure_python"] = False
                build_data["infer_tag"] = True

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        shutil.rmtree(self.products)
