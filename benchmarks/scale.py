"""Shows whether memory stays flat and time grows in step with the input.

    python benchmarks/scale.py catalogue.mrc              every format in and out, at 1 and 10 times the file
    python benchmarks/scale.py catalogue.mrc --million    every command on a million records

The larger inputs repeat the file, so use one of 5,000 records or more: with fewer, caches flatter the
times. They are made in TMPDIR, where a million records need about 5 GB.
"""

import argparse
import math
import os
import shutil
import sys
import tempfile
from pathlib import Path

from timing import OURS, Failed, clean_copy, heading, machine, measure, row

FORMATS = ("mrc", "mrc.gz", "xml", "json", "jsonl", "mrk", "seq")


def repeated(file: Path, times: int) -> Path:
    target = file.with_name(f"{times}-times.mrc")
    with target.open("wb") as out:
        for _ in range(times):
            with file.open("rb") as records:
                shutil.copyfileobj(records, out)
    return target


def tenfold(file: Path, jobs: list[str]) -> None:
    def compare(name: str, small: list[str | Path], large: list[str | Path]) -> None:
        one, ten = measure([*OURS, *small, *jobs]), measure([*OURS, *large, *jobs])
        seconds = f"{one.seconds:.2f}", f"{ten.seconds:.2f}", f"{ten.seconds / one.seconds:.1f}×"
        row(name, *seconds, f"{one.megabytes:.0f}", f"{ten.megabytes:.0f}")

    heading("job", "seconds at 1×", "at 10×", "growth", "MB at 1×", "at 10×")
    small, large = repeated(file, 1), repeated(file, 10)
    for format in FORMATS:
        one, ten = file.with_name(f"one.{format}"), file.with_name(f"ten.{format}")
        compare(f"convert to {format}", ["convert", small, "-o", one], ["convert", large, "-o", ten])
        back = ["--to", "mrc"]
        compare(f"convert from {format}", ["convert", one, *back], ["convert", ten, *back])
        compare(f"fix {format}", ["fix", one], ["fix", ten])
        ten.unlink()
    for command in ("check", "display"):
        compare(command, [command, small], [command, large])


def million(file: Path, records: int, jobs: list[str]) -> None:
    times = math.ceil(1_000_000 / records)
    large = repeated(file, times)
    heading(f"{records * times:,} records", "seconds", "records a second", "peak MB")
    for name, arguments in (
        ("check", ["check", "--format", "jsonl"]),
        ("fix", ["fix", "-o", os.fspath(file.with_name("fixed.mrc"))]),
        ("convert to MARCXML", ["convert", "--to", "xml"]),
        ("display", ["display"]),
    ):
        seconds, megabytes = measure([*OURS, *arguments, large, *jobs])
        row(name, f"{seconds:.0f}", f"{records * times / seconds:,.0f}", f"{megabytes:.0f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("file", type=Path, help="MARC records in any format")
    parser.add_argument("--million", action="store_true")
    parser.add_argument("--jobs", metavar="N", help="by default 1, and every core with --million")
    options = parser.parse_args()
    jobs = ["--jobs", options.jobs or "1"] if options.jobs or not options.million else []
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "clean.mrc")
        records = clean_copy(options.file, file)
        print(f"From {records:,} records, with {' '.join(jobs) or 'every core'}. {machine()}.")
        if options.million:
            million(file, records, jobs)
        else:
            tenfold(file, jobs)


if __name__ == "__main__":
    try:
        main()
    except Failed as failure:
        sys.exit(str(failure))
