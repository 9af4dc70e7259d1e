"""Ways to make files and to read them, for the tests of every format."""

import io
from types import SimpleNamespace

import pytest

from isbd_marc.formats import Inputs, Unreadable, Writer, parse


@pytest.fixture(scope="session")
def read():
    def read(data):
        """The records of a file, the kinds of fault in them, the causes of rejects, and the rejects."""
        found = SimpleNamespace(records=[], causes=[], rejects=b"")
        inputs = Inputs([io.BytesIO(data)])
        for source in inputs:
            for piece in source:
                try:
                    found.records.append(parse(piece, source.dialect))
                except Unreadable as cause:
                    found.causes.append(str(cause))
                    found.rejects += b"".join(source.set_aside(piece))
        found.lines = [record.lines() for record in found.records]
        found.faults = [fault.kind for record in found.records for fault in record.origin.faults]
        found.problems = inputs.problems
        return found

    return read


@pytest.fixture(scope="session")
def write():
    def write(records, *options):
        writer = Writer(*options)
        parts = [writer.render(record, number).data for number, record in enumerate(records, 1)]
        return writer.head + writer.separator.join(parts) + writer.tail

    return write
