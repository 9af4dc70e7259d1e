"""Makes a record's report out of all that the rules say of it."""

from bisect import bisect_left
from collections.abc import Set

from isbd_marc.lint import flood
from isbd_marc.lint.book import FAMILIES
from isbd_marc.lint.finding import Finding
from isbd_marc.lint.selection import Selection
from isbd_marc.record import Record

_FAMILY_ORDER = "".join(FAMILIES)


def merged(
    found: list[Finding], record: Record, selection: Selection, root_causes: Set[str]
) -> list[Finding]:
    """What is reported, in the order of the fields. `root_causes` has the codes of such rules."""
    if selection.ignore_tags:
        found = [finding for finding in found if not any(map(selection.ignores_tag, _tags(finding, record)))]
    if len(found) > 1:
        last = len(record.tags)
        found = _one_for_each_place(found, root_causes)
        found = sorted(found, key=lambda f: (last if f.field is None else f.field, f.span or (), f.code))
        if len(found) > flood.MOST:
            found = flood.folded(found)
    return found


def _tags(finding: Finding, record: Record) -> list[str]:
    if finding.tag == "880" and finding.field is not None:
        return ["880", record.field(finding.field).stands_for]
    return [finding.tag or ""]


def _one_for_each_place(findings: list[Finding], root_causes: Set[str]) -> list[Finding]:
    """One fault gives one finding: of those on the same characters, keep the surest and most useful."""
    kept = []
    by_field: dict[int | None, list[Finding]] = {}
    for finding in findings:
        if finding.span is None:
            kept.append(finding)
        else:
            by_field.setdefault(finding.field, []).append(finding)
    for rivals in by_field.values():
        kept += _apart(rivals, root_causes) if len(rivals) > 1 else rivals
    return kept


def _apart(rivals: list[Finding], root_causes: Set[str]) -> list[Finding]:
    """The findings on one field that do not overlap a better one."""

    def rank(finding: Finding) -> tuple[bool, bool, int, bool, str]:
        code = finding.code
        return (
            finding.severity == "hint",
            code not in root_causes,
            _FAMILY_ORDER.index(code[0]),
            not finding.fix,
            code,
        )

    kept = []
    taken: list[tuple[int, int]] = []
    for finding in sorted(rivals, key=rank):
        assert finding.span is not None
        start, end = finding.span
        # In half steps, so that the empty place between two characters has a width too.
        place = (2 * start + 1, 2 * end) if end > start else (2 * start, 2 * start + 1)
        at = bisect_left(taken, place)
        if not ((at and taken[at - 1][1] > place[0]) or (at < len(taken) and taken[at][0] < place[1])):
            taken.insert(at, place)
            kept.append(finding)
    return kept
