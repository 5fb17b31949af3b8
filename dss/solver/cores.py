"""The cores that this process can really use. A container sees all of its host's, but has a quota of their time."""

from __future__ import annotations

import contextlib
import math
import os
from collections.abc import Iterator
from functools import cache
from pathlib import Path


@cache
def available_cores() -> int:
    visible = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return int(min(visible or 1, cpu_quota()))


def cpu_quota(root: Path = Path("/")) -> float:
    """The least quota of Linux's control groups over this process, in whole cores from 1; infinity if there is none."""
    quotas = [math.inf]
    for folder in _control_groups(root):
        with contextlib.suppress(OSError, ValueError, ZeroDivisionError):  # "max" is no quota
            if (folder / "cpu.max").exists():
                quota, period = (folder / "cpu.max").read_text().split()
            else:
                quota, period = ((folder / f"cpu.cfs_{name}_us").read_text() for name in ("quota", "period"))
            if int(quota) > 0:
                quotas.append(math.ceil(int(quota) / int(period)))
    return min(quotas)


def _control_groups(root: Path) -> Iterator[Path]:
    """The folders of the process's own group and of those above it, in both versions of the layout."""
    try:
        lines = (root / "proc/self/cgroup").read_text().splitlines()
    except OSError:
        return
    for line in lines:
        _, controllers, path = line.split(":", 2)
        if not controllers or "cpu" in controllers.split(","):
            own = Path(path.lstrip("/"))
            yield from (root / "sys/fs/cgroup" / ("cpu" if controllers else "") / each for each in (own, *own.parents))
