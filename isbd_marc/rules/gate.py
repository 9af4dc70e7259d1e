"""Picks out from a field's body the few rules that could have something to say about it."""

import re
from collections.abc import Callable, Sequence
from functools import cached_property, lru_cache
from itertools import compress, count

from isbd_marc.model.tables import Table
from isbd_marc.rules.rule import Rule, Sieve

# Carrier terms, imprints and standard notes recur all through a catalogue.
_REMEMBERED = 400


class Gate:
    """The cues, patterns, sieves and screens of one tag's rules."""

    def __init__(self, rules: Sequence[Rule], table: Table, screened: bool = False) -> None:
        screens = dict.fromkeys(rule.screen for rule in rules if not screened)
        self._screens = [_Screen(screen, rules, table) for screen in screens if screen]
        rules = [rule for rule in rules if screened or not rule.screen]
        self._always = tuple(rule for rule in rules if not (rule.cues or rule.pattern or rule.sieve))
        self._cues = [(cue, rule) for rule in rules for cue in rule.cues]
        sieves: dict[Sieve, list[Rule]] = {}
        for rule in rules:
            if not rule.cues and (sieve := _sieve(rule, table)):
                sieves.setdefault(sieve, []).append(rule)
        self._sieves = [(sieve, tuple(sharing)) for sieve, sharing in sieves.items()]
        self.plain: set[str] = set()  # some bodies that need no rule

    def sift_all(self, bodies: list[str]) -> list[tuple[Rule, ...]]:
        """The rules that each of these bodies needs."""
        needs = self._needs(bodies)
        if len(self.plain) > _REMEMBERED:
            self.plain.clear()
        self.plain.update(
            [body for body, rules in zip(bodies, needs, strict=True) if not rules and len(body) < 200]
        )
        return needs

    def _needs(self, bodies: list[str]) -> list[tuple[Rule, ...]]:
        needs = [self._always] * len(bodies)
        for screen in self._screens:
            if places := list(compress(count(), map(screen.sieve, bodies))):
                for place, rules in zip(places, screen.gate._needs([bodies[p] for p in places]), strict=True):
                    needs[place] += rules
        for sieve, sharing in self._sieves:
            for place in compress(count(), map(sieve, bodies)):
                needs[place] += sharing
        text = "\x1e".join(bodies)
        for cue, rule in self._cues:
            if cue in text:
                for place, body in enumerate(bodies):
                    if (
                        cue in body
                        and rule not in needs[place]
                        and (not rule.pattern or _search(rule.pattern)(body))
                    ):
                        needs[place] += (rule,)
        return needs


class _Screen:
    def __init__(self, screen: Callable[[Table], Sieve], rules: Sequence[Rule], table: Table) -> None:
        self.sieve = screen(table)
        self._rules = [rule for rule in rules if rule.screen is screen]
        self._table = table

    @cached_property
    def gate(self) -> Gate:
        """A small file may never need it, and its patterns take time to compile."""
        return Gate(self._rules, self._table, screened=True)


@lru_cache(maxsize=1024)
def _search(pattern: str) -> Sieve:
    return re.compile(pattern).search


def _sieve(rule: Rule, table: Table) -> Sieve | None:
    if rule.sieve:
        return rule.sieve(table)
    return _search(rule.pattern) if rule.pattern else None
