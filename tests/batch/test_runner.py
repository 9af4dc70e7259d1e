import io
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from operator import attrgetter

import pytest
from commands import BROKEN, SOUND, many, saved

from isbd_marc.batch import Failure, Workers, attempt, cluster, run
from isbd_marc.batch.chunks import CHUNK_RECORDS, split
from isbd_marc.errors import IsbdMarcError
from isbd_marc.formats import Inputs

# A job that a freshly started worker can import
PLACES = attrgetter("first", "serial", "last")


def inputs(*files):
    return Inputs([io.BytesIO(data) for data in files])


@pytest.mark.parametrize("jobs", [None, 1, 2])
def test_chunks_come_back_in_order_knowing_their_place(jobs):
    n = CHUNK_RECORDS
    results = [done.result for done in run(PLACES, inputs(many(n + 1), many(n)), Workers(jobs))]
    assert results == [(1, 1, False), (n + 1, n + 1, True), (1, n + 2, False), (n + 1, 2 * n + 2, True)]


def test_the_reader_keeps_only_a_little_ahead():
    file = io.BytesIO(data := many(100) * 600)
    with closing(run(PLACES, Inputs([file]), Workers(2))) as results:
        for _ in range(3):
            next(results)
        assert file.tell() < len(data) / 5


@pytest.mark.parametrize("jobs", [1, 2])
def test_what_came_before_a_bad_file_is_delivered(jobs):
    records = 0
    with pytest.raises(IsbdMarcError):
        for done in run(PLACES, inputs(many(900), b"Not MARC."), Workers(jobs)):
            records += len(done.chunk.pieces)
    assert records == 900


def test_one_record_never_stops_the_rest():
    ((_, chunk),) = split(inputs(saved(SOUND) + BROKEN + saved(SOUND, SOUND)))
    first, unreadable, unlucky, last = attempt(chunk, lambda record, piece, position: 6 // (position - 3))
    assert (first, last) == (-3, 6)
    assert (unreadable.position, unreadable.unreadable) == (2, True)
    assert unlucky == Failure(3, "r1", unlucky.cause, False)
    assert "ZeroDivisionError" in unlucky.cause


def test_a_cluster_worker_with_other_tables_refuses():
    with pytest.raises(IsbdMarcError, match="another version"):
        cluster._work(b"", "another fingerprint", b"")


def test_workers_start_afresh_where_a_fork_is_unsafe():
    with ThreadPoolExecutor(1) as thread:
        results = thread.submit(lambda: [done.result for done in run(PLACES, inputs(many(600)), Workers(2))])
    assert results.result() == [done.result for done in run(PLACES, inputs(many(600)), Workers(1))]
