"""Runs the command as a user does, on small files made for the purpose."""

import csv
import os
import subprocess
import sys

import pymarc
from support import ROOT, make

from isbd_marc.formats import Writer

COMMAND = [sys.executable, "-m", "isbd_marc"]
ENVIRONMENT = {**os.environ, "PYTHONPATH": str(ROOT), "TERM": "xterm", "NO_COLOR": ""}
ENVIRONMENT.pop("PYTHONDONTWRITEBYTECODE", None)  # or every run compiles the package again

SOUND = "=245  00$aMarées d'hiver /$cAda Moss."
FAULTY = "=245  00$aMarées d'hiver$cAda Moss."
BROKEN = b"00099nam a2200037 i 4500 this is no directory\x1d"


def record(number, *lines):
    return make(f"=001  r{number}", *lines)


def saved(*fields, format="mrc", encoding="utf-8"):
    """A file's bytes, with one record for each field, or list of fields."""
    writer = Writer(format, encoding)
    lists = ([field] if isinstance(field, str) else field for field in fields)
    rendered = (writer.render(record(n, *lines), n).data for n, lines in enumerate(lists, 1))
    return writer.head + writer.separator.join(rendered) + writer.tail


def many(count, format="mrc"):
    """Enough for several chunks, a third of them faulty."""
    return saved(*(SOUND if n % 3 else FAULTY for n in range(count)), format=format)


def run(folder, *arguments, env=None, **options):
    """The finished process. Its `stdout` is bytes, and `said` the lines of standard error."""
    done = subprocess.run(
        [*COMMAND, *map(str, arguments)],
        cwd=folder,
        env=ENVIRONMENT | (env or {}),
        timeout=120,
        **{"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options},
    )
    done.said = done.stderr.decode().splitlines()
    assert "Traceback" not in done.stderr.decode()
    return done


def start(folder, *arguments, **options):
    """A process that reads from a pipe, and so stays in mid-run for as long as a test needs."""
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    return subprocess.Popen([*COMMAND, *map(str, arguments)], cwd=folder, env=ENVIRONMENT, **pipes | options)


def ids(path):
    with open(path, "rb") as file:
        return [record["001"].data for record in pymarc.MARCReader(file)]


def rows(path):
    with open(path, encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def contents(folder):
    """Every file in a folder, hidden ones too."""
    return {str(path.relative_to(folder)): path.read_bytes() for path in folder.rglob("*") if path.is_file()}
