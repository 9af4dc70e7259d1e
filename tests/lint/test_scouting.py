import pickle
from functools import cache

import pytest
from hypothesis import given, settings
from strategies import untidy_records
from support import ROOT, cases, make, of_case, setting

from isbd_marc.edits.fix import Fixer, fix_record
from isbd_marc.lint.checker import Checker
from isbd_marc.lint.manual import page
from isbd_marc.lint.scouting import fixable, is_wanted
from isbd_marc.lint.selection import Selection
from isbd_marc.rules import BUILT_IN

CHECKER = Checker(BUILT_IN, selection=Selection(hints=False))


@cache
def examples():
    """The record of every rule's page and of every case."""
    wrong = [setting(rule, page(rule).wrong)[0] for rule in BUILT_IN.rules.values() if page(rule).wrong]
    return wrong + [of_case(case.values[0]) for case in cases(*(ROOT / "tests/rules/cases").glob("*.toml"))]


def test_a_rule_that_gives_a_safe_fix_says_so_on_its_page():
    codes = {f.code for case in CHECKER.judged(examples()) for f in case.found if f.fix_safety == "safe"}
    assert len(codes) > 30
    assert [code for code in codes if BUILT_IN.rules[code].fixes != "safe"] == []


@pytest.mark.parametrize("unsafe", [False, True])
def test_a_record_has_all_its_findings_or_nothing_to_fix(unsafe):
    records = examples()[::4]
    found = {case.record: CHECKER.findings(case) for case in fixable(records, CHECKER, unsafe)}
    assert 0 < len(found) < len(records)
    for record in records:
        if record in found:
            assert repr(found[record]) == repr(CHECKER.check(record))
        else:
            assert not any(is_wanted(finding, unsafe) for finding in CHECKER.check(record))


@settings(max_examples=40)
@given(untidy_records, untidy_records)
def test_records_are_fixed_together_as_they_are_alone(first, second):
    records = [first, make("=245  00$aTides."), second]
    fixer = pickle.loads(pickle.dumps(Fixer(CHECKER, unsafe=True)))
    fixer.look_ahead(records)
    for record in records:
        together, alone = fixer(record), fix_record(record, CHECKER, unsafe=True)
        assert (together.record.lines(), together.changes) == (alone.record.lines(), alone.changes)
