"""The Leader and fields 005 to 008 against mappings/marc21/positions.tsv."""

from collections.abc import Iterator
from functools import cache, lru_cache
from typing import NamedTuple

from isbd_marc.lint.finding import LEADER, Edit, Fix
from isbd_marc.lint.prefilters import passing
from isbd_marc.lint.rule import Flag, field_rule, record_rule, replace
from isbd_marc.model.description import Description, per_record
from isbd_marc.model.marc21.definitions import PRACTICE, code_list, definitions
from isbd_marc.model.marc21.positions import LENGTH_OF_008, Layout, Position, layout, lengths, missing_dates
from isbd_marc.model.statement import Statement
from isbd_marc.record import DELIMITER, MarcFormat

_SHORT_007: dict[str, list[int]] = PRACTICE["lengths"]["short_007"]
_UNCODED = " |-?"  # what systems put where nobody chose a code
_STILL_PUBLISHED = "9999"  # as the second date
_MOST_NAMED = 3
_MOST_CODES_SHOWN = 16


class _FixedField(NamedTuple):
    place: int  # an index into the record, or LEADER
    tag: str
    text: str
    layout: Layout
    marc_format: MarcFormat

    @property
    def name(self) -> str:
        return "Leader" if self.tag == "LDR" else self.tag

    def clause(self, position: Position | None = None) -> str:
        cited = f"{definitions(self.marc_format).title} {self.name}"
        return f"{cited}/{position.label}" if position else cited

    def due_length(self) -> int | None:
        """The length that the field should have, if it has another and no other rule reports it."""
        text = self.text
        if self.tag == "LDR" or not text.strip(" ") or DELIMITER in text:
            return None
        if self.tag != "007":
            length = lengths(self.marc_format)[self.tag]
            return length if len(text) != length else None
        length = self.layout.length
        return length if length > 1 and len(text) not in (length, *_SHORT_007.get(text[0], ())) else None

    def is_aligned(self) -> bool:
        """Whether positions can be trusted. A 007 that stops early has shifted nothing."""
        length = self.due_length()
        if length is None:
            return self.tag == "LDR" or (bool(self.text.strip(" ")) and DELIMITER not in self.text)
        return self.tag == "007" and len(self.text.rstrip(" ")) <= length

    def is_in_place(self, text: str) -> bool:
        """Whether this text, of the right length, would have every code where it belongs."""
        if (self.marc_format, self.tag) == ("bibliographic", "008"):
            return bool(self.layout.is_sound(text)) and text[35:38] in code_list("language").current
        return bool(self.layout.is_sound(text))


@cache
def _tags(marc_format: MarcFormat) -> frozenset[str]:
    return frozenset(definitions(marc_format).keys() & {"005", "006", "007", "008"})


def _fixed_fields(description: Description) -> Iterator[_FixedField]:
    record, leader = description.record, description.record.leader
    yield _FixedField(LEADER, "LDR", leader, layout("LDR", leader, leader), record.marc_format)
    for index in record.places_of(_tags(record.marc_format)):
        tag, text = record.tags[index], record.bodies[index]
        yield _FixedField(index, tag, text, layout(tag, text, leader), record.marc_format)


@lru_cache(maxsize=512)
def _is_sound_006_or_007(tag: str, text: str) -> bool:
    """These do not depend on the Leader, and recur all through a catalogue."""
    field = _FixedField(0, tag, text, layout(tag, text, ""), "bibliographic")
    return field.due_length() is None and bool(field.layout.is_sound(text))


def _may_be_unsound(description: Description) -> bool:
    """False where each fixed field has its length and passes the one test of all its positions."""
    record, leader = description.record, description.record.leader
    marc_format = record.marc_format
    for index in record.places_of(_tags(marc_format)):
        tag, text = record.tags[index], record.bodies[index]
        if tag in ("006", "007"):
            if len(text) >= LENGTH_OF_008 or not _is_sound_006_or_007(tag, text):
                return True
        elif len(text) != lengths(marc_format)[tag] or not layout(tag, text, leader).is_sound(text):
            return True
    return not layout("LDR", leader, leader).is_sound(leader)


@record_rule(
    "M020",
    "fixed-field-length",
    "error",
    {"marc21": "control fields"},
    fixes="unsafe",
    prefilter=_may_be_unsound,
)
def fixed_field_length(description: Description) -> Iterator[Flag]:
    """005 has 16 characters, 006 has 18, 008 has 40, and 007 as many as its category defines.

    A character lost or gained shifts every code after it, so this one finding stands for them all. It is
    only a hint where no code has moved: a padded field, a 006 or 007 that stops early, or the system's 005.

    Wrong:
        =006  m     o  d
    Right:
        =006  m     o  d\\\\\\\\\\\\\\\\
    Fix:
        Unsafe. Offered where blanks added or removed at the end make every code valid.
    """
    for field in _fixed_fields(description):
        if (length := field.due_length()) is None:
            continue
        body = field.text
        fitted, fix = body[:length].ljust(length), None
        if not body[length:].strip(" ") and field.is_in_place(fitted):
            fix = Fix(False, [Edit(min(length, len(body)), len(body), fitted[len(body) :])])
        yield Flag(
            f"{field.tag} has {len(body)} characters, but should have {length}",
            fix=fix,
            field=field.place,
            doubtful=_has_shifted_nothing(field, length),
            clause=field.clause(),
        )


def _has_shifted_nothing(field: _FixedField, length: int) -> bool:
    """Systems pad fixed fields, trim them, and keep time in their own ways. A short 008 has lost codes."""
    tag, body = field.tag, field.text
    if tag == "005" or (tag == "007" and field.is_aligned()):
        return True
    if len(body) < length:
        return tag == "006" and bool(field.layout.is_sound(body))
    if (field.marc_format, tag) == ("holdings", "008"):
        # Systems give every 008 the length of a bibliographic one.
        return len(body) == LENGTH_OF_008 and not body[length:].strip(_UNCODED)
    return not body[length:].strip(_UNCODED) and (tag == "007" or field.is_in_place(body[:length]))


class _Miscoding(NamedTuple):
    field: _FixedField
    undefined: list[Position]  # with values that were never defined
    dated: list[Position]  # obsolete, or merely left uncoded


def _sorted_out(field: _FixedField) -> _Miscoding:
    tag, text = field.tag, field.text
    found = _Miscoding(field, [], [])
    if field.layout.is_sound(text) or not field.is_aligned():
        return found
    for position in field.layout.unsound(text):
        value = text[position.start : position.end]
        # Without its type and level a record cannot be read at all.
        uncoded = not value.strip(_UNCODED) and not (tag == "LDR" and position.start in (6, 7))
        # Systems write zeros for a date of entry or of change that they do not have.
        uncoded = uncoded or (tag in ("005", "008") and not position.start and not value.strip("0. "))
        dated = uncoded or position.allows(value, with_obsolete=True)
        (found.dated if dated else found.undefined).append(position)
    return found


@per_record
def _miscoded(description: Description) -> list[_Miscoding]:
    """The fixed fields that have a position without a current code."""
    return [found for found in map(_sorted_out, _fixed_fields(description)) if found.undefined or found.dated]


def _filled(found: _Miscoding) -> Flag | None:
    """The one finding for a field that has fillers typed for its blanks, and no undefined code besides."""
    field, text = found.field, found.field.text
    blanked = field.layout.blanked(text)
    if field.tag == "005" or blanked == text or _sorted_out(field._replace(text=blanked)).undefined:
        return None
    # Alone, among real blanks, or where no blank is allowed, a hyphen says that nobody chose a code.
    mended = [position for position in found.dated if position.allows(blanked[position.start : position.end])]
    if not found.undefined and (not mended or text.count("-") < 2 or " " in text.rstrip(" ")):
        return None
    filler = next(typed for typed, due in zip(text, blanked, strict=True) if typed != due)
    said = "The Leader" if field.tag == "LDR" else field.tag
    message = f'{said} has "{filler}" typed where blanks belong: replace each with a space'
    lacks_date = field.tag == "008" and missing_dates(blanked) != missing_dates(text)
    fix = None if field.tag == "LDR" or lacks_date else replace((0, len(text)), blanked, safe=False)
    first = (found.undefined or mended)[0]
    return Flag(message, (first.start, first.end), fix, field=field.place, clause=field.clause(first))


def _named(field: _FixedField, position: Position) -> str:
    value = field.text[position.start : position.end]
    shown = f'"{value}"' if value.strip(" ") else "blank"
    return f"{field.name}/{position.label} ({position.name}) is {shown}"


def _listed(field: _FixedField, positions: list[Position]) -> str:
    named = [_named(field, position) for position in positions[:_MOST_NAMED]]
    if len(positions) > _MOST_NAMED:
        named.append(f"and {len(positions) - _MOST_NAMED} more")
    return "; ".join(named)


def _flag_on(field: _FixedField, position: Position, message: str) -> Flag:
    return Flag(message, (position.start, position.end), field=field.place, clause=field.clause(position))


@record_rule(
    "M021",
    "undefined-fixed-code",
    "warning",
    {"marc21": "Leader and control fields"},
    fixes="unsafe",
    prefilter=_may_be_unsound,
)
def undefined_fixed_code(description: Description) -> Iterator[Flag]:
    """Each position of the Leader and of 005 to 008 holds a code that MARC 21 defines for it.

    Catalogues build their filters and icons from these codes. A field has one finding however many positions
    are wrong: several often mean that it was coded for another type of record. OCLC's encoding levels pass.

    Wrong:
        =008  150302s2015####no############000#0#eng#d
    Right:
        =008  150302s2015    no            000 0 eng d
    Fix:
        Unsafe. Offered only where a filler such as "#", "^" or a backslash stands for a blank.
    """
    leader = description.record.leader
    for found in _miscoded(description):
        field, undefined, _ = found
        if not undefined:
            continue
        if len(undefined) > 1:
            message = f"These positions have codes that MARC 21 does not define: {_listed(field, undefined)}"
        else:
            message = f"{_named(field, undefined[0])}, but should be {_expected(undefined[0])}"
        flag = _filled(found) or _flag_on(field, undefined[0], message)
        # Many libraries code an article's 008 as a book's, though its level calls for a serial's.
        if field.tag == "008" and leader[7] == "b":
            flag = flag._replace(
                doubtful=bool(layout("008", field.text, leader[:7] + "a").is_sound(field.text))
            )
        yield flag


def _expected(position: Position) -> str:
    if position.form:
        return position.form
    codes = [code if code.strip() else "blank" for code in position.codes if code[0] != "|"]
    if len(codes) > _MOST_CODES_SHOWN:
        return "one of the codes that MARC 21 lists for it"
    return f"one of {', '.join(codes)}" if len(codes) > 1 else codes[0]


@record_rule(
    "M022", "obsolete-fixed-code", "hint", {"marc21": "Leader and control fields"}, prefilter=_may_be_unsound
)
def obsolete_fixed_code(description: Description) -> Iterator[Flag]:
    """A position of the Leader or of 006 to 008 is uncoded, or holds a code that is no longer in MARC 21.

    An old code was probably right when the record was made. A position that nobody tried to code takes the
    fill character "|" rather than a blank.

    Wrong:
        =008  150302s2015    no            000   eng d
    Right:
        =008  150302s2015    no            000 0 eng d
    """
    for found in _miscoded(description):
        field, undefined, dated = found
        if undefined or _filled(found):
            continue
        if len(dated) > 1:
            message = f"These positions are not coded, or have obsolete codes: {_listed(field, dated)}"
        else:
            value = field.text[dated[0].start : dated[0].end]
            fault = "is obsolete" if dated[0].allows(value, with_obsolete=True) else "leaves it uncoded"
            message = f"{_named(field, dated[0])}, which {fault}; it should be {_expected(dated[0])}"
        yield _flag_on(field, dated[0], message)


@record_rule(
    "M024",
    "hyphens-for-blanks",
    "warning",
    {"marc21": "Leader and control fields"},
    fixes="unsafe",
    prefilter=_may_be_unsound,
)
def hyphens_for_blanks(description: Description) -> Iterator[Flag]:
    """A blank in the Leader or in 006 to 008 is a space, not a hyphen.

    Some systems show blanks as hyphens and export them so, and others then cannot read the codes. A field
    has one finding for them all. Hyphens that are a code, as in an unknown running time, pass. Where the
    fillers make an undefined code, as "#" does, M021 reports them.

    Wrong:
        =008  150302s2015----no------------000-0-eng-d
    Right:
        =008  150302s2015    no            000 0 eng d
    Fix:
        Unsafe, since a hyphen may also mean that nobody chose a code. The Leader is not changed.
    """
    for found in _miscoded(description):
        if not found.undefined and (flag := _filled(found)):
            yield flag


@passing
def _has_second_year(body: str) -> bool:
    return body[11:15].isdigit()


@field_rule(
    "M023",
    "dates-against-their-type",
    "warning",
    {"marc21": "008/06-14"},
    fields="008",
    prefilter=_has_second_year,
)
def dates_against_their_type(field: Statement, description: Description) -> Iterator[Flag]:
    """The second date in 008 fits the type of date in 008/06.

    A single date has no second; a serial still published ends in 9999, and one that has ceased does not.
    Either the type or the date is wrong, and catalogues limit and sort by both.

    Wrong:
        =008  150302s20152014no            000 0 eng d
    Right:
        =008  150302t20152014no            000 0 eng d
    """
    if len(field.body) != LENGTH_OF_008:
        return  # the dates may have shifted
    kind, first, second = field.body[6], field.body[7:11], field.body[11:15]
    if not (second.isascii() and second.isdigit()):
        return
    if kind == "s":
        says, due = "a single date", "blank"
    elif kind == "c" and second != _STILL_PUBLISHED:
        says, due = "still published", _STILL_PUBLISHED
    elif kind == "d" and second == _STILL_PUBLISHED:
        says, due = "ceased", "the last year"
    else:
        return
    # Outside serials, "c" once meant a copyright date and "d" a detailed date.
    doubtful = second in (first, "0000") if kind == "s" else not description.is_continuing
    message = f'008/06 "{kind}" means {says}: correct it, or change the second date from {second} to {due}'
    yield Flag(message, (11, 15), doubtful=doubtful)


@field_rule(
    "M025",
    "date-left-blank",
    "warning",
    {"marc21": "008/06-14"},
    fields="008",
    prefilter=passing(missing_dates),
)
def date_left_blank(field: Statement, description: Description) -> Iterator[Flag]:
    """008 has the dates that the type of date in 008/06 calls for.

    A reprint, a range or a copyright date needs two. Catalogues limit and sort by these dates, and miss a
    record that has none. A date that is not known is "uuuu".

    Wrong:
        =008  150302r2015    no            000 0 eng d
    Right:
        =008  150302r2015uuuuno            000 0 eng d
    """
    missing = missing_dates(field.body)
    if not missing:
        return
    kind = field.body[6]
    if missing == [1, 2]:
        fault, span = "two dates, but 008/07-14 is blank", (7, 15)
    elif missing == [1]:
        fault, span = "a first date, but 008/07-10 is blank", (7, 11)
    else:
        fault, span = "a second date, but 008/11-14 is blank", (11, 15)
    advice = 'give it, or "uuuu" if it is unknown'
    if kind == "c" and missing == [2]:
        advice = f"a resource that is still published has {_STILL_PUBLISHED} there"
        if description.level == "m":
            advice = 'but "c" is for continuing resources, and a monograph with one date has "s"'
    yield Flag(f'The type of date "{kind}" in 008/06 calls for {fault}: {advice}', span)
