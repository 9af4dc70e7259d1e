"""Finds subfields as they are stored, for the codes and numbers that take no punctuation."""

from typing import NamedTuple

from isbd_marc.record import DELIMITER, Field


class Stored(NamedTuple):
    code: str
    value: str
    span: tuple[int, int]  # of the value, in the field's body


def stored_in(field: Field, codes: str) -> list[Stored]:
    """Each subfield with one of these codes, with its whole value and its place."""
    head, *pieces = field.body.split(DELIMITER)
    found, end = [], len(head)
    for piece in pieces:
        start, end = end + 2, end + 1 + len(piece)
        if piece and piece[0] in codes:
            found.append(Stored(piece[0], piece[1:], (start, end)))
    return found
