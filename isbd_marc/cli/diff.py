"""isbd-marc diff"""

import os
from collections import Counter
from typing import NamedTuple

import click

from isbd_marc.batch.comparing import MakeVersions, key_notes
from isbd_marc.cli.chooser import Chooser
from isbd_marc.cli.diff_lines import as_json, as_text
from isbd_marc.cli.named_files import extension_of
from isbd_marc.cli.options import InputOptions, input_options, output_option
from isbd_marc.cli.run import Run
from isbd_marc.cli.tag_counts import TagCounts
from isbd_marc.cli.terminal import say, wants_colour
from isbd_marc.compare import Comparison, Pairing, comparison, difference
from isbd_marc.compare.pairing import Side
from isbd_marc.counting import counted
from isbd_marc.errors import IsbdMarcError
from isbd_marc.formats import format_of_path

_NO_FILE = ("/dev/null", os.devnull)  # how git gives the other side of a file that was added or deleted
_OTHER_FORMATS = (".csv", ".xlsx", ".html")


class _Dump(NamedTuple):
    side: Side
    path: str
    name: str | None = None  # to show in place of a temporary path


class _Command(click.Command):
    def collect_usage_pieces(self, ctx: click.Context) -> list[str]:
        return ["[OPTIONS]", "OLD", "NEW"]


@click.command(cls=_Command)
@output_option("the differences")
@click.option(
    "--key", metavar="PATH", default="001", help="Pair records by this, such as 035a. Default: 001."
)
@click.option("--ignore-tags", multiple=True, metavar="TAGS", help="Do not compare these, such as 005,9xx.")
@click.option(
    "--format", type=click.Choice(["text", "jsonl"]), help="Default: by the extension of -o, or else text."
)
@input_options
def diff(
    reading: InputOptions, output: str | None, key: str, ignore_tags: tuple[str, ...], format: str | None
) -> int:
    """Show which records were added, removed or changed.

    \b
    Examples:
      isbd-marc diff january.mrc february.xml
      isbd-marc diff january.mrc february.mrc --ignore-tags 005,9xx -o changes.jsonl
    """
    asked = comparison(key, ignore_tags, "--key", "--ignore-tags")
    format = format or _format_of(output or "")
    paths = reading.paths
    if len(paths) != 2 and "GIT_DIFF_PATH_TOTAL" in os.environ:
        _for_git(reading, asked, output, format)
        return 0  # at any other status, git gives up on the remaining files
    if len(paths) != 2:
        raise IsbdMarcError(f"diff needs two files, the old and the new, but was given {len(paths)}")
    if paths == ("-", "-"):
        raise IsbdMarcError("only one of the two files can be standard input")
    return _compare((_Dump("old", paths[0]), _Dump("new", paths[1])), reading, asked, output, format)


def _format_of(output: str) -> str:
    extension = extension_of(output)
    if extension in _OTHER_FORMATS or (extension != ".jsonl" and format_of_path(output)):
        raise IsbdMarcError(
            f"{output}: diff does not write {extension} files; end the name in .txt or .jsonl"
        )
    return "jsonl" if extension == ".jsonl" else "text"


def _for_git(reading: InputOptions, asked: Comparison, output: str | None, format: str) -> None:
    """Git gives the name, then the file, hash and mode of each version, then any new name."""
    name, *versions = reading.paths
    if len(versions) < 6:
        say(f"{name}: has a merge conflict, and was not compared")
        return
    new_name = versions[6] if len(versions) > 6 else name
    old, new = (os.devnull if _is_empty(path) else path for path in (versions[0], versions[3]))
    dumps = _Dump("old", old, f"a/{name}"), _Dump("new", new, f"b/{new_name}")
    try:
        _compare(dumps, reading, asked, output, format)
    except IsbdMarcError as error:
        say(f"{name}: was not compared: {error}")


def _is_empty(path: str) -> bool:
    """Elsewhere that is an error, but in a repository it is a version like any other."""
    return os.path.isfile(path) and os.path.getsize(path) == 0


def _compare(
    dumps: tuple[_Dump, _Dump], reading: InputOptions, asked: Comparison, output: str | None, format: str
) -> int:
    # One chooser serves both runs, since a record that was asked for need be in only one of the files.
    chooser = Chooser(reading) if reading.chooses else None
    counts: Counter[str] = Counter()
    tags = TagCounts()
    with _run(dumps[0], reading) as old, _run(dumps[1], reading) as new, Pairing() as pairing:
        old.claim(output)
        out = new.output(output)
        for dump, run in zip(dumps, (old, new), strict=True):
            counts["not readable"] += _read(dump, run, chooser, asked, pairing)
        if chooser:
            _tell_of_choice(chooser, new)
        colour = wants_colour(out.is_terminal)
        for pair in pairing.pairs():
            found = difference(*pair, asked)
            counts[found.status] += 1
            tags.add(found)
            text = as_json(found) if format == "jsonl" else as_text(found, colour)
            out.write(text.encode(errors="backslashreplace"))
        for dump in dumps:
            for line in key_notes(pairing, dump.side, asked.key.text):
                say(line)
    if counts["changed"] > 1:  # one record is its own summary
        for line in tags.lines():
            say(line)
    totals = [f"{pairing.same:,} the same", *[f"{counts[s]:,} {s}" for s in ("changed", "added", "removed")]]
    others = {"left out": pairing.left_out, "not readable": counts["not readable"]}
    totals += [f"{number:,} {what}" for what, number in others.items() if number]
    say(f"{counted(old.records, 'old record')} and {new.records:,} new: {', '.join(totals)}")
    return int(counts.total() > 0 or old.status or new.status)


def _run(dump: _Dump, reading: InputOptions) -> Run:
    paths = () if dump.path in _NO_FILE else (dump.path,)
    run = Run(InputOptions(paths, reading.input_encoding, reading.jobs, reading.scheduler))
    for path in reading.id_files:
        run.never_overwrite(path)
    return run


def _read(dump: _Dump, run: Run, chooser: Chooser | None, asked: Comparison, pairing: Pairing) -> int:
    """Returns how many records could not be read."""
    job = MakeVersions(asked, dump.name)
    unread = 0
    for _, _, result in chooser.unwrapped(run.results(chooser.job(job))) if chooser else run.results(job):
        for version in result.versions:
            pairing.add(dump.side, version)
        for line in result.warnings:
            run.warn(line)
        unread += result.unread
    return unread


def _tell_of_choice(chooser: Chooser, run: Run) -> None:
    if cause := chooser.nothing_found():
        raise IsbdMarcError(cause)
    for line in chooser.notes():
        run.note(line)
    for line in chooser.warnings():
        run.warn(line)
