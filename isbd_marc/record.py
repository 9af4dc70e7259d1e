"""A MARC record that takes a field apart only when asked.

A field's *body* is its content as ISO 2709 stores it, decoded: the indicators, then each subfield as
DELIMITER, code and value. One string a field keeps reading fast, and loses nothing however odd the field is.
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import Literal, NamedTuple, Self

DELIMITER = "\x1f"

MarcFormat = Literal["bibliographic", "authority", "holdings", "classification", "community"]
# The formats that have tables in mappings/marc21/. Records of the others are only checked for damage.
JUDGED_FORMATS: tuple[MarcFormat, ...] = ("bibliographic", "authority", "holdings")
_FORMAT_BY_TYPE: dict[str, MarcFormat] = {
    "z": "authority",
    "u": "holdings",
    "v": "holdings",
    "x": "holdings",
    "y": "holdings",
    "w": "classification",
    "q": "community",
}


def format_of_type(kind: str) -> MarcFormat:
    """The MARC 21 format that Leader/06 names. An unknown type of record is read as bibliographic."""
    return _FORMAT_BY_TYPE.get(kind, "bibliographic")


def spliced(body: str, edits: Iterable[tuple[int, int, str]]) -> str:
    """The body with each text in place of body[start:end]. The edits are in order and do not overlap."""
    pieces, done = [], 0
    for start, end, text in edits:
        pieces += [body[done:start], text]
        done = end
    return "".join(pieces) + body[done:]


class Field:
    """One field. `index` is its place in its record, from 0, or -1 when it is in none."""

    __slots__ = ("body", "index", "tag")

    def __init__(self, tag: str, body: str, index: int = -1) -> None:
        self.tag = tag
        self.body = body
        self.index = index

    @staticmethod
    def build(tag: str, indicators: str, subfields: Iterable[tuple[str, str]]) -> "Field":
        return Field(tag, indicators + "".join([DELIMITER + code + value for code, value in subfields]))

    @property
    def is_control(self) -> bool:
        return self.tag[:2] == "00" or (DELIMITER not in self.body and not self.tag.isdigit())

    @property
    def head(self) -> str:
        """What precedes the first subfield: the indicators, in a sound field."""
        return self.body.partition(DELIMITER)[0]

    @property
    def ind1(self) -> str:
        return self.body[:1]

    @property
    def ind2(self) -> str:
        return self.body[1:2]

    @property
    def subfields(self) -> list[tuple[str, str]]:
        return [(piece[:1], piece[1:]) for piece in self.body.split(DELIMITER)[1:]]

    def has(self, code: str) -> bool:
        return DELIMITER + code in self.body

    def get(self, code: str) -> str:
        """The first subfield with this code, or ""."""
        return self.body.partition(DELIMITER + code)[2].partition(DELIMITER)[0]

    def values(self, codes: str) -> list[str]:
        """Every subfield that has one of these codes."""
        return [piece[1:] for piece in self.body.split(DELIMITER)[1:] if piece and piece[0] in codes]

    def span(self, code: str) -> tuple[int, int] | None:
        """Where in the body the value of the first subfield with this code stands."""
        start = self.body.find(DELIMITER + code) + 2
        return (start, start + len(self.get(code))) if start > 1 else None

    @property
    def stands_for(self) -> str:
        """The field's own tag, or for an 880 the tag in its $6."""
        return (self.get("6").lstrip()[:3] or "880") if self.tag == "880" else self.tag

    def line(self) -> str:
        """The field as cataloguers write it, for people to read: =245  10$aTitle."""
        if self.is_control:
            return f"={self.tag}  " + self.body.replace(" ", "\\")
        indicators, delimiter, rest = self.body.replace("$", "{dollar}").partition(DELIMITER)
        return f"={self.tag}  " + indicators.replace(" ", "\\") + (delimiter + rest).replace(DELIMITER, "$")

    @staticmethod
    def from_line(line: str) -> "Field":
        """The reverse of `line`, for examples in docs and tests. "#" is a blank indicator too."""
        tag, body = line[1:4], line[6:]
        head, delimiter, rest = body.replace("$", DELIMITER).partition(DELIMITER)
        head = head.replace("#", " ") if delimiter else head
        return Field(tag, head.replace("\\", " ") + delimiter + rest.replace("{dollar}", "$"))

    def __repr__(self) -> str:
        return f"<Field {self.line()}>"


class Fault(NamedTuple):
    """Damage that a reader met and got past. `field` is an index into the record."""

    kind: str
    message: str
    field: int | None = None


class Origin(NamedTuple):
    """How a record stood in its file."""

    raw: bytes
    encoding: str
    faults: Sequence[Fault] = ()


class Record:
    """A leader and fields. Records are never changed: an edit makes a new one with the same origin."""

    __slots__ = ("_places", "bodies", "leader", "marc_format", "origin", "tags")

    def __init__(self, leader: str, tags: list[str], bodies: list[str], origin: Origin | None = None) -> None:
        self.leader = leader  # always 24 characters
        self.marc_format = format_of_type(leader[6:7])
        self.tags = tags
        self.bodies = bodies
        self.origin = origin
        self._places: dict[str, list[int]] | None = None

    @classmethod
    def from_lines(cls, lines: Iterable[str], leader: str = "00000nam a2200000 i 4500") -> Self:
        """A record from examples in the form of `Field.line`. An =LDR line replaces the leader."""
        fields = [Field.from_line(line) for line in lines]
        leader = next((field.body for field in fields if field.tag == "LDR"), leader)
        fields = [field for field in fields if field.tag != "LDR"]
        return cls(leader, [field.tag for field in fields], [field.body for field in fields])

    @property
    def id(self) -> str | None:
        return self.body("001").strip() or None

    @property
    def is_bibliographic(self) -> bool:
        return self.marc_format == "bibliographic"

    @property
    def is_judged(self) -> bool:
        """False for classification and community records, whose content no rule looks at."""
        return self.marc_format in JUDGED_FORMATS

    @property
    def places(self) -> Mapping[str, Sequence[int]]:
        """The indexes of the fields with each tag."""
        if self._places is None:
            places: dict[str, list[int]] = {}
            for index, tag in enumerate(self.tags):
                if tag in places:
                    places[tag].append(index)
                else:
                    places[tag] = [index]
            self._places = places
        return self._places

    def places_of(self, tags: Iterable[str]) -> list[int]:
        """The indexes of the fields with any of these tags, in record order."""
        places = self._places or self.places
        found: list[int] = []
        for tag in tags:
            if tag in places:
                found += places[tag]
        found.sort()
        return found

    def body(self, tag: str) -> str:
        """The body of the first field with this tag, or ""."""
        places = self._places or self.places
        return self.bodies[places[tag][0]] if tag in places else ""

    def field(self, index: int) -> Field:
        return Field(self.tags[index], self.bodies[index], index)

    def first(self, tag: str) -> Field | None:
        return self.field(self.tags.index(tag)) if tag in self.tags else None

    def fields(self, *tags: str) -> list[Field]:
        """The fields with these tags, or all of them, in record order."""
        places = self.places_of(tags) if tags else range(len(self.tags))
        return [Field(self.tags[index], self.bodies[index], index) for index in places]

    def with_leader(self, position: int, value: str) -> "Record":
        leader = self.leader[:position] + value + self.leader[position + len(value) :]
        return Record(leader, self.tags, self.bodies, self.origin)

    def with_fields(self, fields: Sequence[Field]) -> "Record":
        return Record(self.leader, [f.tag for f in fields], [f.body for f in fields], self.origin)

    def with_bodies(self, changed: dict[int, str]) -> "Record":
        bodies = [changed.get(index, body) for index, body in enumerate(self.bodies)]
        edited = Record(self.leader, self.tags, bodies, self.origin)
        edited._places = self._places
        return edited

    def with_added(self, field: Field) -> "Record":
        """Add a field in tag order. Local fields that a system put out of order do not mislead it."""
        earlier = [i for i, tag in enumerate(self.tags) if tag.isdigit() and tag <= field.tag]
        nearest = max(earlier, key=lambda i: (self.tags[i], i), default=-1)
        fields = self.fields()
        fields.insert(nearest + 1, field)
        return self.with_fields(fields)

    def lines(self) -> list[str]:
        return [field.line() for field in self.fields()]
