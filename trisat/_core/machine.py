"""What the operating system knows: the clock, and the memory in use and on offer."""

import functools
import os
import sys
import time
from collections.abc import Iterator
from contextlib import suppress

_PROCESS = "/proc/self"
# The file that holds a control group's memory limit, by the type of its file system.
_LIMIT_FILES = {"cgroup": "memory.limit_in_bytes", "cgroup2": "memory.max"}


def now() -> float:
    """The monotonic clock.

    Keep this module interpreted: entering an interpreted function is what lets a compiled loop
    see Ctrl-C and give other threads their turn.
    """
    return time.monotonic()


def resident_bytes() -> int:
    """The resident size of this process. On a Linux without /proc, only its peak is known."""
    if sys.platform != "linux":
        # Imported late, because Linux does not need it and starts faster without.
        import psutil

        return int(psutil.Process().memory_info().rss)
    try:
        with open(f"{_PROCESS}/statm", "rb", buffering=0) as statm:
            return int(statm.read().split()[1]) * os.sysconf("SC_PAGE_SIZE")
    except OSError:
        import resource

        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024


@functools.cache
def default_memory_bytes() -> int:
    """Four fifths of the memory of the machine, or of the container if that has less."""
    if sys.platform != "linux":
        import psutil

        return int(psutil.virtual_memory().total) * 4 // 5
    offers = [os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")]
    for path in _cgroup_limit_files():
        # A group with no limit has no such file, or has "max" in it.
        offers += [int(line) for line in _lines(path) if line.isdigit()]
    return min(offers) * 4 // 5


def _cgroup_limit_files() -> Iterator[str]:
    """Those of this process's control group and of its ancestors, whose limits bind it too."""
    groups = {}
    for line in _lines(f"{_PROCESS}/cgroup"):
        _, controllers, group = line.split(":", 2)
        if not controllers or "memory" in controllers.split(","):
            groups["cgroup" if controllers else "cgroup2"] = group
    for line in _lines(f"{_PROCESS}/mountinfo"):
        mount, _, system = line.partition(" - ")
        kind, options = system.partition(" ")[0], system.rpartition(" ")[2]
        if kind in groups and (kind == "cgroup2" or "memory" in options.split(",")):
            root, folder = map(_unescaped, mount.split(" ")[3:5])
            # A container mounts only its own part of the tree, which begins at `root`.
            steps = os.path.relpath(groups[kind], root).split("/")
            for depth in range(1 if steps[0] in (".", "..") else len(steps) + 1):
                yield os.path.join(folder, *steps[:depth], _LIMIT_FILES[kind])


def _unescaped(path: str) -> str:
    """In mountinfo, a blank or a backslash in a path is a backslash and three octal digits."""
    first, *others = path.split("\\")
    return first + "".join(chr(int(part[:3], 8)) + part[3:] for part in others)


def _lines(path: str) -> list[str]:
    """None at all if the file cannot be read."""
    with suppress(OSError), open(path, "rb") as file:
        return [os.fsdecode(line) for line in file.read().splitlines()]
    return []
