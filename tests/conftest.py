import signal
from contextlib import suppress
from pathlib import Path

import psutil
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


def pytest_configure(config):
    """Hear signals even as a background job, which starts with SIGINT ignored.

    A child inherits an ignored or blocked signal, but gets the default in place of a handler.
    """
    signal.signal(signal.SIGINT, signal.default_int_handler)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    if hasattr(signal, "pthread_sigmask"):
        signal.pthread_sigmask(signal.SIG_UNBLOCK, {signal.SIGINT, signal.SIGTERM})


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call(item):
    """Kill the processes that a failed test has left. Those of its fixtures are older, and stay."""
    older = set(psutil.Process().children(recursive=True))
    try:
        return (yield)
    except BaseException:
        for process in set(psutil.Process().children(recursive=True)) - older:
            with suppress(psutil.Error):
                process.kill()
        raise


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
