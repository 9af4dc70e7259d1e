"""Runs a book of rules on records.

Most fields are right, so the work is in not running rules. For each kind of record a plan is made once; it
holds a sifter for each tag, which picks out from a field's body the few rules that could have something to
say. Only then is the field taken apart.
"""

from collections import defaultdict
from collections.abc import Callable
from functools import lru_cache

from isbd_marc.lint.book import Book
from isbd_marc.lint.case import Case
from isbd_marc.lint.finding import Finding
from isbd_marc.lint.merging import merged
from isbd_marc.lint.plans import Plan, Plans
from isbd_marc.lint.practices.accepting import Practices
from isbd_marc.lint.rule import FieldRule, RecordRule, Rule
from isbd_marc.lint.selection import EVERY_RULE, Selection
from isbd_marc.lint.sifting import Sifter
from isbd_marc.model.description import Description
from isbd_marc.model.profiles import AUTO, ProfileChoice
from isbd_marc.model.statement import Statement
from isbd_marc.record import Record

_Place = tuple[str, Case, int]  # a field's body, record and index


class Checker:
    """`prefilters` is there to be switched off, which must change nothing but the time taken.

    With `takes`, it runs only those of the chosen rules that this is true of.
    """

    def __init__(
        self,
        book: Book,
        profile: ProfileChoice = AUTO,
        selection: Selection = EVERY_RULE,
        *,
        prefilters: bool = True,
        takes: Callable[[Rule], bool] | None = None,
    ) -> None:
        book = book.with_house_rules(profile)
        selection.validate(book)
        own = profile.for_claim("i", frozenset())
        Selection(own.enable, own.ignore, tuple(own.severity.items())).validate(
            book, f"{profile.local[-1][0]}: " if profile.local else ""
        )
        self.book = book
        self.profile = profile
        self.selection = selection
        self._prefilters = prefilters
        self._practices = Practices(profile, book)
        self._plans = Plans(book, selection, prefilters, takes)
        self._root_causes = {code for code, rule in book.rules.items() if rule.root_cause}
        self._ahead: dict[Record, list[Finding]] = {}

    def __reduce__(self) -> tuple[object, ...]:
        return _shared_checker, (self.book, self.profile, self.selection)

    def check(self, record: Record) -> list[Finding]:
        """The record's findings, in the order of its fields."""
        found = self._ahead.pop(record, None)
        return self._check_all([record])[0] if found is None else found

    def look_ahead(self, records: list[Record]) -> None:
        """Check these records together, for `check` to hand out. That takes a third less time."""
        self._ahead = {}
        self._ahead = dict(zip(records, self._check_all(records), strict=True))

    def _check_all(self, records: list[Record]) -> list[list[Finding]]:
        return [case.found and self.findings(case) for case in self.judged(records)]

    def _case(self, record: Record) -> Case:
        return Case(Description(record, self.profile, self._prefilters), self._practices)

    def judged(self, records: list[Record]) -> list[Case]:
        """A case for each record, with all that the rules say of it."""
        cases = [self._case(record) for record in records]
        self.judge(cases)
        return cases

    def revised(self, case: Case, edited: Record) -> Case:
        """A case for an edit of a record that has been judged. Only its changed fields will be sifted.

        Every rule still looks at it again, since a rule may take evidence from any field.
        """
        revised = self._case(edited)
        plan_of = self._plans.of
        if edited.tags == case.record.tags and plan_of(revised.description) is plan_of(case.description):
            revised.follow(case)
        return revised

    def findings(self, case: Case) -> list[Finding]:
        """What is reported of a case, in order."""
        return merged(case.found, case.description.record, self.selection, self._root_causes)

    def judge(self, cases: list[Case]) -> None:
        """Adds what the rules say to each case.

        Each test is made on all the records before the next, so that it stays in the processor's cache.
        """
        if exempt := self.selection.exempt:
            cases = [case for case in cases if case.record.id not in exempt]
        for case in cases:
            case.plan = self._plans.of(case.description)
        for rule, fields in self._fields_by_rule(cases).items():
            check = rule.check
            for case, field in fields:
                for flag in check(field, case.description):
                    case.add(rule, flag, field.index)
        for whole, suspects in _records_by_rule(cases).items():
            check_whole = whole.check
            for case in suspects:
                for flag in check_whole(case.description):
                    case.add(whole, flag, None)

    def _fields_by_rule(self, cases: list[Case]) -> dict[FieldRule, list[tuple[Case, Statement]]]:
        """The fields that pass each rule's prefilter."""
        suspects = [(case, suspect) for case in cases for suspect in case.inherited]
        for sifter, places in self._fields_by_sifter(cases).items():
            needs = sifter.sift([body for body, _, _ in places])
            suspects += [(case, (index, needs[body])) for body, case, index in places if body in needs]
        passed: dict[FieldRule, list[tuple[Case, Statement]]] = defaultdict(list)
        for case, suspect in suspects:
            case.suspects.append(suspect)
            index, rules = suspect
            field = (case, case.description.statement(index))
            for rule in rules:
                passed[rule].append(field)
        return passed

    def _fields_by_sifter(self, cases: list[Case]) -> dict[Sifter, list[_Place]]:
        """The fields that each sifter has to look at, which leaves out those known to need no rule."""
        waiting: dict[Sifter, list[_Place]] = defaultdict(list)
        for case in cases:
            record, sifters = case.description.record, case.plan.sifters
            tags, bodies = record.tags, record.bodies
            for index in case.unsifted:
                tag = tags[index]
                if tag in sifters:
                    sifter = sifters[tag]
                else:
                    partner = record.field(index).stands_for if tag == "880" else ""
                    sifter = self._plans.sifter(case.plan, tag + partner)
                if sifter is not None and (body := bodies[index]) not in sifter.passed_over:
                    waiting[sifter].append((body, case, index))
        return waiting


def _records_by_rule(cases: list[Case]) -> dict[RecordRule, list[Case]]:
    """The records that pass each rule's prefilter."""
    by_plan: dict[Plan, list[Case]] = defaultdict(list)
    for case in cases:
        by_plan[case.plan].append(case)
    passed: dict[RecordRule, list[Case]] = defaultdict(list)
    for plan, alike in by_plan.items():
        for test, rules in plan.record_rules.items():
            if suspects := [case for case in alike if test(case.description)] if test else alike:
                for rule in rules:
                    passed[rule] += suspects
    return passed


@lru_cache(maxsize=8)
def _shared_checker(book: Book, profile: ProfileChoice, selection: Selection) -> Checker:
    """A worker keeps its plans from one chunk to the next."""
    return Checker(book, profile, selection)
