"""Brings legacy records up to date, as far as that can be done without the item in hand."""

from collections.abc import Collection

from isbd_marc.edits.change import Change, Edited
from isbd_marc.edits.modernize import content_types
from isbd_marc.errors import IsbdMarcError
from isbd_marc.model.description import Description
from isbd_marc.record import Record

STEPS = ("content-types", "gmd", "abbreviations", "series", "imprint")

_IN_ORDER = {"content-types": content_types.add}


def modernize(record: Record, steps: Collection[str]) -> Edited:
    """The record after these steps, which are names in STEPS or "all". Their order does not matter.

    Each Change has its step for `action`. Where `before` and `after` are equal, it says what was left.
    """
    for step in steps:
        if step not in STEPS and step != "all":
            raise IsbdMarcError(f'unknown step "{step}"; use {", ".join(STEPS)} or all')
    changes: list[Change] = []
    for name, run in _IN_ORDER.items() if record.is_bibliographic else ():
        if name in steps or "all" in steps:
            record, made = run(Description(record))
            changes += made
    return Edited(record, changes)
