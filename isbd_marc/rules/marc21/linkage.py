"""Subfield $6, which ties a field to the 880 that gives it in another script."""

from collections.abc import Iterator
from typing import NamedTuple

from isbd_marc.lint.rule import Flag, record_rule
from isbd_marc.model.description import Description, per_record
from isbd_marc.model.marc21.definitions import definitions, is_exempt
from isbd_marc.model.punctuation import marks
from isbd_marc.patterns import lazy
from isbd_marc.record import DELIMITER, Field

# What follows the occurrence number is a script and a direction, which systems write in many ways.
_LINK = lazy(r"(\w{3})-([0-9]{2,6})(?:/.*)?")
_SUBFIELD = DELIMITER + "6"
_IGNORED = str.maketrans("", "", marks.DIRECTION_CONTROLS + " ")


class _Link(NamedTuple):
    field: Field
    tag: str  # that $6 points at; "" where it cannot be read
    occurrence: int


def _may_have_links(description: Description) -> bool:
    return "880" in description.places or _SUBFIELD in "".join(description.record.bodies)


@per_record
def _links(description: Description) -> list[_Link]:
    """Every 880, and every other field with a $6, but for local fields."""
    record = description.record
    rows = definitions(record.marc_format)
    return [
        _read(Field(tag, body, index))
        for index, (tag, body) in enumerate(zip(record.tags, record.bodies, strict=True))
        if tag == "880" or (_SUBFIELD in body and tag[:2] != "00" and tag in rows)
    ]


def _read(field: Field) -> _Link:
    value = field.get("6")
    match = _LINK.fullmatch(value) or _LINK.fullmatch(value.translate(_IGNORED))
    if not match or (field.tag == "880") == (match[1] == "880") or match[1][:2] == "00":
        return _Link(field, "", 0)
    return _Link(field, match[1], int(match[2]))


@record_rule("M040", "malformed-linkage", "warning", {"marc21": "appendix A, $6"}, prefilter=_may_have_links)
def malformed_linkage(description: Description) -> Iterator[Flag]:
    """$6 is a tag, a hyphen and an occurrence number of two digits, and every 880 has one.

    Without it an 880 cannot be read as the field that it stands for. A $6 that is not the first subfield is
    a hint.

    Wrong:
        =880  ##$aТекст на русском языке.
    Right:
        =880  ##$6500-00$aТекст на русском языке.
    """
    rows = definitions(description.record.marc_format)
    for field, tag, occurrence in _links(description):
        value, span = field.get("6"), field.span("6")
        if span is None:
            yield Flag("The 880 has no $6 to say which field it stands for", field=field.index)
        elif not tag and value.strip(" "):
            form = '"880-" and a number, as in "880-01"'
            if field.tag == "880":
                form = 'the tag of the field that it stands for and a number, as in "245-01"'
            message = f'$6 is "{value[:20]}", but must be {form}'
            yield Flag(message, span, field=field.index)
        elif tag and not occurrence and tag not in rows and not is_exempt(tag, rows):
            yield Flag(f"$6 names field {tag}, which {rows.title} does not have", span, field=field.index)
        elif tag and field.body[2:4] != _SUBFIELD:
            yield Flag("$6 should be the first subfield", span, field=field.index, doubtful=True)


@record_rule("M041", "broken-linkage", "warning", {"marc21": "appendix A, $6"}, prefilter=_may_have_links)
def broken_linkage(description: Description) -> Iterator[Flag]:
    """A field and its 880 point at each other, with one occurrence number.

    A catalogue shows the two together only when both links hold. An 880 with no partner has the number 00.

    Wrong:
        =250  ##$6880-01$aIzd. 2.
        =880  ##$6250-02$aИзд. 2.
    Right:
        =250  ##$6880-01$aIzd. 2.
        =880  ##$6250-01$aИзд. 2.
    """
    links = _links(description)
    regular = {(f.tag, number): f for f, tag, number in links if tag == "880"}
    alternate = {(tag, number): f for f, tag, number in links if tag and f.tag == "880"}
    if regular.keys() == alternate.keys():
        return
    # A link that cannot be read has its own finding, and may well be the missing partner.
    unread = {field.tag for field, tag, _ in links if not tag}
    lone_fields = {key: field for key, field in regular.items() if key[1] and key not in alternate}
    if len(lone_fields) > 1 and "880" not in description.record.tags:
        first = next(iter(lone_fields.values()))
        message = f"{len(lone_fields)} fields point at an 880 in $6, but the record has no 880 at all"
        yield Flag(message, first.span("6"), field=first.index)
        return
    by_tag = {key[0]: key for key in lone_fields}
    by_number = {key[1]: key for key in lone_fields}
    tags, rows = set(description.record.tags), definitions(description.record.marc_format)
    for (tag, number), field in alternate.items():
        if not number or (tag, number) in regular or tag in unread or is_exempt(tag, rows):
            continue
        if tag not in rows and tag in tags:
            continue
        near = by_number.get(number) or by_tag.get(tag)
        message = f'$6 points at {tag}-{number:02}, but the record has no {tag} with $6 "880-{number:02}"'
        if near and lone_fields.pop(near, None):
            message += f'; the {near[0]} with "880-{near[1]:02}" has no partner either'
        yield Flag(message, field.span("6"), field=field.index)
    if "880" in unread:
        return
    for (tag, number), field in lone_fields.items():
        message = f'$6 points at 880-{number:02}, but the record has no 880 with $6 "{tag}-{number:02}"'
        yield Flag(message, field.span("6"), field=field.index)
