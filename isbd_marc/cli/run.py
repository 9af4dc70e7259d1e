"""One command's run: its inputs, its outputs, its warnings and its exit status."""

import os
import stat
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, closing
from functools import cached_property
from itertools import chain
from typing import Self, TypeVar

from isbd_marc import batch
from isbd_marc.batch import Chunk, Done, Output, Workers
from isbd_marc.batch.output import STANDARD_OUTPUT, is_stream
from isbd_marc.cli.progress import Progress
from isbd_marc.cli.terminal import say
from isbd_marc.counting import counted
from isbd_marc.errors import IsbdMarcError
from isbd_marc.formats import Inputs, Source

R = TypeVar("R")
Identity = tuple[int, int]

_SKIPS_SHOWN = 5


class Run:
    """Use it so, and the outputs appear together and only if all went well:

        with Run(paths, jobs, scheduler) as run:
            out = run.output(output)
            for source, chunk, result in run.results(job):
                out.write(result)
        return run.status

    status   1 once a record or some text is known to be lost, else 0
    records  how many have come back so far, readable or not
    """

    def __init__(self, paths: Sequence[str], jobs: int | None, scheduler: str | None) -> None:
        if jobs and scheduler:
            raise IsbdMarcError("--jobs and --scheduler cannot be used together")
        self.paths = paths
        self.inputs = Inputs(paths)
        self.status = self.records = 0
        self._workers = Workers(jobs, scheduler)
        self._sources = iter(self.inputs)
        self._outputs: list[Output] = []
        self._claimed: set[str] = set()
        self._not_inputs: dict[Identity | None, str] = {}
        self._progress = Progress(self.inputs.size)
        self._stack = ExitStack()

    @cached_property
    def first(self) -> Source:
        """The first source, for a job that depends on it. Ask before `results`."""
        source = next(self._sources)
        self._sources = chain([source], self._sources)
        return source

    def only(self, wanted: Callable[[Source], bool]) -> None:
        """Pass over the other sources. Ask before `results`."""
        self._sources = filter(wanted, self._sources)

    def claim(self, path: str | None, *, may_be_input: bool = False) -> None:
        """Refuse to write two things to one place, or anything but records over records."""
        standard = path is None or path in STANDARD_OUTPUT
        name = "standard output" if standard else str(path)
        place = "-" if standard else os.path.realpath(name)
        if place in self._claimed and place != os.devnull:
            raise IsbdMarcError(f"{name}: two outputs cannot go to the same place")
        self._claimed.add(place)
        if (is_stream(path) or not may_be_input) and (found := identity(1 if standard else name)):
            self._not_inputs[found] = name
            for given in self.paths:
                self._protect(given)

    def output(self, path: str | None, *, may_be_input: bool = False) -> Output:
        """A file, or standard output for None. They are put in place in the reverse of this order."""
        self.claim(path, may_be_input=may_be_input)
        return self.adopt(Output(path))

    def adopt(self, output: Output) -> Output:
        self._outputs.append(output)
        if output.is_terminal:
            self._progress.close()  # what scrolls by is progress enough
        return output

    def results(self, job: Callable[[Chunk], R]) -> Iterator[Done[R]]:
        results = batch.run(job, self._sources, self._workers, self.inputs.size)
        for done in self._stack.enter_context(closing(results)):
            if done.chunk.first == 1 and self._not_inputs:
                self._protect(done.chunk.file)  # it may have been found in a folder
            self.records += len(done.chunk.pieces)
            yield done
            self._progress.update(self.records, self.inputs.consumed)
        skipped = self.inputs.skipped
        for line in skipped[:_SKIPS_SHOWN]:
            self.note(f"skipped {line}")
        if len(skipped) > _SKIPS_SHOWN:
            self.note(f"skipped {counted(len(skipped) - _SKIPS_SHOWN, 'more file')}")
        for line in self.inputs.problems:
            self.warn(line)
        self._progress.close()

    def note(self, line: str) -> None:
        self._progress.clear()
        say(line)

    def warn(self, line: str) -> None:
        """Say that something was lost or set aside, which makes the exit status 1."""
        self.status = 1
        self.note(line)

    def _protect(self, name: str) -> None:
        if output := self._not_inputs.get(input_identity(name)):
            raise IsbdMarcError(f"{output}: is also an input, and writing to it would destroy the records")

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> None:
        try:
            self._progress.close()
            self._stack.close()
            if kind is None:
                for output in self._outputs:
                    output.finish()
                for output in reversed(self._outputs):
                    output.commit()
        finally:
            for output in self._outputs:
                output.discard()


def identity(file: str | int) -> Identity | None:
    """What tells an ordinary file from all others, under whatever name."""
    try:
        status = os.stat(file)
    except OSError:
        return None
    return (status.st_dev, status.st_ino) if stat.S_ISREG(status.st_mode) else None


def input_identity(name: str) -> Identity | None:
    """The identity of the file that a source of this name is read from: for a member, its archive."""
    if name == "-":
        return identity(0)
    while not os.path.exists(name) and name != os.path.dirname(name):
        name = os.path.dirname(name)
    return identity(name)
