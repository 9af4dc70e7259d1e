"""Which headings must have their marks and their final stop."""

from functools import cache
from re import escape

from isbd_marc.data import toml
from isbd_marc.model.description import Description, per_argument, per_record
from isbd_marc.model.headings.statements import final_part, has_closing_stop, heading_at, headings
from isbd_marc.model.marc21.definitions import definitions
from isbd_marc.model.punctuation import endings, marks
from isbd_marc.model.statement import Part, Statement
from isbd_marc.model.vocabulary.languages import stated_language
from isbd_marc.patterns import lazy
from isbd_marc.record import DELIMITER, Field

_PRACTICE = toml("heading-practice.toml")
_UNMARKED_AGENCIES = tuple(_PRACTICE["unmarked_agencies"])
_UNMARKED_LINK = lazy("|".join(map(escape, _PRACTICE["unmarked_links"])))


@per_record
def agency_uses_marks(description: Description) -> bool:
    """False where Leader/18 or the national practice rules the marks out."""
    if not description.punctuated or description.cataloguing_language in _PRACTICE["unmarked_languages"]:
        return False
    record = description.record
    return not record.body("003").startswith(_UNMARKED_AGENCIES) or bool(stated_language(record))


def source_uses_marks(heading: Field, tag: str) -> bool:
    """False where the heading is from a thesaurus or an authority file that has no such marks."""
    if heading.has("2"):
        return heading.get("2").strip(" .").lower() in _PRACTICE["marked_sources"]
    if tag.startswith("6"):
        return heading.ind2 in _PRACTICE["marked_thesauri"]
    return not (heading.has("0") and _UNMARKED_LINK.search(DELIMITER.join(heading.values("0"))))


@per_argument
def marked_heading_at(description: Description, index: int) -> Statement | None:
    """This field, if it is a heading that must have marks.

    Unless 040 $b is "eng", it must show the practice itself, or a heading other than a series entry must.
    """
    heading = heading_at(description, index) if agency_uses_marks(description) else None
    if not heading or not _may_have_marks(heading):
        return None
    if _is_in_english(description) or _shows_marks(heading, description) or _others_show_marks(description):
        return heading
    return None


def marked_headings(description: Description) -> list[Statement]:
    return [heading for heading in headings(description) if marked_heading_at(description, heading.index)]


@per_record
def _is_in_english(description: Description) -> bool:
    return stated_language(description.record) == "eng"


@per_record
def _others_show_marks(description: Description) -> bool:
    return any(
        not is_series_entry(heading) and _may_have_marks(heading) and _shows_marks(heading, description)
        for heading in headings(description)
    )


def _may_have_marks(heading: Statement) -> bool:
    return source_uses_marks(heading, heading.table.tag) and _is_well_coded(heading)


def _is_well_coded(heading: Statement) -> bool:
    """With an undefined or obsolete subfield, the table cannot say which marks belong."""
    defined = _defined_codes(heading.table.tag)
    return not defined or defined.issuperset(heading.codes)


@cache
def _defined_codes(tag: str) -> frozenset[str]:
    row = definitions().get(tag)
    return frozenset(row.once + row.repeatable if row else "")


def is_series_entry(heading: Statement) -> bool:
    """Programs make these from the series statement, so they say nothing of the other headings."""
    return heading.table.tag.startswith("8")


def _shows_marks(heading: Statement, description: Description) -> bool:
    if heading.table.ending.stop == "free" and not heading.table.rows:
        return False  # a link has the marks of a description
    return any(
        marks.tokens(part.trail) or has_closing_stop(part, heading, description) for part in heading.parts
    )


def lacks_stop(part: Part, heading: Statement, description: Description) -> bool:
    """Whether a heading that ends with this subfield's text should have a stop added."""
    # With a bracket left open, what the end lacks may be the other bracket.
    return endings.stop_is_asked(part, heading, description) and not heading.leaves_open("()", "[]")


@per_record
def stop_count(description: Description) -> tuple[int, int]:
    """How many of the headings that take a final stop have one, and how many lack it."""
    closed = unclosed = 0
    for heading in marked_headings(description):
        part = final_part(heading)
        if part and heading.tag != "880" and heading.table.ending.stop == "asked":
            closed += not is_series_entry(heading) and has_closing_stop(part, heading, description)
            unclosed += lacks_stop(part, heading, description) and not marks.tokens(part.trail)
    return closed, unclosed
