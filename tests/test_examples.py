"""Every example in the README, the docs and the docstrings runs, and prints what it says."""

import doctest
import os
import pkgutil
import re
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

import trisat

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
MODULES = [m.name for m in pkgutil.walk_packages(trisat.__path__, "trisat.")]
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def run_doctest(text, names, title):
    test = doctest.DocTestParser().get_doctest(text, names, title, title, 0)
    report = []
    doctest.DocTestRunner(optionflags=FLAGS).run(test, out=report.append, clear_globs=False)
    assert not report, "".join(report)
    names.update(test.globs)


def run_commands(text):
    """Each `$ ` line must print the lines below it, where `...` stands for anything."""
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    for example in re.split(r"^\$ ", text, flags=re.MULTILINE)[1:]:
        command, _, expected = example.replace("\\\n", "").partition("\n")
        done = subprocess.run(
            command, shell=True, capture_output=True, text=True, env={**os.environ, "PATH": path}
        )
        assert done.returncode in (0, 10, 20) or "2>&1" in command, f"{command}\n{done.stderr}"
        matches = doctest.OutputChecker().check_output(expected, done.stdout, FLAGS)
        assert matches, f"{command}\nexpected:\n{expected}\ngot:\n{done.stdout}{done.stderr}"


def blocks(page):
    text = page.read_text(encoding="utf-8")
    return re.findall(r"^```(pycon|python|console)\n(.*?)^```$", text, re.MULTILINE | re.DOTALL)


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page)], ids=lambda p: p.name)
def test_the_examples_of_a_page(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    if Path(trisat.__file__).parent.parent == ROOT:
        # Or else mypyc would read the types of any other copy that is installed.
        (tmp_path / "mypy.ini").write_text(f"[mypy]\nmypy_path = {ROOT}\nfollow_imports = silent\n")
    names = {"__name__": "example"}
    for language, text in blocks(page):
        if language == "pycon":
            run_doctest(text, names, page.name)
        elif language == "console":
            run_commands(text)
        else:
            # A block that opens with a file's name is that file, for the later commands.
            if named := re.match(r"# (\w+\.py)\n", text):
                (tmp_path / named[1]).write_text(text, encoding="utf-8")
            exec(compile(text, page.name, "exec"), names)


def test_the_examples_of_the_docstrings(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    tried = 0
    for name in ["trisat", *MODULES]:
        if name.endswith(("__main__", "__mypyc")):
            continue
        for test in doctest.DocTestFinder().find(import_module(name)):
            run_doctest(test.docstring, test.globs, test.name)
            tried += len(test.examples)
    assert tried > 100


@pytest.mark.parametrize("page", PAGES, ids=lambda p: p.name)
def test_links_lead_somewhere(page):
    text = re.sub(r"```.*?```|`.*?`", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", text):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", linked.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]


def test_every_public_name_is_in_the_reference():
    reference = (ROOT / "docs" / "library.md").read_text(encoding="utf-8")
    for name in trisat.__all__:
        assert getattr(trisat, name).__doc__
        assert re.search(rf"`{name}\b", reference), name
