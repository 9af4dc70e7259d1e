import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from strategies import untidy_records
from support import make

from isbd_marc.edits.fix import fix_record
from isbd_marc.lint.checker import Checker
from isbd_marc.lint.selection import Selection
from isbd_marc.rules import BUILT_IN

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
    assert [finding.code for finding in Checker(BUILT_IN, selection=selection).check(FAULTY)] == expected


def test_a_hint_is_never_fixed():
    [finding] = Checker(BUILT_IN, selection=Selection(select=("P001",), severity=(("P001", "hint"),))).check(
        FAULTY
    )
    assert finding.fix is None


def test_only_the_rules_for_its_format_judge_a_record():
    def codes(kind):
        return {f.code for f in Checker(BUILT_IN).check(make("=245  00$aTides$cAda Moss", kind=kind))}

    assert "M060" in codes("z ")
    assert all("authority" in BUILT_IN.rules[code].formats for code in codes("z "))
    assert codes("w ") == set()


@settings(max_examples=30)
@given(st.lists(untidy_records, max_size=8))
def test_looking_ahead_changes_no_finding(records):
    checker = Checker(BUILT_IN)
    alone = [checker.check(record) for record in records]
    checker.look_ahead(records)
    assert [checker.check(record) for record in records] == alone


def test_a_fault_that_fills_a_field_is_folded_and_still_fixed_everywhere():
    record = make("=245  00$aTides" + " , sands" * 500 + ".")
    checker = Checker(BUILT_IN, selection=Selection(select=("space-inside-punctuation",)))
    findings = checker.check(record)
    assert len(findings) == 100
    assert findings[-1].message.endswith("(and in 400 more places in this field)")
    assert fix_record(record, checker).record.first("245").get("a") == "Tides" + ", sands" * 500 + "."


@pytest.mark.parametrize(
    "edited",
    [
        ["=245  00$aTides /$cAda Moss.", "=500  ##$aSigned", "=500  ##$aRare ;"],
        ["=245  00$aTides$cAda Moss", "=500  ##$aSigned.", "=500  ##$a Rare."],
        ["=245  00$aTides$cAda Moss", "=246  30$aSigned.", "=500  ##$aRare ;"],
        ["=245  00$aTides$cAda Moss", "=500  ##$aSigned"],
    ],
    ids=["a fault goes", "another comes", "a tag changes", "a field goes"],
)
def test_an_edited_record_is_judged_as_if_it_were_new(edited):
    checker = Checker(BUILT_IN)
    [case] = checker.judged([make("=245  00$aTides$cAda Moss", "=500  ##$aSigned", "=500  ##$aRare ;")])
    revised = checker.revised(case, make(*edited))
    checker.judge([revised])
    assert checker.findings(revised) == checker.check(make(*edited)) != checker.findings(case)


def test_an_edit_that_changes_the_rules_in_force_has_every_field_sifted_again():
    checker, fields = Checker(BUILT_IN), ["=245  00$aTides.", "=300  ##$a12 p. :$bill. ;$c20 cm"]
    [case] = checker.judged([make("=040  ##$aXX$bger$erda", *fields)])
    edited = make("=040  ##$aXX$beng$erda", *fields)
    revised = checker.revised(case, edited)
    checker.judge([revised])
    assert checker.findings(revised) == checker.check(edited) != checker.findings(case)
