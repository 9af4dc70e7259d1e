"""Language, country and geographic area codes against mappings/marc21/codes.toml."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from isbd_marc.lint.rule import Flag, Span, field_rule, record_rule, replace
from isbd_marc.model.description import Description, per_record
from isbd_marc.model.marc21.definitions import EXEMPT, FILLERS, PRACTICE, code_list, definitions
from isbd_marc.model.marc21.positions import lengths
from isbd_marc.model.marc21.stored_values import stored_in
from isbd_marc.model.statement import Statement
from isbd_marc.patterns import lazy
from isbd_marc.record import Field

_CODED: dict[str, dict[str, str]] = PRACTICE["coded_subfields"]
_TAGS = frozenset(tag for fields in _CODED.values() for tag in fields)
_LOCAL_LANGUAGE = lazy(EXEMPT["languages"])
_IN_008: dict[str, dict[str, list[int]]] = PRACTICE["coded_positions"]
_WIDTHS = {"language": 3, "geographic area": 7}
_REMEMBERED_LENGTH = 200
_NO_ONE_LANGUAGE = PRACTICE["no_one_language"].split()


class _CodeFault(NamedTuple):
    message: str
    obsolete: bool = False
    mended: str = ""
    safe: bool = False


def _is_listed(name: str, code: str) -> bool:
    return any(code in codes for codes in code_list(name))


def _in_threes(value: str) -> list[str]:
    """Language codes were once run together in one subfield."""
    return [value[at : at + 3] for at in range(0, len(value), 3)]


def _judge(name: str, value: str) -> _CodeFault | None:
    """What is to be said of one code, or of several run together."""
    codes = code_list(name)
    if value in codes.current or (name == "language" and _LOCAL_LANGUAGE.fullmatch(value)):
        return None
    if value in codes.obsolete:
        return _CodeFault(f'The {name} code "{value}" is obsolete: MARC now uses another', obsolete=True)
    tidy = value.strip(" .,;").lower()
    if name == "geographic area":
        tidy = tidy.rstrip("-").ljust(_WIDTHS[name], "-")
    # Two capitals are ISO's code: "GB" is not MARC's Kiribati, nor "AU" its Austria.
    if _is_listed(name, tidy) and not (name == "country" and len(value) == 2 and value.isupper()):
        # A short area code may have lost letters.
        return _CodeFault(
            f'The {name} code "{value[:30]}" should be written "{tidy}"', mended=tidy, safe=name == "language"
        )
    if name == "language" and len(value) > 3 and not len(value) % 3:
        unlisted = [code for code in _in_threes(value) if not _is_listed(name, code)]
        if not unlisted:
            return _CodeFault(
                f'"{value[:30]}" runs language codes together: give each a subfield of its own', obsolete=True
            )
        value = unlisted[0] if len(unlisted) == 1 and value.isalpha() and value.islower() else value
    return _CodeFault(f'"{value[:30]}" is not a MARC {name} code')


@per_record
def _verdicts(description: Description) -> list[tuple[int, Span, _CodeFault]]:
    """Each faulty code of the record, with the index of its field and its place there."""
    record, found = description.record, []
    marc_format = record.marc_format
    if len(description.fixed) == lengths(marc_format)["008"]:
        for name, (start, end) in _IN_008[marc_format].items():
            if verdict := _in_008(name, description.fixed[start:end]):
                found.append((record.tags.index("008"), (start, end), verdict))
    for index in record.places_of(_TAGS):
        tag, body = record.tags[index], record.bodies[index]
        if tag not in definitions(marc_format):
            continue
        read = _in_subfields if len(body) < _REMEMBERED_LENGTH else _in_subfields.__wrapped__
        for span, verdict in read(tag, body):
            found.append((index, span, verdict))
    return found


@lru_cache(maxsize=1024)
def _in_008(name: str, positions: str) -> _CodeFault | None:
    # Blanks and fill say "not coded". A stand-in for a blank is the other codes' fault too.
    value = positions.rstrip(" |?" + FILLERS)
    verdict = _judge(name, value) if value else None
    if verdict and verdict.mended:
        return verdict._replace(mended=verdict.mended.ljust(len(positions)))
    return verdict


@lru_cache(maxsize=1024)
def _in_subfields(tag: str, body: str) -> tuple[tuple[Span, _CodeFault], ...]:
    field = Field(tag, body)
    # 041 and 377 take codes from another list when their second indicator is not blank.
    if tag in ("041", "377") and (field.ind2 != " " or field.has("2")):
        return ()
    return tuple(
        (span, verdict)
        for name, subfields in _CODED.items()
        if tag in subfields
        for _, value, span in stored_in(field, subfields[tag])
        if value.strip(" ") and (verdict := _judge(name, value))
    )


@record_rule("M030", "unknown-code", "warning", {"marc21": "code lists"}, fixes="safe", prefilter=_verdicts)
def unknown_code(description: Description) -> Iterator[Flag]:
    """Language, country and geographic area codes come from the MARC lists.

    They are in 008, 040 $b, 041, 043 and 044, and in a few subfields elsewhere. A record with an unlisted
    code drops out of every search limited by language or place. ISO codes such as "fra" and "deu" are not
    MARC's.

    Wrong:
        =041  1#$aeng$hFRE
    Right:
        =041  1#$aeng$hfre
    Fix:
        Safe for a language, unsafe for a place. Offered where a listed code has the wrong case or padding.
    """
    for index, span, verdict in _verdicts(description):
        if not verdict.obsolete:
            fix = replace(span, verdict.mended, safe=verdict.safe) if verdict.mended else None
            yield Flag(verdict.message, span, fix, field=index)


@record_rule("M031", "obsolete-code", "hint", {"marc21": "code lists"}, prefilter=_verdicts)
def obsolete_code(description: Description) -> Iterator[Flag]:
    """A language, country or geographic area code has been withdrawn, or language codes are run together.

    It was probably right when the record was made, but a search by today's code will miss the record.

    Wrong:
        =041  0#$aengfre
    Right:
        =041  0#$aeng$afre
    """
    for index, span, verdict in _verdicts(description):
        if verdict.obsolete:
            yield Flag(verdict.message, span, field=index)


@field_rule("M032", "languages-disagree", "warning", {"marc21": "041"}, fields="041", linked=False)
def languages_disagree(field: Statement, description: Description) -> Iterator[Flag]:
    """The language in 008/35-37 is among those in 041.

    Both code the language of the resource, so when they have none in common one of them is wrong.

    Wrong:
        =008  150302s2015    no            000 0 eng d
        =041  1#$afre$hnor
    Right:
        =008  150302s2015    no            000 0 fre d
        =041  1#$afre$hnor
    """
    language = description.language
    if language in field.body or language in _NO_ONE_LANGUAGE or field is not description.first("041"):
        return  # one finding, on the first 041, covers them all
    fields, current = description.record.fields("041"), code_list("language").current
    if any(own.ind2 != " " or language in own.body.lower() for own in fields):
        return
    codes = [value for own in fields for value in own.values("ad")]
    # An old or unlisted code on either side is the cause, and has its own finding.
    if codes and language in current and all(current.issuperset(_in_threes(code)) for code in codes):
        message = f'008/35-37 has the language "{language}", but 041 has "{codes[0][:12]}": correct one'
        yield Flag(message, field.span("a") or field.span("d"), doubtful="mul" in codes)


@field_rule("M033", "first-language-differs", "hint", {"marc21": "041"}, fields="041", linked=False)
def first_language_differs(field: Statement, description: Description) -> Iterator[Flag]:
    """The first code in 041 $a, or else in $d, is the language in 008/35-37.

    Both give the main language of the resource. Where they differ, the codes are out of order, or 008 has
    the language of a summary or of the original.

    Wrong:
        =008  150302s2015    no            000 0 eng d
        =041  0#$afre$beng
    Right:
        =008  150302s2015    no            000 0 fre d
        =041  0#$afre$beng
    """
    language, code = description.language, "a" if field.has("a") else "d"
    first = field.get(code)[:3]
    if first == language or field is not description.first("041"):
        return
    if language in _NO_ONE_LANGUAGE or first in _NO_ONE_LANGUAGE:
        return
    fields = description.record.fields("041")
    if any(own.ind2 != " " or own.has("3") for own in fields) or field.get("d")[:3] == language:
        return  # another list, the language of one part, or that of a recording beside its text
    # A language that is nowhere in 041 is a fault of its own, and so is an unlisted code.
    if {language, first} <= code_list("language").current and any(language in own.body for own in fields):
        message = f'008/35-37 has the language "{language}", but 041 starts with "{first}": correct one'
        yield Flag(message, field.span(code))
