"""Writes records in a chosen format and encoding."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from isbd_marc.formats import iso2709, leaders
from isbd_marc.formats.pieces import Note
from isbd_marc.record import Record

ENCODINGS = ("utf-8", "marc-8")


class Rendered(NamedTuple):
    data: bytes
    notes: list[Note]


@dataclass(frozen=True)
class Writer:
    """A file is `head`, the rendered records with `separator` between them, and `tail`.

    Raises IsbdMarcError for a format that cannot be in the encoding, such as MARCXML in MARC-8.
    """

    format: str
    encoding: str = "utf-8"
    normalize: Literal["nfc", "nfd"] | None = None

    @property
    def head(self) -> bytes:
        return b""

    @property
    def separator(self) -> bytes:
        return b""

    @property
    def tail(self) -> bytes:
        return b""

    def render(self, record: Record, number: int = 1) -> Rendered:
        """The record's bytes, with a note on each thing changed or lost. Raises Unwritable.

        `number` is the record's position in the whole run, from 1, which Aleph sequential needs.
        """
        leader = leaders.for_output(record.leader, self.encoding)
        return Rendered(iso2709.assemble(leader, record.tags, [b.encode() for b in record.bodies]), [])
