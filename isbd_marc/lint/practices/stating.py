"""Reads [[practice]] tables: a library's own, and the national ones in mappings/practices/."""

import re
from collections.abc import Callable, Iterator
from functools import cache
from typing import Any, NamedTuple

from isbd_marc.data import MAPPINGS, Keys, check_choice, check_keys, suggestion, toml
from isbd_marc.errors import IsbdMarcError
from isbd_marc.lint.book import Book
from isbd_marc.model.customs import AFTER_CODE, INDICATORS, LAST_THINGS, NO_STOP, SPACES, STOP, Custom
from isbd_marc.model.description import Description, per_record
from isbd_marc.model.profiles import ProfileChoice
from isbd_marc.model.punctuation import marks
from isbd_marc.query import Condition, Focus, parse_condition
from isbd_marc.query.paths import ANY, fits
from isbd_marc.record import Field, Record

MARK_WORDS = {"none": "", AFTER_CODE: AFTER_CODE}  # what a table may say in place of a mark
ENDINGS = {
    f"{value} after {last}" if last else value: Custom("ending", value, last)
    for value in (NO_STOP, STOP)
    for last in ("", *LAST_THINGS)
}

_CUSTOM_KEYS = ("ending", "marks", "spaces", "subfields", *INDICATORS, "codes", "ignore")
_KEYS: Keys = {
    **dict.fromkeys(("tag", "agency", *_CUSTOM_KEYS), (str, list)),
    "marks": (str, dict),
    "when": str,
}
_TAG = r"[0-9A-Za-z.]{3}"
_CODE = r"[0-9A-Za-z]"
_LONGEST_MARK = 6
_BLANKS = ("#", "\\", " ")


class Practice(NamedTuple):
    """Customs, and the fields in which they are accepted."""

    customs: frozenset[Custom]
    tags: tuple[str, ...]  # as in a path; empty for the whole record
    agencies: frozenset[str]  # in small letters; empty for all
    condition: Condition | None
    is_followed_in: Callable[[Description], bool] | None = None  # tells the records of a national practice

    def covers(self, tag: str) -> bool:
        return not self.tags or any(fits(tag, pattern) for pattern in self.tags)

    def holds_for(self, description: Description, field: Field | None) -> bool:
        record = description.record
        if self.is_followed_in and not self.is_followed_in(description):
            return False
        if self.agencies and agency_of(record).lower() not in self.agencies:
            return False
        return not self.condition or self.condition.holds(record, Focus(field.tag, field) if field else None)


def agency_of(record: Record) -> str:
    """The original cataloguing agency in 040 $a, or "" where the record names none."""
    return Field("040", record.body("040")).get("a").strip()


def own_practices(profile: ProfileChoice, book: Book) -> list[Practice]:
    return [_practice(table.keys, table.where, book) for table in profile.stated("practice")]


@cache
def national_practices() -> list[Practice]:
    """They name rules by their whole codes, so that they can be read without a book of rules."""
    found = []
    for path in sorted((MAPPINGS / "practices").glob("*.toml")):
        content = toml(f"practices/{path.name}")
        check_keys(content, {"when": str, "practice": list}, str(path), required=["when", "practice"])
        shows_sign = _test_of(parse_condition(content["when"], f'{path}, "when"'))
        for number, keys in enumerate(content["practice"], 1):
            practice = _practice(keys, f"{path}, [[practice]] number {number}", None)
            found.append(practice._replace(is_followed_in=shows_sign))
    return found


def _test_of(sign: Condition) -> Callable[[Description], bool]:
    return per_record(lambda description: sign.holds(description.record))


def _practice(keys: dict[str, Any], where: str, book: Book | None) -> Practice:
    check_keys(keys, _KEYS, where)
    if keys.keys().isdisjoint(_CUSTOM_KEYS):
        raise IsbdMarcError(f"{where}: say what the practice is, with one of {', '.join(_CUSTOM_KEYS)}")
    tags = _words(keys, "tag", where)
    for tag in tags:
        if not re.fullmatch(_TAG, tag):
            raise IsbdMarcError(f'{where}: "{tag}" in "tag" is not a tag, such as "300" or "5xx"')
    return Practice(
        frozenset(_customs(keys, where, book)),
        tuple(re.sub("[xX]", ANY, tag.upper()) for tag in tags),
        frozenset(agency.strip().lower() for agency in _items(keys, "agency", where)),
        parse_condition(keys["when"], f'{where}, "when"') if "when" in keys else None,
    )


def _customs(keys: dict[str, Any], where: str, book: Book | None) -> Iterator[Custom]:
    for ending in _items(keys, "ending", where):
        check_choice(ending, list(ENDINGS), f'{where}: "ending"')
        yield ENDINGS[ending]
    for space in _items(keys, "spaces", where):
        check_choice(space, SPACES, f'{where}: "spaces"')
        yield Custom("spaces", space)
    if "marks" in keys:
        yield from _marks(keys["marks"], f'{where}, "marks"')
    for code in _words(keys, "subfields", where):
        yield Custom("subfields", _subfield_code(code, f'{where}, "subfields"'))
    for key in INDICATORS:
        for value in _items(keys, key, where):
            if len(value) != 1:
                raise IsbdMarcError(f'{where}: "{key}" takes one character, such as "0", or "#" for a blank')
            yield Custom(key, " " if value in _BLANKS else value)
    for code in _words(keys, "codes", where):
        yield Custom("codes", code)
    for selector in _words(keys, "ignore", where):
        codes = [rule.code for rule in book.matching(selector, f"{where}: ")] if book else [selector]
        yield from (Custom("ignore", code) for code in codes)


def _marks(given: str | dict[str, Any], where: str) -> Iterator[Custom]:
    if not given or (isinstance(given, str) and given not in MARK_WORDS):
        hint = suggestion(str(given).lower(), MARK_WORDS)
        raise IsbdMarcError(f'{where}: write "none", or the mark before each subfield: {{ c = "," }}{hint}')
    if isinstance(given, str):
        yield Custom("marks", MARK_WORDS[given])
        return
    check_keys(given, dict.fromkeys(given, (str, list)), where)
    for name in given:
        code = _subfield_code(name, where)
        for mark in _items(given, name, where):
            if not is_mark(mark):
                hint = suggestion(mark.lower(), MARK_WORDS)
                raise IsbdMarcError(f'{where}: "{mark}" is not a mark, such as " ;" or "none"{hint}')
            yield Custom("marks", MARK_WORDS.get(mark, mark.rstrip()), code)


def is_mark(text: str) -> bool:
    """Whether a table may give this as what stands before a subfield."""
    return text in MARK_WORDS or (len(text) <= _LONGEST_MARK and not text.strip(marks.SEPARATORS + " .-"))


def _subfield_code(given: str, where: str) -> str:
    code = given.removeprefix("$")
    if not re.fullmatch(_CODE, code):
        raise IsbdMarcError(f'{where}: "{given}" is not a subfield code, which is one letter or digit')
    return code


def _items(keys: dict[str, Any], key: str, where: str) -> list[str]:
    """A key takes one value, or a list of them."""
    given = keys.get(key, [])
    items = [given] if isinstance(given, str) else given
    if key in keys and not items:
        raise IsbdMarcError(f'{where}: "{key}" is empty; fill it in, or remove it')
    if not all(isinstance(item, str) for item in items):
        raise IsbdMarcError(f'{where}: put each item of "{key}" in quotation marks')
    return items


def _words(keys: dict[str, Any], key: str, where: str) -> list[str]:
    """Values that hold no space may also stand side by side, as in "260 264"."""
    words = " ".join(_items(keys, key, where)).replace(",", " ").split()
    return _items({key: words} if key in keys else {}, key, where)
