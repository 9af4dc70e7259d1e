"""Counts the customs of records: what each field does, and which of those things `check` reports."""

from collections.abc import Iterator
from functools import lru_cache

from isbd_marc.lint.checker import Checker
from isbd_marc.lint.finding import Finding
from isbd_marc.lint.practices.matters_of_style import (
    customs_at,
    narrowings,
    other_matters_of_style,
    rules_of_style,
)
from isbd_marc.lint.practices.stating import agency_of, is_mark
from isbd_marc.lint.selection import Selection
from isbd_marc.model.customs import Custom, sites
from isbd_marc.model.description import Description
from isbd_marc.model.marc21.definitions import definitions
from isbd_marc.model.profiles import ProfileChoice
from isbd_marc.query import Focus
from isbd_marc.record import Field, Record
from isbd_marc.rules import BUILT_IN
from isbd_marc.survey.practices.evidence import EVERY_FIELD, ByAgency, Observations, Sample, Topic, question

_LONGEST_AGENCY = 60
_LONGEST_LINE = 110


@lru_cache(maxsize=4)
def style_checker(profile: ProfileChoice) -> Checker:
    return Checker(BUILT_IN, profile, Selection(select=tuple(sorted(rules_of_style()))))


def count_customs(records: list[tuple[int, Record]], file: str, profile: ProfileChoice) -> ByAgency:
    """Each record comes with its position in the file."""
    counts = ByAgency()
    judged = [(position, record) for position, record in records if record.is_judged]
    cases = style_checker(profile).judged([record for _, record in judged])
    for (position, record), case in zip(judged, cases, strict=True):
        evidence = _evidence_for(agency_of(record), counts)
        _count(case.description, case.found, Sample(file, position, record.id, ""), evidence)
    return counts


def _count(description: Description, findings: list[Finding], place: Sample, evidence: Observations) -> None:
    record = description.record
    by_field: dict[int | None, list[Finding]] = {}
    for finding in findings:
        by_field.setdefault(finding.field, []).append(finding)
    concerned: list[Topic] = []
    following: list[Topic] = []
    defined = definitions(record.marc_format)
    for field in record.fields():
        tag, own = field.tag, by_field.get(field.index, [])
        if field.is_control or not (tag in defined or tag in description.profile.tables):
            continue
        concerned.append((tag, EVERY_FIELD))
        for custom, shown in (*_choices(field, description), *_rules_broken(field, record, own)):
            concerned += _questions(tag, custom)
            if shown:
                following += [(tag, each) for each in _wider(custom)]
        for custom in _explaining(own, field, description):
            for each in _wider(custom):
                if (tag, each) not in evidence.samples:
                    evidence.samples[tag, each] = place._replace(line=_shortened(field))
    evidence.size += 1
    evidence.concerned.update(concerned)
    evidence.following.update(following)
    evidence.records.update(set(following))


@lru_cache(maxsize=4096)
def _questions(tag: str, custom: Custom) -> tuple[Topic, ...]:
    """What a place that could show this custom is counted under, besides its field."""
    asked = question(tag, custom)
    return () if asked == EVERY_FIELD else tuple((tag, each) for each in _wider(asked))


def _evidence_for(agency: str, counts: ByAgency) -> Observations:
    """An agency whose code could not be written in a configuration is counted among the others."""
    if len(agency) > _LONGEST_AGENCY or not agency.isprintable() or '"' in agency:
        return counts.others
    return counts.named.get(agency) or counts.named.setdefault(agency, Observations())


def _wider(custom: Custom) -> tuple[Custom, ...]:
    return (custom, custom.anywhere) if custom.place else (custom,)


def _choices(field: Field, description: Description) -> Iterator[tuple[Custom, bool]]:
    """Each custom that the field could show, and whether it does. An 880 goes by its partner's practice."""
    for site in sites(description, field.index) if field.tag != "880" else ():
        if site.telling:
            yield site.custom, site.shown and _can_be_written(site.custom)


def _can_be_written(custom: Custom) -> bool:
    return custom.key != "marks" or is_mark(custom.value)


def _rules_broken(field: Field, record: Record, findings: list[Finding]) -> Iterator[tuple[Custom, bool]]:
    """The same, for the matters of style that are known only by their rule."""
    codes, narrowed = {finding.code for finding in findings}, narrowings().get(field.tag, {})
    for code in codes & other_matters_of_style() - narrowed.keys():
        yield Custom("ignore", code), True
    for code, narrowing in narrowed.items():
        focus = Focus(field.tag, field)
        if code in codes and (narrowing.when is None or narrowing.when.holds(record, focus)):
            yield Custom("ignore", code), True
        elif narrowing.standard.holds(record, focus):
            yield Custom("ignore", code), False


def _explaining(findings: list[Finding], field: Field, description: Description) -> Iterator[Custom]:
    """The customs that these findings object to."""
    for finding in findings:
        yield Custom("ignore", finding.code)
        spans = [finding.span] if finding.span else []
        spans += [(edit.start, edit.end) for edit in finding.fix.edits] if finding.fix else []
        for span in spans:
            customs = list(customs_at(span, finding.code, field.index, description))
            # One finding on indicators may be about both.
            yield from filter(_can_be_written, customs if finding.code[0] == "M" else customs[:1])


def _shortened(field: Field) -> str:
    """Both ends, since either may be what is to be shown."""
    line, half = field.line(), _LONGEST_LINE // 2
    return line if len(line) <= _LONGEST_LINE else f"{line[:half]} … {line[-half:]}"
