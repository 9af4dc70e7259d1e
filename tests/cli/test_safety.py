"""Whatever happens in mid-run, an earlier output stays whole and no worker is left behind."""

import os
import signal
import sys
import threading

import pytest
from commands import FAULTY, SOUND, contents, many, run, saved, start

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="uses Linux's signals and devices")

EARLIER = {"out.mrc": b"earlier"}


@pytest.fixture
def mid_run(tmp_path):
    """A run with two workers, waiting for more input."""
    psutil = pytest.importorskip("psutil")
    (tmp_path / "out.mrc").write_bytes(EARLIER["out.mrc"])
    with start(tmp_path, "fix", "-", "-o", "out.mrc", "--jobs", 2, start_new_session=True) as process:
        process.stdin.write(saved(*[SOUND] * 100) * 80)  # returns only when most of it has been read
        process.stdin.flush()
        workers = psutil.Process(process.pid).children()
        assert len(workers) == 2
        yield process, workers
        process.kill()


def ending(process):
    """Status and messages. The pipes close only once the workers, which share them, have gone too."""
    _, said = process.communicate(timeout=60)
    return process.returncode, said.decode().splitlines()


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupt(tmp_path, mid_run, number):
    process, _ = mid_run
    os.killpg(process.pid, number)
    assert ending(process) == (128 + number, ["isbd-marc: interrupted"])
    assert contents(tmp_path) == EARLIER


def test_a_kill(tmp_path, mid_run):
    process, _ = mid_run
    process.kill()
    assert ending(process) == (-signal.SIGKILL, [])
    assert {name: data for name, data in contents(tmp_path).items() if name[0] != "."} == EARLIER


def test_a_dead_worker(tmp_path, mid_run):
    process, workers = mid_run
    workers[0].kill()
    _, said = process.communicate(many(100) * 80, timeout=60)
    assert (process.returncode, said.count(b"\n")) == (2, 1)
    assert b"a worker process died" in said
    assert contents(tmp_path) == EARLIER


@pytest.mark.parametrize("how", [["-o", "out.mrc"], ["--in-place"]])
def test_a_full_disk(tmp_path, how):
    import resource

    def small_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, 20_000))

    files = {**EARLIER, "in.mrc": many(600)}
    for name, data in files.items():
        (tmp_path / name).write_bytes(data)
    done = run(tmp_path, "fix", "in.mrc", *how, preexec_fn=small_disk, env={"PYTHONDONTWRITEBYTECODE": "1"})
    assert (done.returncode, len(done.said)) == (2, 1)
    assert ".mrc: cannot write" in done.said[0]
    assert contents(tmp_path) == files


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_closed_pipe_ends_quietly(tmp_path, jobs):
    (tmp_path / "in.mrc").write_bytes(many(100) * 50)
    with start(tmp_path, "convert", "in.mrc", "--to", "xml", "--jobs", jobs) as process:
        process.stdout.read(300_000)
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)


def test_dev_stdout_can_be_appended_to(tmp_path):
    (tmp_path / "all.mrc").write_bytes(saved(SOUND))
    with open(tmp_path / "all.mrc", "ab") as file:
        run(tmp_path, "fix", "-", "-o", "/dev/stdout", input=saved(FAULTY), stdout=file)
    assert contents(tmp_path) == {"all.mrc": saved(SOUND) * 2}


def test_an_input_is_not_appended_to_itself(tmp_path):
    (tmp_path / "in.mrc").write_bytes(saved(SOUND))
    with open(tmp_path / "in.mrc", "ab") as file:
        assert run(tmp_path, "fix", "in.mrc", stdout=file).returncode == 2
    assert contents(tmp_path) == {"in.mrc": saved(SOUND)}


def test_a_named_pipe_stays_one(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    received = []
    reader = threading.Thread(target=lambda: received.append(pipe.read_bytes()), daemon=True)
    reader.start()
    run(tmp_path, "fix", "-", "-o", "pipe", input=saved(FAULTY))
    reader.join(60)
    assert (received, pipe.is_fifo()) == ([saved(SOUND)], True)


def test_a_file_that_changes_meanwhile_is_not_replaced(tmp_path):
    (tmp_path / "in.mrc").write_bytes(many(100) * 60)
    # The diff is more than a pipe holds, so the run cannot end until it has been read.
    with start(tmp_path, "fix", "in.mrc", "--in-place", "--diff") as process:
        process.stdout.readline()
        with open(tmp_path / "in.mrc", "ab") as file:
            file.write(saved(SOUND))
        assert ending(process)[0] == 2
    assert contents(tmp_path) == {"in.mrc": many(100) * 60 + saved(SOUND)}
