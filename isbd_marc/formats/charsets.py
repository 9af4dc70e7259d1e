"""Decides a record's encoding from its bytes."""

from isbd_marc.formats.pieces import Unreadable
from isbd_marc.record import Fault


def decode_fields(raw: bytes, fields: list[bytes], flag: str, faults: list[Fault]) -> tuple[list[str], str]:
    try:
        return [field.decode() for field in fields], "utf-8"
    except UnicodeDecodeError:
        raise Unreadable("the record is not in UTF-8") from None
