"""One record while it is being checked, and how a rule's flag becomes a finding on it."""

from collections.abc import Iterable, Sequence

from isbd_marc.lint.finding import LEADER, Finding, Fix, Severity
from isbd_marc.lint.plans import Plan
from isbd_marc.lint.practices.accepting import Practices
from isbd_marc.lint.rule import FieldRule, Flag, Rule
from isbd_marc.model.description import Description
from isbd_marc.patterns import lazy
from isbd_marc.record import DELIMITER, Record

# A field's index, and rules whose prefilters it has passed.
Suspect = tuple[int, Iterable[FieldRule]]

_WORDING = lazy(rf"[^\W_]|[{DELIMITER}\u0300-\u036f]")


class Case:
    """A record, and what the rules have said of it so far. `Checker.judge` fills it in."""

    plan: Plan  # of the checker that is judging it

    def __init__(self, description: Description, practices: Practices) -> None:
        self.description = description
        self.found: list[Finding] = []  # before findings on one place are merged
        self.unsifted: Iterable[int] = range(len(description.record.tags))
        self.suspects: list[Suspect] = []
        self.inherited: Sequence[Suspect] = ()  # the suspects that need no sifting
        self._practices = practices

    @property
    def record(self) -> Record:
        return self.description.record

    def follow(self, earlier: "Case") -> None:
        """Takes over what is known of the fields that an edit left alone. Tags and plan are the same."""
        pairs = zip(earlier.record.bodies, self.record.bodies, strict=True)
        self.unsifted = changed = {index: None for index, (was, now) in enumerate(pairs) if was != now}
        self.inherited = [suspect for suspect in earlier.suspects if suspect[0] not in changed]
        self.description.keep_statements(earlier.description)

    def add(self, rule: Rule, flag: Flag, index: int | None) -> None:
        """`index` is that of the field that the rule was given."""
        index = index if flag.field is None and flag.tag is None else flag.field
        standing = self.plan.standings[rule]
        left = self._practices.left_of(flag, rule.code, index, self.description)
        if left and (severity := standing.if_doubtful if left.doubtful else standing.severity):
            self.found.append(_finding(rule, severity, left, standing.clause, self.description.record, index))


def _finding(
    rule: Rule, severity: Severity, flag: Flag, usual_clause: str, record: Record, field: int | None
) -> Finding:
    message, span, fix, _, tag, _, clause = flag
    if severity == "hint":
        fix = None  # what is only worth a look is never changed unattended
    subfield = None
    if field == LEADER:
        tag = "LDR"
    elif field is not None:
        tag, body = record.tags[field], record.bodies[field]
        if span and (delimiter := body.rfind(DELIMITER, 0, span[0] + (span[1] > span[0]))) >= 0:
            subfield = body[delimiter + 1 : delimiter + 2] or None
        if fix and fix.safe and not _keeps_wording(fix, body):
            fix = fix._replace(safe=False)
    return Finding(rule.code, severity, message, clause or usual_clause, tag, field, subfield, span, fix)


def _keeps_wording(fix: Fix, body: str) -> bool:
    """A safe fix changes no letter or digit, other than in case, and moves no text to another subfield."""
    before = after = ""
    for start, end, text in fix.edits:
        before += body[start:end]
        after += text
    return not fix.added and _WORDING.findall(before.casefold()) == _WORDING.findall(after.casefold())
