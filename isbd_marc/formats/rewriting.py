"""Puts an edited record back in its file's own format and encoding, changing as few bytes as it can."""

from isbd_marc.formats import iso2709
from isbd_marc.formats.pieces import Dialect, Piece
from isbd_marc.formats.reading import parse
from isbd_marc.record import Record


def rewrite(piece: Piece, dialect: Dialect, edited: Record, original: Record | None = None) -> bytes:
    """What takes the place of `piece.raw`. Pass the `original` from `parse` to save parsing it again.

    Fields may have been changed, added or removed, and the leader changed. Raises Unwritable (TooLong, for
    the limits of ISO 2709) when the edit cannot be stored: keep `piece.raw` then.
    """
    original = original or parse(piece, dialect)
    if (edited.leader, edited.tags, edited.bodies) == (original.leader, original.tags, original.bodies):
        return piece.raw
    return iso2709.assemble(edited.leader, edited.tags, [body.encode() for body in edited.bodies])


class Splicer:
    """Joins one source's rewritten records with what stood between them, in the file's own encoding."""

    def __init__(self, dialect: Dialect) -> None:
        self._dialect = dialect

    def add(self, before: bytes, data: bytes | None) -> bytes:
        """The bytes to write for a piece, given `piece.before` and its record (None if it was set aside)."""
        return before + (data or b"")

    def end(self, tail: bytes) -> bytes:
        """The last bytes to write, given `source.tail`."""
        return tail
