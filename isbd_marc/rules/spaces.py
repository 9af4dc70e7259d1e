"""Stray spaces."""

from collections.abc import Iterator

from isbd_marc.model import marks
from isbd_marc.model.description import Description
from isbd_marc.model.statement import Statement
from isbd_marc.patterns import lazy
from isbd_marc.rules.finding import Edit, Fix
from isbd_marc.rules.plain import suspect
from isbd_marc.rules.rule import Flag, field_rule, replace

# Room is left on purpose after an open hyphen, and before a hyphen or a bracket with nothing yet before it.
_RUN = lazy(r"(?<=[^-–<>\s])  +(?=[^-–<>\s])")


def _edge_space(body: str) -> object:
    return body[-1:] == " " or body.find(" \x1f", 2) > 0 or _LEADING.search(body)


_LEADING = lazy("\x1f. ")


@field_rule(
    "T001",
    "stray-space",
    "warning",
    {"marc21": "input conventions"},
    fields="mapped",
    sieve=lambda table: _edge_space,
    screen=suspect,
)
def stray_space(field: Statement, description: Description) -> Iterator[Flag]:
    """A subfield neither starts nor ends with a space.

    The space is unseen, but it defeats exact matching and hides the mark before it from other programs.
    Room left after the hyphen of an open date is not reported.

    Wrong:
        =245  10$aWinter tides / $c Ada Moss.
    Right:
        =245  10$aWinter tides /$cAda Moss.
    Fix:
        Safe.
    """
    edits = []
    for part in field.parts:
        if not part.text:
            continue
        if part.lead[:1] == " " and not part.text.startswith(("-", "<")):
            start = part.lead_span[0]
            edits.append(Edit(start, part.start - len(part.lead.lstrip(" ")), ""))
        if part.trail[-1:] == " " and (part.trail.strip() or not part.text.endswith(marks.OPEN_ENDED)):
            edits.append(Edit(part.end + len(part.trail.rstrip(" ")), part.trail_span[1], ""))
    if edits:
        where = "starts" if field.body[edits[0].start - 2] == "\x1f" else "ends"
        more = f", as do {len(edits) - 1} more places in the field" * (len(edits) > 2)
        yield Flag(f"The subfield {where} with a space{more}", edits[0][:2], Fix(True, edits))


@field_rule(
    "T002",
    "doubled-space",
    "warning",
    {"marc21": "input conventions", "common": "A.3.2.2"},
    fields="245 246 250 260 264 300 440 490",
    pattern="  (?<=[^-\x1f ]  )",
)
def doubled_space(field: Statement, description: Description) -> Iterator[Flag]:
    """Words and marks are one space apart.

    Two spaces defeat phrase searches and matching. Older practice put two after a full stop, and leaves room
    for numbers still to come; neither is reported.

    Wrong:
        =245  10$aWinter  tides /$cAda Moss.
    Right:
        =245  10$aWinter tides /$cAda Moss.
    Fix:
        Safe.
    """
    for part in field.parts:
        if part.text.count("[") != part.text.count("]"):
            continue  # the spaces may mark where a bracket was
        for match in _RUN.finditer(part.text):
            if part.text[match.start() - 1] not in ".?!" and len(match[0]) == 2:
                yield Flag(
                    "Two spaces stand where one belongs",
                    part.at(match),
                    replace(part.at(match), " ", safe=True),
                )
