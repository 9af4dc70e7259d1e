"""The marks between the subfields of a heading."""

from collections.abc import Iterator
from functools import partial
from itertools import pairwise

from isbd_marc.lint.finding import Fix
from isbd_marc.lint.prefilters.headings import oddly_marked
from isbd_marc.lint.repairs import repair
from isbd_marc.lint.rule import Flag, replace
from isbd_marc.model.description import Description, per_argument
from isbd_marc.model.headings.statements import has_closing_stop, is_in_other_script, last_word, whose_stop
from isbd_marc.model.punctuation import marks
from isbd_marc.model.punctuation.gaps import Gap, State, read_gap, written_mark
from isbd_marc.model.punctuation.stops import Stop
from isbd_marc.model.statement import Part, Statement
from isbd_marc.model.transcript import runs_right_to_left
from isbd_marc.rules.headings.declaring import heading_rule
from isbd_marc.rules.headings.stacked_marks import leftover_stop

_gap_rule = partial(heading_rule, marked=True, prefilter=oddly_marked)

_OPENERS = ("(", "[", "<", "（")
_QUOTES = ('"', "”", "»")


@per_argument
def _gaps(description: Description, heading: Statement) -> list[Gap]:
    """The places where the table prescribes something."""
    return [
        read_gap(before, after, heading, description)
        for before, after in pairwise(heading.parts)
        if after.slot.asked and before.text and after.text and _is_prescribed(before, after, heading)
    ]


def _is_prescribed(before: Part, after: Part, heading: Statement) -> bool:
    if before.trail_span[1] + 2 != after.lead_span[0]:
        return False  # a code or a link stands between, and agencies put the mark on either side of it
    # Within parentheses the marks are a qualifier's, and only a row that says so holds there.
    so_far = heading.body[heading.parts[0].start : before.end]
    return (so_far.count("(") > so_far.count(")")) == bool(after.row.enclosure)


def _in_state(heading: Statement, description: Description, *states: State) -> list[Gap]:
    return [gap for gap in _gaps(description, heading) if gap.state in states]


def _expected(gap: Gap) -> str:
    mark = f'"{gap.mark}"' if gap.mark else "no mark"
    return f"{mark} belongs before the {gap.row.name.lower()} in ${gap.after.code}"


@_gap_rule("P900", "heading-missing-mark", "warning")
def heading_missing_mark(heading: Statement, description: Description) -> Iterator[Flag]:
    """In a heading, a mark precedes dates, relators, subordinate units, titles and series numbering.

    Without it a catalogue runs the parts together, and the heading no longer matches its authority record.
    No mark is required after an open date, or before a parenthesis. None is required in a record without ISBD
    punctuation, in a thesaurus such as FAST, MeSH or the GND, or in a national practice such as the German,
    Swedish or Japanese. In East Asian and right-to-left scripts it is a hint.

    Wrong:
        =100  1#$aMoss, Ada$d1901-1977.
        =830  #0$aFjord studies$v12.
    Right:
        =100  1#$aMoss, Ada,$d1901-1977.
        =830  #0$aFjord studies ;$v12.
    Fix:
        Safe, unless a stop that may be an abbreviation's stands in the mark's place, a quotation mark
        precedes it, or another mark could be right. None after an abbreviation such as "d.", which may
        belong in the next subfield.
    """
    for gap in _in_state(heading, description, State.MISSING):
        before = gap.before
        if before.text.removesuffix(".").endswith(marks.OPEN_ENDED) or gap.after.text.startswith(_OPENERS):
            continue
        start, end = before.trail_span
        start -= has_closing_stop(before, heading, description)
        stop = whose_stop(before, heading, description)
        # An abbreviation in lower case, such as "d." for died, may belong in the next subfield.
        misplaced = stop is Stop.OWN and last_word(before).islower()
        sure = stop in (None, Stop.CLOSING, Stop.OWN)
        # A stop leads to the number of a part, and a comma to that of a musical work.
        choice = gap.after.code == "n" and len(gap.after.slot.marks) > 1
        safe = sure and not (gap.doubt or choice or before.text.endswith(_QUOTES))
        mark = before.trail_with(written_mark(gap, description))
        fix = None if misplaced else replace((start, end), mark, safe=safe)
        doubtful = is_in_other_script(before, heading)
        yield Flag(f"Mark missing: {_expected(gap)}", (start, before.end), fix, doubtful=doubtful)


@_gap_rule("P901", "heading-wrong-mark", "warning", fixes="unsafe")
def heading_wrong_mark(heading: Statement, description: Description) -> Iterator[Flag]:
    """The mark before a subfield of a heading is the one for that subfield. None precedes a subdivision.

    A heading with another mark is sorted apart from the same heading in other records. The mark may also be
    right, and the subfield code wrong.

    Wrong:
        =650  #0$aSalt marshes,$zNorway.
        =830  #0$aFjord studies,$v12.
    Right:
        =650  #0$aSalt marshes$zNorway.
        =830  #0$aFjord studies ;$v12.
    Fix:
        Unsafe, since the subfield code may be at fault.
    """
    for gap in _in_state(heading, description, State.WRONG, State.STRAY):
        edits = repair(gap, heading, description)
        place = edits[0 if marks.tokens(gap.before.trail) else -1]
        message = f'Wrong mark "{gap.found}": {_expected(gap)}'
        yield Flag(message, place[:2], Fix(False, edits), doubtful=is_in_other_script(gap.before, heading))


@_gap_rule("P902", "heading-misplaced-mark", "warning")
def heading_misplaced_mark(heading: Statement, description: Description) -> Iterator[Flag]:
    """A heading's mark stands once, at the end of the subfield before, and is rightly spaced.

    The semicolon before series numbering has a space before it. A comma or a stop has none.

    Wrong:
        =700  1#$aMoss, Ada$e, editor.
        =830  #0$aFjord studies;$v12.
    Right:
        =700  1#$aMoss, Ada,$eeditor.
        =830  #0$aFjord studies ;$v12.
    Fix:
        Safe, unless two different marks could both be right.
    """
    if runs_right_to_left(heading):
        return  # many such fields store a mark where it looks right, or on both sides of the delimiter
    for gap in _in_state(heading, description, State.SPACING, State.MISPLACED, State.DOUBLED):
        before, after = gap.before, gap.after
        if gap.state is State.SPACING and before.trail == " ," and not before.text.endswith("."):
            continue  # a space before a comma has its own rule
        if gap.state is State.MISPLACED:
            message = f'"{gap.mark}" belongs at the end of ${before.code}, not at the start of ${after.code}'
        elif gap.state is State.DOUBLED:
            message = f'Two marks, "{gap.found}": only {_expected(gap)}'
        else:
            spaces = "one space" if gap.mark.startswith(" ") else "no space"
            message = f"The {marks.NAMES[gap.mark.strip()]} before ${after.code} takes {spaces} before it"
        edits = repair(gap, heading, description)
        place = edits[0 if marks.tokens(before.trail) else -1]
        yield Flag(
            message, place[:2], Fix(not gap.doubt, edits), doubtful=is_in_other_script(before, heading)
        )


@_gap_rule("P903", "stop-before-subdivision", "warning")
def stop_before_subdivision(heading: Statement, description: Description) -> Iterator[Flag]:
    """No full stop precedes a subject subdivision, except that of an abbreviation or an initial.

    The stop once closed the heading, and was left behind when the subdivision was added. After a short word,
    which could be an abbreviation, it is a hint.

    Wrong:
        =651  #0$aNorway$xHistory$y1814-1905.$vSources.
    Right:
        =651  #0$aNorway$xHistory$y1814-1905$vSources.
    Fix:
        Safe, unless the word before the stop could be an abbreviation.
    """
    for gap in _in_state(heading, description, State.SOUND):
        before = gap.before
        if gap.after.slot.marks == ("",) and has_closing_stop(before, heading, description):
            message = f"No full stop belongs before the {gap.row.name.lower()} in ${gap.after.code}"
            yield leftover_stop(message, before, heading, description)
