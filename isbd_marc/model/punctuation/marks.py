"""The one place that tells a prescribed mark from text, at the two ends of a subfield."""

from isbd_marc.data import toml
from isbd_marc.patterns import lazy

_MARKS = toml("marks.toml")
NAMES: dict[str, str] = {**_MARKS["separators"], ".": "full stop", "--": "dash"}
ARABIC: dict[str, str] = _MARKS["arabic"]
_FULL_WIDTH: dict[str, str] = _MARKS["full_width"]
SEPARATORS = "".join([*_MARKS["separators"], *ARABIC, *_FULL_WIDTH])
SPACES = " \t\r\n\u00a0\u3000"
DIRECTION_CONTROLS = "\u200e\u200f\u061c\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069"
EDGE = SEPARATORS + SPACES + DIRECTION_CONTROLS
CLOSED: tuple[str, ...] = tuple(_MARKS["stops"]["closed"] + _MARKS["stops"]["sentence_ends"])
OPEN_ENDED: tuple[str, ...] = tuple(_MARKS["stops"]["open_ended"])
STAND_INS: tuple[str, ...] = tuple(_MARKS["stand_ins"]["signs"])
WIDE_BRACKETS: dict[str, str] = _MARKS["full_width_brackets"]
BRACKETS = "".join([*WIDE_BRACKETS.values(), *WIDE_BRACKETS])

_PLAIN = str.maketrans(
    {
        **ARABIC,
        **{wide: mark if mark == "," else f" {mark}" for wide, mark in _FULL_WIDTH.items()},
        **dict.fromkeys(DIRECTION_CONTROLS),
        "\u00a0": " ",
    }
)
ARABIC_LETTER = lazy("[\u0620-\u06d3]")
AFTER_ARABIC = lazy("(?<=[\u0620-\u06d3]) ?[,;]")
_TOKEN = lazy(r"--|\S")
_REFERENCE = lazy(r"&#?\w{1,10}$")
_ADDRESS = lazy(r"(?:://|www\.|\w@\w)\S*(?<![])])$")
_LEAD = lazy(f"(?:[{SPACES}{DIRECTION_CONTROLS}]|[{SEPARATORS}](?=[{EDGE}])|\\.(?= [^.]))*+")


def plain(punctuation: str) -> str:
    """Punctuation as it would be written in roman script."""
    if punctuation.isascii():
        return punctuation
    roman = punctuation.translate(_PLAIN)
    if punctuation.strip(SPACES + DIRECTION_CONTROLS) in _FULL_WIDTH:
        return roman.strip() if roman.strip() == "," else f" {roman.strip()}"
    return roman


def tokens(punctuation: str) -> list[str]:
    """The marks in a run of punctuation, without spaces."""
    return _TOKEN.findall(plain(punctuation)) if punctuation else []


def ends_in_address(text: str) -> bool:
    """A URL or an e-mail address would be broken by a mark set against it."""
    return _ADDRESS.search(text[-300:].rpartition(" ")[2]) is not None


def ends_in_reference(text: str) -> bool:
    """A semicolon after this text would close a character reference, as in "&amp;"."""
    return _REFERENCE.search(text[-12:]) is not None


def ends_in_stop(text: str) -> bool:
    """A single stop, as against a mark of omission."""
    return text[-1:] == "." and not text.endswith(("..", ". ."))


def stand_in(text: str) -> str:
    """The end of the text, where that looks like something typed in place of a mark."""
    if text.endswith(".-"):
        return "-"
    for sign in STAND_INS:
        rest = text.removesuffix(sign).rstrip(" ")
        is_open_date = rest[-1:].isdigit() and sign.endswith((*OPEN_ENDED, "—"))
        if text.endswith(sign) and rest and rest[-1] != sign[-1] and not is_open_date:
            return text[len(rest) :]
    return ""


def in_parentheses(text: str) -> bool:
    """Whether one pair holds all the text, but for a final stop."""
    return text[:1] == "(" and text.find(")") == len(text.removesuffix(".")) - 1


def text_start(value: str, expected: str) -> int:
    """Where the text of a subfield starts. `expected` holds the marks that may precede this subfield."""
    start = _LEAD.match(value).end()  # type: ignore[union-attr]
    # Set tight, a mark is more often text ("/dev/null", "+44") than a separator.
    return start + 1 if value[start : start + 1] in expected.replace(".", "").replace("-", "") else start


def text_end(value: str, expected: str, used: str) -> int:
    """Where the text of a subfield ends.

    `expected` holds the marks that may follow this subfield, and `used` all that its field uses.
    """
    text = value.rstrip(EDGE)
    if text[-1:] == "." and text[-2:-1] in EDGE and not text.endswith(". ."):
        text = text[:-1].rstrip(EDGE)  # a stop that has strayed behind a mark or a space
    elif "-" in used and text.endswith("--") and not text.endswith("---") and not text[-3:-2].isdigit():
        text = text[:-2].rstrip(EDGE)
    if len(text) == len(value):
        return len(value)
    end = _end_of_own_marks(text, value, expected, used)
    # Before another subfield, the stop of "C++." is judged like any that follows a word.
    return len(value) if end > len(text) and value[end:] == "." and "." in expected else end


def _end_of_own_marks(text: str, value: str, expected: str, used: str) -> int:
    """Where the text ends, with any marks after it that are its own."""
    end = len(text)
    trail = value[end:]
    if "+" in trail:
        if "+" not in used:
            return end + trail.rindex("+") + 1  # "Canal +"
        if trail[0] == "+" and "+" not in expected:
            return len(value) - len(trail.lstrip("+"))
    if trail[0] == "/" and (not expected or ends_in_address(text)):
        return end + 1
    if trail[0] == ";" and ends_in_reference(text):
        return end + 1
    return end


def set_mark(value_start: str, trail: str, mark: str) -> str:
    """A subfield's trailing punctuation with `mark` in place of its marks. Direction controls are kept."""
    if trail.isascii():
        return mark
    controls = "".join([c for c in trail if c in DIRECTION_CONTROLS])
    before = trail[: len(trail) - len(trail.lstrip(DIRECTION_CONTROLS))]
    if before == trail and value_start in DIRECTION_CONTROLS:
        before = ""  # controls that wrap the whole subfield wrap its mark too
    return before + mark + controls[len(before) :]
