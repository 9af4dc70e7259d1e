"""Times whole commands, start-up included, and prints Markdown tables. For Linux and macOS."""

import os
import platform
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

OURS = [sys.executable, "-m", "isbd_marc"]
# An installed package has its bytecode, so a checkout is allowed to keep its own.
ENVIRONMENT = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
Command = Sequence[str | Path]


class Failed(Exception):
    pass


class Cost(NamedTuple):
    seconds: float
    megabytes: float  # the peak of the largest process, workers included


def measure(command: Command, out: str | Path = os.devnull) -> Cost:
    """A child's peak starts at this process's size, so callers keep no records in memory."""
    with open(out, "wb") as stdout, tempfile.TemporaryFile() as stderr:
        start = time.perf_counter()
        try:
            process = subprocess.Popen(command, stdout=stdout, stderr=stderr, env=ENVIRONMENT)
        except FileNotFoundError:
            raise Failed("not installed") from None
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        stderr.seek(max(stderr.seek(0, os.SEEK_END) - 4000, 0))
        said = stderr.read().decode(errors="replace").strip()
    if process.returncode not in (0, 1) or "Traceback" in said:
        raise Failed(f"failed: {said.splitlines()[-1][:200] if said else process.returncode}")
    return Cost(seconds, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e6 / 1024))


def clean_copy(file: Path, target: Path) -> int:
    """Saves any MARC file as ISO 2709 in UTF-8, and returns the number of records."""
    measure([*OURS, "convert", file, "-o", target])
    with target.open("rb") as records:
        return sum(block.count(b"\x1d") for block in iter(lambda: records.read(1 << 20), b""))


def machine() -> str:
    system = f"{platform.system()} on {platform.machine()}"
    return f"{system}, {os.cpu_count()} cores, Python {platform.python_version()}"


def heading(*cells: str) -> None:
    print()
    row(*cells)
    row(*["---"] * len(cells))


def row(*cells: str) -> None:
    print("|", " | ".join(cells), "|", flush=True)
