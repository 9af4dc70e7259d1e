"""Paragraphs, levels, wrapping, direction and HTML."""

import json

import pytest
from support import make

from isbd_marc.displays import Style, display
from isbd_marc.displays.text import wrapped
from isbd_marc.model.profiles import load_profile

BOOK = (
    "=020  ##$a0306406152",
    "=245  00$aWhy tides?",
    "=250  ##$a3rd ed.",
    "=260  ##$aOslo :$bFjord,$c1998-",
    "=300  ##$av. ;$c24 cm.",
    "=490  0#$aGuides",
    "=490  0#$aSea books",
    "=500  ##$aCover title.",
    "=504  ##$aIncludes bibliography.",
)
ARABIC = ("=245  00$aبحر =$bSea [sic] /$cسلمى.", "=300  ##$a9 p. ;$c20 cm.")
CONTROLS = str.maketrans({"\u200f": "<m>", "\u2066": "<l>", "\u2067": "<r>", "\u2069": "</>"})


@pytest.mark.parametrize(
    ("profile", "layout", "lines"),
    [
        (
            "isbd",
            "paragraphs",
            [
                "Text (visual) : unmediated",
                "Why tides?. — 3rd ed.. — Oslo : Fjord, 1998- . — v. ; 24 cm. — (Guides) (Sea books)",
                "Cover title",
                "Includes bibliography",
                "ISBN 0-306-40615-2",
            ],
        ),
        (
            "aacr2",
            "paragraphs",
            [
                "Why tides?. — 3rd ed. — Oslo : Fjord, 1998-",
                "v. ; 24 cm. — (Guides) (Sea books)",
                "Cover title.",
                "Includes bibliography.",
                "ISBN 0-306-40615-2",
            ],
        ),
        (
            "isbd-cm",
            "paragraphs",
            [
                "Why tides?. — 3rd ed. — Oslo : Fjord, 1998- . — v. ; 24 cm. — (Guides) (Sea books)",
                "Cover title. — Includes bibliography",
                "ISBN 0-306-40615-2",
            ],
        ),
        (
            "isbd-er",
            "line",
            [
                "Why tides?. — 3rd ed. — Oslo : Fjord, 1998- . — v. ; 24 cm. — (Guides) (Sea books). — "
                "Cover title. — Includes bibliography. — ISBN 0-306-40615-2"
            ],
        ),
    ],
)
def test_paragraphs(profile, layout, lines):
    assert display(make(*BOOK), Style(load_profile(profile), layout)).split("\n") == lines


@pytest.mark.parametrize(
    ("level", "fields", "lines"),
    [
        (
            "c",
            ["=245  00$aPorts.$nVol. 2,$pSteam.$nPart 1 /$cAnna Roe.", "=500  ##$aCover title."],
            ["Ports", "  Vol. 2, Steam", "    Part 1 / Anna Roe", "    Cover title"],
        ),
        (
            "b",
            ["=245  00$aSteam.", "=300  ##$a90 p.", "=773  0#$tPorts$dOslo : Fjord, 1990-$gVol. 2"],
            ["Ports. — Oslo : Fjord, 1990-", "  Vol. 2, Steam. — 90 p."],
        ),
        (
            "a",
            ["=245  00$aPorts.", "=774  0#$gVol. 1$tSail$h80 p.", "=774  0#$tIndex"],
            ["Ports", "  Vol. 1, Sail. — 80 p.", "  Index"],
        ),
        (
            " ",
            ["=020  ##$cFree", "=245  00$aSteam.", "=773  0#$tPorts", "=774  0#$tEngines"],
            ["Steam", "Contains: Engines", "Free", "In: Ports"],
        ),
    ],
)
def test_levels(level, fields, lines):
    assert display(make(*fields).with_leader(19, level)).split("\n")[1:] == lines


def test_a_change_of_direction_starts_a_line():
    assert display(make(*ARABIC)).translate(CONTROLS).split("\n")[1:] == [
        "<m><r>بحر = <l>Sea [sic]</> / سلمى.</>",
        "— 9 p. ; 20 cm",
    ]


def test_one_line_keeps_its_separators_outside_the_isolates():
    text = display(make(*ARABIC), Style(layout="line")).translate(CONTROLS)
    assert text.endswith("unmediated. — <r>بحر = <l>Sea [sic]</> / سلمى</>. — 9 p. ; 20 cm")


def test_data_has_directions_and_no_controls():
    row = json.loads(display(make(*ARABIC), format="jsonl"))
    assert [area["direction"] for area in row["areas"]] == ["ltr", "rtl", "ltr"]
    assert row["text"].endswith("\nبحر = Sea [sic] / سلمى. — 9 p. ; 20 cm")


def test_elements_that_share_a_subfield_are_told_apart():
    row = json.loads(display(make("=245  00$aTides /$cAda Moss ; maps by Bo Lind."), format="jsonl"))
    assert [(e["name"], e["before"], e["subfield"]) for e in row["areas"][1]["elements"]] == [
        ("Title proper", "", "a"),
        ("First statement of responsibility", " / ", "c"),
        ("Subsequent statement of responsibility", " ; ", "c"),
    ]


@pytest.mark.parametrize(
    ("text", "lines"),
    [
        ("Winter tides : a guide", ["Winter", "    tides :", "    a guide"]),
        ("See https://example.org/long", ["See", "    https://example.org/long"]),
        ("潮汐与港口的历史。", ["潮汐与港口的", "    历史。"]),
        ("\u2067بحر بحر بحر بحر\u2069", ["\u2067بحر بحر بحر\u2069", "    \u2067بحر\u2069"]),
    ],
)
def test_wrapping(text, lines):
    assert wrapped(text, 12) == lines


def test_html_marks_areas_elements_and_directions():
    html = display(make(*ARABIC), format="html", position=7)
    assert '<article class="isbd-record isbd-paragraphs" data-record="7">' in html
    assert '<span class="isbd-run" dir="rtl"><span class="isbd-area isbd-area-1">' in html
    assert '<span class="isbd-element isbd-parallel-title" dir="ltr">Sea [sic]</span>' in html


@pytest.mark.parametrize(
    ("field", "links"),
    [
        ("=500  ##$aSee (https://example.org/a?b=1&c=2), or write.", ["https://example.org/a?b=1&amp;c=2"]),
        ('=856  40$uhttps://example.org/"onclick="x', ["https://example.org/"]),
        ("=856  40$uhttp://example.org/a_(b).", ["http://example.org/a_(b)."]),
        ("=856  40$ujavascript:alert(1)//https://example.org", []),
        ("=856  40$uftp://example.org/a", []),
    ],
)
def test_only_web_addresses_become_links(field, links):
    html = display(make(field), format="html")
    assert [piece.partition('"')[0] for piece in html.split('<a href="')[1:]] == links


def test_record_text_stays_text():
    record = make('=001  "><script>', "=245  00$a<script>x</script>\x1b[2J\nTides.")
    assert "<script" not in display(record, format="html")
    assert display(record).split("\n")[1:] == ["<script>x</script>[2J Tides"]
