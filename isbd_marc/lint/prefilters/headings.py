"""Prefilters for headings and links.

Each pattern starts at a delimiter and looks back from there, which is much quicker than trying it at every
character.
"""

import re
from collections import defaultdict
from functools import cache

from isbd_marc.lint.prefilters import BodyTest, by_table, containing, passing, searching
from isbd_marc.lint.prefilters.punctuation import ASCII_EDGE, without_control_subfields
from isbd_marc.model.headings.practice import source_uses_marks
from isbd_marc.model.punctuation import marks
from isbd_marc.model.tables import Table, slots
from isbd_marc.patterns import lazy
from isbd_marc.record import DELIMITER, Field

_WORD_END = f"[^{ASCII_EDGE}.-]"
_UNTIDY_EDGE = lazy(
    rf"""(?xs) \x1f (?:
        .[{ASCII_EDGE}.]                # a mark or a space opens the subfield
      | (?<=[{ASCII_EDGE}.-]\..)        # a stop follows another mark or a space
      | (?<=[{ASCII_EDGE}].)            # a mark or a space ends the subfield before, other than:
        (?<!{_WORD_END}[,:].)           #   one tight mark after a word
        (?<!{_WORD_END}[ ][:;/].)       #   one spaced mark after a word
        (?<![ .][A-Z]\.,.)              #   a comma after an initial
    )"""
)
_OTHER_EDGE = lazy(f"[{''.join(c for c in marks.EDGE if not c.isascii())}]")

# Two blank indicators are not two spaces.
oddly_spaced = containing(" ,") | (containing("  ") & searching("(?s)  (?<=....)"))


@passing
def untidy(body: str) -> object:
    """Passes a heading that may have stacked marks, or a space at the edge of a subfield."""
    subfields = body[body.find(DELIMITER) :] + DELIMITER
    return ",," in body or _UNTIDY_EDGE.search(subfields) or (not body.isascii() and _OTHER_EDGE.search(body))


@by_table
def _from_marked_source(table: Table) -> BodyTest:
    return lambda body: source_uses_marks(Field(table.tag, body), table.tag)


@by_table
@cache
def _ending_otherwise(table: Table) -> BodyTest:
    """A test for a tidy heading."""
    ending = table.ending
    if table.variants:
        return bool
    closers = (*ending.closers, *ending.excused)

    def test(body: str) -> bool:
        text = without_control_subfields(body)
        if text[-1:] in marks.EDGE:
            return True
        if ending.stop == "none":
            return text.endswith(".")
        return ending.stop != "free" and not text.endswith(closers)

    return test


@by_table
@cache
def _marked_otherwise(table: Table) -> BodyTest | None:
    """A test for a tidy heading: true unless each subfield follows a mark that is always right for it."""
    if "-" in table.symbols or any(row.shape for row in table.rows):
        return bool
    codes_after: dict[str, str] = defaultdict(str)
    for code in sorted({row.subfield for row in table.rows if row.mark is not None}):
        codes_after["".join([_not_after(mark) for mark in _always_right(table, code)])] += code
    if not codes_after:
        return None
    faults = "|".join([f"[{codes}]{unless}" for unless, codes in codes_after.items()])
    # No mark is needed after a hyphen, or before a parenthesis.
    return re.compile(rf"(?s){DELIMITER}(?:{faults})(?<!-..)(?:(?!\()|(?<=[{ASCII_EDGE}.]..))").search


def _always_right(table: Table, code: str) -> list[str]:
    """The marks that may precede this subfield, whichever subfield is before it."""
    befores = {"?", *[before for row in table.rows if row.subfield == code for before in row.after]}
    places = [slots(table, before[:1] + code)[-1] for before in befores]
    accepted = [set() if slot.ambiguous else set(slot.marks) for slot in places if slot.marks]
    return sorted(set.intersection(*accepted)) if accepted else []


def _not_after(mark: str) -> str:
    """Holds after a subfield code, unless just this mark stands before the delimiter."""
    return f"(?<![^{ASCII_EDGE}]{re.escape(mark)}..)" if mark else f"(?<![^{ASCII_EDGE}.]..)"


# Pass a heading that may lack a mark that its table prescribes or have another, and one that may end wrongly.
oddly_marked = (untidy | _marked_otherwise) & _from_marked_source
oddly_ended = (untidy | _ending_otherwise) & _from_marked_source
