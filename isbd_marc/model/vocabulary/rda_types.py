"""The RDA vocabularies of 336, 337 and 338, from mappings/rda-types.tsv."""

import unicodedata
from collections import ChainMap
from functools import cache, cached_property, lru_cache

from isbd_marc import data

_LISTS = data.toml("designations.toml")["type_lists"]
NAMES: dict[str, str] = {tag: row["name"] for tag, row in _LISTS.items()}
TAGS: tuple[str, ...] = tuple(_LISTS)
_COLUMNS = "eng ara cat chi chi-Hant cze dan dut est fin fre ger gre heb hun ita lav nor spa swe tur vie"
_LANGUAGES = _COLUMNS.split()


@lru_cache(maxsize=512)
def _folded(term: str) -> str:
    return unicodedata.normalize("NFC", term).casefold().replace("’", "'").strip(" .,;:")


class Vocabulary:
    """One of the three lists. Languages are MARC codes, as in 040 $b."""

    def __init__(self, tag: str, rows: list[list[str]]) -> None:
        self.tag = tag
        self._sources: list[str] = _LISTS[tag]["sources"]
        self.source = self._sources[0]  # for $2
        self.media = {code: media for code, media, *_ in rows if media}  # of each carrier
        self._terms = {code: dict(zip(_LANGUAGES, terms, strict=True)) for code, _, *terms in rows}
        self.codes = frozenset(self._terms) - {""}
        self._by_term: dict[str, dict[str, str]] = {}

    def is_named_by(self, source: str) -> bool:
        """Whether a $2 names this list. A language may follow a slash: "rdacontent/fre"."""
        return _folded(source).partition("/")[0] in self._sources

    def term(self, code: str, language: str = "eng") -> str:
        """The term for a code, or "" if the list has none in this language."""
        return self._terms.get(code, {}).get(language, "").partition("|")[0]

    def terms(self, language: str = "eng") -> dict[str, str]:
        """Each term of a language, in lower case, with its code. "performed movement" has the code ""."""
        if language not in self._by_term:
            self._by_term[language] = {
                _folded(form): code
                for code, terms in self._terms.items()
                for form in terms.get(language, "").split("|")
                if form
            }
        return self._by_term[language]

    def code(self, term: str, language: str = "") -> str | None:
        """The code for a term, or None for an unknown one. Every language is tried, this one first."""
        folded = _folded(term)
        return self.terms(language or "eng").get(folded, self._in_any_language.get(folded))

    def languages_of(self, term: str) -> list[str]:
        """The languages that have this term."""
        folded = _folded(term)
        return [code for code in _LANGUAGES if "-" not in code and folded in self.terms(code)]

    def always_means(self, term: str, code: str) -> bool:
        """Whether the term has this code in every language that has the term."""
        return self._meanings.get(_folded(term)) == {code}

    def unambiguous_terms(self) -> dict[str, str]:
        """The terms of every language that have only one code, with that code."""
        return {term: min(codes) for term, codes in self._meanings.items() if len(codes) == 1}

    @cached_property
    def _in_any_language(self) -> dict[str, str]:
        """Of several languages that have a term, the first in the table gives its code."""
        return dict(ChainMap(*map(self.terms, _LANGUAGES)))

    @cached_property
    def _meanings(self) -> dict[str, set[str]]:
        meanings: dict[str, set[str]] = {}
        for language in _LANGUAGES:
            for term, code in self.terms(language).items():
                meanings.setdefault(term, set()).add(code)
        return meanings


@cache
def vocabulary(tag: str) -> Vocabulary:
    """The list for "336", "337" or "338"."""
    return Vocabulary(tag, [row[1:] for row in _rows() if row[0] == tag])


@cache
def _rows() -> list[list[str]]:
    return data.tsv("rda-types.tsv", "tag", "code", "media", *_LANGUAGES)
