import gzip
import os
import zipfile

import pymarc
import pytest
from commands import BROKEN, FAULTY, SOUND, contents, ids, many, rows, run, saved

from isbd_marc.formats import FORMATS

OPEN_MARK = "=245  00$aWinter tides$ba memoir."


@pytest.mark.parametrize(("format", "encoding"), [*((name, "utf-8") for name in FORMATS), ("mrc", "marc-8")])
def test_format_and_encoding_stay(tmp_path, format, encoding):
    done = run(tmp_path, "fix", "-", input=saved(SOUND, FAULTY, format=format, encoding=encoding))
    assert done.stdout == saved(SOUND, SOUND, format=format, encoding=encoding)
    assert done.said == ["2 records read, 2 written, 0 set aside; 1 change in 1 record"]
    assert done.returncode == 0


@pytest.mark.parametrize(
    ("field", "options", "changed"),
    [
        (OPEN_MARK, [], False),
        (OPEN_MARK, ["--unsafe"], True),
        (FAULTY, ["--ignore", "P"], False),
        (FAULTY, ["--select", "T,D"], False),
    ],
)
def test_the_choice_of_fixes(tmp_path, field, options, changed):
    assert (run(tmp_path, "fix", "-", *options, input=saved(field)).stdout != saved(field)) == changed


def test_a_diff_names_the_record_and_writes_nothing(tmp_path):
    (tmp_path / "in.mrc").write_bytes(before := saved(SOUND, FAULTY) + BROKEN)
    done = run(tmp_path, "fix", "in.mrc", "--diff")
    heading, _, *fields = done.stdout.decode().strip().splitlines()
    assert (heading, fields) == ("in.mrc: record 2 (r2)", [f"- {FAULTY}", f"+ {SOUND}"])
    assert contents(tmp_path) == {"in.mrc": before}


def test_record_text_stays_text_in_the_diff_and_the_log(tmp_path):
    data = saved(FAULTY.replace("Ada", "\x1b]0;Ada")).replace(b"r1", b"=1")
    done = run(tmp_path, "fix", "-", "--diff", "--log", "log.csv", input=data)
    assert b"Ada" in done.stdout
    assert b"\x1b" not in done.stdout
    assert rows(tmp_path / "log.csv")[0]["id"] == "'=1"


def test_the_log_has_a_row_for_each_event(tmp_path):
    (tmp_path / "in.mrc").write_bytes(saved(FAULTY) + BROKEN + b"\n" + saved(SOUND))
    done = run(tmp_path, "fix", "in.mrc", "-o", "out.mrc", "--log", "log.csv")
    change, aside, recovery = rows(tmp_path / "log.csv")
    assert (
        (tmp_path / "log.csv")
        .read_bytes()
        .startswith(b"\xef\xbb\xbffile,record,id,action,tag,before,after,note")
    )
    assert (change["id"], change["before"], change["after"]) == ("r1", FAULTY[1:], SOUND[1:])
    assert [(row["record"], row["action"]) for row in (aside, recovery)] == [
        ("2", "set aside"),
        ("3", "recovered"),
    ]
    assert (tmp_path / "out.rejects.mrc").read_bytes() == BROKEN
    assert done.returncode == 1


def test_a_fix_that_would_pass_the_limit_is_skipped(tmp_path):
    data = saved("=245  00$a" + "Tide " * 1997 + "x$cAda M.")
    done = run(tmp_path, "fix", "-", "--log", "log.csv", input=data)
    assert (done.returncode, done.stdout) == (0, data)
    assert rows(tmp_path / "log.csv")[0]["note"].startswith("left as it was")


@pytest.mark.parametrize("format", FORMATS)
def test_several_files_make_one(tmp_path, format):
    (tmp_path / "a").write_bytes(saved(FAULTY, format=format).rstrip(b"\r\n"))
    (tmp_path / "b").write_bytes(b"\xef\xbb\xbf" + saved(SOUND, FAULTY, format=format))
    assert run(tmp_path, "fix", "a", "b", "-o", "both").returncode == 0
    assert run(tmp_path, "convert", "both", "--to", "mrc").stdout == saved(SOUND) + saved(SOUND, SOUND)
    if format == "xml":
        assert len(pymarc.parse_xml_to_array(str(tmp_path / "both"))) == 3


def test_in_place_changes_only_what_needs_it(tmp_path):
    folder = tmp_path / "records"
    folder.mkdir()
    (folder / "sound.mrc").write_bytes(saved(*[SOUND] * 300))
    (folder / "packed.xml").write_bytes(gzip.compress(saved(FAULTY, format="xml")))
    (folder / "notes.txt").write_text("Not records.")
    (tmp_path / "real.mrc").write_bytes(many(600))
    (tmp_path / "real.mrc").chmod(0o640)
    (folder / "link.mrc").symlink_to("../real.mrc")
    os.utime(folder / "sound.mrc", (1, 1))
    done = run(tmp_path, "fix", "records", "real.mrc", "--in-place", "--jobs", 2)
    assert done.said[-1] == "901 records read, 901 kept; 201 changes in 201 records; 2 files replaced"
    assert (folder / "sound.mrc").stat().st_mtime == 1
    assert gzip.decompress((folder / "packed.xml").read_bytes()) == saved(SOUND, format="xml")
    assert (folder / "link.mrc").is_symlink()
    assert (tmp_path / "real.mrc").read_bytes() == saved(*[SOUND] * 600)
    assert (tmp_path / "real.mrc").stat().st_mode & 0o777 == 0o640
    assert len(contents(tmp_path)) == 5


@pytest.mark.parametrize(
    ("how", "size"), [(["--in-place"], 0), (["-o", "in.mrc"], 0), (["--in-place"], 17 << 20)]
)
def test_an_unreadable_record_stays_in_the_only_copy(tmp_path, how, size):
    bad = BROKEN[:-1] + b"x" * size + BROKEN[-1:]
    (tmp_path / "in.mrc").write_bytes(saved(FAULTY) + bad + saved(FAULTY))
    assert run(tmp_path, "fix", "in.mrc", *how, "--jobs", 2).returncode == 1
    assert contents(tmp_path) == {"in.mrc": saved(SOUND) + bad + saved(SOUND)}


@pytest.mark.parametrize("how", [["--in-place"], ["-o", "in.mrc.gz"]])
def test_a_file_that_cannot_be_read_to_its_end_is_not_replaced(tmp_path, how):
    (tmp_path / "in.mrc.gz").write_bytes(cut := gzip.compress(many(300))[:-40])
    assert run(tmp_path, "fix", "in.mrc.gz", *how).returncode == 2
    assert contents(tmp_path) == {"in.mrc.gz": cut}


@pytest.mark.parametrize(
    ("arguments", "status"),
    [(["in.zip", "--in-place"], 2), (["in.zip", "-o", "in.zip"], 2), ([".", "--in-place"], 1)],
)
def test_an_archive_is_never_replaced(tmp_path, arguments, status):
    with zipfile.ZipFile(tmp_path / "in.zip", "w") as archive:
        archive.writestr("a.mrc", saved(FAULTY))
    before = contents(tmp_path)
    assert run(tmp_path, "fix", *arguments).returncode == status
    assert contents(tmp_path) == before


def test_a_diff_beside_the_records(tmp_path):
    done = run(tmp_path, "fix", "-", "--diff", "-o", "out.mrc", input=saved(FAULTY))
    assert f"+ {SOUND}" in done.stdout.decode()
    assert ids(tmp_path / "out.mrc") == ["r1"]
