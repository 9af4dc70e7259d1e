"""The user's choice of rules, and of their severities."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from isbd_marc.errors import IsbdMarcError
from isbd_marc.lint.book import Book
from isbd_marc.lint.finding import SEVERITIES, Severity
from isbd_marc.lint.rule import Rule
from isbd_marc.model.profiles import Profile


def _closeness(rule: Rule, selectors: Sequence[str]) -> int:
    """How narrowly the best of these selectors picks the rule, or 0. The narrower of two choices wins."""
    if not selectors:
        return 0
    wanted, code = _tidied(tuple(selectors)), rule.code.lower()
    if rule.name in wanted:
        return len(code)
    return next((length for length in range(len(code), 0, -1) if code[:length] in wanted), 0)


@lru_cache(maxsize=256)
def _tidied(selectors: tuple[str, ...]) -> set[str]:
    return {selector.strip().lower() for selector in selectors}


class Selection(NamedTuple):
    """The user's choice of rules. Each selector is a code, the start of a code, or a name."""

    select: tuple[str, ...] = ()  # empty for all
    ignore: tuple[str, ...] = ()
    severity: tuple[tuple[str, str], ...] = ()  # (selector, severity)
    ignore_tags: tuple[str, ...] = ()  # "x" stands for any character
    exempt: frozenset[str] = frozenset()  # the 001s of records that are not judged
    hints: bool = True

    def validate(self, book: Book, where: str = "") -> None:
        for selector in (*self.select, *self.ignore, *dict(self.severity)):
            book.matching(selector, where)
        for selector, severity in self.severity:
            if severity not in SEVERITIES:
                raise IsbdMarcError(
                    f"{where}the severity of {selector} must be one of {', '.join(SEVERITIES)}"
                )

    def wants(self, rule: Rule, profile: Profile) -> bool:
        chosen = _closeness(rule, self.select)
        if (self.select and not chosen) or _closeness(rule, self.ignore) >= max(chosen, 1):
            return False
        enabled = _closeness(rule, profile.enable)
        if _closeness(rule, profile.ignore) >= max(enabled, 1):
            return False
        return bool(enabled) or rule.in_profile(profile.lineage)

    def chosen_severity(self, rule: Rule, profile: Profile) -> Severity | None:
        """The severity that the user or the profile sets for this rule, if either does."""
        for choices in (dict(self.severity), profile.severity):
            best = max(choices, key=lambda selector: _closeness(rule, [selector]), default="")
            if best and _closeness(rule, [best]):
                return next(severity for severity in SEVERITIES if severity == choices[best])
        return None

    def ignores_tag(self, tag: str) -> bool:
        return any(
            len(ignored) == len(tag) and all(a in (b, "x", "X") for a, b in zip(ignored, tag, strict=True))
            for ignored in self.ignore_tags
        )


EVERY_RULE = Selection()
