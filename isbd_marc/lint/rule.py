"""How a rule is declared. A rule's docstring is its manual page and its tests."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypedDict, Unpack, get_args

from isbd_marc.lint.finding import Edit, Fix, Safety, Severity
from isbd_marc.lint.prefilters import EVERY_FIELD, Prefilter, derived_from
from isbd_marc.model.description import Description
from isbd_marc.model.profiles import Profile
from isbd_marc.model.statement import Part, Statement
from isbd_marc.patterns import lazy
from isbd_marc.record import MarcFormat

Span = tuple[int, int]

HOUSE_RULE = "house rule"  # in place of a clause
HEADINGS = "headings"  # in place of tags
BIBLIOGRAPHIC: tuple[MarcFormat, ...] = ("bibliographic",)
EVERY_FORMAT: tuple[MarcFormat, ...] = get_args(MarcFormat)

# Judging a match may take a pass over the field, so a damaged field must not offer matches without end.
_MOST_MATCHES = 500


class Flag(NamedTuple):
    """What a rule says. The checker adds the code, severity, clause, tag and subfield."""

    message: str
    span: Span | None = None  # in the field's body; None for the field as a whole
    fix: Fix | None = None
    field: int | None = None  # an index, or LEADER, where it is not the field that the rule was given
    tag: str | None = None  # of a field that is missing
    doubtful: bool = False  # report this one as a hint
    clause: str = ""  # a closer citation than the rule's own


def replace(span: Span, text: str, *, safe: bool) -> Fix:
    """The usual fix. The checker makes it unsafe anyway if it would change a letter or digit."""
    return Fix(safe, (Edit(*span, text),))


RecordCheck = Callable[[Description], Iterable[Flag]]
FieldCheck = Callable[[Statement, Description], Iterable[Flag]]
MatchCheck = Callable[[re.Match[str], Part, Statement, Description], Iterable[Flag]]
RecordTest = Callable[[Description], object]


class Options(TypedDict, total=False):
    """What any rule may declare. `Rule` explains each."""

    fixes: Safety | None
    unless: Sequence[str]
    english: bool
    punctuated: bool
    kinds: str
    levels: str
    formats: Sequence[MarcFormat]
    root_cause: bool


@dataclass(frozen=True, eq=False, kw_only=True)
class Rule:
    """A rule, and the records that it is run on.

    clauses     the clause under each profile that has the rule. A profile inherits its ancestors' rules:
                "marc21" reaches every record, and "common" every record made under ISBD or a code built on it
                (a house rule has none, and holds under every profile)
    manual      the docstring of its body
    fixes       "safe" if any fix that it offers can be safe, "unsafe" if none can; left out if it has none
    unless      profiles that do not have the rule although an ancestor does
    english     only where the language of cataloguing is English
    punctuated  only where prescribed marks are required
    kinds       only for these values of Leader/06
    levels      only for these values of Leader/07
    formats     the MARC 21 formats that it is for
    root_cause  its fault explains whatever other rules find on the same characters, so it alone is reported
    """

    code: str
    name: str
    severity: Severity
    clauses: Mapping[str, str]
    manual: str
    fixes: Safety | None = None
    unless: Sequence[str] = ()
    english: bool = False
    punctuated: bool = False
    kinds: str = ""
    levels: str = ""
    formats: Sequence[MarcFormat] = BIBLIOGRAPHIC
    root_cause: bool = False

    def in_profile(self, lineage: Sequence[str]) -> bool:
        nearest = next((name for name in lineage if name in self.clauses or name in self.unless), None)
        return nearest in self.clauses or not self.clauses

    def citation(self, profile: Profile) -> str:
        return profile.cite(self.clauses) if self.clauses else HOUSE_RULE

    def suits(self, description: Description) -> bool:
        return (
            (description.english or not self.english)
            and (description.punctuated or not self.punctuated)
            and (not self.kinds or description.kind in self.kinds)
            and (not self.levels or description.level in self.levels)
            and description.record.marc_format in self.formats
        )


@dataclass(frozen=True, eq=False, kw_only=True)
class RecordRule(Rule):
    """A rule that is given each record once.

    prefilter   a quick test, false only where the rule would find nothing. Rules that share one run it once
    """

    check: RecordCheck
    prefilter: RecordTest | None = None


@dataclass(frozen=True, eq=False, kw_only=True)
class FieldRule(Rule):
    """A rule that is given each field with one of its tags.

    fields      tags with spaces between. "5xx" stands for those in that range that have a table; "mapped" is
                all of those. HEADINGS is the fields that have a heading table, from which the prefilter is
                then made
    linked      also run on the 880s of those fields
    prefilter   passes at least every field in which the rule would find something
    """

    check: FieldCheck
    fields: str
    linked: bool = True
    prefilter: Prefilter = EVERY_FIELD

    def covers(self, tag: str, mapped: bool) -> bool:
        return not set(self.fields.split()).isdisjoint(names_for(tag, mapped))


def names_for(tag: str, mapped: bool) -> list[str]:
    """The words in a rule's `fields` that stand for this tag."""
    return [tag, f"{tag[:2]}x", f"{tag[:1]}xx", "mapped"] if mapped else [tag]


def record_rule(
    code: str,
    name: str,
    severity: Severity,
    clauses: Mapping[str, str],
    *,
    prefilter: RecordTest | None = None,
    **options: Unpack[Options],
) -> Callable[[RecordCheck], RecordRule]:
    """Declare a rule whose body is given each record."""

    def declare(body: RecordCheck) -> RecordRule:
        return RecordRule(
            code=code,
            name=name,
            severity=severity,
            clauses=clauses,
            manual=body.__doc__ or "",
            check=body,
            prefilter=prefilter,
            **options,
        )

    return declare


def field_rule(
    code: str,
    name: str,
    severity: Severity,
    clauses: Mapping[str, str],
    *,
    fields: str,
    linked: bool = True,
    prefilter: Prefilter = EVERY_FIELD,
    **options: Unpack[Options],
) -> Callable[[FieldCheck], FieldRule]:
    """Declare a rule whose body is given each field with one of these tags."""

    def declare(body: FieldCheck) -> FieldRule:
        return FieldRule(
            code=code,
            name=name,
            severity=severity,
            clauses=clauses,
            manual=body.__doc__ or "",
            check=body,
            fields=fields,
            linked=linked,
            prefilter=prefilter,
            **options,
        )

    return declare


def text_rule(
    code: str,
    name: str,
    severity: Severity,
    clauses: Mapping[str, str],
    *,
    fields: str,
    match: str | re.Pattern[str],
    subfields: str = "",
    linked: bool = True,
    prefilter: Prefilter = EVERY_FIELD,
    **options: Unpack[Options],
) -> Callable[[MatchCheck], FieldRule]:
    """Declare a rule whose body is given each `match` in the text of these `subfields`, or of all with text.

    The text is without the marks at its edges. A prefilter is derived from the match, so few need their own.
    """
    pattern = lazy(match) if isinstance(match, str) else match

    def declare(body: MatchCheck) -> FieldRule:
        def check(field: Statement, description: Description) -> Iterator[Flag]:
            left = _MOST_MATCHES
            for part in field.subfields_in(subfields) if subfields else field.parts:
                for found in pattern.finditer(part.text):
                    yield from body(found, part, field, description)
                    if not (left := left - 1):
                        return

        check.__doc__ = body.__doc__
        both = prefilter & derived_from(pattern, subfields)
        return field_rule(
            code, name, severity, clauses, fields=fields, linked=linked, prefilter=both, **options
        )(check)

    return declare
