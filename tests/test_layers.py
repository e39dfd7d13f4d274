"""Imports point only to earlier layers and close no ring, inside functions too."""

import ast
import re
from graphlib import TopologicalSorter
from pathlib import Path

import trisat

PACKAGE = Path(trisat.__file__).parent
LAYERS = [
    *(
        "_core",
        "_trie",
        "_encodings",
        "_formats",
        "_proof",
        "_engine",
        "_structures",
        "_inprocess",
        "_drivers",
    ),
    *(
        "_queries",
        "_parallel",
        "_api",
        "solvers",
        "constraints",
        "families",
        "logic",
        "_conformance",
        "testing",
        "compare",
    ),
    *("_cli", "__main__"),
]
MODULES = {
    ".".join(path.relative_to(PACKAGE).with_suffix("").parts).removesuffix(".__init__"): path
    for path in PACKAGE.rglob("*.py")
    if path != PACKAGE / "__init__.py"
}


def imports_of(path):
    """The modules of the package that it names in import statements, wherever those stand."""
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom):
            assert node.level == 0, f"{path} has a relative import"
            if node.module.partition(".")[0] == "trisat":
                for alias in node.names:
                    whole = f"{node.module}.{alias.name}".removeprefix("trisat.")
                    if whole in MODULES:
                        yield whole
                    elif node.module != "trisat":
                        yield node.module.removeprefix("trisat.")
                    elif alias.name != "__version__":
                        yield trisat._HOME_OF[alias.name]
        elif isinstance(node, ast.Import):
            yield from (a.name[7:] for a in node.names if a.name.startswith("trisat."))


def addresses_in(path):
    return re.findall(r'"(_\w+(?:\.\w+)+):\w+"', path.read_text(encoding="utf-8"))


def layer(module):
    return LAYERS.index(module.partition(".")[0])


def test_no_module_reaches_into_a_later_layer():
    upward = [
        (module, other)
        for module, path in MODULES.items()
        for other in [*imports_of(path), *addresses_in(path)]
        if layer(other) > layer(module)
    ]
    assert upward == []
    assert len(addresses_in(MODULES["_drivers.registry"])) > 15


def test_there_is_no_import_cycle():
    graph = {module: set(imports_of(path)) for module, path in MODULES.items()}
    assert "_engine.search" in graph["_drivers.cdcl"]
    assert set(TopologicalSorter(graph).static_order()) == set(MODULES)


def test_the_manual_lists_the_layers_in_this_order():
    page = (Path(__file__).parent.parent / "docs" / "architecture.md").read_text(encoding="utf-8")
    table = page.partition("## Layers")[2].partition("\n## ")[0]
    first_cells = " ".join(re.findall(r"^\| (`.*?) \|", table, re.MULTILINE))
    assert re.findall(r"`(\w+)`", first_cells) == LAYERS[:-1]
