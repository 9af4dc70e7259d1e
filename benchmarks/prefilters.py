"""Checks records with every prefilter on and with every one off. Exits with 1 on any difference or exception.

python benchmarks/prefilters.py FILE... [--profile NAME]... [--select RULES] [--mutations N]
"""

import argparse
import random
import sys
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from isbd_marc.errors import IsbdMarcError
from isbd_marc.formats import Inputs, Unreadable, parse
from isbd_marc.lint.book import Book
from isbd_marc.lint.checker import Checker
from isbd_marc.lint.selection import Selection
from isbd_marc.model.profiles import ProfileChoice, load_profile
from isbd_marc.record import DELIMITER, Record
from isbd_marc.rules import BUILT_IN

_AT_ONCE = 250
_SHOWN = 5  # differences for each rule
_SLIPS = [*' .,:;/=+-[]()?"0129cx', "  ", " :", " ;", " /", "...", "\u00a0", "\u200f", "،", "é"]


class Difference(NamedTuple):
    code: str  # of the rule, or the name of the exception
    record: Record
    what: str


class Comparison:
    def __init__(self, profile: ProfileChoice, select: tuple[str, ...] = (), book: Book = BUILT_IN) -> None:
        self._on = Checker(book, profile, Selection(select))
        self._off = Checker(book, profile, Selection(select), prefilters=False)

    def differences(self, records: list[Record]) -> Iterator[Difference]:
        try:
            on, off = ([case.found for case in one.judged(records)] for one in (self._on, self._off))
        except Exception as error:
            if len(records) == 1:
                yield Difference(type(error).__name__, records[0], _raised(error))
            else:
                for record in records:
                    yield from self.differences([record])
            return
        for record, with_them, without in zip(records, on, off, strict=True):
            if with_them == without:
                continue
            for one, other, state in ((without, with_them, "off"), (with_them, without, "on")):
                unmatched = Counter(map(repr, one)) - Counter(map(repr, other))
                for finding in one:
                    if repr(finding) in unmatched:
                        field = record.field(finding.field).line() if finding.field is not None else ""
                        what = f"only with prefilters {state}: {finding.message}  {field}"
                        yield Difference(finding.code, record, what)


def _raised(error: Exception) -> str:
    trace = error.__traceback__
    while trace and trace.tb_next:
        trace = trace.tb_next
    return f"{error!r} in {trace.tb_frame.f_code.co_filename}:{trace.tb_lineno}" if trace else repr(error)


def mutated(record: Record, chance: random.Random) -> Record:
    """The record with a slip in about half of its fields."""
    return record.with_bodies(
        {index: _slipped(body, chance) for index, body in enumerate(record.bodies) if chance.random() < 0.5}
    )


def _slipped(body: str, chance: random.Random) -> str:
    # Most faults are at the edges of subfields.
    delimiters = [place for place, character in enumerate(body) if character == DELIMITER]
    edges = [len(body), *[max(place + step, 0) for place in delimiters for step in (-1, 0, 2)]]
    at = chance.choice(edges) if chance.random() < 0.5 else chance.randint(0, len(body))
    before, after = body[:at], body[at:]
    match chance.choice(["add", "add", "replace", "drop", "case", "code", "cut", "repeat"]):
        case "add":
            return before + chance.choice(_SLIPS) + after
        case "replace":
            return before + chance.choice(_SLIPS) + after[1:]
        case "drop":
            return before + after[1:]
        case "case":
            return before + after[:1].swapcase() + after[1:]
        case "code" if delimiters:
            place = chance.choice(delimiters) + 1
            return body[:place] + chance.choice("abcefhnpv36") + body[place + 1 :]
        case "repeat" if delimiters:
            return body + body[chance.choice(delimiters) :]
    return before


def _records(paths: list[str], mutations: int) -> Iterator[Record]:
    chance = random.Random(0)
    for source in Inputs(paths):
        for piece in source:
            with suppress(Unreadable):
                record = parse(piece, source.dialect)
                yield record
                yield from (mutated(record, chance) for _ in range(mutations))


def _report(records: Iterable[Record], comparisons: dict[str, Comparison]) -> int:
    count, found, records = 0, Counter[str](), iter(records)
    while some := list(islice(records, _AT_ONCE)):
        count += len(some)
        for profile, comparison in comparisons.items():
            for code, record, what in comparison.differences(some):
                found[code] += 1
                if found[code] <= _SHOWN:
                    print(f"{code} ({profile}) in record {record.id}: {what!r}")
    by_rule = "".join(f", {code} {times:,}" for code, times in sorted(found.items()))
    print(f"{count:,} records, {found.total():,} differences{by_rule}")
    return 1 if found else 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("files", nargs="+", metavar="FILE")
    parser.add_argument("--profile", action="append", help="can be repeated; default: auto")
    parser.add_argument("--select", default="", help="only these rules, with commas between")
    parser.add_argument("--mutations", type=int, default=0, help="also check N damaged copies of each record")
    arguments = parser.parse_args()
    select = tuple(arguments.select.replace(",", " ").split())
    try:
        comparisons = {name: Comparison(load_profile(name), select) for name in arguments.profile or ["auto"]}
        return _report(_records(arguments.files, arguments.mutations), comparisons)
    except IsbdMarcError as error:
        print(error, file=sys.stderr)
        return 2


if __name__ == "__main__":
    sys.exit(main())
