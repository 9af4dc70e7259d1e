"""Control numbers that several records of a file have."""

from collections.abc import Iterator

from isbd_marc.lint.rule import Flag, record_rule
from isbd_marc.model.description import Description
from isbd_marc.record import JUDGED_FORMATS, Fault, Origin, Record
from isbd_marc.rules.file.damage import has_faults, reader_faults

_REPEAT = "repeated-001"


def identity(record: Record) -> str | None:
    """What no other record in the file may share. None for a record that is not compared."""
    is_deletion = record.leader[5] == "d"
    if record.id is None or is_deletion:
        return None
    return repr((record.marc_format, record.body("003").strip(), record.id))


def as_repeat(record: Record, first: int) -> Record:
    """The record with a note that the one at this position has the same `identity`.

    A rule sees one record at a time, so whoever reads the file has to tell it, as with damage.
    """
    message = f"Record {first} of this file has the same 001: merge the two, or give each its own number"
    origin = record.origin or Origin(b"", "")
    fault = Fault(_REPEAT, message, record.tags.index("001"))
    return Record(record.leader, record.tags, record.bodies, origin._replace(faults=[*origin.faults, fault]))


@record_rule(
    "M140",
    "repeated-control-number",
    "warning",
    {"marc21": "001"},
    formats=JUDGED_FORMATS,
    prefilter=has_faults,
)
def repeated_control_number(description: Description) -> Iterator[Flag]:
    """No two records in a file have the same 001.

    A system that loads the file replaces one record with the other, or keeps both as duplicates. Each later
    record is reported, with the position of the first. Records may share a number if their 003 differs, if
    they are in different MARC 21 formats (such as bibliographic and holdings), or if one is marked as deleted
    in Leader/05. Only the `check` command finds this. It compares the chosen records of each file.
    Some systems give all the holdings records of a title that title's number, so among those it is a hint.
    """
    for flag in reader_faults(description, _REPEAT):
        yield flag._replace(doubtful=description.record.marc_format == "holdings")
