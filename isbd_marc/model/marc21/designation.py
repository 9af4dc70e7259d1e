"""Faults in tags, indicators and subfield codes, judged by the field definitions of a MARC 21 format."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from isbd_marc.model.marc21.definitions import (
    LOCAL_SUBFIELDS,
    PRACTICE,
    Definition,
    Definitions,
    definitions,
    is_exempt,
)
from isbd_marc.patterns import lazy
from isbd_marc.record import DELIMITER, Field

_BAD_CODE = lazy(f"{DELIMITER}(?![!-~])")
_TEXT = lazy(f"{DELIMITER}. *[^ {DELIMITER}]")
_ORDINALS = ("first", "second")
_EMPTY = "The field is empty: fill it in or delete it"

FaultKind = Literal[
    "undefined field",
    "subdivided",
    "indicator",
    "undefined subfield",
    "repeated subfield",
    "empty",
    "no source",
    "obsolete",
]


class DesignationFault(NamedTuple):
    kind: FaultKind
    message: str
    span: tuple[int, int] | None = None
    doubtful: bool = False


def faults_in(field: Field, rows: Definitions) -> Iterator[DesignationFault]:
    """Everything that is wrong with one field's tag, indicators and subfield codes."""
    tag, linked = field.stands_for, field.tag == "880"
    row = rows.get(tag)
    head, *pieces = field.body.split(DELIMITER)
    if is_exempt(tag, rows) or (linked and (row is None or tag[:2] == "00")):
        return  # the rules on $6 report such an 880
    if row is None:
        yield DesignationFault("undefined field", _undefined(tag, rows))
    elif tag[:2] == "00":
        if pieces:
            yield DesignationFault(
                "subdivided",
                f"{tag} has a subfield code, but a control field takes no indicators or subfields",
            )
        elif not head.strip(" "):
            yield DesignationFault("empty", _EMPTY)
    elif len(head) != 2 or not pieces or _BAD_CODE.search(field.body):
        return  # damage to the field's very shape, which is reported with the file's
    elif not _TEXT.search(field.body):
        yield DesignationFault("empty", _EMPTY)
    else:
        if row.status == "obsolete" and not linked:
            yield DesignationFault("obsolete", f"Field {tag} ({row.name}) is obsolete in {rows.title}")
        if row.lists_subfields:
            yield from _indicators(row, head)
            yield from _subfields(row, pieces, linked)
            if row.needs_source(head) and not field.has("2"):
                which = _ORDINALS[row.source[0] == "?"]
                yield DesignationFault(
                    "no source", f"The {which} indicator says that $2 names the source, but there is no $2"
                )


def _undefined(tag: str, rows: Definitions) -> str:
    if rows.marc_format != "bibliographic" and tag in definitions():
        return f"{rows.title} has no field {tag}, which belongs in a bibliographic record"
    return f"{rows.title} has no field {tag}: correct the tag, or use a local one with a 9 in it"


def _indicators(row: Definition, head: str) -> Iterator[DesignationFault]:
    wrong = []
    for place, (value, obsolete) in enumerate(
        zip(head, (row.obsolete_first, row.obsolete_second), strict=True)
    ):
        if value in row.indicators(place):
            continue
        said = f"{_ORDINALS[place]} indicator of {row.tag}"
        choices = _choices((row.first, row.second)[place])
        if value in obsolete:
            message = f"The {said} is {_shown(value)}, which is obsolete; today it is {choices}"
            yield DesignationFault("obsolete", message, (place, place + 1))
        else:
            wrong.append((place, f"{said} is {_shown(value)}, but must be {choices}"))
    if wrong:
        message = "The " + "; the ".join([text for _, text in wrong])
        yield DesignationFault("indicator", message, (wrong[0][0], wrong[-1][0] + 1))


def _shown(value: str) -> str:
    return "blank" if value == " " else f'"{value}"' if value.isprintable() else ascii(value)


def _choices(values: str) -> str:
    if len(values) > 3 and values in "0123456789":
        return f"{values[0]} to {values[-1]}"
    *others, last = ["blank" if value == " " else value for value in values] or ["blank"]
    return f"{', '.join(others)} or {last}" if others else last


def _subfields(row: Definition, pieces: list[str], linked: bool) -> Iterator[DesignationFault]:
    places: dict[FaultKind, dict[str, tuple[int, int]]] = {}
    start, seen = 2, set()
    for piece in pieces:
        code = piece[:1]
        kind: FaultKind | None = None
        if code in LOCAL_SUBFIELDS:
            pass
        elif not piece[1:].strip(" "):
            kind = "empty"
        elif code in row.once:
            kind = "repeated subfield" if code in seen else None
            seen.add(code)
        elif code not in row.repeatable and not (linked and code == "6"):
            kind = "obsolete" if code in row.obsolete_subfields else "undefined subfield"
        if kind:
            places.setdefault(kind, {}).setdefault(code, (start, start + 2))
        start += len(piece) + 1
    if not places:
        return
    if not all(map(str.isalnum, places.get("undefined subfield", ()))):
        # Dollar signs in the text were taken for delimiters, which explains the rest.
        places = {"undefined subfield": places["undefined subfield"]}
    for kind, spans in places.items():
        codes = list(spans)
        named = ", ".join([f"${code}" for code in codes[:4]]) + " and others" * (len(codes) > 4)
        said = _FAULTS[kind].format(tag=row.tag, named=named, verb="is" if len(codes) == 1 else "are")
        doubtful = kind == "undefined subfield" and _look_local(codes, row.tag, pieces)
        yield DesignationFault(kind, said, spans[codes[0]], doubtful)


def _look_local(codes: list[str], tag: str, pieces: list[str]) -> bool:
    """Whether undefined subfields are more likely a system's own than a slip."""
    if tag in PRACTICE["system_fields"].split():
        return True
    # Each update of MARC 21 gives more fields a $0, $1, $3, $5 or $7, and libraries run ahead of it.
    # Systems use capitals for their own subfields; but in a description, or with no $a, a capital is text.
    capitals = tag[0] not in "2345" and any(piece[0] == "a" for piece in pieces)
    return all(code.isdigit() or (capitals and code.isupper()) for code in codes)


_FAULTS = {
    "empty": "In {tag}, {named} {verb} empty: add the text or delete the code",
    "repeated subfield": "In {tag}, {named} {verb} repeated, but may occur only once",
    "obsolete": "In {tag}, {named} {verb} obsolete",
    "undefined subfield": "In {tag}, {named} {verb} not defined: the subfield code is wrong or missing",
}
