"""Runs the conversions that were asked for, in the order that they need."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property, partial

from isbd_marc.data import suggestion
from isbd_marc.edits.change import Change, Edited
from isbd_marc.errors import IsbdMarcError
from isbd_marc.model.profiles import AUTO, ProfileChoice
from isbd_marc.record import Record


@dataclass(frozen=True)
class Conversion:
    punctuation: str | None = None
    steps: frozenset[str] = frozenset()
    profile: ProfileChoice = AUTO

    def __call__(self, record: Record) -> Edited:
        changes: list[Change] = []
        for edit in self._edits:
            record, more = edit(record)
            # Punctuating twice meets the same obstacles twice.
            said = {(c.action, c.tag, note) for c in changes for note in c.note.split("; ")}
            changes += [
                c for c in more if c.before != c.after or (c.action, c.tag, c.note.split("; ")[0]) not in said
            ]
        return Edited(record, changes)

    @cached_property
    def _edits(self) -> list[Callable[[Record], Edited]]:
        edits: list[Callable[[Record], Edited]] = []
        if self.steps:
            from isbd_marc.edits.modernize import modernize

            edits.append(partial(modernize, steps=self.steps))
        if self.punctuation:
            from isbd_marc.edits.punctuation import repunctuate

            # Modernising reads the marks, so it comes after they are put in and before they are taken out.
            # The fields that it makes are punctuated afterwards in any case.
            punctuate = partial(repunctuate, practice=self.punctuation, profile=self.profile)
            edits = (
                [punctuate, *edits, punctuate]
                if edits and self.punctuation == "full"
                else [*edits, punctuate]
            )
        return edits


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
