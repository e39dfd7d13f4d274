import sys
from types import SimpleNamespace
from unittest import mock

import psutil
import pytest

from trisat._core import machine

linux = pytest.mark.skipif(sys.platform != "linux", reason="control groups are Linux's")
V1, V2 = "memory.limit_in_bytes", "memory.max"
uncached_default = machine.default_memory_bytes.__wrapped__


@pytest.fixture
def default_with(tmp_path, monkeypatch):
    """The default limit of a process in `groups`, given one mount and the files in it."""

    def default(groups, root, system, files):
        for name, text in files.items():
            path = tmp_path / "my groups" / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(f"{text}\n")
        (tmp_path / "cgroup").write_text(f"{groups}\n")
        (tmp_path / "mountinfo").write_text(
            "22 1 8:1 / / rw - ext4  rw\n"
            f"36 32 0:33 {root} {tmp_path}/my\\040groups rw shared:9 - {system}\n"
        )
        monkeypatch.setattr(machine, "_PROCESS", str(tmp_path))
        return uncached_default()

    return default


@linux
@pytest.mark.parametrize(
    ("groups", "root", "system", "files"),
    [
        ("4:memory:/job", "/", "cgroup cgroup rw,memory", {f"job/{V1}": 1000}),
        ("4:cpu,memory:/a:b\n0::/", "/", "cgroup none rw,cpu,memory", {f"a:b/{V1}": 1000}),
        ("4:memory,pids:/box", "/box", "cgroup cgroup rw,memory,pids", {V1: 1000, f"box/{V1}": 5}),
        ("4:memory:/box/job", "/box", "cgroup cgroup rw,memory", {V1: 2000, f"job/{V1}": 1000}),
        ("4:memory:/elsewhere", "/box", "cgroup cgroup rw,memory", {V1: 1000}),
        ("0::/a/b", "/", "cgroup2 cgroup2 rw", {f"a/{V2}": 1000, f"a/b/{V2}": "max"}),
        ("0::/", "/", "cgroup2 cgroup2 rw", {V2: 1000}),
    ],
    ids=["v1", "with others", "container", "within one", "outside", "v2 ancestor", "v2 container"],
)
def test_the_tightest_control_group_sets_the_limit(default_with, groups, root, system, files):
    assert default_with(groups, root, system, files) == 800


@linux
def test_another_controller_sets_no_limit(default_with):
    default = default_with("4:memory:/\n3:cpu:/", "/", "cgroup cgroup rw,cpu", {V1: 1000})
    assert default == pytest.approx(psutil.virtual_memory().total * 0.8, rel=0.01)


@linux
def test_without_proc_the_machine_and_the_peak_stand_in(tmp_path, monkeypatch):
    resident = machine.resident_bytes()
    monkeypatch.setattr(machine, "_PROCESS", str(tmp_path))
    assert uncached_default() == pytest.approx(psutil.virtual_memory().total * 0.8, rel=0.01)
    assert machine.resident_bytes() > resident / 2


@pytest.mark.parametrize("platform", ["darwin", "win32"])
def test_other_systems_ask_psutil(platform):
    with (
        mock.patch.object(machine, "sys", SimpleNamespace(platform=platform)),
        mock.patch.object(psutil, "virtual_memory", return_value=SimpleNamespace(total=1000)),
        mock.patch.object(psutil.Process, "memory_info", return_value=SimpleNamespace(rss=77)),
    ):
        assert (machine.resident_bytes(), uncached_default()) == (77, 800)
