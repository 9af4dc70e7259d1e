"""Applies the fixes that the checker offers, and keeps those that leave the record no worse.

Fixes are tried on a draft, together with any that they turn out to need. A draft that has a new error or
warning, or stacked marks, is thrown away, and the fixes are tried again in halves until the culprit is found.
Nearly always the first draft is good, and judging it takes no check but the one that shows it to be finished.
"""

from collections import defaultdict
from collections.abc import Generator, Mapping, Sequence
from typing import NamedTuple, TypeVar

from isbd_marc.edits.change import Change, Edited
from isbd_marc.lint.case import Case
from isbd_marc.lint.checker import Checker
from isbd_marc.lint.finding import Edit, Finding
from isbd_marc.lint.scouting import fixable, is_wanted
from isbd_marc.model.punctuation.stacks import new_stack
from isbd_marc.record import Field, Record, spliced

_PASSES = 12
_MOST_TRIALS = 200  # for one record, since each checks it again

T = TypeVar("T")
# Work that stops to have each draft checked: it yields the case, and goes on when that has been judged.
_Work = Generator[Case, None, T]


class Fixer:
    """Fixes many records. Most need nothing, and the rules that offer fixes can tell so on their own."""

    def __init__(self, checker: Checker, unsafe: bool) -> None:
        self._checker = checker
        self._unsafe = unsafe
        self._ahead: dict[Record, Edited] = {}

    def look_ahead(self, records: list[Record]) -> None:
        """Fix these records together, to be handed out one by one."""
        fixed = _fix_all(fixable(records, self._checker, self._unsafe), self._checker, self._unsafe)
        self._ahead = {record: fixed.get(record) or Edited(record) for record in records}

    def __call__(self, record: Record) -> Edited:
        return self._ahead.pop(record, None) or fix_record(record, self._checker, self._unsafe)


def fix_record(record: Record, checker: Checker, unsafe: bool = False) -> Edited:
    """The record with every fix that can be made. One that is held back is in the log, with the reason."""
    return _fix_all(checker.judged([record]), checker, unsafe)[record]


def _fix_all(cases: list[Case], checker: Checker, unsafe: bool) -> dict[Record, Edited]:
    """The records take each step together, since drafts are checked sooner together than one by one."""
    works = {case.record: _fixing(case, checker, unsafe) for case in cases}
    fixed: dict[Record, Edited] = {}
    while works:
        drafts = []
        for record, work in list(works.items()):
            try:
                drafts.append(next(work))
            except StopIteration as finished:
                fixed[record] = finished.value
                del works[record]
        checker.judge(drafts)
    return fixed


# What a rule says of a field, known by the field's source and the rule's code, which no edit changes.
_Complaint = tuple[int | None, str]


class _Draft(NamedTuple):
    """A record on its way to being fixed."""

    case: Case
    sources: Sequence[int]  # each field's index in the original; from its length upwards for a new one
    applied: Mapping[int, Sequence[Finding]]  # by source
    findings: Sequence[Finding]

    @property
    def record(self) -> Record:
        return self.case.record

    def complaint(self, finding: Finding) -> _Complaint:
        index = finding.field
        return index if index is None or index < 0 else self.sources[index], finding.code

    def alarms(self) -> dict[_Complaint, Finding]:
        return {self.complaint(f): f for f in self.findings if f.severity != "hint"}


def _fixing(case: Case, checker: Checker, unsafe: bool) -> _Work[Edited]:
    record, trials = case.record, _Trials(checker, unsafe)
    draft = _Draft(case, range(len(record.tags)), {}, checker.findings(case))
    # A fix that was held back may be harmless once the others are made.
    while complaints := trials.fixable(draft):
        better = yield from trials.best(draft, complaints)
        if better is draft:
            break
        draft = better
    changes = _account(record, draft, trials.refused)
    return Edited(draft.record, changes) if changes else Edited(record)


class _Trials:
    """The attempts to fix one record."""

    def __init__(self, checker: Checker, unsafe: bool) -> None:
        self._checker = checker
        self._unsafe = unsafe
        self._left = _MOST_TRIALS
        self.refused: dict[_Complaint, str] = {}

    def fixable(self, draft: _Draft) -> list[_Complaint]:
        return list(dict.fromkeys(draft.complaint(f) for f in draft.findings if is_wanted(f, self._unsafe)))

    def best(self, draft: _Draft, complaints: list[_Complaint]) -> _Work[_Draft]:
        """The draft with as many of these fixed as can be without harm. It is the same one if none can."""
        if not self._left:
            self.refused |= dict.fromkeys(complaints, "too many of the record's fixes would do harm")
            return draft
        self._left -= 1
        result, harm = yield from self._trial(draft, set(complaints))
        if not harm:
            return result
        if len(complaints) == 1:
            self.refused[complaints[0]] = harm
            return draft
        half = len(complaints) // 2
        draft = yield from self.best(draft, complaints[:half])
        return (yield from self.best(draft, complaints[half:]))

    def _trial(self, start: _Draft, chosen: set[_Complaint]) -> _Work[tuple[_Draft, str]]:
        """Make the chosen fixes and those that they uncover. Gives the result, and any harm in it."""
        known = start.alarms().keys()
        passed_over = set(self.fixable(start)) - chosen
        draft = start
        for _ in range(_PASSES):
            due = [
                finding
                for finding in draft.findings
                if is_wanted(finding, self._unsafe) and draft.complaint(finding) not in passed_over
            ]
            if not due:
                for complaint, finding in draft.alarms().items():
                    if complaint not in known:
                        return draft, f"the fix would bring {finding.code} ({finding.message})"
                return draft, self._stacking(start, draft)
            draft = yield from self._with_fixes(draft, due)
        return draft, "its fixes undo each other"

    def _stacking(self, start: _Draft, draft: _Draft) -> str:
        description = draft.case.description
        earlier = dict(zip(start.sources, start.record.bodies, strict=True))
        for index, (source, body) in enumerate(zip(draft.sources, draft.record.bodies, strict=True)):
            if earlier.get(source, body) != body:
                tag = draft.record.field(index).stands_for
                if stack := new_stack(earlier[source], body, tag, description):
                    return f'the fix would put two marks together, "{stack}"'
        return ""

    def _with_fixes(self, draft: _Draft, findings: list[Finding]) -> _Work[_Draft]:
        """The one place where a record is changed, and checked again."""
        edits, added, made = _one_pass(findings)
        bodies = draft.record.bodies
        record = draft.record.with_bodies(
            {index: spliced(bodies[index], own) for index, own in edits.items()}
        )
        sources, applied = list(draft.sources), dict(draft.applied)
        for index, own in made.items():
            applied[sources[index]] = [*applied.get(sources[index], ()), *own]
        for field, finding in added:
            record = record.with_added(field)
            index = max(f.index for f in record.fields(field.tag) if f.body == field.body)
            applied[len(sources)] = [finding]
            sources.insert(index, len(sources))
        case = self._checker.revised(draft.case, record)
        yield case
        return _Draft(case, sources, applied, self._checker.findings(case))


def _one_pass(
    findings: list[Finding],
) -> tuple[dict[int, list[Edit]], list[tuple[Field, Finding]], dict[int, list[Finding]]]:
    """The edits and new fields of fixes that do not touch each other, and the findings behind the edits.

    The rest are found again in the next pass, if they still hold.
    """
    edits: dict[int, list[Edit]] = defaultdict(list)
    made: dict[int, list[Finding]] = defaultdict(list)
    added = {}
    # Safe fixes go first, so that a guess is made on sound evidence.
    for finding in [f for f in findings if f.fix and f.fix.safe] or findings:
        assert finding.fix is not None
        if finding.fix.edits and finding.field is not None:
            earlier = edits[finding.field]
            if earlier and earlier[-1].end >= finding.fix.edits[0].start:
                continue
            earlier += finding.fix.edits
            made[finding.field].append(finding)
        for field in finding.fix.added:
            added[field.tag, field.body] = field, finding
    return edits, list(added.values()), made


def _account(original: Record, draft: _Draft, refused: Mapping[_Complaint, str]) -> list[Change]:
    """One row for each field that was changed, and one for each fix that was held back."""
    fixed, changes = draft.record, []
    for index, source in enumerate(draft.sources):
        if findings := draft.applied.get(source):
            guesses = dict.fromkeys(f.message for f in findings if f.fix and not f.fix.safe)
            changes.append(
                Change(
                    " ".join(dict.fromkeys(finding.code for finding in findings)),
                    fixed.tags[index],
                    original.field(source).line() if source < len(original.tags) else "",
                    fixed.field(index).line(),
                    "unsafe: " + "; ".join(guesses) if guesses else "",
                    guess=bool(guesses),
                )
            )
    for complaint, finding in draft.alarms().items() if refused else ():
        if finding.fix and complaint in refused:
            line = "" if finding.field is None or finding.field < 0 else fixed.field(finding.field).line()
            changes.append(Change(finding.code, finding.tag or "", line, line, f"left: {refused[complaint]}"))
    return changes
