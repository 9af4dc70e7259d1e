"""The places in a field where libraries differ in style, and what the field does at each.

A practice accepts customs, and `survey` counts them. Both read a field here, so they cannot disagree.
"""

from collections.abc import Iterator
from itertools import pairwise
from string import ascii_letters, digits
from typing import NamedTuple

from isbd_marc.model.description import Description, per_argument
from isbd_marc.model.headings import practice as heading_practice
from isbd_marc.model.headings.statements import final_part, heading_at, whose_stop
from isbd_marc.model.marc21.definitions import LOCAL_SUBFIELDS, definitions
from isbd_marc.model.punctuation import endings, marks
from isbd_marc.model.punctuation.stops import Stop
from isbd_marc.model.statement import Part, Statement
from isbd_marc.model.tables import UNMAPPED
from isbd_marc.record import DELIMITER

# These are the words of a [[practice]] table, so they never change.
STOP, NO_STOP = "stop", "no stop"
WORD, NUMBER, BRACKET = LAST_THINGS = ("a word", "a number", "a bracket")
AFTER_MARK, NOT_BEFORE_MARK, BETWEEN, AT_START, AT_END = SPACES = (
    "after a mark",
    "none before a mark",
    "between subfields",
    "at the start of a subfield",
    "at the end of the field",
)
AFTER_CODE = "after the code"  # the right mark, at the start of its subfield
INDICATORS = ("indicator1", "indicator2")

_CODES = ascii_letters + digits


class Custom(NamedTuple):
    """One departure from the standard, in the words of a [[practice]] table."""

    key: str
    value: str
    place: str = ""  # the subfield that a mark precedes, or what an ending follows; empty for anywhere

    @property
    def anywhere(self) -> "Custom":
        return self._replace(place="")


class Site(NamedTuple):
    """A place in a field that could show a custom."""

    custom: Custom
    span: tuple[int, int]
    shown: bool
    telling: bool = True  # the cataloguer had a free choice here, so it is evidence for or against


@per_argument
def sites(description: Description, index: int) -> list[Site]:
    """Where two of a field's sites cover the same characters, the earlier explains them better."""
    field = heading_at(description, index) or description.statement(index)
    if field.is_control:
        return []
    found = list(_designators(field, description))
    if field.table is UNMAPPED:
        return found
    own = {site.custom.value for site in found if site.custom.key == "subfields"}
    marked = _is_asked_for_marks(field, description)
    found += _spaces(field, marked)
    found += _marks(field, description, marked)
    found += _ending(field, description, marked and field.codes[-1:] not in own)
    return found


def _is_asked_for_marks(field: Statement, description: Description) -> bool:
    if not field.table.heading:
        return description.punctuated
    by_agency = heading_practice.agency_uses_marks(description)
    return by_agency and heading_practice.source_uses_marks(field, field.table.tag)


def _designators(field: Statement, description: Description) -> Iterator[Site]:
    """Each indicator and subfield that MARC 21 does not define."""
    row = definitions(description.record.marc_format).get(field.stands_for)
    head, *pieces = field.body.split(DELIMITER)
    if not row or not row.lists_subfields or len(head) != 2:
        return
    for place, value in enumerate(head):
        if value not in row.indicators(place):
            # A blank or a filler is a value that was left out, not one that was chosen.
            yield Site(Custom(INDICATORS[place], value), (place, place + 1), True, value in _CODES)
    start, defined = len(head), row.once + row.repeatable + LOCAL_SUBFIELDS
    # With no standard subfield beside it, the code is a wrong one.
    is_extra = any(piece[:1] in defined for piece in pieces)
    for piece in pieces:
        end = start + len(piece) + 1
        if piece[:1] not in defined:
            yield Site(Custom("subfields", piece[0]), (start, end), True, is_extra and piece[0] in _CODES)
        start = end


def _spaces(field: Statement, marked: bool) -> Iterator[Site]:
    for part, following in zip(field.parts, [*field.parts[1:], None], strict=False):
        if not part.text:
            continue
        yield Site(Custom("spaces", AT_START), part.lead_span, part.lead[:1] == " ")
        trail = part.trail.rstrip(" ")
        span, spaced = (part.end + len(trail), part.trail_span[1]), trail != part.trail
        if following is None:
            yield Site(Custom("spaces", AT_END), span, spaced)
        elif trail or (part.text.endswith(".") and "." in following.slot.marks):
            yield Site(Custom("spaces", AFTER_MARK), span, spaced, telling=bool(trail))
        else:
            yield Site(Custom("spaces", BETWEEN), span, spaced)
        if following and f" {trail.strip()}" in following.slot.marks:
            yield Site(Custom("spaces", NOT_BEFORE_MARK), part.trail_span, trail[0] != " ", marked)


def _marks(field: Statement, description: Description, marked: bool) -> Iterator[Site]:
    for before, after in pairwise(field.parts):
        if not (before.text and after.text and after.slot.marks and after.code in _CODES):
            continue
        mark = marks.plain(before.trail).rstrip()
        if marks.tokens(after.lead):
            lead = marks.plain(after.lead).strip()
            is_right = not mark and lead in [each.strip() for each in after.slot.marks]
            mark = AFTER_CODE if is_right else f"{mark}${after.code}{lead}"  # which no practice can accept
        elif not mark and before.text.endswith("."):
            is_mark = "." in after.slot.marks or _whose_stop(before, field, description) is Stop.CLOSING
            mark = "." * is_mark
        # An open date needs no mark after it, and nor does a parenthesis before it.
        excused = not mark and (before.text.endswith(marks.OPEN_ENDED) or after.text[0] == "(")
        yield Site(
            Custom("marks", mark, after.code),
            (before.end - before.text.endswith("."), after.start),
            shown=mark not in after.slot.marks,
            telling=marked and after.slot.asked and not excused,
        )


def _ending(field: Statement, description: Description, marked: bool) -> Iterator[Site]:
    part = final_part(field) if field.table.heading else endings.last_part(field)
    if not part or marks.tokens(part.trail):
        return
    stopped = marks.ends_in_stop(part.text)
    text = part.text[:-1] if stopped else part.text
    if not text:
        return
    last, kind = _last_thing(text), field.table.ending.stop
    # An abbreviation has its stop under any practice.
    its_own = stopped and _whose_stop(part, field, description) in (Stop.OWN, Stop.PROBABLY_OWN)
    telling = marked and bool(last) and (not its_own or endings.ends_in_metric_unit(text))
    span = (part.start + len(text), part.trail_span[1])
    if kind == "none" or (kind == "extent" and not endings.extent_takes_stop(field, description)):
        yield Site(Custom("ending", STOP, last), span, stopped, telling)
    else:
        bare = Part(part.code, part.slot, part.start, part.lead, text, "")
        asked = endings.stop_is_asked(bare, field, description)
        yield Site(Custom("ending", NO_STOP, last), span, not stopped, telling and asked)


def _last_thing(text: str) -> str:
    last = text[-1]
    if last in ")]":
        return BRACKET
    if last.isdigit():
        return NUMBER
    return WORD if last.isalpha() or "\u0300" <= last <= "\u036f" else ""


def _whose_stop(part: Part, field: Statement, description: Description) -> Stop | None:
    if field.table.heading:
        return whose_stop(part, field, description)
    return endings.judge(part.text, field, description)
