"""The coded positions of the Leader and of fields 005 to 008, from mappings/marc21/positions.tsv."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache, cached_property, lru_cache

from isbd_marc import data
from isbd_marc.errors import IsbdMarcError
from isbd_marc.model.marc21.definitions import EXEMPT, FILLERS, PRACTICE, table_path
from isbd_marc.record import MarcFormat, format_of_type

LENGTH_OF_008: int = PRACTICE["lengths"]["bibliographic"]["008"]
_MATERIALS = {kind: name for name, kinds in PRACTICE["materials"].items() for kind in kinds}
_CONTINUING = _MATERIALS["s"]
_CONTINUING_LEVELS = PRACTICE["leader"]["continuing_levels"]
_SHIFT_OF_006 = 17  # 006/01 is 008/18
_ENCODING_LEVEL = 17
_BLANKING = str.maketrans(FILLERS, " " * len(FILLERS))


def lengths(marc_format: MarcFormat) -> dict[str, int]:
    """The length of each of the format's fixed fields, but for 007, which has one for each category."""
    found: dict[str, int] = PRACTICE["lengths"][marc_format]
    return found


@dataclass(frozen=True, eq=False)
class Position:
    start: int
    end: int
    name: str
    codes: tuple[str, ...]  # a blank is a space; "/.../" is a regular expression
    obsolete: tuple[str, ...]
    form: str  # in words, where a regular expression is among the codes

    @property
    def label(self) -> str:
        return f"{self.start:02}" + f"-{self.end - 1:02}" * (self.end - self.start > 1)

    def pattern(self, with_obsolete: bool = False) -> str:
        codes = self.codes + self.obsolete * with_obsolete
        choices = [code[1:-1] if code[0] == "/" else re.escape(code) for code in codes if len(code) > 1]
        if single := "".join([code for code in codes if len(code) == 1]):
            choices.append(f"[{re.escape(single)}]{{{self.end - self.start}}}")
        return f"(?:{'|'.join(choices)})"

    def allows(self, value: str, with_obsolete: bool = False) -> bool:
        return _allows(self, value, with_obsolete)


@lru_cache(maxsize=4096)
def _allows(position: Position, value: str, with_obsolete: bool) -> bool:
    return _compiled(position, with_obsolete).fullmatch(value) is not None


@cache
def _compiled(position: Position, with_obsolete: bool) -> re.Pattern[str]:
    return re.compile(position.pattern(with_obsolete))


class Layout:
    """The positions of one kind of fixed field, in order."""

    def __init__(self, positions: list[Position]) -> None:
        self.positions = sorted(positions, key=lambda position: position.start)
        self.length = max([position.end for position in positions], default=0)

    @cached_property
    def is_sound(self) -> Callable[[str], object]:
        """One test of every position. The field may end after any of them: its length is judged apart."""
        pattern, done = "", 0
        for position in self.positions:
            pattern += f"(?:.{{{position.start - done}}}{position.pattern()}|\\Z)"
            done = position.end
        return re.compile(pattern, re.S).match

    def unsound(self, text: str) -> list[Position]:
        """The positions that are there in full and do not hold a current code."""
        length = len(text)
        return [p for p in self.positions if p.end <= length and not _allows(p, text[p.start : p.end], False)]

    def blanked(self, text: str) -> str:
        """The text with a blank for each filler, except where one is a code or stands for a digit: "19--"."""
        result = text.translate(_BLANKING)
        if result == text:
            return text
        for position in self.positions:
            value = text[position.start : position.end]
            is_number = position.codes[0][0] == "/" and value.strip(FILLERS + " ")
            if is_number or position.allows(value):
                result = result[: position.start] + value + result[position.end :]
        return result


@cache
def _rows(marc_format: MarcFormat) -> dict[tuple[str, str], list[Position]]:
    rows: dict[tuple[str, str], list[Position]] = {}
    columns = ("field", "material", "positions", "name", "codes", "obsolete", "form")
    path = table_path(marc_format, "positions.tsv")
    for tag, material, places, name, *lists, form in data.tsv(path, *columns):
        first, _, last = places.partition("-")
        if not (first + last).isdecimal() or not first or not lists[0].strip():
            raise IsbdMarcError(f"{path}, {tag} {name}: give positions as 18 or 18-21, and codes")
        if (marc_format, tag, int(first)) == ("bibliographic", "LDR", _ENCODING_LEVEL):
            lists[0] += " " + EXEMPT["encoding_levels"]
        codes, obsolete = [tuple([code.replace("#", " ") for code in cell.split()]) for cell in lists]
        position = Position(int(first), int(last or first) + 1, name, codes, obsolete, form)
        rows.setdefault((tag, material), []).append(position)
    return rows


@cache
def _layout(marc_format: MarcFormat, tag: str, material: str) -> Layout:
    rows = _rows(marc_format)
    own = rows.get((tag, material), []) if material else []
    if tag == "006" and material:
        own = [
            replace(p, start=p.start - _SHIFT_OF_006, end=p.end - _SHIFT_OF_006)
            for p in rows["008", material]
        ]
    return Layout(rows[tag, ""] + own)


def layout(tag: str, text: str, leader: str) -> Layout:
    """The layout of this Leader, 005, 006, 007 or 008. Of an unknown material, only the common positions."""
    if tag in ("LDR", "008"):
        return _layout_by_leader(tag, leader[6], leader[7])
    material = ""  # 005 and 007 are the same in every format
    if tag == "006":
        material = _MATERIALS.get(text[:1], "")
    elif tag == "007" and (tag, text[:1]) in _rows("bibliographic"):
        material = text[:1]
    return _layout("bibliographic", tag, material)


@lru_cache(maxsize=256)
def _layout_by_leader(tag: str, kind: str, level: str) -> Layout:
    marc_format, material = format_of_type(kind), ""
    if (marc_format, tag) == ("bibliographic", "008") and kind != "s":
        material = _CONTINUING if kind == "a" and level in _CONTINUING_LEVELS else _MATERIALS.get(kind, "")
    return _layout(marc_format, tag, material)


def missing_dates(fixed: str) -> list[int]:
    """Which dates of a bibliographic 008, 1 or 2, are blank although the type of date calls for them."""
    if len(fixed) != LENGTH_OF_008:
        return []  # the dates may have shifted
    dates = ((1, fixed[7:11], "first"), (2, fixed[11:15], "second"))
    return [n for n, date, key in dates if date.isspace() and fixed[6] in PRACTICE["dates"][key]]
