"""Puts a record's areas in order, in the script or scripts that were asked for."""

from collections import Counter, defaultdict, deque
from collections.abc import Callable

from isbd_marc.displays import identifiers, imprint, links, notes, statements
from isbd_marc.displays.area import Area
from isbd_marc.displays.content_form import content_form
from isbd_marc.displays.sheet import Sheet, cleaned
from isbd_marc.model.statement import Statement
from isbd_marc.patterns import lazy

_LINKAGE = lazy("\x1f6[^\x1f0-9]*([0-9]{3})(?:-0*([0-9]*))?")
_STAND_IN = lazy("\x1fa<>\\.?$")
_BUILDERS: dict[int, Callable[[list[Statement], Sheet], list[Area]]] = {
    1: statements.title,
    2: statements.each,
    3: statements.material_specific,
    4: imprint.imprint,
    5: statements.each,
    6: statements.series,
    7: notes.notes,
    8: identifiers.identifiers,
}


def compose(sheet: Sheet) -> list[Area]:
    """Areas 0 to 8, then any parts of a set, then any host. An original follows its romanized form."""
    record, tables = sheet.record, sheet.conventions.tables
    fields = [sheet.read(index, tag) for index, tag in enumerate(record.tags) if tag in tables]
    if "880" not in record.tags:
        areas = _build(fields, sheet)
    else:
        originals, unlinked = _read_880s(fields, sheet)
        # "<>" stands in for a field that was catalogued in the original script alone.
        fields = [originals.pop(s.index, s) if _STAND_IN.search(s.body) else s for s in fields] + unlinked
        areas = _build(fields, sheet) if sheet.style.script != "original" or not originals else []
        if originals and sheet.style.script != "romanized":
            # Beside the romanized areas, only those with an 880 are needed. An imprint may give a note.
            wanted = {s.table.area for s in originals.values()} if areas else set(_BUILDERS)
            others = _build([originals.get(s.index, s) for s in fields if s.table.area in wanted], sheet)
            for area in others:
                area.original = any(element.field in sheet.partners for element in area.elements)
            areas = _interleaved(areas, [a for a in others if a.original]) if areas else others
    if record.leader[19] != " ":
        _spread_levels(areas)
    return content_form(sheet) + areas if sheet.conventions.area_0 else areas


def _build(fields: list[Statement], sheet: Sheet) -> list[Area]:
    by_area: dict[int, list[Statement]] = {}
    related: list[Statement] = []
    for statement in fields:
        table = statement.table
        if table.tag in links.LEVELS and links.is_level(statement, sheet):
            related.append(statement)
        elif table.area in by_area:
            by_area[table.area].append(statement)
        else:
            by_area[table.area] = [statement]
    areas: list[Area] = []
    for number, builder in _BUILDERS.items():
        if number in by_area:
            areas += builder(by_area[number], sheet)
    # A note on other imprints is made with area 4, and has still to find its place.
    if len(by_area.get(4, ())) > 1 and any(sheet.statements[a.place].table.area != a.number for a in areas):
        areas.sort(key=lambda area: (area.number, notes.rank(area, sheet)))
    return links.with_levels(areas, related, sheet) if related else areas


def _read_880s(fields: list[Statement], sheet: Sheet) -> tuple[dict[int, Statement], list[Statement]]:
    """The 880 for each field that has one, by that field's index, and the 880s that stand alone."""
    waiting: dict[tuple[str, str], deque[Statement]] = defaultdict(deque)
    for statement in fields:
        link = _LINKAGE.search(statement.body)
        waiting[statement.tag, (link[2] or "") if link else ""].append(statement)
    originals, unlinked, counts = {}, [], Counter(sheet.record.tags)
    for index, own_tag in enumerate(sheet.record.tags):
        link = _LINKAGE.search(sheet.record.bodies[index]) if own_tag == "880" else None
        if not link or (tag := link[1]) not in sheet.conventions.tables:
            continue
        if tag in sheet.conventions.notes and sheet.conventions.notes[tag].hides(
            cleaned(sheet.record.bodies[index])
        ):
            continue
        partners = waiting[tag, link[2]] if link[2] else None
        # A title, edition or imprint has only one thing to stand for, whatever its linkage says.
        if not partners and tag in ("245", "250", "260") and counts[tag] == 1:
            partners = waiting[tag, ""]
        if partners:
            partner = sheet.partners[index] = partners.popleft().index
            statement = sheet.read(index, tag)
            if any(part.text for part in statement.parts):
                originals[partner] = statement
        else:
            unlinked.append(sheet.read(index, tag))
    return originals, unlinked


def _interleaved(areas: list[Area], originals: list[Area]) -> list[Area]:
    def key(area: Area) -> tuple[int, int, int]:
        return area.number, area.place, area.level

    after = {key(area): position for position, area in enumerate(areas)}
    following = defaultdict(list)
    last_of = {area.number: position for position, area in enumerate(areas) if not area.host}
    for area in originals:
        nearest = max([position for number, position in last_of.items() if number <= area.number], default=-1)
        following[after.get(key(area), nearest)].append(area)
    return following[-1] + [each for i, area in enumerate(areas) for each in (area, *following.get(i, ()))]


def _spread_levels(areas: list[Area]) -> None:
    """In a multilevel description, an area is on the level of the title before it."""
    level = int(any(area.level for area in areas))
    for area in areas:
        level = area.level = area.level or level
