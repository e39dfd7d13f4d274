"""What the operating system knows: the clock, and the memory in use and on offer."""

import functools
import os
import sys
import time

_CGROUP_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


def now() -> float:
    """The monotonic clock.

    Keep this module interpreted: entering an interpreted function is what lets a compiled loop
    see Ctrl-C and give other threads their turn.
    """
    return time.monotonic()


def resident_bytes() -> int:
    """The resident size of this process; its peak where only that is known; else 0."""
    try:
        with open("/proc/self/statm", "rb", buffering=0) as statm:
            return int(statm.read().split()[1]) * os.sysconf("SC_PAGE_SIZE")
    except OSError:
        if sys.platform == "win32":
            return 0
        import resource

        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
        return peak if sys.platform == "darwin" else peak * 1024


@functools.cache
def default_memory_bytes() -> int:
    """Four fifths of the memory of the machine, or of the container if that has less."""
    offers = [1 << 60]
    if sys.platform != "win32":
        offers.append(os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE"))
    for path in (*_CGROUP_LIMITS, *_own_cgroup_limits()):
        try:
            with open(path, "rb") as limit:
                offers.append(int(limit.read()))
        except (OSError, ValueError):
            continue  # No such controller, or "max".
    return min(offers) * 4 // 5


def _own_cgroup_limits() -> list[str]:
    """The limit files of this process's control group and its ancestors, as a batch job has."""
    try:
        with open("/proc/self/cgroup", encoding="utf-8", errors="replace") as groups:
            rows = [line.rstrip("\n").split(":", 2) for line in groups]
    except OSError:
        return []
    paths = []
    for _, controllers, group in rows:
        if controllers in ("", "memory"):
            root, name = os.path.split(_CGROUP_LIMITS[controllers == "memory"])
            while group.strip("/"):
                paths.append(f"{root}{group}/{name}")
                group = os.path.dirname(group)
    return paths
