"""Finds repeated 001s in the main process, which alone sees every record of a file."""

from dataclasses import replace
from functools import cached_property
from typing import Any

from isbd_marc.batch.checking import Check, Verdicts
from isbd_marc.batch.chunks import Chunk
from isbd_marc.formats import parse
from isbd_marc.lint.subsets import only
from isbd_marc.reports.entry import REPEATED_NUMBER, Entry
from isbd_marc.rules.file.control_numbers import as_repeat
from isbd_marc.seen import FirstPlaces


class ControlNumbers:
    def __init__(self, job: Check) -> None:
        self._job = job
        self._places = FirstPlaces()

    def entries(self, chunk: Chunk, verdicts: Verdicts) -> list[Entry[Any]]:
        """The chunk's entries, with one more for each record whose number was met earlier in its file."""
        repeats = []
        for position, identity in verdicts.identities:
            if first := self._places.earlier(identity, chunk.file, position):
                piece = chunk.pieces[position - chunk.first]
                repeats.append((as_repeat(parse(piece, chunk.dialect), first.position), piece, position))
        if chunk.last:
            self.close()
            self._places = FirstPlaces()
        if not repeats:
            return verdicts.entries
        self._one_rule.checker.look_ahead([record for record, _, _ in repeats])
        added = [entry for repeat in repeats for entry in self._one_rule.entries(chunk, *repeat)]
        # The sort keeps the order within a record, so a finding on the 001 comes first.
        return sorted([*added, *verdicts.entries], key=lambda entry: entry.position)

    def close(self) -> None:
        self._places.close()

    @cached_property
    def _one_rule(self) -> Check:
        return replace(self._job, checker=only(self._job.checker, REPEATED_NUMBER))
