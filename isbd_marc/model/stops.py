"""Tells an abbreviation's stop from a closing stop."""

from enum import Enum
from functools import cache

from isbd_marc import data
from isbd_marc.record import Record


class Stop(Enum):
    OWN = "own"
    PROBABLY_OWN = "probably own"
    PROBABLY_CLOSING = "probably closing"
    CLOSING = "closing"


@cache
def _abbreviations() -> frozenset[str]:
    return frozenset(data.toml("abbreviations/eng.toml")["anywhere"].split())


def judge_stop(text: str, record: Record, tag: str) -> Stop:
    """Whose is the stop that ends `text`? For an 880, `tag` is its partner's."""
    word = text[-40:-1].rpartition(" ")[2].lstrip("[(")
    if word[-1:] in ("]", ")") or word[-4:].isdigit():
        return Stop.CLOSING
    if "." in word or len(word) == 1 or word.lower() in _abbreviations() or (word == "in" and tag == "300"):
        return Stop.OWN
    return Stop.CLOSING if len(word) > 8 else Stop.PROBABLY_CLOSING


def owns_stop(text: str, record: Record, tag: str) -> bool:
    """Whether the stop that ends `text` is better kept as part of it."""
    return judge_stop(text, record, tag) in (Stop.OWN, Stop.PROBABLY_OWN)
