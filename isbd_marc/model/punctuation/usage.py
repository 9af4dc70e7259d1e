"""The punctuation that a record really uses, as against what its Leader/18 declares."""

from itertools import pairwise
from typing import NamedTuple

from isbd_marc.model.description import Description, per_record
from isbd_marc.model.punctuation import marks


class Usage(NamedTuple):
    """Counts of the places in the main areas that take a spaced mark. A comma or a stop proves nothing."""

    marked: int
    unmarked: int
    fields: int


@per_record
def usage(description: Description) -> Usage:
    marked = unmarked = fields = 0
    for statement in description.statements("245", "260", "264", "300"):
        places = [
            marks.plain(before.trail).rstrip()[-2:] in (" :", " ;", " /", " =", " +")
            or (before.trail.strip() in after.slot.symbols and before.trail.strip() in (":", "/"))
            for before, after in pairwise(statement.parts)
            if after.slot.asked and after.slot.marks[0][:1] == " "
        ]
        marked += places.count(True)
        unmarked += places.count(False)
        fields += bool(places)
    return Usage(marked, unmarked, fields)


@per_record
def plainly_marked(description: Description) -> int:
    """How many of extent, imprint and title show a mark at a glance, so that most records need no count."""
    first, marked = description.record.body, 0
    for body in (first("300"), first("260") or first("264"), first("245")):
        marked += " :\x1f" in body or " ;\x1f" in body or " /\x1f" in body or " =\x1f" in body
    return marked


def lacks_all_marks(description: Description) -> bool:
    """Whether title, imprint and extent agree in having no ISBD marks, so that the fault is in Leader/18."""
    if description.form not in "ai" or plainly_marked(description):
        return False
    found = usage(description)
    return not found.marked and found.fields >= 3
