import gzip

import pytest
from commands import BROKEN, SOUND, contents, ids, many, rows, run, saved

from isbd_marc.formats import FORMATS

# Two indicators that no format can store as they are
LOSSY = saved(SOUND).replace(b"\x1e00\x1f", b"\x1e\x01\x02\x1f")


@pytest.mark.parametrize("format", FORMATS)
def test_the_name_chooses_the_format(tmp_path, format):
    done = run(tmp_path, "convert", "-", "-o", f"out.{format}.gz", "--jobs", 2, input=many(600, "jsonl"))
    assert gzip.decompress((tmp_path / f"out.{format}.gz").read_bytes()) == many(600, format)
    assert (done.returncode, done.said) == (0, ["600 records read, 600 written, 0 set aside"])


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ([], saved(SOUND, format="mrk")),
        (["--to", "marcxml"], saved(SOUND, format="xml")),
        (["--to", "mrc", "--encoding", "MARC-8"], saved(SOUND, encoding="marc-8")),
        (["--to", "mrc", "--normalize", "nfd"], saved(SOUND.replace("é", "e\u0301"))),
    ],
    ids=["as it came", "to", "encoding", "normalize"],
)
def test_options_for_the_output(tmp_path, options, expected):
    assert run(tmp_path, "convert", "-", *options, input=saved(SOUND, format="mrk")).stdout == expected


def test_punctuation_and_modernising_in_one_run(tmp_path):
    data = saved([SOUND, "=260  ##$aLeeds :$bTern,$c1999.", "=300  ##$a96 p. ;$c20 cm."])
    options = ["--modernize", "imprint", "--modernize", "abbreviations", "--punctuation", "minimal"]
    text = run(tmp_path, "convert", "-", "--to", "mrk", *options, input=data).stdout.decode()
    assert "=264  \\1$aLeeds$bTern$c1999" in text
    assert "$a96 pages$c20 cm" in text


def test_a_diff_alone_writes_no_records(tmp_path):
    done = run(tmp_path, "convert", "-", "--punctuation", "minimal", "--diff", input=saved(SOUND))
    assert "+ =245  00$aMarées d'hiver$cAda Moss\n" in done.stdout.decode()
    assert b"\x1d" not in done.stdout


def test_every_record_is_written_or_set_aside(tmp_path):
    too_long = saved([SOUND, *["=500  ##$a" + "Tide. " * 1500] * 12], format="xml")
    (tmp_path / "a.mrc").write_bytes(saved(SOUND) + BROKEN)
    (tmp_path / "b.xml").write_bytes(too_long)
    done = run(tmp_path, "convert", "a.mrc", "b.xml", "-o", "out.mrc", "--rejects", "aside")
    assert [line.split(": ")[:2] for line in done.said[:2]] == [
        ["a.mrc", "record 2"],
        ["b.xml", "record 1 (r1)"],
    ]
    assert done.said[2:] == ["3 records read, 1 written, 2 set aside in aside"]
    assert (tmp_path / "aside").read_bytes().removeprefix(BROKEN).strip() in too_long
    assert (done.returncode, ids(tmp_path / "out.mrc")) == (1, ["r1"])


def test_an_earlier_rejects_file_is_never_replaced_unasked(tmp_path):
    (tmp_path / "in.mrc").write_bytes(saved(SOUND) + BROKEN)
    (tmp_path / "in.rejects.mrc").write_bytes(b"earlier")
    assert run(tmp_path, "convert", "in.mrc", "-o", "in.mrc").returncode == 1
    assert contents(tmp_path) == {
        "in.mrc": saved(SOUND),
        "in.rejects.mrc": b"earlier",
        "in.rejects-2.mrc": BROKEN,
    }


def test_an_assumed_encoding_is_told(tmp_path):
    data = saved(SOUND, SOUND).replace(b"nam a22", b"nam  22")
    done = run(tmp_path, "convert", "-", "--log", "log.csv", input=data)
    assert (done.returncode, done.stdout) == (0, saved(SOUND, SOUND))
    assert "Leader/09" in done.said[0]
    assert done.said[0].endswith("(and 1 more record like it)")
    assert [row["action"] for row in rows(tmp_path / "log.csv")] == ["assumed", "assumed"]


def test_lost_text_is_told(tmp_path):
    done = run(tmp_path, "convert", "-", "--to", "xml", "--log", "log.csv", input=LOSSY)
    assert done.returncode == 1
    assert ("lost", "245") in [(row["action"], row["tag"]) for row in rows(tmp_path / "log.csv")]


def test_an_input_is_not_replaced_by_less_than_it_held(tmp_path):
    (tmp_path / "in.mrc").write_bytes(LOSSY)
    assert run(tmp_path, "convert", ".", "-o", "in.mrc").returncode == 2
    assert contents(tmp_path) == {"in.mrc": LOSSY}
