"""Workers on a Dask cluster."""

import hashlib
import logging
import pickle
import threading
import time
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, Future, wait
from contextlib import contextmanager, suppress
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, Generic, TypeVar

from isbd_marc.batch.chunks import Chunk
from isbd_marc.data import MAPPINGS
from isbd_marc.errors import IsbdMarcError

R = TypeVar("R")

_CONNECT_SECONDS = 10
_SECONDS_WITHOUT_WORKERS = 120
_SMALL_JOB = 1 << 16  # bytes; such a job travels with every chunk
_WIDEST_WINDOW = 40  # chunks; more would break the limit on memory, and one reader cannot feed more
_TRIES = 3
# A job's caches are not made for threads, and with the GIL a second thread would gain nothing.
_one_at_a_time = threading.Lock()


class _Cluster(Generic[R]):
    def __init__(self, job: Callable[[Chunk], R], client: Any, address: str) -> None:
        self._client = client
        self._address = address
        self._executor = client.get_executor(pure=False)
        self._sent: dict[Future[R], bytes] = {}
        self._job = pickle.dumps(job)
        self._counted = self._staffed = time.monotonic()
        self.window = 0
        with self._explained():
            self._count_workers()
            if len(self._job) > _SMALL_JOB:
                # Unlike scattered data, a task's result is made again when the workers that held it are lost.
                self._job = client.submit(bytes, self._job, pure=False)

    def _count_workers(self) -> None:
        """Workers come and go, and the window follows."""
        workers, self._counted = len(self._client.nthreads()), time.monotonic()
        self.window = min(4 * max(workers, 1), _WIDEST_WINDOW)
        if workers:
            self._staffed = self._counted
        elif self._counted - self._staffed > _SECONDS_WITHOUT_WORKERS:
            raise IsbdMarcError("the scheduler has no workers")

    def submit(self, chunk: Chunk) -> Future[R]:
        # As bytes, or Dask would search every piece for references to other tasks.
        data = pickle.dumps(chunk)
        with self._explained():
            future = self._send(data)
        self._sent[future] = data
        return future

    def _send(self, data: bytes) -> Future[R]:
        future: Future[R] = self._executor.submit(_work, self._job, _fingerprint(), data)
        return future

    def wait(self, future: Future[R]) -> R:
        data = self._sent.pop(future)
        with self._explained():
            for _ in range(_TRIES - 1):
                # Dask repeats a lost worker's tasks, but reports an error if one dies just as it answers.
                if self._settled(future) or isinstance(future.exception(), IsbdMarcError):
                    break
                future = self._send(data)
            self._settled(future)
            return future.result()

    def _settled(self, future: Future[R]) -> bool:
        """Waits for the future, and tells whether it succeeded."""
        while True:
            if time.monotonic() - self._counted > 2:
                self._count_workers()
            if wait([future], timeout=1).done:
                return future.exception() is None

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except IsbdMarcError as error:
            raise IsbdMarcError(f"{self._address}: {error}") from None
        except Exception as error:
            raise IsbdMarcError(f"{self._address}: {_diagnosis(error)}") from None


def _diagnosis(error: Exception) -> str:
    if isinstance(error, CancelledError):
        return "the scheduler was lost, or cancelled the work"
    if "isbd_marc" in str(error) or "deserializ" in str(error):
        return "the scheduler and every worker need the same isbd-marc and Dask installed as this machine"
    return f"the cluster failed: {_first_line(error)}"


def _first_line(error: Exception) -> str:
    return str(error).strip().partition("\n")[0][:200] or type(error).__name__


@contextmanager
def cluster(job: Callable[[Chunk], R], address: str) -> Iterator[_Cluster[R]]:
    try:
        import dask.config
        import distributed
    except ImportError:
        raise IsbdMarcError("--scheduler needs Dask: pip install 'isbd-marc[dask]'") from None
    # Dask logs tracebacks for what it recovers from; what it does not is reported here, in one line.
    for name in ("distributed", "tornado", "asyncio", "concurrent.futures"):
        logging.getLogger(name).setLevel(logging.CRITICAL + 1)
    logging.getLogger("distributed.client").disabled = True
    warnings.filterwarnings("ignore", module="distributed")
    # By default it keeps its last thousand messages for debugging, and each of ours holds a chunk.
    dask.config.set({"distributed.admin.low-level-log-length": 0})
    connect: Any = distributed.Client
    try:
        client = connect(address, timeout=_CONNECT_SECONDS, set_as_default=False, name="isbd-marc")
    except Exception as error:
        raise IsbdMarcError(f"{address}: cannot reach a Dask scheduler: {_first_line(error)}") from None
    try:
        yield _Cluster(job, client, address)
    finally:
        with suppress(Exception):
            client.close(timeout=5)  # which also cancels whatever is still in flight


def _work(job: bytes, fingerprint: str, chunk: bytes) -> Any:
    if fingerprint != _fingerprint():
        raise IsbdMarcError("a worker has another version of isbd-marc or its mappings; install the same one")
    with _one_at_a_time:
        return _loaded(job)(pickle.loads(chunk))


@lru_cache(maxsize=4)
def _loaded(job: bytes) -> Any:
    return pickle.loads(job)


@cache
def _fingerprint() -> str:
    """Of the code and the tables, since a worker with others would quietly give other results."""
    files = [*Path(__file__).parent.parent.rglob("*.py"), *MAPPINGS.rglob("*.toml"), *MAPPINGS.rglob("*.tsv")]
    digests = sorted(hashlib.sha256(file.read_bytes().replace(b"\r\n", b"\n")).digest() for file in files)
    return hashlib.sha256(b"".join(digests)).hexdigest()
