"""A field read against its table: the text of each subfield, and the punctuation between."""

from collections.abc import Iterable
from functools import lru_cache
from re import Match
from typing import NamedTuple

from isbd_marc.model.punctuation import marks
from isbd_marc.model.tables import Row, Slot, Table, slots
from isbd_marc.record import DELIMITER, Field, spliced


class Part:
    """A subfield that holds text. Its value is lead + text + trail, and `text` is body[start:end].

    `lead` and `trail` hold separators, spaces and direction controls. A final stop and any enclosure stay in
    `text`, since it takes a judgement to part with them.
    """

    __slots__ = ("code", "end", "lead", "slot", "start", "text", "trail")

    def __init__(self, code: str, slot: Slot, start: int, lead: str, text: str, trail: str) -> None:
        self.code = code
        self.slot = slot
        self.start = start
        self.end = start + len(text)
        self.lead = lead
        self.text = text
        self.trail = trail

    @property
    def row(self) -> Row:
        """The element that this subfield usually holds."""
        return self.slot.rows[0]

    @property
    def span(self) -> tuple[int, int]:
        return self.start, self.end

    @property
    def lead_span(self) -> tuple[int, int]:
        return self.start - len(self.lead), self.start

    @property
    def trail_span(self) -> tuple[int, int]:
        return self.end, self.end + len(self.trail)

    def at(self, match: Match[str], group: int | str = 0) -> tuple[int, int]:
        """Where in the field's body a match in `text` stands."""
        return self.start + match.start(group), self.start + match.end(group)

    def trail_with(self, mark: str) -> str:
        """The trail with `mark` in place of its marks and spaces."""
        return marks.set_mark((self.lead or self.text or " ")[0], self.trail, mark)

    @property
    def bare_lead(self) -> str:
        return "".join([c for c in self.lead if c in marks.DIRECTION_CONTROLS])


class Enclosure(NamedTuple):
    """Subfields that share one pair of parentheses or brackets."""

    parts: tuple[Part, ...]
    pair: str
    present: bool  # one pair holds all their text, but for a final stop

    @property
    def bare(self) -> bool:
        """Whether the text has no bracket or parenthesis that could be taken for the enclosure."""
        if self.parts[0].text[0] in "[(" and self.pair == "[]":
            return False
        text = "".join([part.text for part in self.parts])
        return text[0] != self.pair[0] and text.count(self.pair[0]) == text.count(self.pair[1])

    @property
    def close_at(self) -> int:
        """The place in the body of the closing character, when it is present."""
        last = self.parts[-1]
        return last.end - 1 - last.text.endswith(".")


class Statement(Field):
    """A field with its table. An 880 has its partner's table."""

    __slots__ = ("_codes", "_parts", "table")

    def __init__(self, tag: str, body: str, index: int, table: Table) -> None:
        self.tag = tag
        self.body = body
        self.index = index
        self.table = table.variant(body[:2]) if table.variants else table
        self._parts: list[Part] | None = None

    @property
    def parts(self) -> list[Part]:
        """The subfields that hold text, in order: not $0 to $9, codes or URIs."""
        if self._parts is None:
            self._parts = self._read()
        return self._parts

    @property
    def codes(self) -> str:
        return self._codes if self.parts else ""

    def edited(self, edits: Iterable[tuple[int, int, str]]) -> "Statement":
        """The field as it would be after these edits."""
        return Statement(self.tag, spliced(self.body, edits), self.index, self.table)

    def parts_in(self, codes: str) -> list[Part]:
        return [part for part in self.parts if part.code in codes]

    def subfields_in(self, codes: str) -> list[Part]:
        """Like `parts_in`, but with $0 to $9, codes and URIs too. The text of those is their whole value."""
        found = self.parts_in(codes)
        if coded := [code for code in codes if code in _CONTROL_SUBFIELDS or code in self.table.coded]:
            head, *pieces = self.body.split(DELIMITER)
            start = len(head) + 2
            for piece in pieces:
                if piece[:1] in coded:
                    found.append(Part(piece[0], slots(self.table, piece[0])[0], start, "", piece[1:], ""))
                start += len(piece) + 1
            found.sort(key=lambda part: part.start)
        return found

    def part(self, code: str) -> Part | None:
        for part in self.parts:
            if part.code == code:
                return part
        return None

    @property
    def enclosures(self) -> list[Enclosure]:
        runs: list[list[Part]] = []
        group = ""
        for part in self.parts:
            row = part.slot.rows[0]
            if row.enclosure and part.text:
                if group and row.group == group:
                    runs[-1].append(part)
                else:
                    runs.append([part])
            group = row.group if part.text else ""
        return [_enclosure(run) for run in runs]

    def leaves_open(self, *pairs: str) -> bool:
        """Whether the text opens more often than it closes with one of these pairs, such as "()"."""
        text = "".join([part.text for part in self.parts])  # not $6, where "(N" names a script
        return any(text.count(pair[0]) > text.count(pair[1]) for pair in pairs if pair[0] in text)

    def _read(self) -> list[Part]:
        head, *pieces = self.body.split(DELIMITER)
        every_code = ""
        for piece in pieces:
            every_code += piece[:1] or "0"
        layout_of = _layout if len(pieces) < 200 else _layout.__wrapped__
        self._codes, layout = layout_of(self.table, every_code)
        parts, following = [], len(head) + 2
        for piece, place in zip(pieces, layout, strict=False):
            start = following
            following += len(piece) + 1
            if place is None:
                continue
            slot, expected = place
            lead, text = "", piece[1:]
            trail = text[-2:]
            if trail in _SPACED and text[-3:-2].isalnum():
                text = text[:-2]
            elif trail[-1:] in marks.EDGE or trail[0] in _BEFORE_STRAY or trail[-1] == "-":
                end = marks.text_end(text, expected, self.table.symbols)
                text, trail = text[:end], text[end:]
            else:
                trail = ""
            if text and text[0] in _OPENS_LEAD:
                cut = marks.text_start(text, slot.symbols)
                lead, text, start = text[:cut], text[cut:], start + cut
            parts.append(Part(piece[0], slot, start, lead, text, trail))
        return parts


@lru_cache(maxsize=2048)
def _layout(table: Table, every_code: str) -> tuple[str, list[tuple[Slot, str] | None]]:
    """The codes of the subfields that hold text; and for each, its slot and the marks that may end it."""
    places = [at for at, code in enumerate(every_code) if code not in _CONTROL_SUBFIELDS + table.coded]
    codes = "".join([every_code[at] for at in places])
    found = slots.__wrapped__(table, codes)
    expected = [slot.symbols for slot in found[1:]]
    layout: list[tuple[Slot, str] | None] = [None] * len(every_code)
    for at, slot, symbols in zip(places, found, [*expected, ""], strict=False):
        layout[at] = slot, symbols
    return codes, layout


_CONTROL_SUBFIELDS = "0123456789"
_SPACED = frozenset((" :", " ;", " /", " ="))  # after a word, these are marks in any field
_BEFORE_STRAY = frozenset(marks.EDGE)
_OPENS_LEAD = marks.EDGE + "."


def _enclosure(parts: list[Part]) -> Enclosure:
    pair = parts[0].row.enclosure
    opener, closer = pair[0], pair[1]
    text = "".join([part.text for part in parts]).removesuffix(".")
    present = len(text) > 2 and text[0] == opener and text[-1] == closer and len(parts[-1].text) > 1
    depth = 0
    for character in text[:-1] if present and text.count(opener) + text.count(closer) > 2 else "":
        depth += (character == opener) - (character == closer)
        present = present and depth > 0
    return Enclosure(tuple(parts), pair, present and depth <= 1)
