import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from strategies import untidy_records
from support import make

from isbd_marc.edits.fix import fix_record
from isbd_marc.model.description import Description
from isbd_marc.model.tables import UNMAPPED
from isbd_marc.rules.book import Selection, all_rules
from isbd_marc.rules.checker import Checker
from isbd_marc.rules.gate import Gate

FAULTY = make("=001  b1", "=245  00$aTides$cAda Moss.", "=264  #4$c©2014.", "=880  #4$6264-00$c©2014.")


@pytest.mark.parametrize(
    ("selection", "expected"),
    [
        (Selection(select=("P",)), ["P001", "P012", "P012"]),
        (Selection(select=("missing-mark",)), ["P001"]),
        (Selection(select=("p0",), ignore=("P01",)), ["P001"]),
        (Selection(select=("P012",), ignore=("P",)), ["P012", "P012"]),
        (Selection(select=("P",), ignore_tags=("26x",)), ["P001"]),
        (Selection(select=("P",), ignore_tags=("880",)), ["P001", "P012"]),
        (Selection(select=("P",), severity=(("P", "hint"), ("P001", "error")), hints=False), ["P001"]),
        (Selection(exempt=frozenset({"b1"})), []),
    ],
)
def test_selection(selection, expected):
    assert [finding.code for finding in Checker(selection=selection).check(FAULTY)] == expected


def test_a_hint_is_never_fixed():
    [finding] = Checker(selection=Selection(select=("P001",), severity=(("P001", "hint"),))).check(FAULTY)
    assert finding.fix is None


def test_an_authority_record_is_not_judged():
    assert Checker().check(make("=245  00$aTides$cAda Moss", kind="z ")) == []


@settings(max_examples=300)
@given(untidy_records)
def test_gates_hide_no_fault_of_punctuation(record):
    description = Description(record)
    for statement in description.mapped():
        for rule in all_rules().values():
            # P020's gate only counts, so that it lets "]...[" pass, as mirrored in right-to-left text.
            if (
                rule.code[:2] == "P0"
                and rule.code != "P020"
                and rule.covers(statement.tag, statement.table is not UNMAPPED)
            ):
                assert Gate([rule], description.profile.tables[statement.tag]).sift_all([statement.body])[
                    0
                ] or not list(rule.check(statement, description)), rule.code


@settings(max_examples=30)
@given(st.lists(untidy_records, max_size=8))
def test_looking_ahead_changes_no_finding(records):
    checker = Checker()
    alone = [checker.check(record) for record in records]
    checker.look_ahead(records)
    assert [checker.check(record) for record in records] == alone


def test_a_fault_that_fills_a_field_is_folded_and_still_fixed_everywhere():
    record = make("=245  00$aTides" + " , sands" * 500 + ".")
    checker = Checker(selection=Selection(select=("space-inside-punctuation",)))
    findings = checker.check(record)
    assert len(findings) == 100
    assert findings[-1].message.endswith("(and in 400 more places in this field)")
    assert fix_record(record, checker).record.first("245").get("a") == "Tides" + ", sands" * 500 + "."
