"""Which way a text reads."""

from isbd_marc.displays.area import LABEL, Area
from isbd_marc.patterns import lazy

# Hebrew, Arabic, Syriac, Thaana and their neighbours, presentation forms and historic scripts
_RANGES = "\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc\U00010800-\U00010fff\U0001e800-\U0001efff"
_RIGHT_TO_LEFT = lazy(f"[{_RANGES}]")
_LETTER = lazy(r"[^\W\d_\u02b9-\u02ff]")


def has_right_to_left(text: str) -> bool:
    return not text.isascii() and _RIGHT_TO_LEFT.search(text) is not None


def direction(text: str) -> str:
    """By the first letter: "ltr" or "rtl", or "" where there is none."""
    letter = _LETTER.search(text)
    return "" if not letter else "rtl" if has_right_to_left(letter[0]) else "ltr"


def area_direction(area: Area) -> str:
    """That of the area's own text, whatever the language of its label."""
    if not has_right_to_left(area.text):
        return "ltr"
    if area.original and area.number < 7:  # though it may open with "[S.l.]"
        return "rtl"
    texts = (element.text for element in area.elements if element.name != LABEL)
    return next(filter(None, map(direction, texts)), "rtl")
