"""The punctuation between two subfields: what was found there, and what the table prescribes."""

from enum import Enum, auto
from itertools import pairwise
from typing import NamedTuple

from isbd_marc.model import marks
from isbd_marc.model.description import Description
from isbd_marc.model.guess import guess_mark
from isbd_marc.model.statement import Part, Statement
from isbd_marc.model.stops import Stop, judge_stop
from isbd_marc.model.tables import Row


class State(Enum):
    SOUND = auto()
    MISSING = auto()
    WRONG = auto()
    DOUBLED = auto()
    SPACING = auto()
    MISPLACED = auto()  # at the start of the next subfield
    STRAY = auto()  # a mark where none belongs


class Gap(NamedTuple):
    """`row` is the element that follows, by the record's own mark where it has a right one."""

    before: Part
    after: Part
    state: State
    row: Row
    found: str  # the marks as they stand, on both sides of the delimiter
    doubt: str = ""  # why the row's mark is only a guess
    source: str = ""  # the source's own punctuation, which stays beside the prescribed mark

    @property
    def mark(self) -> str:
        return self.row.mark or ""

    @property
    def written(self) -> str:
        """The mark to write after the text: a stop that the text has already is not given twice."""
        return "" if self.mark == "." and self.before.text.endswith(marks.CLOSED) else self.mark


def gaps(statement: Statement, description: Description) -> list[Gap]:
    """Every boundary at which the table prescribes something and both sides have text."""
    return [
        read_gap(before, after, statement, description)
        for before, after in pairwise(statement.parts)
        if after.slot.marks and before.text and after.text
    ]


def read_gap(before: Part, after: Part, statement: Statement, description: Description) -> Gap:
    slot = after.slot
    trail, lead = marks.plain(before.trail), marks.plain(after.lead).strip() if after.lead else ""
    if not lead and trail in slot.marks:
        return Gap(before, after, State.SOUND, slot.rows[slot.marks.index(trail)], trail)

    found = trail.rstrip() + lead
    ending, opening = marks.tokens(trail), marks.tokens(lead)
    by_symbol = {(row.mark or "").strip(): row for row in reversed(slot.rows)}
    if description.predates_isbd and slot.ambiguous and trail.rstrip() in (";", ":"):
        by_symbol.pop(";", None)  # before ISBD, a tight semicolon led to a subtitle
    right = [symbol for symbol in ending + opening if symbol in by_symbol]
    source = ""
    if description.keeps_source_marks and statement.table.transcribed and ending and trail[0] != " ":
        # The last mark is the prescribed one. A lone one set tight is the source's, but for a comma.
        if len(ending) > 1 or (ending[0] != "," or "," not in by_symbol):
            source, trail, ending = before.trail[: len(ending[0])], trail[len(ending[0]) :], ending[1:]
            right = [symbol for symbol in ending + opening if symbol in by_symbol]
    elif len(ending) == 2 and not lead and trail[0] == "," != ending[1] and trail[1:] in slot.marks:
        source, trail, ending, right = before.trail[0], trail[1:], ending[1:], ending[1:]  # ISBD A.3.2.1

    if right:
        row = by_symbol[right[-1]]
        doubt = "two different marks stand here" if len(set(right)) > 1 else ""
        if len(ending) + len(opening) > 1:
            state = State.DOUBLED
        elif opening:
            state = State.MISPLACED
        else:
            spaced_out = (
                before.text.endswith(marks.OPEN_ENDED) and trail[:1] == " "
            )  # room for a closing date
            state = State.SOUND if trail.rstrip() == row.mark or spaced_out else State.SPACING
        return Gap(before, after, state, row, found, doubt, source)

    row, doubt = slot.rows[0], ""
    if slot.ambiguous:
        guess = guess_mark(description.record, statement, before.text, after.text, description.omits_marks)
        row = by_symbol.get(guess.mark.strip(), row)
        doubt = guess.evidence or "it is the usual mark"
        if "." in slot.marks[:1] and marks.ends_in_stop(before.text) and not guess.evidence:
            row = slot.rows[0]
    if not ending and not opening:
        if not row.mark or (row.mark == "." and before.text.endswith(marks.CLOSED)):
            return Gap(before, after, State.SOUND, row, found, "", source)
        if slot.marks[0] == "." and before.text.endswith("."):
            return Gap(before, after, State.SOUND, slot.rows[0], found, "", source)
    if not row.mark:
        return Gap(before, after, State.STRAY, row, found, doubt, source)
    if source:
        doubt = doubt or "the mark that is there may be the source's own"
    elif not doubt and slot.asked:
        doubt = _miscoding(ending + opening, after, statement)
    return Gap(before, after, State.WRONG if ending or opening else State.MISSING, row, found, doubt, source)


def _miscoding(found: list[str], after: Part, statement: Statement) -> str:
    """A mark that is wrong for its subfield may be right for its text, with the subfield code at fault."""
    if not statement.table.in_order(statement.codes[:100]):
        return "the subfields are in an unusual order"
    if found and not after.row.fits(after.text):
        if after.code in "bce" and statement.table.area in (1, 5) and _all_coded(found, after, statement):
            return ""
        return f"${after.code} may be the wrong subfield code"
    return ""


def _all_coded(found: list[str], after: Part, statement: Statement) -> bool:
    """Whether the elements that these marks could introduce all have their subfields already."""
    rivals = {
        row.subfield
        for row in statement.table.rows
        if (row.mark or "").strip() in found and not row.customary
    }
    return all(code != after.code and statement.has(code) for code in rivals) and " / " not in after.text


def stop_as_separator(gap: Gap, statement: Statement, description: Description) -> bool:
    """Whether the text before the gap ends in a stop that stands where another mark belongs."""
    text = gap.before.text
    if gap.state is not State.MISSING or not marks.ends_in_stop(text) or description.keeps_source_marks:
        return False
    if description.omits_marks:
        return False  # what is left in such a record is text
    verdict = judge_stop(text, description.record, statement.table.tag)
    return verdict is Stop.CLOSING or (verdict is Stop.PROBABLY_CLOSING and description.predates_isbd)
