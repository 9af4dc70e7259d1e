"""Tells MARC-8 from Windows-1252, which use the same bytes for different things."""

from functools import cache

from isbd_marc.data import toml
from isbd_marc.formats import marc8_decode
from isbd_marc.patterns import lazy

_HIGH_RUN = lazy(r"[\x80-\xff][\x80-\xff]{0,5}")
_UNDEFINED = lazy("[\udc80-\udcff]")
_VOWELS = "aeiouyAEIOUY"


def is_marc8(data: bytes, flag: str) -> bool:
    """MARC-8 or Windows-1252? Each run of high bytes votes, and Leader/09 breaks a tie."""
    text = f" {data.decode('latin-1')}  "
    score = 0.5 if flag == " " else -0.5
    for run in _HIGH_RUN.finditer(text):
        start, end = run.span()
        score += _vote(text[start - 1], run[0], text[end])
        if abs(score) > 12:
            break
    return score > 0


@cache
def _usual_letters() -> dict[str, str]:
    table = toml("formats.toml")["usual_letters"]
    return {chr(int(byte, 16)): letters + letters.upper() for byte, letters in table.items()}


def _vote(before: str, run: str, after: str) -> float:
    """Above zero for MARC-8, where E0-FE are diacritics on the next letter, not letters themselves."""
    if _UNDEFINED.search(marc8_decode.latin(run)):
        return -1 if run < "\xa1" else -3  # quotation marks and dashes get pasted into MARC-8 too
    usual = _usual_letters().get(run[-1])
    if usual is None:
        return _vote_on_spacing(before, run[-1], after)
    if after not in usual:
        return -2 if not after.isalpha() else 1 if after.isupper() else -1.5
    if after.isupper():
        return 2
    if len(run) > 1:
        return -2 if run in ("\xe7\xe3", "\xe7\xf5", "\xe9\xe9") else 2  # ção, ções, créée
    # Read as a letter, the byte is a vowel: likely between consonants, unlikely beside another vowel.
    if after in _VOWELS:
        return {"\xe9": -1, "\xe7": -0.25, "\xf1": -0.75, "\xe3": 0.25}.get(run, 2)  # ée, ça, ña, ão
    return 1 if before in _VOWELS or run in "\xf0\xf2" else -0.25 if before.isalpha() else 0.25


def _vote_on_spacing(before: str, byte: str, after: str) -> float:
    """A1-C8 are letters and signs in both."""
    as_marc8, as_windows = marc8_decode.latin(byte), byte
    if before.islower() or after.islower():
        if as_marc8.isalpha() and not as_windows.isalpha():
            return 2 if before.isalpha() and after.isalpha() else 0 if byte in "\xae\xa1" else 1
        if as_windows.isalpha() and not as_marc8.isalpha() and after.islower():
            return -1.5
    if byte in "\xc2\xc3\xc0" and not after.isupper() and (after.isdigit() or not before.isalpha()):
        return 2 if byte != "\xc0" or before.isdigit() else 0  # ℗1999, ©1999, 45°
    if byte == "\xa9" and not before.isalpha():
        return -2  # ©1999, not a flat with no note
    return -2 if byte in "\xb0\xba" and before.isdigit() else 0
