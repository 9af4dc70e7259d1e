"""Sieves that let the commonest right statements pass without being taken apart."""

import re
from collections.abc import Iterator
from functools import cache

from isbd_marc.data import toml
from isbd_marc.model.description import Description
from isbd_marc.model.pagination import Extent, read_extent
from isbd_marc.model.statement import Part, Statement
from isbd_marc.model.tables import Table
from isbd_marc.rules.rule import Sieve, Span

WORDS = toml("physical/extent.toml")
UNITS: dict[str, str] = WORDS["units"]
# The last year of the hand press, whose books keep the forms of numbering and size that they have.
LAST_EARLY_YEAR = 1830

_END = r"\.?(?: ?[:;+])?(?:\x1f|$)"
_MANY = r"(?:[2-9]|[1-9][0-9]{1,4})"


@cache
def _odd_extent() -> Sieve:
    one, many = "|".join(UNITS), "|".join(UNITS.values())
    kind = "(?:unnumbered |folded )*+"
    counted = rf"(?:\[?{_MANY}\]? {kind}(?:p\.|pages|leaves)|\[?1\]? {kind}(?:page|leaf))"
    paging = rf"(?:[ivxlIVXL0-9]++, ){{0,2}}{counted}(?:, {counted} of plates| in various pagings)?"
    inside = rf"(?: \((?:{paging}|various pagings|unpaged|[0-9]++ min\.|{many})\))?"
    units = rf"1 (?:{one}|v\.){inside}(?: on [^\x1f]{{1,9}} sheets)?|{_MANY} (?:{many}|v\.)|{many}|v\."
    return re.compile(rf"..\x1fa(?! *+(?:{paging}|{units}){_END})|..\x1f[^a]").match


def odd_extent(table: Table) -> Sieve:
    return _odd_extent()


@cache
def _odd_size() -> Sieve:
    return re.compile(rf"\x1fc(?![1-9][0-9] cm{_END}|(?:4 3/4|12) in{_END})").search


def odd_size(table: Table) -> Sieve:
    return _odd_size()


def extents(field: Statement) -> Iterator[tuple[Part, Extent]]:
    """The first $a, if it can be read and its unit is not in $f."""
    part = field.part("a")
    if part and not field.has("f") and (extent := read_extent(part.text)):
        yield part, extent


def place(part: Part, span: Span) -> Span:
    return part.start + span[0], part.start + span[1]


def is_early(description: Description) -> bool:
    return (description.year or 9999) <= LAST_EARLY_YEAR or "dcrm" in description.profile.lineage


def is_hybrid(field: Statement, description: Description) -> bool:
    """Whether an AACR2 record has had its pagination put into RDA's words."""
    return description.profile.name == "aacr2" and " page" in field.body


def is_rare(description: Description) -> bool:
    return "dcrmr" in description.profile.lineage
