"""How a rule is declared. A rule's docstring is its manual page and its tests."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from isbd_marc.model.description import Description
from isbd_marc.model.statement import Statement
from isbd_marc.model.tables import Table
from isbd_marc.rules.finding import Edit, Fix, Severity

Span = tuple[int, int]


class Flag(NamedTuple):
    """What a rule says. The checker adds the code, severity, clause, tag and subfield."""

    message: str
    span: Span | None = None  # in the field's body; None for the field as a whole
    fix: Fix | None = None
    field: int | None = (
        None  # the index of the field, or LEADER, where it is not the one that the rule was given
    )
    tag: str | None = None  # of a field that is missing
    doubtful: bool = False  # report this one as a hint
    clause: str = ""  # a closer citation than the rule's own


def replace(span: Span, text: str, *, safe: bool) -> Fix:
    """The usual fix. The checker makes it unsafe anyway if it would change a letter or digit."""
    return Fix(safe, (Edit(*span, text),))


FieldCheck = Callable[[Statement, Description], Iterable[Flag]]
RecordCheck = Callable[[Description], Iterable[Flag]]
Sieve = Callable[[str], object]


@dataclass(frozen=True, eq=False)
class Rule:
    """A rule, and the records and fields that it is run on.

    clauses     the clause under each profile that has the rule. A profile inherits its ancestors' rules:
                "marc21" reaches every record, and "common" every record made under ISBD or a code built on it
    unless      profiles that do not have the rule although an ancestor does
    fields      tags with spaces between. "5xx" stands for those in that range that have a table; "mapped" is
                all of those, and "any" is every field. Empty for a rule on the whole record
    linked      also run on the 880s of those fields
    cues        run only when the field's body holds one of these strings; far cheaper than a pattern
    pattern     run only when this is found in the body, where a subfield's code touches its first word
    sieve       like `pattern`, but made from the field's table: a test of the body, or None for "never"
    screen      a sieve that many rules share, used before any test of their own: for a busy tag
    when        for rules on the whole record: a test that they share, without which none of them is run
    english     only where the language of cataloguing is English
    punctuated  only where prescribed marks are asked for
    kinds       only for these values of Leader/06
    levels      only for these values of Leader/07
    """

    code: str
    name: str
    severity: Severity
    clauses: Mapping[str, str]
    check: Callable[..., Iterable[Flag]]
    unless: Sequence[str] = ()
    fields: str = ""
    linked: bool = True
    cues: Sequence[str] = ()
    pattern: str = ""
    sieve: Callable[[Table], Sieve | None] | None = None
    screen: Callable[[Table], Sieve] | None = None
    when: Callable[[Description], object] | None = None
    english: bool = False
    punctuated: bool = False
    kinds: str = ""
    levels: str = ""

    @property
    def offers_fix(self) -> bool:
        """By its manual page. Where Python has dropped docstrings, any rule may."""
        return "Fix:\n" in (self.check.__doc__ or "Fix:\n")

    def in_profile(self, lineage: Sequence[str]) -> bool:
        nearest = next((name for name in lineage if name in self.clauses or name in self.unless), None)
        return nearest in self.clauses

    def suits(self, description: Description) -> bool:
        return (
            (description.english or not self.english)
            and (description.punctuated or not self.punctuated)
            and (not self.kinds or description.kind in self.kinds)
            and (not self.levels or description.level in self.levels)
            and (description.record.is_bibliographic or self.code[0] == "F")
        )

    def covers(self, tag: str, mapped: bool) -> bool:
        return tag in self._tags or tag.startswith(self._ranges[mapped])

    @cached_property
    def _tags(self) -> frozenset[str]:
        return frozenset(self.fields.split())

    @cached_property
    def _ranges(self) -> tuple[tuple[str, ...], tuple[str, ...]]:
        """How the other tags that it covers begin: those without a table, and those with one."""
        if "any" in self._tags:
            return ("",), ("",)
        return (), ("",) if "mapped" in self._tags else tuple(t.rstrip("x") for t in self._tags if "x" in t)


RULES: dict[str, Rule] = {}


def _register(
    code: str, name: str, severity: Severity, clauses: Mapping[str, str], options: dict[str, Any]
) -> Any:
    def register(check: Callable[..., Iterable[Flag]]) -> Callable[..., Iterable[Flag]]:
        if code in RULES:
            raise ValueError(f"two rules have the code {code}")
        RULES[code] = Rule(code, name, severity, clauses, check, **options)
        return check

    return register


def field_rule(
    code: str, name: str, severity: Severity, clauses: Mapping[str, str], *, fields: str, **options: Any
) -> Callable[[FieldCheck], FieldCheck]:
    """Declare a rule that is given each field with one of these tags. The options are those of `Rule`."""
    register: Callable[[FieldCheck], FieldCheck] = _register(
        code, name, severity, clauses, {"fields": fields, **options}
    )
    return register


def record_rule(
    code: str, name: str, severity: Severity, clauses: Mapping[str, str], **options: Any
) -> Callable[[RecordCheck], RecordCheck]:
    """Declare a rule that is given each record once. It is dearer than a field rule with a cue."""
    register: Callable[[RecordCheck], RecordCheck] = _register(code, name, severity, clauses, options)
    return register
