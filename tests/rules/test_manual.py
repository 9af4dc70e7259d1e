"""Each rule's own examples, run as tests."""

import re

import pytest
from support import CLAIMS, lines_like, make, tidy

from isbd_marc.edits.fix import fix_record
from isbd_marc.model.profiles import AUTO, ProfileChoice, built_in
from isbd_marc.rules.book import Selection, all_rules
from isbd_marc.rules.checker import Checker
from isbd_marc.rules.manual import page

RULES = [pytest.param(rule, id=f"{rule.code}-{rule.name}") for rule in all_rules().values()]
# Damage to a file cannot be shown as fields.
WITH_EXAMPLES = [p for p in RULES if p.values[0].code[0] != "F" or page(p.values[0]).wrong]


def setting(rule, lines):
    """An example is read under the rule's first profile, as its first type of record."""
    name = next(iter(rule.clauses))
    claims = name if name in CLAIMS else "common"
    profile = AUTO if name in (*CLAIMS, "marc21") else ProfileChoice(name)
    return make(*lines, claims=claims, kind=(rule.kinds or "a")[0] + (rule.levels or "m")[0]), profile


@pytest.mark.parametrize("rule", RULES)
def test_the_rule_is_documented(rule):
    assert re.fullmatch(r"[PTDMF]\d{3}", rule.code) and re.fullmatch(r"[a-z0-9]+(-[a-z0-9]+)+", rule.name)
    assert [other.code for other in all_rules().values() if other.name == rule.name] == [rule.code]
    assert page(rule).summary.endswith((".", '."')) and page(rule).why
    assert all(built_in(name) for name in (*rule.clauses, *rule.unless))


@pytest.mark.parametrize("rule", WITH_EXAMPLES)
def test_wrong_is_flagged_and_fixed_to_right(rule):
    manual = page(rule)
    record, profile = setting(rule, manual.wrong)
    checker = Checker(profile, Selection(select=(rule.code,), severity=((rule.code, "warning"),)))
    findings = checker.check(record)
    assert findings
    assert any(finding.fix for finding in findings) == bool(manual.fix)
    if manual.fix:
        assert manual.fix.startswith(("Safe", "Unsafe"))
        fixed = fix_record(record, checker, unsafe=manual.fix.startswith("Unsafe")).record
        assert lines_like(fixed, manual.wrong, manual.right) == tidy(manual.right)
        assert manual.fix.startswith("Safe") == all(finding.fix.safe for finding in findings)


@pytest.mark.parametrize("rule", WITH_EXAMPLES)
def test_right_passes(rule):
    right = page(rule).right
    record, profile = setting(rule, right)
    findings = Checker(profile).check(record)
    assert right and rule.code not in [finding.code for finding in findings]
    tags = {line[1:4] for line in right}
    assert [f for f in findings if f.severity != "hint" and f.tag in tags and f.code[0] in "PT"] == []
