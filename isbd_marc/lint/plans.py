"""Settles once for each kind of record which rules are run on it, and on which of its fields."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from isbd_marc.lint.book import Book
from isbd_marc.lint.finding import Severity
from isbd_marc.lint.rule import HEADINGS, FieldRule, RecordRule, RecordTest, Rule, names_for
from isbd_marc.lint.selection import Selection
from isbd_marc.lint.sifting import Sifter
from isbd_marc.model.description import Description
from isbd_marc.model.profiles import Profile
from isbd_marc.model.tables import UNMAPPED, Table

# Damaged leaders and tags could make plans and sifters without end.
_MOST_PLANS = 500
_MOST_TAGS = 2000


class Standing(NamedTuple):
    """How a rule reports under a profile."""

    severity: Severity
    if_doubtful: Severity | None  # a hint, unless the user chose the severity or wants no hints
    clause: str


@dataclass(frozen=True, eq=False)
class Plan:
    profile: Profile
    standings: dict[Rule, Standing]
    record_rules: dict[RecordTest | None, list[RecordRule]]  # by their prefilter
    sifters: dict[str, Sifter | None]  # by tag, as they are met; an 880's key is "880" and its partner's tag


class Plans:
    """The arguments are those of `Checker`."""

    def __init__(
        self, book: Book, selection: Selection, prefilters: bool, takes: Callable[[Rule], bool] | None
    ) -> None:
        self._book = book
        self._selection = selection
        self._prefilters = prefilters
        self._takes = takes
        self._plans: dict[tuple[object, ...], Plan] = {}
        self._in_force: dict[Profile, dict[Rule, Standing]] = {}
        self._sifters: dict[tuple[object, ...], Sifter] = {}

    def of(self, description: Description) -> Plan:
        profile = description.profile
        key = (profile, description.punctuated, description.english, description.kind, description.level)
        plan = self._plans.get(key)
        if plan is None:
            if len(self._plans) > _MOST_PLANS:
                self._plans.clear()
            standings = {
                rule: own for rule, own in self._standings(profile).items() if rule.suits(description)
            }
            grouped: dict[RecordTest | None, list[RecordRule]] = {}
            for rule in standings:
                if isinstance(rule, RecordRule):
                    grouped.setdefault(rule.prefilter if self._prefilters else None, []).append(rule)
            plan = self._plans[key] = Plan(profile, standings, grouped, {})
        return plan

    def _standings(self, profile: Profile) -> dict[Rule, Standing]:
        """The rules that are in force under a profile."""
        if profile not in self._in_force:
            selection, standings = self._selection, {}
            hint: Severity | None = "hint" if selection.hints else None
            for rule in filter(self._takes, self._book.rules.values()):
                chosen = selection.chosen_severity(rule, profile)
                severity = chosen or rule.severity
                if selection.wants(rule, profile) and (selection.hints or severity != "hint"):
                    standings[rule] = Standing(severity, chosen or hint, rule.citation(profile))
            self._in_force[profile] = standings
        return self._in_force[profile]

    def sifter(self, plan: Plan, key: str) -> Sifter | None:
        """None where no rule of the plan is for these fields. Plans with the same rules share one."""
        if key in plan.sifters:
            return plan.sifters[key]
        rules = tuple([pair for pair in _tables(self._book, plan.profile, key) if pair[0] in plan.standings])
        if rules and rules not in self._sifters:
            self._sifters[rules] = Sifter(dict(rules), self._prefilters)
        sifter = self._sifters.get(rules)
        if len(plan.sifters) < _MOST_TAGS:
            plan.sifters[key] = sifter
        return sifter


@lru_cache(maxsize=4096)
def _tables(book: Book, profile: Profile, key: str) -> list[tuple[FieldRule, Table]]:
    """The rules for a field, each with the table that its prefilter is made from."""
    linked = key[:3] == "880" and len(key) > 3
    tag = key[3:] if linked else key
    table = profile.tables.get(tag, UNMAPPED)
    tables = dict.fromkeys(_covering(book, tag, table is not UNMAPPED, linked), table)
    if heading := profile.headings.get(tag):
        tables |= dict.fromkeys(_by_fields(book).get(HEADINGS, ()), heading)
    return list(tables.items())


def _covering(book: Book, tag: str, mapped: bool, linked: bool) -> list[FieldRule]:
    by_fields = _by_fields(book)
    names = names_for(tag, mapped)
    rules = [rule for name in names for rule in by_fields.get(name, ()) if rule.linked or not linked]
    return rules + by_fields.get("880", []) if linked else rules


@lru_cache(maxsize=8)
def _by_fields(book: Book) -> dict[str, list[FieldRule]]:
    """The field rules, under each word of their `fields`."""
    found: dict[str, list[FieldRule]] = {}
    for rule in book.rules.values():
        if isinstance(rule, FieldRule):
            for name in rule.fields.split():
                found.setdefault(name, []).append(rule)
    return found
