from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

import trisat
from trisat._core.build import is_compiled, stale_modules

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=100,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")

SOURCES = Path(__file__).parent.parent / "trisat"


def pytest_sessionstart(session):
    """Refuse to test anything but a compiled build of these very sources."""
    installed = Path(trisat.__file__).parent
    if not is_compiled():
        pytest.exit(f"{installed} runs interpreted; the tests need the compiled build", 1)
    stale = set(stale_modules(str(installed), str(SOURCES)))
    for source in SOURCES.rglob("*.py"):
        name = source.relative_to(SOURCES)
        if (
            not (installed / name).exists()
            or (installed / name).read_bytes() != source.read_bytes()
        ):
            stale.add(name.as_posix())
    if stale:
        pytest.exit(f"{installed} is stale in {', '.join(sorted(stale))}; install it again", 1)
