"""Runs the conversions that were asked for, in the order that they need."""

from collections.abc import Iterable
from typing import NamedTuple

from isbd_marc.data import suggestion
from isbd_marc.edits.change import Change, Edited
from isbd_marc.errors import IsbdMarcError
from isbd_marc.model.profiles import AUTO, ProfileChoice
from isbd_marc.record import Record


class Conversion(NamedTuple):
    punctuation: str | None = None
    steps: frozenset[str] = frozenset()
    profile: ProfileChoice = AUTO

    def __call__(self, record: Record) -> Edited:
        changes: list[Change] = []
        # Modernising reads the marks, so it comes after they are put in and before they are taken out.
        if self.punctuation == "full":
            record = self._repunctuated(record, changes)
        if self.steps:
            from isbd_marc.edits.modernize import modernize

            record, more = modernize(record, self.steps)
            changes += more
        if self.punctuation not in (None, "full"):
            record = self._repunctuated(record, changes)
        return Edited(record, changes)

    def _repunctuated(self, record: Record, changes: list[Change]) -> Record:
        from isbd_marc.edits.punctuation import repunctuate

        record, more = repunctuate(record, self.punctuation, self.profile)
        changes += more
        return record


def conversion(punctuation: str | None, modernize: Iterable[str], profile: ProfileChoice) -> Conversion:
    """From the user's words, which are checked. Only what will be used is imported."""
    if punctuation is not None:
        from isbd_marc.edits.punctuation import PRACTICES

        _known("punctuation", punctuation, PRACTICES)
    steps = frozenset(word for words in modernize for word in words.replace(",", " ").split())
    if steps:
        from isbd_marc.edits.modernize import STEPS

        for step in sorted(steps):
            _known("modernize step", step, (*STEPS, "all"))
        steps = frozenset(STEPS) if "all" in steps else steps
    return Conversion(punctuation, steps, profile)


def _known(what: str, word: str, choices: Iterable[str]) -> None:
    if word not in (known := list(choices)):
        raise IsbdMarcError(
            f'unknown {what} "{word}"{suggestion(word, known) or "; use " + ", ".join(known)}'
        )
