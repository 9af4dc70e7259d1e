"""The field tables of mappings/fields/: which subfield is which element, and which mark precedes it."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cache, lru_cache
from typing import Any, NamedTuple

from isbd_marc.data import MAPPINGS, Keys, check_keys, suggestion, toml
from isbd_marc.errors import IsbdMarcError
from isbd_marc.model.punctuation import marks

_TABLE_KEYS: Keys = {
    **dict.fromkeys(("name", "like", "ending", "order"), str),
    **dict.fromkeys(("transcribed", "customary", "continues", "access_point", "heading"), bool),
    **dict.fromkeys(("coded", "element", "shares", "inside", "variant"), list),
    "area": int,
    "clauses": dict,
}
_ROW_KEYS: dict[str, tuple[Keys, tuple[str, ...]]] = {
    "element": (
        {
            **dict.fromkeys(("subfield", "name", "mark", "clause", "enclosure", "group"), str),
            **dict.fromkeys(("looks_like", "shape"), str),
            **dict.fromkeys(("rare", "customary"), bool),
            "after": list,
        },
        ("subfield",),
    ),
    "inside": ({"mark": str, "name": str, "after": list, "followed_by": str}, ("mark", "name")),
    "variant": ({"ind1": str, "ind2": str, "name": str, "area": int, "ending": str, "names": dict}, ()),
}
_ENDING_KEYS: Keys = {"stop": str, "closers": list, "excused": list, "last": list}


class Ending(NamedTuple):
    """How a field ends. The keys are explained in mappings/marks.toml."""

    stop: str
    closers: tuple[str, ...] = ()
    excused: tuple[str, ...] = ()
    last: tuple[str, ...] = ()


class Row(NamedTuple):
    """One element of a field. With no `mark`, whatever precedes the element is left as found."""

    subfield: str
    name: str
    mark: str | None = None
    after: tuple[str, ...] = ()
    shape: str = ""
    rare: bool = False
    customary: bool = False
    enclosure: str = ""
    group: str = ""
    looks_like: str = ""
    clause: str = ""

    def fits(self, text: str) -> bool:
        return not self.looks_like or re.match(self.looks_like, text[:500]) is not None


class Inside(NamedTuple):
    """An element that has no subfield of its own."""

    mark: str
    name: str
    after: tuple[str, ...] = ()
    followed_by: str = ""


class Slot(NamedTuple):
    """The rows that can apply to one subfield, given its neighbours. The first is the usual one."""

    rows: tuple[Row, ...]
    marks: tuple[str, ...]  # those that may precede it; none where punctuation is free
    symbols: str  # the same, run together without spaces
    asked: bool  # whether check asks for the mark
    ambiguous: bool  # whether it takes a guess to supply the mark


@dataclass(frozen=True, eq=False)
class Table:
    tag: str
    name: str = ""
    area: int = 7
    ending: Ending = field(default=Ending("free"))
    rows: tuple[Row, ...] = ()
    inside: tuple[Inside, ...] = ()
    order: str = ".*"
    coded: str = ""  # subfields that take no punctuation, besides $0 to $9
    transcribed: bool = False
    continues: bool = False
    access_point: bool = False
    heading: bool = False  # a heading or a link, which is no part of the description
    clauses: Mapping[str, str] = field(default_factory=dict)
    variants: tuple[tuple[str, str, "Table"], ...] = ()
    symbols: str = ""  # every mark that the field uses

    def variant(self, indicators: str) -> "Table":
        for ind1, ind2, table in self.variants:
            if indicators.startswith(ind1) and indicators.endswith(ind2):
                return table
        return self

    def in_order(self, codes: str) -> bool:
        """Subfields in an unusual order are often miscoded, which makes any repair of a mark a guess."""
        return len(codes) < 100 and re.fullmatch(self.order, codes) is not None


UNMAPPED = Table("")


@lru_cache(maxsize=2048)
def slots(table: Table, codes: str) -> tuple[Slot, ...]:
    """A slot for each of these subfields. Fields come in few shapes, so this is worked out once a shape."""
    shapes = frozenset([row.shape for row in table.rows if row.shape and re.fullmatch(row.shape, codes)])
    return tuple([_slot(table, shapes, code, codes[i - 1] if i else "") for i, code in enumerate(codes)])


@lru_cache(maxsize=4096)
def _slot(table: Table, shapes: frozenset[str], code: str, previous: str) -> Slot:
    rows = [row for row in table.rows if not row.shape or row.shape in shapes]
    general = [row for row in rows if row.subfield == code and not row.after]
    special = [row for row in rows if row.subfield == code and previous in row.after]
    # A rare row adds a mark that is accepted; any other row with "after" replaces the general ones.
    found = general + special if all(row.rare for row in special) else special
    found = found or [Row(code, table.name)]
    accepted = tuple(row.mark for row in found if row.mark is not None and previous)
    usual = sum(not row.rare for row in found)
    symbols = "".join(accepted).replace(" ", "")
    return Slot(tuple(found), accepted, symbols, bool(accepted) and not found[0].customary, usual > 1)


@cache
def _endings() -> dict[str, Ending]:
    endings = {}
    for name, keys in toml("marks.toml")["endings"].items():
        check_keys(keys, _ENDING_KEYS, f"{MAPPINGS / 'marks.toml'}, [endings.{name}]", ["stop"])
        closers = (*marks.CLOSED, *keys.get("closers", ()))
        endings[name] = Ending(
            keys["stop"], closers, tuple(keys.get("excused", ())), tuple(keys.get("last", ()))
        )
    return endings


@cache
def _clause_keys() -> Keys:
    return {path.stem: str for path in (MAPPINGS / "profiles").glob("*.toml")}


def check_table(keys: Any, where: str) -> None:
    """Refuse a table that cannot be used. `where` names its file and tag."""
    check_keys(keys, _TABLE_KEYS, where)
    check_keys(keys.get("clauses", {}), _clause_keys(), f"{where}, clauses")
    for name in keys.get("shares", ()):
        if not isinstance(name, str) or name not in _shared():
            raise IsbdMarcError(f'{where}: no shared elements "{name}"{suggestion(str(name), _shared())}')
    for place, row in [(where, keys), *_checked_rows(keys, where)]:
        if (ending := row.get("ending", "free")) not in _endings():
            raise IsbdMarcError(f'{place}: unknown ending "{ending}"{suggestion(ending, _endings())}')
        if row.get("mark", "") and row["mark"].lstrip(" ") not in marks.NAMES:
            raise IsbdMarcError(f'{place}: "{row["mark"]}" is not a prescribed mark')
        if not re.fullmatch("[a-z]", row.get("subfield", "a")):
            raise IsbdMarcError(f"{place}: a subfield code is one letter")
        if row.get("enclosure", "()") not in ("()", "[]"):
            raise IsbdMarcError(f'{place}: the enclosure must be "()" or "[]"')
        if not 0 <= row.get("area", 0) <= 8:
            raise IsbdMarcError(f"{place}: the area must be from 0 to 8")


def check_patterns(keys: Mapping[str, Any], where: str) -> None:
    """Refuse a bad regular expression. Kept apart from `check_table`, since compiling takes time."""
    for place, row in [(where, keys), *_checked_rows(keys, where)]:
        for key in row.keys() & {"order", "shape", "looks_like"}:
            try:
                re.compile(row[key])
            except re.error as error:
                raise IsbdMarcError(f'{place}: "{key}" is not a regular expression: {error}') from None


def _checked_rows(keys: Mapping[str, Any], where: str) -> Iterator[tuple[str, dict[str, Any]]]:
    for kind, (allowed, required) in _ROW_KEYS.items():
        for number, row in enumerate(keys.get(kind, ()), 1):
            place = f"{where}, {kind} row {number}"
            check_keys(row, allowed, place, required)
            yield place, row


@cache
def _shared() -> dict[str, list[dict[str, Any]]]:
    """The lists of elements that several tables have in common, by name."""
    lists = toml("shared-elements.toml")
    for name, rows in lists.items():
        check_table({"element": rows}, f"{MAPPINGS / 'shared-elements.toml'}, {name}")
    return lists


def _elements(keys: Mapping[str, Any]) -> list[dict[str, Any]]:
    """A table's own rows, then those that it shares. The first list to name a subfield has all its rows."""
    rows = list(keys.get("element", ()))
    for name in keys.get("shares", ()):
        stated = {row["subfield"] for row in rows}
        rows += [row for row in _shared()[name] if row["subfield"] not in stated]
    return rows


@cache
def definitions() -> dict[str, dict[str, Any]]:
    """Every table as its file states it, with the file's defaults filled in."""
    found = {}
    for path in sorted((MAPPINGS / "fields").glob("*.toml")):
        content = toml(f"fields/{path.name}")
        for tag, keys in content.items():
            check_table(keys, f"{path}, [{tag}]")
            if tag != "defaults":
                found[tag] = {**content.get("defaults", {}), **keys}
    return found


def build(tag: str, known: Mapping[str, Mapping[str, Any]]) -> Table:
    keys = {**known.get(known[tag].get("like", ""), {}), **known[tag]}
    name = keys.get("name", "Note")
    defaults = {"name": name, "customary": keys.get("customary", False)}
    rows = tuple(Row(**{**defaults, **row, "after": tuple(row.get("after", ()))}) for row in _elements(keys))
    table = Table(
        tag,
        name,
        keys.get("area", 7),
        _endings()[keys.get("ending", "free")],
        rows,
        tuple(Inside(**{**row, "after": tuple(row.get("after", ()))}) for row in keys.get("inside", ())),
        keys.get("order", ".*"),
        "".join(keys.get("coded", ())),
        keys.get("transcribed", False),
        keys.get("continues", False),
        keys.get("access_point", False),
        keys.get("heading", False),
        keys.get("clauses", {"marc21": tag}),
        symbols="".join(sorted({c for row in rows for c in row.mark or ""} - {" "})),
    )
    variants = ((v.get("ind1", ""), v.get("ind2", ""), _variant(table, v)) for v in keys.get("variant", ()))
    return replace(table, variants=tuple(variants))


def _variant(table: Table, keys: Mapping[str, Any]) -> Table:
    name = keys.get("name", table.name)
    renamed = {table.name: name}
    for code, element in keys.get("names", {}).items():
        renamed[next((row.name for row in table.rows if row.subfield == code), element)] = element
    inside = tuple(
        row._replace(name=renamed.get(row.name, row.name), after=tuple(renamed.get(a, a) for a in row.after))
        for row in table.inside
    )
    return replace(
        table,
        name=name,
        area=keys.get("area", table.area),
        ending=_endings()[keys["ending"]] if "ending" in keys else table.ending,
        rows=tuple(row._replace(name=renamed.get(row.name, row.name)) for row in table.rows),
        inside=inside if keys.get("area", table.area) == table.area else (),
    )
