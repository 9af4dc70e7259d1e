"""Damage to the file: what the readers met and got past, and fields that have lost their shape."""

from collections.abc import Iterator, Sequence

from isbd_marc.formats.pieces import Damage
from isbd_marc.lint.finding import LEADER
from isbd_marc.lint.rule import EVERY_FORMAT, Flag, record_rule
from isbd_marc.model.description import Description
from isbd_marc.model.marc21.regular_fields import WELL_FORMED, irregular_fields
from isbd_marc.patterns import lazy
from isbd_marc.record import DELIMITER, Field

_STRUCTURE = {"marc21": "Record structure"}
_CHARACTERS = {"marc21": "Character sets and encoding options"}
_BAD_CODE = lazy(r"\x1f[^!-~]")


def has_faults(description: Description) -> object:
    origin = description.record.origin
    return origin and origin.faults


def reader_faults(
    description: Description, kind: str, place: tuple[int, int] | None = None
) -> Sequence[Flag]:
    """The reader's faults of one kind. `place` is where in the leader they show."""
    origin = description.record.origin
    if not origin or not origin.faults:
        return ()
    return [
        Flag(fault.message, place, field=LEADER if place else fault.field)
        for fault in origin.faults
        if fault.kind == kind
    ]


@record_rule("F101", "unreadable-record", "error", _STRUCTURE, prefilter=has_faults, formats=EVERY_FORMAT)
def unreadable_record(description: Description) -> Sequence[Flag]:
    """The record could not be read, and was set aside.

    It is cut short, is not well-formed, or is so damaged that its tags cannot be matched with its fields.
    `fix` and `convert` copy its bytes to the rejects file, where it can be mended and read again.
    """
    return ()  # there is no record to look at, so the reader reports this one


@record_rule("F102", "wrong-lengths", "error", _STRUCTURE, prefilter=has_faults, formats=EVERY_FORMAT)
def wrong_lengths(description: Description) -> Sequence[Flag]:
    """The lengths and offsets in the leader and directory count the record's bytes.

    They go wrong when a file is edited as text, or its encoding is changed without counting again. Most
    programs stop at such a record or mix up its fields. `convert` calculates them again.
    """
    return reader_faults(description, Damage.LENGTHS)


@record_rule("F103", "oversize-record", "error", _STRUCTURE, prefilter=has_faults, formats=EVERY_FORMAT)
def oversize_record(description: Description) -> Sequence[Flag]:
    """An ISO 2709 record holds at most 99,999 bytes, and a field 9,999.

    Beyond that the numbers wrap round, and most programs lose fields. `convert` to MARCXML keeps it whole.
    """
    return reader_faults(description, Damage.OVERSIZE)


@record_rule(
    "F104", "padding-between-records", "warning", _STRUCTURE, prefilter=has_faults, formats=EVERY_FORMAT
)
def padding_between_records(description: Description) -> Sequence[Flag]:
    """Nothing stands between the records of an ISO 2709 file.

    Line ends, padding and byte-order marks come from editors and file transfers, and stop strict programs.
    `convert` leaves them out.
    """
    return reader_faults(description, Damage.PADDING)


@record_rule(
    "F105", "damaged-leader", "error", {"marc21": "Leader"}, prefilter=has_faults, formats=EVERY_FORMAT
)
def damaged_leader(description: Description) -> Sequence[Flag]:
    """A leader is 24 ASCII characters.

    One that is shorter or longer puts every code in the wrong position. It was realigned by its fixed parts,
    and `convert` writes it so; check the type of record and the encoding level.
    """
    return reader_faults(description, Damage.LEADER, (0, 24))


@record_rule("F106", "damaged-tag", "error", _STRUCTURE, prefilter=has_faults, formats=EVERY_FORMAT)
def damaged_tag(description: Description) -> Sequence[Flag]:
    """A tag is three letters or digits.

    Nothing shows whether 24 was 024 or 245, so the tag is kept as it is. Until it is mended, the
    record cannot be written as ISO 2709.
    """
    return reader_faults(description, Damage.TAG)


@record_rule("F107", "broken-syntax", "error", _STRUCTURE, prefilter=has_faults, formats=EVERY_FORMAT)
def broken_syntax(description: Description) -> Sequence[Flag]:
    """The record follows the syntax of its format.

    A bare ampersand in XML, an indicator left out or a field folded over two lines stops other programs. The
    message says how it was read, and `convert` writes it so.
    """
    return reader_faults(description, Damage.SYNTAX)


@record_rule("F108", "foreign-element", "warning", _STRUCTURE, prefilter=has_faults, formats=EVERY_FORMAT)
def foreign_element(description: Description) -> Sequence[Flag]:
    """A record in MARCXML or JSON holds a leader and fields, and nothing else.

    `fix` leaves any other element or key where it is. `convert` has nowhere to put it, and says so.
    """
    return reader_faults(description, Damage.FOREIGN)


@record_rule(
    "F110",
    "mislabelled-encoding",
    "error",
    {"marc21": "Leader/09"},
    prefilter=has_faults,
    formats=EVERY_FORMAT,
)
def mislabelled_encoding(description: Description) -> Sequence[Flag]:
    """Leader/09 is "a" in a UTF-8 record, and blank in a MARC-8 one.

    A program that believes the wrong label garbles every accent. `convert` sets it to agree with the bytes.
    """
    return reader_faults(description, Damage.MISLABELLED, (9, 10))


@record_rule("F111", "foreign-encoding", "warning", _CHARACTERS, prefilter=has_faults, formats=EVERY_FORMAT)
def foreign_encoding(description: Description) -> Sequence[Flag]:
    """A record is in UTF-8 or MARC-8 throughout.

    Windows-1252 and similar encodings come from spreadsheets, pasted text and older systems. The message says
    what was assumed: look at the accents, then `convert` to UTF-8. If they are wrong, name the right encoding
    with `--input-encoding`.
    """
    return reader_faults(description, Damage.ENCODING)


@record_rule("F112", "undecodable-bytes", "error", _CHARACTERS, prefilter=has_faults, formats=EVERY_FORMAT)
def undecodable_bytes(description: Description) -> Sequence[Flag]:
    """Every byte of a record stands for a character in the record's encoding.

    Those that do not are shown as U+FFFD. `fix` leaves the field alone, and `convert` reports the loss.
    Many such bytes mean that the file is in another encoding: name it with `--input-encoding`.
    """
    return reader_faults(description, Damage.UNDECODED)


@record_rule("F113", "wrapped-record", "error", _STRUCTURE, prefilter=has_faults, formats=EVERY_FORMAT)
def wrapped_record(description: Description) -> Sequence[Flag]:
    """An ISO 2709 record is not divided into lines.

    Mail programs and some old systems add a line end every 80 characters or so. Other programs then cannot
    read the record. The line ends were taken out for reading, and `convert` writes the record without them.
    """
    return reader_faults(description, Damage.WRAPPED)


@record_rule("F114", "unknown-mnemonic", "warning", _CHARACTERS, prefilter=has_faults, formats=EVERY_FORMAT)
def unknown_mnemonic(description: Description) -> Sequence[Flag]:
    """In mnemonic text, a name in braces stands for a character, as `{acute}` does.

    A name that is not known, such as `{accute}`, stays in the record as text. Correct its spelling. If the
    braces belong to the text, write them as `{lcub}` and `{rcub}`.
    """
    return reader_faults(description, Damage.MNEMONIC)


@record_rule("F115", "bare-dollar-sign", "warning", _STRUCTURE, prefilter=has_faults, formats=EVERY_FORMAT)
def bare_dollar_sign(description: Description) -> Sequence[Flag]:
    """In mnemonic text, the dollar sign of a price is written `{dollar}`.

    A bare `$` starts a subfield, so `$c$15.00` is an empty $c and a $1 that holds "5.00". MarcEdit reads it
    that way too. Write `$c{dollar}15.00`. Until then, `convert` warns and exits with 1. The same holds for
    the script code in `$6245-01/{dollar}1`.
    """
    return reader_faults(description, Damage.PRICE)


def _has_odd_counts(description: Description) -> bool:
    return description.record.leader[10:12] != "22"


@record_rule(
    "F116",
    "wrong-leader-counts",
    "error",
    {"marc21": "Leader/10-11"},
    prefilter=_has_odd_counts,
    formats=EVERY_FORMAT,
)
def wrong_leader_counts(description: Description) -> Iterator[Flag]:
    """Leader/10-11 is always "22": two indicators, and two characters for a delimiter with its code.

    A program that believes other numbers cuts every field in the wrong place. The record was read as if it
    said "22", and `convert` writes it so.

    Wrong:
        =LDR  00000nam a0000000 i 4500
    Right:
        =LDR  00000nam a2200000 i 4500
    """
    if _has_odd_counts(description) and not reader_faults(description, Damage.LEADER):
        found = description.record.leader[10:12]
        yield Flag(f'Leader/10-11 is "{found}"; it should be "22"', (10, 12), field=LEADER)


@record_rule(
    "F117", "doubtful-subfield-sign", "warning", _STRUCTURE, prefilter=has_faults, formats=EVERY_FORMAT
)
def doubtful_subfield_sign(description: Description) -> Sequence[Flag]:
    """In MicroLIF or a copy from a screen, it is clear where each subfield starts.

    These layouts cannot mark their subfield sign as text, so `_a` in `box_a12` may or may not start a
    subfield. The message says how it was read. `convert` writes it so, warns and exits with 1. Compare the
    field with the catalogue, or export the records as ISO 2709 or MARCXML.
    """
    return reader_faults(description, Damage.SIGN)


def _may_be_misshapen(description: Description) -> bool:
    fields = irregular_fields(description)
    return bool(fields) and not all(f.is_control or WELL_FORMED.fullmatch(f.body) for f in fields)


@record_rule(
    "F120", "misshapen-field", "error", _STRUCTURE, prefilter=_may_be_misshapen, formats=EVERY_FORMAT
)
def misshapen_field(description: Description) -> Iterator[Flag]:
    """A data field is two indicators and then subfields, each a delimiter, a one-byte code and text.

    Programs drop text that stands outside a subfield, and some stop at it. `convert` supplies missing
    indicators, puts such text in $a and leaves out a delimiter that has no code.

    Wrong:
        =500  ##Includes index.
    Right:
        =500  ##$aIncludes index.
    """
    for field in description.record.fields():
        if not field.is_control and (flag := _misshapen(field)):
            yield flag._replace(field=field.index)


def _named(character: str) -> str:
    if character == " ":
        return "A space"
    return f'"{character}"' if character.isalnum() else f"U+{ord(character):04X}"


def _misshapen(field: Field) -> Flag | None:
    head, delimiter, _ = field.body.partition(DELIMITER)
    if len(head) > 2:
        return Flag(f"{head[:30]!r} stands where two indicators and a subfield belong", (0, len(head)))
    if not delimiter:
        return Flag("The field has no subfields", (0, len(head)))
    if len(head) < 2:
        return Flag("An indicator is missing" if head else "The indicators are missing", (0, 2))
    for at, indicator in enumerate(head):
        if not " " <= indicator <= "~":
            return Flag(f"U+{ord(indicator):04X} cannot be an indicator", (at, at + 1))
    if not (bad := _BAD_CODE.search(field.body + DELIMITER)):
        return None
    at = bad.start()
    code = field.body[at + 1 : at + 2]
    if code in ("", DELIMITER):
        return Flag("A delimiter has no subfield code after it", (at, at + 1))
    return Flag(f"{_named(code)} cannot be a subfield code: the code may have been lost", (at, at + 2))
