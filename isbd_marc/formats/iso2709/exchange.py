"""ISO 2709, the exchange format: a leader, a directory, then the fields."""

import re
from collections.abc import Callable, Sequence, Sized
from functools import lru_cache
from operator import itemgetter

from isbd_marc.formats import leaders
from isbd_marc.formats.encodings import charsets
from isbd_marc.formats.encodings.code_pages import hides_ascii
from isbd_marc.formats.iso2709 import directory
from isbd_marc.formats.pieces import UNFINISHED, Cut, Damage, Piece, Span, TooLong, Unwritable
from isbd_marc.record import Fault, Origin, Record

MAX_FIELD = 9_999
MAX_RECORD = 99_999
RESUME = re.compile(rb"\x1d")
_PADDING = re.compile(rb"(?:[\0\t\n\r \x1a\x1d\x1e]++|\xef\xbb\xbf)*+")
_LEADER = re.compile(rb"(?:\d{5}| {5})[a-z ][a-z][ -~]{3}22\d{5}[ -~]{3}45[ 0]{2}\d{7}00000")
_BLANK_LENGTH = re.compile(rb"[ \d]{5}[a-z ][a-z]")


def cutter() -> Cut:
    return _cut


def _cut(data: bytes, position: int, ended: bool) -> Span:
    end = data.find(b"\x1d", position) + 1
    if end and data[position : position + 5] == b"%05d" % (end - position):
        return position, end
    padding = _PADDING.match(data, position)
    start = padding.end() if padding else position
    if start == len(data) or (not ended and len(data) - start <= MAX_RECORD + 40):
        return start, UNFINISHED
    for back in range(max(start - 5, position), start):  # blanks in place of the length are not padding
        if not _BLANK_LENGTH.match(data, start) and _BLANK_LENGTH.match(data, back):
            start = back
            break
    end = data.find(b"\x1d", start) + 1
    stated = start + int(data[start : start + 5]) if data[start : start + 5].isdigit() else 0
    if end == stated and end:
        return start, end
    if 0 < end < stated and data[stated - 2 : stated] == b"\x1e\x1d" and data[end - 2] != 0x1E:
        end = stated  # a terminator strayed into the text
    # A record that lost its end runs into the next one.
    if following := _LEADER.search(data, start + 6, end or len(data)):
        return start, start + (len(data[start : following.start()].rstrip(b"\r\n\0")) or 1)
    if end or not ended:
        return start, end or UNFINISHED
    return start, start + len(data[start:].rstrip(b"\r\n\0\x1a"))


class Verbatim(Record):
    """A record whose bytes are just what the UTF-8 writer would make of it. An edit gives a plain Record."""

    __slots__ = ()


def parse(piece: Piece) -> Record:
    raw = piece.raw
    is_plain = raw.isascii() and b"\x1b" not in raw and (b"&" not in raw or b"&#" not in raw)
    if is_plain and not piece.before and not (piece.is_named and hides_ascii(piece.encoding)):
        head, *bodies = raw.decode().split("\x1e")  # the same in every encoding
        if bodies and bodies.pop() == "\x1d" and (tags := _exact_tags(head, bodies, len(raw))):
            encoding = piece.encoding or ("marc-8" if head[9] == " " else "utf-8")
            return Verbatim(head[:24], tags, bodies, Origin(raw, encoding))
    faults: list[Fault] = []
    if piece.before:
        faults.append(Fault(Damage.PADDING, f"{_padding(piece.before)} before the record"))
    leader, tags, fields = take_apart(raw, faults)
    bodies, encoding = charsets.decode_fields(fields, leader[9], faults, piece)
    return Record(leader, tags, bodies, Origin(raw, encoding, faults))


def _padding(before: bytes) -> str:
    if b"\xef\xbb\xbf" in before:
        return "A byte-order mark stands"
    return "Padding stands" if before.strip(b"\r\n") else "A line end stands"


def take_apart(raw: bytes, faults: list[Fault]) -> tuple[str, list[str], list[bytes]]:
    """The leader, the tags, and each field's bytes without its terminator."""
    start, *fields = raw.split(b"\x1e")
    if fields and fields.pop() == b"\x1d" and start.isascii():
        head = start.decode()
        if tags := _exact_tags(head, fields, len(raw)):
            return head[:24], tags, fields
    leader, tags, fields = directory.recover(raw, faults)
    return leaders.mended(leader, faults), tags, fields


def _exact_tags(head: str, fields: Sequence[Sized], length: int) -> list[str]:
    """The tags, if every number in the leader and directory is right; otherwise none."""
    if not fields or len(head) != 24 + 12 * len(fields):
        return []
    leader, *tags = _tag_getter(len(fields))(head)
    exact = (
        head[24:] == _directory(tags, fields)
        and head[:5] + head[12:17] == f"{length:05}{len(head) + 1:05}"
        and (leader + "".join(tags)).isprintable()
    )
    return tags if exact else []


@lru_cache(maxsize=80)
def _tag_getter(count: int) -> Callable[[str], tuple[str, ...]]:
    """Takes the leader, and then this many tags, out of a record's head."""
    return itemgetter(slice(24), *[slice(at, at + 3) for at in range(24, 24 + 12 * count, 12)])


# Looking a number up takes a third of the time of formatting it, and few records need larger ones.
_LENGTHS = [str(number)[1:] for number in range(10_000, 12_000)]
_OFFSETS = [str(number)[1:] for number in range(100_000, 108_000)]


def _directory(tags: list[str], fields: Sequence[Sized]) -> str:
    entries, offset, lengths, offsets = [], 0, _LENGTHS, _OFFSETS
    for tag, field in zip(tags, fields, strict=True):
        length = len(field) + 1
        try:
            entries.append(f"{tag}{lengths[length]}{offsets[offset]}")
        except IndexError:
            entries.append(f"{tag}{length:04}{offset:05}")
        offset += length
    return "".join(entries)


def assemble(leader: str, tags: list[str], fields: list[bytes]) -> bytes:
    """A record from encoded fields. Of the leader, only the length and the base address are set."""
    entries = _directory(tags, fields)
    data = b"\x1e".join(fields)
    base = 25 + len(entries)
    length = base + len(data) + 2
    if length > MAX_FIELD:
        for tag, field in zip(tags, fields, strict=True):
            if len(field) >= MAX_FIELD:
                raise TooLong(f"field {tag} has {len(field) + 1:,} bytes, and ISO 2709 allows {MAX_FIELD:,}")
        if length > MAX_RECORD:
            raise TooLong(f"the record has {length:,} bytes, and ISO 2709 allows {MAX_RECORD:,}")
    if not tags:
        raise Unwritable("the record has no fields")
    joined = "".join(tags)
    # With none longer than three, the total shows that none is shorter.
    if (
        len(joined) != 3 * len(tags)
        or max(map(len, tags)) > 3
        or not (joined.isascii() and joined.isprintable())
    ):
        odd = next(tag for tag in tags if len(tag) != 3 or not (tag.isascii() and tag.isprintable()))
        raise Unwritable(f"ISO 2709 cannot hold the tag {odd[:20]!r}: a tag has three letters or digits")
    head = f"{length:05}{leader[5:12]}{base:05}{leader[17:]}{entries}\x1e"
    return head.encode("ascii", "replace") + data + b"\x1e\x1d"
