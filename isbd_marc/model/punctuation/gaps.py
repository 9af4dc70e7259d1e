"""The punctuation between two subfields: what was found there, and what the table prescribes."""

from enum import Enum, auto
from itertools import pairwise
from typing import NamedTuple

from isbd_marc.model.description import Description, per_argument, per_record
from isbd_marc.model.punctuation import marks
from isbd_marc.model.punctuation.endings import closes_inside_bracket
from isbd_marc.model.punctuation.guess import Guess, guess_mark
from isbd_marc.model.punctuation.stops import Stop, judge_stop, owns_stop
from isbd_marc.model.punctuation.witnesses import Culprit, Dispute, Verdict, verdicts
from isbd_marc.model.statement import Part, Statement
from isbd_marc.model.tables import Row

_QUOTED_COMMA = (',"', ",”")  # American usage sets a comma inside the closing quotation mark

_MOST_GUESSES = 60  # in one record; the rest get the usual mark


class State(Enum):
    SOUND = auto()
    MISSING = auto()
    WRONG = auto()
    DOUBLED = auto()
    SPACING = auto()
    MISPLACED = auto()  # at the start of the next subfield
    STRAY = auto()  # a mark where none belongs


_LACKING = (State.MISSING, State.WRONG, State.STRAY)


class Gap(NamedTuple):
    """`row` is the element that follows, by the record's own mark where it has a right one."""

    before: Part
    after: Part
    state: State
    row: Row
    found: str  # the marks as they stand, on both sides of the delimiter
    doubt: str = ""  # why the row's mark is only a guess
    source: str = ""  # the source's own punctuation, which stays beside the prescribed mark
    verdict: Verdict | None = None  # where something other than the mark is the likeliest culprit

    @property
    def miscoded(self) -> bool:
        """Whether the mark may well be right, and so must stay."""
        return self.verdict is not None

    @property
    def mark(self) -> str:
        return self.row.mark or ""


def gaps(statement: Statement, description: Description) -> list[Gap]:
    """Every boundary at which the table prescribes something and both sides have text."""
    found = [
        read_gap(before, after, statement, description)
        for before, after in pairwise(statement.parts)
        if after.slot.marks and before.text and after.text
    ]
    disputes = [
        Dispute(gap.before, gap.after, [mark for mark in marks.tokens(gap.found) if mark != "."])
        for gap in found
        if gap.state is not State.SOUND and _is_disputed(gap)
    ]
    if not disputes:
        return found
    judged = verdicts(disputes, statement, description)
    return [_with_verdict(gap, judged[gap.after]) if gap.after in judged else gap for gap in found]


def _is_disputed(gap: Gap) -> bool:
    """Whether the mark that the code calls for is lacking, and not just badly set."""
    is_source_semicolon = gap.state is State.SPACING and bool(gap.doubt)
    return gap.after.slot.asked and (gap.state in _LACKING or is_source_semicolon)


def _with_verdict(gap: Gap, verdict: Verdict) -> Gap:
    if verdict.culprit is Culprit.MARK:
        return gap._replace(doubt=gap.doubt or verdict.reason)
    return gap._replace(doubt=verdict.reason, verdict=verdict)


def contested(statement: Statement, description: Description) -> dict[Part, Verdict]:
    """The subfields whose code, place or division is in doubt. With any, no edit may go by the codes."""
    for before, after in pairwise(statement.parts):
        if after.slot.asked and before.trail not in after.slot.marks:
            return {gap.after: gap.verdict for gap in gaps(statement, description) if gap.verdict}
    return {}


def read_gap(before: Part, after: Part, statement: Statement, description: Description) -> Gap:
    """The gap as it stands if the subfield codes are right. `gaps` questions them too."""
    slot = after.slot
    trail, lead = marks.plain(before.trail), marks.plain(after.lead).strip() if after.lead else ""
    if not lead and trail in slot.marks:
        return Gap(before, after, State.SOUND, slot.rows[slot.marks.index(trail)], trail)

    found = trail.rstrip() + lead
    source = _source_mark(trail.rstrip(), after, statement, description)
    trail = trail[len(source) :]
    source = before.trail.strip(marks.DIRECTION_CONTROLS)[: len(source)]
    ending, opening = marks.tokens(trail), marks.tokens(lead)
    rows = {(row.mark or "").strip(): row for row in reversed(slot.rows)}
    if description.predates_isbd and slot.ambiguous and trail.rstrip() == ";":
        rows.pop(";", None)  # before ISBD, a tight semicolon led to a subtitle
    right = [
        symbol for symbol in ending + opening if symbol in rows and (symbol != "." or "." in slot.marks[0])
    ]
    if not right:
        return _unmarked(
            Gap(before, after, State.WRONG, slot.rows[0], found, "", source),
            ending + opening,
            statement,
            description,
        )

    row = rows[right[-1]]
    if slot.ambiguous and trail.rstrip() == ";" and not lead:
        # Set tight, it is more often the title page's own, and leads to a subtitle.
        tight = _guessed(Gap(before, after, State.SPACING, row, found, "", source), statement, description)
        if tight.row != row:
            return tight
    if len(ending) + len(opening) > 1:
        state = State.DOUBLED
    elif opening:
        state = State.MISPLACED
    else:
        room = before.text.endswith(marks.OPEN_ENDED) and trail[:1] == " "  # left for a closing date
        state = State.SOUND if trail.rstrip() == row.mark or room else State.SPACING
    return Gap(
        before, after, state, row, found, "two different marks stand here" * (len(set(right)) > 1), source
    )


def _source_mark(trail: str, after: Part, statement: Statement, description: Description) -> str:
    """The start of a subfield's trailing marks, where that is the source's and not the cataloguer's."""
    if not statement.table.transcribed or trail[:1] in ("", " "):
        return ""
    if description.keeps_source_marks:
        # A lone mark set tight is the source's, but for a comma where a comma belongs.
        return "" if trail == "," and "," in after.slot.marks else trail[0]
    return "," if trail[0] == "," and trail[1:2] == " " and trail[1:] in after.slot.marks else ""  # A.3.2.1


def _unmarked(gap: Gap, found: list[str], statement: Statement, description: Description) -> Gap:
    """A gap with none of the marks that could be right. A stop is part of the text, so it is judged here."""
    slot, text = gap.after.slot, gap.before.text
    if not found and "." in slot.marks and text.endswith(marks.CLOSED):
        if slot.marks[0] == ".":
            is_mark = text[-1] == "." or not slot.ambiguous
        else:
            is_mark = text[-1] == "." and not slot.ambiguous
            is_mark = is_mark and not (
                description.omits_marks and owns_stop(text, description.record, statement.table.tag)
            )
        if is_mark:
            return gap._replace(state=State.SOUND, row=slot.rows[slot.marks.index(".")])
    if not found and "," in slot.marks and text.endswith(_QUOTED_COMMA):
        return gap._replace(state=State.SOUND, row=slot.rows[slot.marks.index(",")])
    if not found and needs_no_mark(gap.after):
        return gap._replace(state=State.SOUND, row=gap.row._replace(mark=""))
    if slot.ambiguous:
        gap = _guessed(gap, statement, description)
    is_there = text.endswith({".": marks.CLOSED, ",": _QUOTED_COMMA}.get(gap.mark, ()))
    is_there = is_there or (gap.mark == "." and closes_inside_bracket(text, statement, description))
    if not found and (not gap.mark or is_there):
        return gap._replace(state=State.SOUND, doubt="")
    gap = gap._replace(state=State.STRAY if not gap.mark else State.WRONG if found else State.MISSING)
    if gap.source and not _is_transcribed(gap, statement, description):
        gap = gap._replace(source="", doubt=gap.doubt or "it takes the place of the mark that is there")
    return gap._replace(doubt=gap.doubt or _doubt_of_ending(gap, statement, description))


def needs_no_mark(part: Part) -> bool:
    """Parentheses set off a part of a note as well as its customary mark does."""
    return not part.slot.asked and part.row.mark in (";", ",") and marks.in_parentheses(part.text)


def _is_transcribed(gap: Gap, statement: Statement, description: Description) -> bool:
    """Words in square brackets, and the place and date of a manuscript, are the cataloguer's own."""
    return not (gap.before.text.endswith("]") or (statement.table.area == 4 and description.is_archival))


def _doubt_of_ending(gap: Gap, statement: Statement, description: Description) -> str:
    """Why the way that the text before the gap ends makes a repair a guess."""
    text = gap.before.text
    if gap.source:
        return "the mark that is there may be the source's own"
    if gap.state is not State.MISSING:
        return ""
    if sign := _stand_in(gap, description):
        return f'"{sign.strip()}" may have been typed for it'
    if gap.mark == "." and text.endswith(".]"):
        return "the stop inside the bracket may serve"
    if stop_as_separator(gap, statement, description) and not description.predates_isbd:
        sure = judge_stop(text, description.record, statement.table.tag) is Stop.CLOSING
        return "" if sure else "the full stop that it replaces may belong to an abbreviation"
    return ""


def _stand_in(gap: Gap, description: Description) -> str:
    if gap.state is not State.MISSING or description.omits_marks:
        return ""
    sign = marks.stand_in(gap.before.text)
    is_dash = sign.endswith(marks.CLOSED)
    return "" if is_dash and description.keeps_source_marks else sign


def _guessed(gap: Gap, statement: Statement, description: Description) -> Gap:
    slot, guess = gap.after.slot, _guess(gap, statement, description)
    row = slot.rows[slot.marks.index(guess.mark) if guess.mark in slot.marks else 0]
    return gap._replace(row=row, doubt=guess.evidence or "it is the usual mark")


@per_record
def _guesses_made(description: Description) -> dict[tuple[int, int], Guess]:
    return {}


def _guess(gap: Gap, statement: Statement, description: Description) -> Guess:
    """Each guess reads the whole record, so thousands of them would take quadratic time."""
    made = _guesses_made(description)
    place = statement.index, gap.after.start
    if place not in made and len(made) < _MOST_GUESSES:
        before, after = gap.before.text, gap.after.text
        made[place] = guess_mark(description.record, statement, before, after, description.omits_marks)
    return made.get(place) or Guess(gap.mark)


def stop_as_separator(gap: Gap, statement: Statement, description: Description) -> bool:
    """Whether the text before the gap ends in a stop that stands where another mark belongs."""
    text = gap.before.text
    if gap.state is not State.MISSING or not marks.ends_in_stop(text) or description.keeps_source_marks:
        return False
    if description.omits_marks:
        return False  # what is left in such a record is text
    verdict = judge_stop(text, description.record, statement.table.tag)
    if verdict is Stop.PROBABLY_CLOSING:
        # A material description is the one place where abbreviations that no list holds are common.
        return description.predates_isbd or statement.table.area != 5
    return verdict is Stop.CLOSING


def gives_way(gap: Gap, statement: Statement, description: Description) -> int:
    """How many characters at the end of the text stand in place of the mark, and go when it is written."""
    return len(_stand_in(gap, description)) or int(stop_as_separator(gap, statement, description))


def written_mark(gap: Gap, description: Description) -> str:
    """The gap's mark as it should be stored: in its script's own form, and a stop not given twice."""
    before, mark = gap.before, gap.mark
    if mark == "." and before.text.endswith(marks.CLOSED):
        return ""
    if before.text.isascii() and before.trail.isascii():
        return mark
    for own, roman in marks.ARABIC.items():
        if roman in mark and (
            own in before.trail + gap.after.lead
            or (roman not in gap.found and _uses(own, before, description))
        ):
            return mark.replace(roman, own)
    return mark


def _uses(own: str, part: Part, description: Description) -> bool:
    """Whether text in Arabic script takes its own form of a mark, going by the rest of the record."""
    return bool(marks.ARABIC_LETTER.search(part.text[-20:])) and _record_uses(description, own)


@per_argument
def _record_uses(description: Description, own: str) -> bool:
    text, roman = "".join(description.record.bodies), marks.ARABIC[own]
    in_roman = any(roman in after for after in marks.AFTER_ARABIC.findall(text))
    return own in text or (roman == "," and not in_roman)
