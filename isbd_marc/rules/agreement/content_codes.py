"""What 008 codes of a resource's contents and language, against its notes and titles."""

from collections.abc import Iterator

from isbd_marc.lint.rule import Flag, field_rule, record_rule
from isbd_marc.model.description import Description
from isbd_marc.model.marc21.agreement import AGREEMENT, whole_words
from isbd_marc.model.marc21.definitions import PRACTICE, code_list
from isbd_marc.model.marc21.positions import LENGTH_OF_008
from isbd_marc.model.statement import Statement
from isbd_marc.patterns import lazy

_NOTES: dict[str, str] = AGREEMENT["notes"]
_NOTE_TAGS = frozenset(("500", "504"))
_OPENING = "(?:\x1f[aA]|\\. )"
_INDEX_NOTE = lazy(rf"{_OPENING}(?i:(?:{_NOTES['index']})\b(?! (?:map|card|sheet)))")
_BIBLIOGRAPHY_NOTE = lazy(rf"{_OPENING}(?i:{_NOTES['bibliography']})\b")
_LANGUAGES: dict[str, str] = AGREEMENT["languages"]
_ONE_LANGUAGE = lazy(r"(?:(?:Text in|In|Sung in|Written in) )?(?P<name>[A-Z][a-z]+)\.?")
_NO_ONE_LANGUAGE = PRACTICE["no_one_language"].split()


def _notes(description: Description) -> str:
    """The notes on the resource itself: one with $3 or $5 is about a part or a copy."""
    record = description.record
    bodies = [record.bodies[index] for index in record.places_of(_NOTE_TAGS)]
    return "".join([body for body in bodies if "\x1f3" not in body and "\x1f5" not in body])


def _in_008(message: str, span: tuple[int, int], description: Description) -> Flag:
    return Flag(message, span, field=description.record.tags.index("008"))


@record_rule("M103", "index-not-coded", "hint", {"marc21": "008/31"}, kinds="at", levels="m")
def index_not_coded(description: Description) -> Iterator[Flag]:
    """A book whose note says that it has an index has "1" in 008/31.

    A "0" there says that it has none, so the code or the note is wrong.

    Wrong:
        =008  150302s2015    no            000 0 eng d
        =500  ##$aIncludes index.
    Right:
        =008  150302s2015    no            001 0 eng d
        =500  ##$aIncludes index.
    """
    if len(description.fixed) == LENGTH_OF_008 and description.fixed[31] == "0":
        notes = _notes(description)
        if _INDEX_NOTE.search(notes):
            message = 'A note says that there is an index, but 008/31 is "0"; it should be "1"'
            yield _in_008(message, (31, 32), description)


@record_rule("M104", "bibliography-not-coded", "hint", {"marc21": "008/24-27"}, kinds="at", levels="m")
def bibliography_not_coded(description: Description) -> Iterator[Flag]:
    """A book whose note says that it has a bibliography has "b" in 008/24-27.

    Catalogues filter on the code. It is not required if all four positions are in use, or hold the fill
    character.

    Wrong:
        =008  150302s2015    no            000 0 eng d
        =504  ##$aIncludes bibliographical references.
    Right:
        =008  150302s2015    no       b    000 0 eng d
        =504  ##$aIncludes bibliographical references.
    """
    codes = description.fixed[24:28]
    if len(description.fixed) != LENGTH_OF_008 or " " not in codes or "|" in codes:
        return
    if set(codes).isdisjoint(_NOTES["bibliography_codes"]) and _BIBLIOGRAPHY_NOTE.search(_notes(description)):
        yield _in_008(
            'A note says that there is a bibliography, but 008/24-27 has no "b"', (24, 28), description
        )


@record_rule(
    "M105",
    "illustrations-not-described",
    "hint",
    {"marc21": "008/18-21"},
    english=True,
    kinds="a",
    levels="m",
)
def illustrations_not_described(description: Description) -> Iterator[Flag]:
    """A book that 008 codes as illustrated has its illustrations in 300 $b.

    Either the code was left over from another record, or the description lacks them. It is not reported where
    the extent, the title or a note mentions illustrations.

    Wrong:
        =008  150302s2015    no a          000 0 eng d
        =300  ##$a96 pages ;$c24 cm
    Right:
        =008  150302s2015    no a          000 0 eng d
        =300  ##$a96 pages :$billustrations ;$c24 cm
    """
    record, extent = description.record, description.record.body("300")
    if description.fixed[18:19] != "a" or "\x1fb" in extent or "\x1fc" not in extent:
        return
    if len(description.fixed) != LENGTH_OF_008 or record.tags.count("300") > 1:
        return
    texts = [value for field in record.fields("245", "300", "500") for _, value in field.subfields]
    if not whole_words(_NOTES["illustrated"]).search(" ".join(texts)):
        yield _in_008(
            '008/18 is "a" for illustrations, but 300 has no $b to describe them', (18, 19), description
        )


@field_rule(
    "M106",
    "language-differs-from-008",
    "hint",
    {"marc21": "008/35-37"},
    fields="130 240 546",
    linked=False,
    english=True,
)
def language_differs_from_008(field: Statement, description: Description) -> Iterator[Flag]:
    """The language in 008 is the one that the language note or the uniform title names.

    Catalogues filter on the code. Only a 546, or a $l in 130 or 240, that names one language and says nothing
    else is compared.

    Wrong:
        =008  150302s2015    no            000 0 eng d
        =546  ##$aText in Norwegian.
    Right:
        =008  150302s2015    no            000 0 nor d
        =546  ##$aText in Norwegian.
    """
    subfield, coded = "a" if field.tag == "546" else "l", description.language
    named = _ONE_LANGUAGE.fullmatch(field.get(subfield).strip())
    codes = _LANGUAGES.get(named["name"], "").split() if named else []
    if not named or not codes or coded in codes or field.has("3"):
        return
    if coded in _NO_ONE_LANGUAGE or coded not in code_list("language").current:
        return
    # With several languages, each may be named in its own place.
    record = description.record
    in_041 = "".join([value for own in record.fields("041") for value in own.values("ad")])
    if record.tags.count(field.tag) == 1 and not (coded in in_041 and any(code in in_041 for code in codes)):
        message = (
            f'008/35-37 gives the language as "{coded}", but this field says {named["name"]} ("{codes[0]}")'
        )
        yield Flag(message, field.span(subfield))
