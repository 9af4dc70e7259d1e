"""The HTML report, in a browser."""

import os

import pytest
from browser import CHROMIUM, chromium
from commands import SOUND
from reporting import BAD_ISBN, MISSING_MARK, MISSING_STOP, OBSOLETE, check, saved

from isbd_marc.reports import html

pytestmark = pytest.mark.skipif(not CHROMIUM or os.name != "posix", reason="needs chromium on PATH")

RECORDS = [MISSING_MARK, [BAD_ISBN, MISSING_STOP], SOUND, [OBSOLETE, MISSING_STOP]]
FILTERS = [
    ({}, ["P001", "D801", "P010", "M009", "P010"]),
    ({"rule": "P010"}, ["P010", "P010"]),
    ({"severity": "error"}, ["D801"]),
    ({"field": "440"}, ["M009"]),
    ({"number": " R2"}, ["D801", "P010"]),
    ({"number": "r4", "severity": "warning"}, ["P010"]),
    ({"number": "r3"}, []),
]


@pytest.fixture(scope="module")
def page(tmp_path_factory):
    with chromium(tmp_path_factory.mktemp("profile")) as page:
        yield page


def show(page, folder, data, **options):
    done = check(folder, data, "--format", "html", **options)
    (folder / "report.html").write_text(done.text, encoding="utf-8")
    page.open(folder / "report.html")
    return done


def codes(page):
    return [label.split()[1] for label in page.texts("article b")]


@pytest.mark.parametrize(("choices", "expected"), FILTERS)
def test_filters(page, tmp_path, choices, expected):
    show(page, tmp_path, RECORDS)
    for name, value in choices.items():
        page.choose(name, value)
    assert codes(page) == expected
    assert page.texts("#matches") == [f"{len(expected)} of 5"]
    page.click("[type=reset]")
    assert len(codes(page)) == 5


def test_totals_and_charts(page, tmp_path):
    show(page, tmp_path, RECORDS)
    assert page.texts("#totals dd")[:5] == ["4", "3", "1", "3", "1"]
    assert page.texts("#by-rule b") == ["P010", "D801", "M009", "P001"]
    assert page.texts("#by-field .count") == ["2", "1", "1", "1"]
    page.click("#by-field button")
    assert codes(page) == ["P010", "P010"]
    page.click("#by-field button")
    assert len(codes(page)) == 5


def test_the_fix_stands_beside_the_field(page, tmp_path):
    show(page, tmp_path, [MISSING_MARK])
    assert page.texts(".fields code") == [MISSING_MARK, SOUND]
    assert page.texts("mark") == ["", " /"]


def test_record_text_stays_text_and_nothing_is_fetched(page, tmp_path):
    markup = '</script><img src=x onerror="document.title=1"><!--<script>'
    data = saved(f"=245  00$a{markup}$cAda Moss.", format="mrk").replace(b"r1", markup.encode())
    show(page, tmp_path, data, name="<b onclick=x>.mrk")
    assert page.texts("h3 bdi") == [markup]
    assert markup in page.texts(".found code")[0]
    assert page.texts("h1") == ["Findings in <b onclick=x>.mrk"]
    assert page.texts("img, h1 b") == []
    events = [event["method"] for event in page.events]
    assert events.count("Network.requestWillBeSent") == 1
    assert not {"Runtime.exceptionThrown", "Log.entryAdded"} & set(events)


def test_a_long_list_keeps_the_rare_and_says_what_it_left_out(page, tmp_path, monkeypatch):
    monkeypatch.setattr(html, "_MOST_LISTED", 250)
    done = show(page, tmp_path, [MISSING_STOP] * 400 + [BAD_ISBN])
    assert page.texts("#by-rule .count") == ["400", "1"]
    assert len(codes(page)) == 200
    page.click("#more")
    listed = codes(page)
    assert len(listed) <= 250 and listed[-1] == "D801"
    assert f"{401 - len(listed)} P010 warnings" in page.texts("#left-out")[0]
    assert f"lists {len(listed)}" in done.said


def test_a_clean_file(page, tmp_path):
    show(page, tmp_path, [SOUND])
    assert page.texts("p") == ["Nothing to report."]
