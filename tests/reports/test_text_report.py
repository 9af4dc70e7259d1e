"""The report that people read."""

import re
import unicodedata

import pytest
from commands import SOUND
from hypothesis import given
from hypothesis import strategies as st
from reporting import BAD_ISBN, MISSING_MARK, MISSING_STOP, OBSOLETE, check, saved
from rich.cells import cell_len

from isbd_marc.record import DELIMITER, Field
from isbd_marc.reports.excerpt import excerpt, width

TITLES = {
    "plain": "Winter tides",
    "combining": unicodedata.normalize("NFD", "Marées d'hiver à Việt Nam"),
    "wide": "冬の潮ｔｉｄｅ",
    "Hangul in parts": unicodedata.normalize("NFD", "겨울 조수"),
    "right to left": "مَدّ الشتاء 1999 و",
    "escapes": "Ten {dollar} \x1b[2J tides",
    "long": "Winter tides " * 40 + "again",
    "long and wide": "冬の潮" * 90,
}
EXCERPTS = [
    ("=245  #0$aTides", (0, 1), ("=245  ", "\\", "0$aTides")),
    ("=008  ab\\\\cd", (3, 5), ("=008  ab\\", "\\c", "d")),
    ("=500  ##$aA\u200bB", (5, 6), ("=500  \\\\$aA", "\\u200b", "B")),
    ("=500  ##$ae\u0301te", (4, 5), ("=500  \\\\$a", "e\u0301", "te")),
    ("=500  ##$a" + "x" * 99, None, ("=500  ", "", "\\\\$a" + "x" * 29 + "…")),
    ("=500  ##$aA" + "x" * 999 + "Z", (4, 1005), ("=500  \\\\$a", "Axxxxxxx…xxxxxxZ", "")),
]


def test_a_finding_has_all_that_is_needed_to_act(tmp_path):
    done = check(tmp_path, [SOUND, MISSING_MARK])
    heading, statement, *field = done.text.splitlines()
    assert heading == "in: record 2 (r2)"
    assert re.fullmatch(r'warning P001  .*" /".* \(AACR2 .*\)', statement)
    assert field == [
        "     field 3  =245  00$aMarées d'hiver$cAda Moss.",
        "                                      ^",
        "    safe fix  =245  00$aMarées d'hiver /$cAda Moss.",
    ]


def test_the_summary_says_how_to_fix(tmp_path):
    done = check(tmp_path, [MISSING_MARK, SOUND, ["=245  00$aTides$ba year.", MISSING_STOP]], select="P")
    assert done.said.splitlines() == [
        "3 records checked: 3 warnings in 2 records",
        '2 can be fixed by "isbd-marc fix --select P", and 1 more with --unsafe; --diff previews the changes',
    ]


@pytest.mark.parametrize("title", TITLES.values(), ids=TITLES)
def test_the_caret_is_under_the_place(tmp_path, title):
    data = saved(f"=245  00$a{title} ;$cAda Moss{' and friends' * 20}.", format="json")
    _, _, field, caret, fixed = check(tmp_path, data, select="P002").text.splitlines()
    column = cell_len(unicodedata.normalize("NFC", field[: field.rindex(" ;")]))
    assert caret == " " * column + "^^"
    assert cell_len(unicodedata.normalize("NFC", fixed[: fixed.rindex(" /")])) == column
    assert max(width(field), width(fixed)) <= 110


def test_right_to_left_text_cannot_carry_the_place_away(tmp_path):
    assert "الشتاء\u200e ;\u200e" in check(tmp_path, ["=245  00$aمد الشتاء ;$cندى."]).text


@pytest.mark.parametrize(("line", "span", "expected"), EXCERPTS)
def test_excerpts(line, span, expected):
    assert excerpt(Field.from_line(line), span, 40) == expected


@given(st.text(f"a $冬\u0301\u200b\x1b\nא{DELIMITER}", max_size=300), st.integers(0, 300), st.integers(0, 90))
def test_an_excerpt_fits_and_is_one_harmless_line(text, start, length):
    span = min(start, len(text)), min(start + length, len(text))
    shown = "".join(excerpt(Field("500", text), span, 35))
    assert width(shown) <= 35 and not set(shown) & {"\x1b", "\n", DELIMITER}


def test_hints_are_shown_when_asked_for(tmp_path):
    assert check(tmp_path, [OBSOLETE]).text == ""
    assert "hint M009" in check(tmp_path, [OBSOLETE], "--hints").text
    assert "hint M009" in check(tmp_path, [OBSOLETE], select="M009").text


def test_a_habit_is_one_line_and_buries_nothing(tmp_path):
    records = [MISSING_STOP] * 300 + [[BAD_ISBN, MISSING_STOP, MISSING_STOP]] + [MISSING_STOP] * 99
    done = check(tmp_path, records)
    assert re.findall(r"(?m)^in: (.*)", done.text) == [
        "record 1 (r1)",
        "record 301 (r301)",
        "habits of the file",
    ]
    assert "P010  500 $a: 400 more in 399 records, like record 1 (r1)" in done.text.splitlines()[-1]
    assert "401 warnings" in done.said and "--no-fold" in done.said
    assert check(tmp_path, records, "--no-fold").text.count("P010") == 401


@pytest.mark.parametrize(
    ("faulty", "sound", "folded"), [(9, 0, False), (10, 10, True), (30, 70, False), (45, 150, True)]
)
def test_what_counts_as_a_habit(tmp_path, faulty, sound, folded):
    text = check(tmp_path, [SOUND] * sound + [MISSING_STOP] * faulty).text
    assert text.count("P010") == (2 if folded else faulty)
