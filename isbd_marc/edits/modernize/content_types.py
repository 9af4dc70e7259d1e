"""Adds the 336, 337 and 338 that a record lacks."""

from isbd_marc.edits.change import Change, Edited
from isbd_marc.model import content, spelling
from isbd_marc.model.description import Description
from isbd_marc.record import Field

_ACTION = "content-types"
_NAMES = {"336": "content", "337": "media", "338": "carrier"}


def add(description: Description) -> Edited:
    record = description.record
    lacking = [tag for tag in content.TAGS if tag not in record.tags]
    if not lacking:
        return Edited(record)
    found = content.types(description)
    language = "eng" if spelling.in_english(description) else description.cataloguing_language
    changes = []
    for tag, codes in zip(content.TAGS, found[:3], strict=True):
        if tag not in lacking:
            continue
        if not codes:
            note = f"not added: the Leader, 006 to 008, 300 and 245 $h do not show the {_NAMES[tag]} type"
            changes.append(Change(_ACTION, tag, "", "", note))
        for code in codes:
            field = _field(tag, code, language)
            record = record.with_added(field)
            changes.append(Change(_ACTION, tag, "", field.line(), found.doubt))
    return Edited(record, changes)


def _field(tag: str, code: str, language: str) -> Field:
    vocabulary = content.vocabulary(tag)
    subfields = [("a", vocabulary.term(code, language)), ("b", code), ("2", vocabulary.source)]
    return Field.build(tag, "  ", [subfield for subfield in subfields if subfield[1]])
