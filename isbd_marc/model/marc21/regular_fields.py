"""Picks out the few fields of a record that could have a fault in their shape or designation.

Each tag has one compiled test, made from its definition, that only a field with nothing to report can pass.
It is many times quicker than taking the field apart. Tests check that it agrees with `designation.faults_in`.
"""

import re
from collections.abc import Callable
from functools import cache
from itertools import compress, count
from operator import call, not_

from isbd_marc.model.description import Description, per_record
from isbd_marc.model.marc21.definitions import LOCAL_SUBFIELDS, Definitions, definitions, is_exempt
from isbd_marc.patterns import lazy
from isbd_marc.record import Field, MarcFormat, Record

WELL_FORMED = lazy("[ -~]{2}(?:\x1f[!-~][^\x1f]*+)++")
_ONE_VALUE = lazy(" *+[^ \x1f][^\x1f]*+")
_MOST_TAGS = 2000  # damaged tags could fill the table of tests without end

_Test = Callable[[str], object]


class RegularFields(dict[str, _Test]):
    """The test for each tag of one format, made when the tag is first met."""

    def __init__(self, rows: Definitions) -> None:
        self._rows = rows

    def __missing__(self, tag: str) -> _Test:
        test = _test_for(tag, self._rows)
        if len(self) < _MOST_TAGS:
            self[tag] = test
        return test

    def others(self, record: Record) -> list[Field]:
        """The fields that fail their test."""
        passed = map(call, map(self.__getitem__, record.tags), record.bodies)
        failed = map(record.field, compress(count(), map(not_, passed)))
        return [field for field in failed if field.tag != "880" or not self._is_regular_880(field)]

    def _is_regular_880(self, field: Field) -> bool:
        partner = field.stands_for
        return partner >= "010" and bool(self[partner](field.body))


def _test_for(tag: str, rows: Definitions) -> _Test:
    is_control = tag[:2] == "00"
    if is_exempt(tag, rows):
        return _always if is_control else WELL_FORMED.fullmatch
    row = rows.get(tag)
    if row is None or row.status == "obsolete" or tag == "880":
        return _never
    if not row.lists_subfields:
        return _ONE_VALUE.fullmatch if is_control else _never
    first, second = (re.escape(row.indicators(place)) for place in (0, 1))
    source = f"(?!{row.source.replace('?', '.')}(?!.*\x1f2))" if row.source else ""
    once = f"|([{re.escape(row.once)}])(?!.*\x1f\\1)" if row.once else ""
    subfield = f"\x1f(?:[{re.escape(row.repeatable + LOCAL_SUBFIELDS)}]{once}) *+[^\x1f]++"
    return re.compile(f"{source}[{first}][{second}](?:{subfield})++", re.S).fullmatch


def _always(body: str) -> bool:
    return True


def _never(body: str) -> bool:
    return False


@cache
def _tests(marc_format: MarcFormat) -> RegularFields:
    return RegularFields(definitions(marc_format))


@per_record
def irregular_fields(description: Description) -> list[Field]:
    """All the other fields of the record are well formed and rightly designated."""
    record = description.record
    if not description.prefilters:
        return record.fields()
    # Any format's tests will tell a misshapen field, which is all that is asked of an unjudged record.
    return _tests(record.marc_format if record.is_judged else "bibliographic").others(record)
