import io
import sys
from types import SimpleNamespace

import pytest

from isbd_marc.cli import progress


@pytest.mark.parametrize(
    ("terminal", "seconds", "size", "shown"),
    [
        (True, 10, 1000, "5,000 records, 500 a second, 0:00:30 left"),
        (True, 10, None, "5,000 records, 500 a second"),
        (True, 0.5, 1000, ""),
        (False, 10, 1000, ""),
    ],
    ids=["a file", "a pipe", "a short run", "no terminal"],
)
def test_the_bar(monkeypatch, terminal, seconds, size, shown):
    screen = io.StringIO()
    screen.isatty = lambda: terminal
    monkeypatch.setattr(sys, "stderr", screen)
    monkeypatch.setattr(progress, "time", SimpleNamespace(monotonic=iter([0, seconds]).__next__))
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setenv("COLUMNS", "80")
    bar = progress.Progress(size)
    bar.update(5000, 250)
    bar.close()
    assert shown in screen.getvalue()
    assert bool(screen.getvalue()) == bool(shown)
