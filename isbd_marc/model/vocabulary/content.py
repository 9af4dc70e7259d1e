"""Content, media and carrier types: those that a record states, and those that its other fields show.

    vocabulary("338").term("nc", "ger")   "Band"; also .code(term), .codes, .media["nc"], .source
    stated(description, "336")            [Stated(code="txt", term="text", ...)], from the record's own fields
    derived(description)                  Types(content=("txt",), media=("n",), carrier=("nc",), doubt="")
    types(description)                    the stated codes, and derived ones for a field that is lacking

The conditions are in mappings/content.toml. What cannot be told is an empty tuple, never "unspecified".
"""

from functools import lru_cache
from typing import NamedTuple

from isbd_marc.model.description import Description
from isbd_marc.model.marc21.positions import LENGTH_OF_008
from isbd_marc.model.vocabulary.content_table import Evidence, Types, conclude, gmd_name, units_in
from isbd_marc.model.vocabulary.rda_types import TAGS, Vocabulary, vocabulary
from isbd_marc.patterns import lazy
from isbd_marc.record import DELIMITER, Field

__all__ = ["TAGS", "Stated", "Types", "Vocabulary", "derived", "stated", "types", "vocabulary"]

# Where 008 says what sort of thing each type of record describes.
_MATERIAL_AT = {"e": 25, "f": 25, "m": 26, "i": 30, "g": 33, "k": 33, "o": 33, "r": 33}
_EVIDENCE_TAGS = frozenset(("006", "007", "245", "300", "533", "856"))
_EXTENT = lazy("\x1f[af]([^\x1f]*)")
_NO_DIGITS = str.maketrans("", "", "0123456789")
_REACH = 400  # how much of an extent is read


class Stated(NamedTuple):
    """One type that a 336, 337 or 338 states."""

    code: str  # from $b, or else by the term; "" where neither is in the vocabulary
    term: str  # $a as it stands, or ""
    materials: str  # $3
    link: str  # the link number of $8, which ties a content type to its media and carrier types
    field: int  # index into the record


def stated(description: Description, tag: str) -> list[Stated]:
    """The types in the record's fields with this tag, but for those whose $2 names another vocabulary."""
    record = description.record
    return [
        Stated(*found, index)
        for index in record.places.get(tag, ())
        for found in _read(tag, record.bodies[index][: _REACH * 5], description.cataloguing_language)
    ]


@lru_cache(maxsize=1024)
def _read(tag: str, body: str, language: str) -> tuple[tuple[str, str, str, str], ...]:
    field, known = Field(tag, body), vocabulary(tag)
    if field.has("2") and not known.is_named_by(field.get("2")):
        return ()
    terms = field.values("a")
    codes = [code.strip(" .").lower() for code in field.values("b")]
    pairs = [(code, "") for code in codes if code in known.codes]
    if len(pairs) == len(terms):
        pairs = [(code, term) for (code, _), term in zip(pairs, terms, strict=True)]
    else:
        named = [(known.code(term, language) or "", term) for term in terms]
        named = [pair for pair in named if pair[0] or not pairs]
        pairs = named + [pair for pair in pairs if pair[0] not in dict(named)]
    link = field.get("8").partition("\\")[0].partition(".")[0]
    return tuple((code, term, field.get("3"), link) for code, term in pairs)


def derived(description: Description) -> Types:
    """The types that the Leader, 006 to 008, 300 and the GMD show, whatever 336 to 338 say.

    They are those of the main resource and of any further 300, or of each component of a kit or collection.
    """
    record, kind, fixed = description.record, description.kind, description.fixed
    additional, physical, extents, gmd, reproduction, link = [], [], [], "none", "", ""
    for index in record.places_of(_EVIDENCE_TAGS):
        tag, body = record.tags[index], record.bodies[index]
        if tag == "300":
            extents.append(" ".join(_EXTENT.findall(body, 0, _REACH)).translate(_NO_DIGITS))
            if kind in "op":
                extents += [value[:_REACH] for value in Field(tag, body).values("e")]
        elif tag == "245":
            if DELIMITER + "h" in body:
                gmd = gmd_name(Field(tag, body).get("h")[:_REACH])
        elif tag == "007":
            physical.append(body[:2])
        elif tag == "006":
            additional.append(body[:1] + body[9:10])
        elif tag == "856":
            # With $3, a link is more often to a table of contents or a cover.
            if body[1:2] not in link and DELIMITER + "3" not in body:
                link += body[1:2]
        elif not reproduction and DELIMITER + "5" not in body:
            reproduction = " ".join(Field(tag, body).values("ea")[::-1])[:_REACH].translate(_NO_DIGITS)
    material = fixed[_MATERIAL_AT[kind]] if kind in _MATERIAL_AT and len(fixed) == LENGTH_OF_008 else ""
    return conclude(
        Evidence(
            kind,
            description.level,
            description.form_of_item,
            material,
            tuple(additional),
            tuple(physical),
            gmd,
            tuple([units_in(extent) for extent in extents if extent]),
            units_in(reproduction),
            link,
        )
    )


def types(description: Description) -> Types:
    """What the record states, completed by what can be derived. A stated carrier settles the media type."""
    content, media, carrier = [
        tuple(dict.fromkeys([found.code for found in stated(description, tag) if found.code])) for tag in TAGS
    ]
    if carrier and not media:
        media = tuple(dict.fromkeys([vocabulary("338").media[code] for code in carrier]))
    if content and carrier:
        return Types(content, media, carrier)
    found = derived(description)
    if not carrier:
        carrier = tuple(c for c in found.carrier if not media or vocabulary("338").media[c] in media)
    return Types(content or found.content, media or found.media, carrier, found.doubt)
