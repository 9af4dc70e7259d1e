"""Messages for the person at the terminal."""

import os
import sys
from contextlib import suppress

from isbd_marc.escaping import terminal_text


def say(line: str) -> None:
    """One line on standard error. Nobody listening is no reason to stop a run."""
    if sys.stderr is not None:
        with suppress(OSError):
            print(terminal_text(line), file=sys.stderr, flush=True)


def wants_colour(is_terminal: bool) -> bool:
    return is_terminal and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"
