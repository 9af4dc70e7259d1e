"""Tells a subfield sign from the same character in the text, in layouts that cannot escape it.

The field's definition and the words around the sign mostly settle it. Where they do not, the likelier
reading is taken and reported.
"""

import re
from collections.abc import Iterable
from enum import Enum
from functools import cache
from typing import NamedTuple

from isbd_marc import data
from isbd_marc.formats.pieces import Damage
from isbd_marc.patterns import lazy
from isbd_marc.record import Fault, format_of_type

_LOCAL_CODE = "9"
_NEAR = 2000  # characters on each side of a sign that are looked at
_IN_ADDRESS = lazy(r"://|\bwww\.")
_OWN_START = lazy(r"[a-z]+://|[(\[]")
_MORE_ADDRESS = lazy(r"[/=?&%#]|\.[A-Za-z]{2,5}\b")
_CAPITALISED = lazy(r"[A-Z](?:[^\W\dA-Z]+|[A-Z]+)\b")
_REST_OF_EMAIL = lazy(r"[\w.-]*@\w[\w-]*\.\w")
_IDENTIFIERS = ("0", "1", "4")
_SHOWN = 20  # characters on each side of a sign in a message


class Sign(Enum):
    """What a sign that stands before a letter or digit is."""

    DELIMITER = 1
    PROBABLY_DELIMITER = 2
    PROBABLY_TEXT = 3
    TEXT = 4


class _Codes(NamedTuple):
    once: str
    others: str


@cache
def _defined_codes() -> dict[str, _Codes]:
    """By tag, for the bibliographic fields whose subfields MARC 21 lists."""
    rows = data.tsv("marc21/fields.tsv", *data.FIELD_COLUMNS)
    return {
        tag: _Codes(once, repeatable + obsolete + _LOCAL_CODE)
        for tag, _, _, _, _, once, repeatable, *_, obsolete in rows
        if once or repeatable
    }


class FieldSigns:
    """Judges the signs of one field's text, from first to last."""

    def __init__(self, leader: str, tag: str, text: str, sign: str) -> None:
        self._tag = tag
        self._text = text
        self._sign = sign
        self._defined = _defined_codes().get(tag) if format_of_type(leader[6:7]) == "bibliographic" else None
        self._codes: set[str] = set()  # of the subfields so far
        self._code = ""  # of the last of them
        self._start = 0  # of its value
        self._doubt = ""

    def starts_subfield(self, at: int) -> bool:
        """Whether the sign at this place is a delimiter."""
        text, code = self._text, self._text[at + 1]
        value = text[max(self._start, at - _NEAR) : at]
        following = text[at + 2 : at + _NEAR].partition(self._sign)[0]
        verdict = self._judge(value, code, following) if at else Sign.DELIMITER
        starts = verdict in (Sign.DELIMITER, Sign.PROBABLY_DELIMITER)
        if verdict in (Sign.PROBABLY_DELIMITER, Sign.PROBABLY_TEXT) and not self._doubt:
            around = " ".join(text[max(at - _SHOWN, 0) : at + _SHOWN].split())
            self._doubt = (
                f'In "{around}", {self._sign}{code} may be text or may start a subfield; '
                f"it was read as {'subfield $' + code if starts else 'text'}"
            )
        if starts:
            self._codes.add(code)
            self._code, self._start = code, at + 2
        return starts

    def faults(self, index: int) -> Iterable[Fault]:
        """The first doubt, if there was any. `index` is the field's place in its record."""
        return [Fault(Damage.SIGN, self._doubt, index)] if self._doubt else []

    def _allows(self, code: str) -> bool:
        if self._defined is None:
            return not code.isupper()
        return code in self._defined.others or (code in self._defined.once and code not in self._codes)

    def _judge(self, value: str, code: str, following: str) -> Sign:
        """`value` is the subfield so far, and `following` what a new one would hold."""
        word = value.rpartition(" ")[2]
        if _IN_ADDRESS.search(word):
            return self._in_address(value, code, following)
        if self._sign != "_":  # text seldom has the other signs
            is_known = not self._defined or self._allows(code) or code in self._codes
            return Sign.DELIMITER if is_known else Sign.PROBABLY_DELIMITER
        if not self._allows(code):
            return self._with_odd_code(word, code, following)
        return Sign.PROBABLY_DELIMITER if self._may_join_words(word, code, following) else Sign.DELIMITER

    def _in_address(self, value: str, code: str, following: str) -> Sign:
        """No subfield starts inside an address, but one may start where it ends."""
        is_underscore = self._sign == "_"
        if not self._allows(code):
            return Sign.TEXT if self._defined and is_underscore else Sign.PROBABLY_TEXT
        shape = data.toml("formats.toml")["signs"]["after_address"].get(code)
        if _OWN_START.match(following) or (shape and re.fullmatch(shape, following)):
            return Sign.DELIMITER
        if self._code in _IDENTIFIERS and (value[-1].isdigit() or not following[:1].islower() or code == "2"):
            return Sign.DELIMITER  # an identifier mostly ends in a number, and has no more words after it
        if _MORE_ADDRESS.search(following.partition(" ")[0]):
            return Sign.TEXT if is_underscore and not following[0].isupper() else Sign.PROBABLY_TEXT
        if not is_underscore or _CAPITALISED.match(following):
            return Sign.DELIMITER
        # Few words start with one of the last letters, and an address that stands alone has no space.
        is_likely = code in "xyz" or (" " in following and " " not in value)
        return Sign.PROBABLY_DELIMITER if is_likely else Sign.PROBABLY_TEXT

    def _with_odd_code(self, word: str, code: str, following: str) -> Sign:
        """The field has no such subfield, or has it already. But records have wrong codes too."""
        if code.isupper():
            return Sign.TEXT if self._defined else Sign.PROBABLY_TEXT
        if not word[-1:].isalnum() or following[:1].isupper():
            return Sign.PROBABLY_DELIMITER
        is_repeat = code in self._codes
        return Sign.PROBABLY_DELIMITER if is_repeat and self._code == code else Sign.PROBABLY_TEXT

    def _may_join_words(self, word: str, code: str, following: str) -> bool:
        """Whether the sign stands as it would in a file name, a number or an e-mail address."""
        if not word[-1:].isalnum():
            return False
        if (
            "_" in word
            or "=" in word
            or not following
            or (word.isalpha() and _REST_OF_EMAIL.match(following))
        ):
            return True
        if code.isdigit():
            return (
                self._code.isalpha() and code in ("01" if self._defined else "012") and following[0].isdigit()
            )
        is_prose = self._tag.startswith(("24", "5"))
        return is_prose and word[-1].islower() and following[0].islower() and not _OWN_START.match(following)
