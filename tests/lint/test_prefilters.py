"""Prefilters save time, and must change no finding."""

import random
import re
import runpy
import subprocess
import sys
from functools import cache
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from strategies import untidy_records
from support import ROOT, cases, make, of_case, setting

from isbd_marc.lint.book import Book
from isbd_marc.lint.manual import page
from isbd_marc.lint.prefilters import containing, with_subfield
from isbd_marc.lint.prefilters.literals import required_literals
from isbd_marc.lint.rule import field_rule
from isbd_marc.lint.sifting import Sifter
from isbd_marc.model.marc21.regular_fields import RegularFields
from isbd_marc.model.profiles import AUTO, ProfileChoice
from isbd_marc.model.tables import UNMAPPED
from isbd_marc.rules import BUILT_IN

SCRIPT = ROOT / "benchmarks/prefilters.py"
BENCHMARK = runpy.run_path(str(SCRIPT))
comparison = cache(BENCHMARK["Comparison"])
MUTATIONS = 25


def differences(records, profile=AUTO):
    return [(d.code, d.what) for d in comparison(profile).differences(records)]


def with_mutations(record):
    chance = random.Random(0)
    return [record, *[BENCHMARK["mutated"](record, chance) for _ in range(MUTATIONS)]]


@pytest.mark.parametrize("rule", BUILT_IN.rules.values(), ids=BUILT_IN.rules)
def test_the_examples_of_a_rule_and_their_mutations(rule):
    for lines in (page(rule).wrong, page(rule).right):
        record, profile = setting(rule, lines)
        assert differences(with_mutations(record), profile) == []


@pytest.mark.parametrize("path", sorted(ROOT.glob("tests/**/*.toml")), ids=lambda path: path.stem)
def test_the_written_cases_and_their_mutations(path):
    written = [param.values[0] for param in cases(path)]
    for case in [case for case in written if "fields" in case]:
        profile = ProfileChoice(case.get("profile", "auto"))
        assert differences(with_mutations(of_case(case)), profile) == []


@settings(max_examples=300)
@given(untidy_records)
def test_records_with_any_punctuation(record):
    assert differences([record]) == []


EXTENTS = [
    *("212 p.", "xii, 212 pages", "1 page", "1 pages", "12 page", "[8], [86] pages", "[94] pages", "212"),
    *("212 p., [8] p. of plates", "8 leaves of plates, 212 pages", "713-797 p.", "212p.", "212 p", "212 pp."),
    *("1 v.", "2 v. in 2", "2 volume", "3 volumes (10; 20 pages)", "2 v., 999 p.", "two maps", "volumes"),
    *("1 map", "maps", "1 sheet", "1 poster", "1 online resource (12 pages)", "1 online resource (12 page)"),
]
DETAILS = [
    *("", " :$bill.", " :$bcol. ill., maps, ports.", " :$bports., ill.", " :$billustrations, tables"),
    *(" :$bill", " :$billus.", " :$bcolor ilustrations", " :$btwo maps", " : ill.", " :$bcolor"),
]
SIZES = [
    *("", " ;$c24 cm", " ;$c24 cm.", " ;$c8 cm", " ;$c24 x 18 cm", " ;$c23.5 cm", " ;$c28-24 cm", " ;$c24"),
    *(" ; 24 cm", " ;$c24 cm. +$e1 map ; 40 cm"),
]


@pytest.mark.parametrize("claims", ["aacr2", "rda", "isbd", "dcrmr"])
def test_every_mix_of_extent_details_and_size(claims):
    lines = ["=300  ##$a" + "".join(pieces) for pieces in product(EXTENTS, DETAILS, SIZES)]
    assert differences([make(line, claims=claims) for line in lines]) == []


NARROW_RULE = """
from isbd_marc.lint.prefilters import containing
from isbd_marc.lint.rule import Flag, field_rule

@field_rule("T999", "any-title", "warning", {"marc21": "245"}, fields="245", prefilter=containing("Winter"))
def any_title(field, description):
    yield Flag("A title of {} letters".format(10 // len(field.get("a"))))
"""


def test_a_prefilter_that_hides_a_finding_or_an_exception_is_caught(tmp_path, monkeypatch):
    (tmp_path / "narrow").mkdir()
    (tmp_path / "narrow/titles.py").write_text(NARROW_RULE)
    monkeypatch.syspath_prepend(tmp_path)
    records = [make(f"=245  00$a{title}") for title in ("Winter", "Summer", "")]
    found = BENCHMARK["Comparison"](AUTO, book=Book("narrow")).differences(records)
    assert [(d.code, d.record) for d in found] == [("T999", records[1]), ("ZeroDivisionError", records[2])]


def test_the_quick_test_of_designators_is_switched_off_too(monkeypatch):
    monkeypatch.setattr(RegularFields, "others", lambda self, record: [])
    found = BENCHMARK["Comparison"](AUTO).differences([make("=245  00$aTides.$jSand")])
    assert [difference.code for difference in found] == ["M005"]


def test_prefilters_combine_and_a_rule_is_needed_once():
    prefilter = (containing("Winter") | containing("tides")) & with_subfield("bc")
    rule = field_rule("T999", "any", "hint", {}, fields="245", prefilter=prefilter)(lambda field, _: ())
    titles = [
        "$aWinter tides$cMoss",
        "$aWinter$bpoems",
        "$aNeap tides$cMoss",
        "$aWinter tides",
        "$aFog$cMoss",
    ]
    bodies = [title.replace("$", "\x1f") for title in titles]
    needs = Sifter({rule: UNMAPPED}).sift(bodies)
    assert {body: list(rules) for body, rules in needs.items()} == {body: [rule] for body in bodies[:3]}


def test_the_script_reports_its_count():
    command = [sys.executable, SCRIPT, ROOT / "fixtures/sample.mrk", "--mutations", "9"]
    assert re.fullmatch(r"[1-9]0 records, 0 differences\n", subprocess.check_output(command, text=True))


@pytest.mark.parametrize(
    ("pattern", "literals"),
    [
        (r"\[et al\.?\]", ("[et al",)),
        (r"\b(?:pp|pgs?)\.", ("pg.", "pgs.", "pp.")),
        (r"(?<=\w) [:;]\w+", (" :", " ;")),
        (r"\d+(?= cm)", (" cm",)),
        (r"\w+(?! cm)", ()),
        (r"sic|\w+", ()),
        (r"(?i)sic", ()),
    ],
)
def test_the_literals_of_a_pattern(pattern, literals):
    assert required_literals(pattern) == literals


patterns = st.recursive(
    st.sampled_from(["a", "b", "ab", "c", "[ab]", "[^a]", ".", "^", "$", r"\b", "(?<=a)", "(?<!b)"]),
    lambda inner: st.builds(
        str.format,
        st.sampled_from(
            ["{}{}", "(?:{}|{})", "(?:{})?{}", "(?:{})*{}", "({})+{}", "(?={}){}", "(?!{}){}", "(?i:{}){}"]
        ),
        inner,
        inner,
    ),
    max_leaves=6,
)
TEXTS = ["".join(letters) for length in range(5) for letters in product("abcA", repeat=length)]


@settings(max_examples=300)
@given(patterns)
def test_every_text_that_matches_holds_a_literal(pattern):
    literals = required_literals(pattern) or ("",)
    assert all(
        any(literal in text for literal in literals) for text in filter(re.compile(pattern).search, TEXTS)
    )
