"""Finds the records that have something to fix, without running every rule on those that have not."""

from functools import lru_cache, partial

from isbd_marc.lint.case import Case
from isbd_marc.lint.checker import Checker
from isbd_marc.lint.finding import Finding
from isbd_marc.lint.rule import Rule
from isbd_marc.record import Record


def is_wanted(finding: Finding, unsafe: bool) -> bool:
    """Whether it has a fix that is to be made."""
    return finding.fix is not None and (finding.fix.safe or unsafe)


def fixable(records: list[Record], checker: Checker, unsafe: bool) -> list[Case]:
    """What `checker.judged` gives for the records that may have a wanted fix. The others have none."""
    scouts, others = _divided(checker, unsafe)
    cases = [case for case in scouts.judged(records) if any(is_wanted(found, unsafe) for found in case.found)]
    others.judge(cases)
    return cases


@lru_cache(maxsize=8)
def _divided(checker: Checker, unsafe: bool) -> tuple[Checker, Checker]:
    """The rules that can offer a wanted fix, and the others."""

    def is_scout(rule: Rule) -> bool:
        return rule.fixes == "safe" or (unsafe and rule.fixes == "unsafe")

    part = partial(Checker, checker.book, checker.profile, checker.selection)
    return part(takes=is_scout), part(takes=lambda rule: not is_scout(rule))
