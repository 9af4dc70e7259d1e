"""The language that a record is catalogued in, and that of a note, from mappings/languages.toml."""

import unicodedata
from collections import Counter
from collections.abc import Iterator
from functools import cache, lru_cache

from isbd_marc import data
from isbd_marc.model.marc21.definitions import code_list
from isbd_marc.model.vocabulary import rda_types
from isbd_marc.model.vocabulary.title_words import language_signs, script_of
from isbd_marc.patterns import lazy
from isbd_marc.record import DELIMITER, Field, Record

Languages = tuple[str, ...]

_FILE = "languages.toml"
_KINDS = ("extent", "notes", "script", "codes", "countries", "rules")
_NO_LANGUAGE = ("und", "mul", "zxx", "mis")
# Notes in the cataloguer's own words. A summary or a list of contents is often in the resource's.
_OWN_NOTES = ("500", "502", "504", "515", "518", "538", "546", "550", "588")
_SUMMARY = "520"
_NOTES = (*_OWN_NOTES, _SUMMARY)
_REACH = 200  # how much of a field is read
_WORD = lazy(r"[^\W\d_]+")
_NO_DIGITS = str.maketrans("", "", "0123456789")

# What a sign is worth. A 300 is always the cataloguer's; a note may be copied; and systems add
# English terms in 336 to 338 to records in any language.
_STRONG, _FAIR, _WEAK = 3, 2, 1


@cache
def _table() -> dict[str, dict[str, str]]:
    table = data.toml(_FILE)
    for language, row in table.items():
        data.check_keys(row, dict.fromkeys(_KINDS, str), f"{data.MAPPINGS / _FILE}, [{language}]")
    return table


@cache
def _signs(kind: str) -> dict[str, Languages]:
    """Each sign of one kind, with the languages that have it."""
    signs: dict[str, Languages] = {}
    for language, row in _table().items():
        for sign in row.get(kind, "").split():
            signs[sign] = (*signs.get(sign, ()), language)
    return signs


def stated_language(record: Record) -> str:
    """The MARC code of the language in 040 $b, or "" where that is absent or names no language."""
    return _code_for(Field("040", record.body("040")).get("b"))


@lru_cache(maxsize=256)
def _code_for(written: str) -> str:
    code = written.strip(" .,;:").lower()
    if code in ("", "eng") or code in _table():
        return code
    if code in _signs("codes"):
        return _signs("codes")[code][0]
    return code if code in code_list("language").current and code not in _NO_LANGUAGE else ""


def cataloguing_language(record: Record) -> str:
    """A MARC code: that of 040 $b, or else the likeliest. English, unless something suggests another."""
    if stated := stated_language(record):
        return stated
    points = {"eng": 0}
    for languages, worth in _evidence(record):
        for language in languages:
            points[language] = points.get(language, 0) + worth
    most = max(points.values())
    if points["eng"] == most:
        return "eng"
    likeliest = [language for language in (*_table(), *points) if points.get(language) == most]
    of_resource = record.body("008")[35:38]
    return of_resource if of_resource in likeliest else likeliest[0]


def _evidence(record: Record) -> Iterator[tuple[Languages, int]]:
    """For each sign in the record, the languages that it suggests, and its weight."""
    for languages in _of_extent(record.body("300")[:_REACH].translate(_NO_DIGITS)):
        yield languages, _STRONG
    if types := record.body("337") or record.body("336") or record.body("338"):
        languages = _of_types(types[:_REACH])
        yield languages, _WEAK if "eng" in languages else _FAIR
    yield _of_agency(record.body("040")[:_REACH]), _FAIR
    for index in record.places_of(_NOTES):
        opening = record.bodies[index].partition(DELIMITER + "a")[2][:24]
        if record.tags[index] == _SUMMARY:
            yield _signs("notes").get(_first_word(opening), ()), _FAIR
        else:
            yield _of_opening(opening), _FAIR
    # Libraries that catalogue in English romanise a title, and put its own script in an 880.
    title = record.body("245")[4:24]
    if not title.isascii():
        yield _of_script(title), _WEAK


def _words(text: str) -> list[str]:
    return _WORD.findall(unicodedata.normalize("NFC", text).lower())


def _of_script(text: str) -> Languages:
    return () if text.isascii() else _signs("script").get(script_of(text), ())


@lru_cache(maxsize=2048)
def _of_extent(body: str) -> tuple[Languages, ...]:
    words = set(_words(" ".join(Field("300", body).values("abcef"))))
    return (*[_signs("extent").get(word, ()) for word in words], *map(_of_script, words))


@lru_cache(maxsize=256)
def _of_types(body: str) -> Languages:
    term = Field("336", body).get("a")
    return tuple(found for tag in rda_types.TAGS for found in rda_types.vocabulary(tag).languages_of(term))


@lru_cache(maxsize=256)
def _of_agency(body: str) -> Languages:
    source = Field("040", body)
    countries = [agency[:2] for agency in source.values("ac") if agency[2:3] == "-"]
    by_country = _signs("countries").get(countries[0], ()) if countries else ()
    return _signs("rules").get(source.get("e").strip(" .").lower(), by_country)


@lru_cache(maxsize=2048)
def _first_word(note: str) -> str:
    """Empty for a quotation, which is in the language of the resource."""
    return _words(note)[0] if note[:1].isalpha() else ""


def _of_opening(note: str) -> Languages:
    word = _first_word(note)
    return _signs("notes").get(word) or _of_script(word)


def is_english_in_extent(word: str) -> bool:
    return "eng" in _signs("extent").get(word.lower(), ())


def is_foreign_in_extent(word: str) -> bool:
    """Whether a word of a 300 belongs to other languages and not to English."""
    languages = _signs("extent").get(word.lower()) or _of_script(word)
    return bool(languages) and "eng" not in languages


def note_languages(text: str) -> set[str]:
    """The languages that some words of a note are likeliest to be in. Empty where they do not show it."""
    points = language_signs(text)
    points += Counter(_of_opening(text) * _FAIR)
    most = max(points.values(), default=0)
    return {language for language in points if points[language] == most} if most >= _FAIR else set()
