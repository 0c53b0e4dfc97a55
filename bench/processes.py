"""What Linux knows of the processes under measure."""

import os
from contextlib import suppress
from pathlib import Path


def family(pid: int) -> list[int]:
    """A process and all that descend from it."""
    children = []
    for listing in Path(f"/proc/{pid}/task").glob("*/children"):
        with suppress(OSError):  # it has just ended
            children += listing.read_text().split()
    return [pid, *(it for child in children for it in family(int(child)))]


def peak_megabytes(pid: int) -> float:
    """The most memory that any one of a family has held. Nothing once they have ended."""
    peaks = [0]
    for member in family(pid):
        with suppress(OSError):
            lines = Path(f"/proc/{member}/status").read_text().splitlines()
            peaks += [int(line.split()[1]) for line in lines if line.startswith("VmHWM:")]
    return max(peaks) * 1024 / 1e6


def cpu_seconds(*pids: int) -> float:
    """Used so far by these families, those who have ended included."""
    ticks = 0
    for member in (it for pid in pids for it in family(pid)):
        with suppress(OSError):
            ticks += sum(map(int, Path(f"/proc/{member}/stat").read_text().rpartition(")")[2].split()[11:15]))
    return ticks / os.sysconf("SC_CLK_TCK")
