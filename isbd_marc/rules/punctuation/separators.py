"""The prescribed marks between subfields."""

import re
from collections.abc import Iterator
from functools import partial

from isbd_marc.data import toml
from isbd_marc.lint.finding import Edit, Fix
from isbd_marc.lint.prefilters import searching
from isbd_marc.lint.prefilters.punctuation import suspect, suspect_between
from isbd_marc.lint.repairs import recode, repair
from isbd_marc.lint.rule import Flag, field_rule, replace
from isbd_marc.model.description import Description, per_argument
from isbd_marc.model.marc21.definitions import definitions
from isbd_marc.model.punctuation import marks, usage
from isbd_marc.model.punctuation.gaps import Gap, State, gaps, stop_as_separator
from isbd_marc.model.punctuation.stacks import new_stack
from isbd_marc.model.statement import Statement
from isbd_marc.model.transcript import OPENS_ALTERNATIVE, is_early
from isbd_marc.record import DELIMITER, spliced

_CLAUSES = {"common": "A.3.2.1", "isbd-cm": "0.4.1", "isbd-er": "0.4.1", "aacr2": "1.0C", "dcrmr": "0.2.01.1"}
_NATIONAL_PRACTICE = toml("marks.toml")["national_practice"]
_gap_rule = partial(field_rule, fields="mapped", prefilter=suspect & suspect_between, punctuated=True)


def _faulty(field: Statement, description: Description, state: State) -> list[Gap]:
    faulty = _faulty_gaps(description, field)
    return faulty and [gap for gap in faulty if gap.state is state]


@per_argument
def _faulty_gaps(description: Description, field: Statement) -> list[Gap]:
    found = [gap for gap in gaps(field, description) if gap.after.slot.asked and gap.state is not State.SOUND]
    found = [gap for gap in found if not _leads_to_alternative_title(gap, field)]
    return _without_echoes(found, field) if found and not usage.lacks_all_marks(description) else []


def _leads_to_alternative_title(gap: Gap, field: Statement) -> bool:
    """There the comma is right, and the fault is that a $b starts."""
    if (field.tag, gap.after.code, gap.found) != ("245", "b", ","):
        return False
    return OPENS_ALTERNATIVE.match(gap.after.text) is not None


def _without_echoes(faulty: list[Gap], field: Statement) -> list[Gap]:
    """A mark set before $h is also missing after it, but that is one fault.

    So is a subfield repeated, a wrong tag or a wrong order.
    """
    row = definitions().get(field.table.tag)
    firsts = {part.code: part for part in reversed(field.parts)}
    faulty = [g for g in faulty if not (row and g.after.code in row.once) or g.after is firsts[g.after.code]]
    early = {gap.after: gap.found.strip() for gap in faulty if gap.state is State.STRAY}
    faulty = [
        g
        for g in faulty
        if g.state is not State.MISSING or early.get(g.before, "?") not in g.after.slot.symbols
    ]
    on_field = [gap for gap in faulty if gap.verdict and gap.verdict.is_on_field]
    return [gap for gap in faulty if gap not in on_field[1:]]


def _flag(message: str, gap: Gap, field: Statement, description: Description) -> Flag:
    edits = repair(gap, field, description)
    place = edits[0 if marks.tokens(gap.before.trail) else -1]
    if gap.verdict:
        message, edits = gap.verdict.reason, recode(gap, field)
    elif gap.doubt:
        message += f" ({gap.doubt})"
    stacks = new_stack(field.body, spliced(field.body, edits), field.table.tag, description)
    safe = not (gap.doubt or _would_mix_styles(gap, field, description))
    fix = Fix(safe, edits) if edits and not stacks else None
    return Flag(message, place[:2], fix, clause=description.profile.cite(field.table.clauses))


def _would_mix_styles(gap: Gap, field: Statement, description: Description) -> bool:
    """A field that is punctuated in another style is changed as a whole, or not at all."""
    in_other_style = [
        one
        for one in _faulty_gaps(description, field)
        if one.state is State.WRONG
        or (one.state is State.SPACING and one.doubt)
        or stop_as_separator(one, field, description)
    ]
    return gap in in_other_style and any(one.doubt for one in in_other_style)


def _expected(gap: Gap) -> str:
    rows = [row for row in gap.after.slot.rows if not row.rare]
    if len(rows) > 1 and gap.state in (State.MISSING, State.WRONG):
        *others, last = (f'"{row.mark}"' for row in rows)
        return f'{", ".join(others)} or {last} belongs before ${gap.after.code}, most likely "{gap.mark}"'
    return f'"{gap.mark}" belongs before the {gap.row.name.lower()} in ${gap.after.code}'


@_gap_rule("P001", "missing-mark", "warning", _CLAUSES, fixes="safe")
def missing_mark(field: Statement, description: Description) -> Iterator[Flag]:
    """Each element is preceded by its prescribed mark, at the end of the subfield before.

    Without it, a catalogue that shows the field as stored runs two elements together.

    Wrong:
        =245  10$aWinter tides$cAda Moss.
    Right:
        =245  10$aWinter tides /$cAda Moss.
    Fix:
        Safe where only one mark can belong. Unsafe before 245 $b, 250 $b and a later 490 $a, where the mark
        is inferred from the rest of the record, and where it replaces a dash or a doubtful full stop. Where
        the subfield code, the order or the tag is the likelier fault, the message says so, and no
        mark is added.
    """
    for gap in _faulty(field, description, State.MISSING):
        flag = _flag(f"Mark missing: {_expected(gap)}", gap, field, description)
        yield flag._replace(doubtful=_may_need_no_mark(gap, field, description))


def _may_need_no_mark(gap: Gap, field: Statement, description: Description) -> bool:
    if gap.after.code != "b":
        return False
    if field.table.area == 2:
        return gap.after.text.islower()  # it names nobody, so it may only continue the edition statement
    if field.table.area != 1:
        return False
    if gap.before.text.endswith(".") and " / " in gap.after.text:
        return True  # another author's work follows
    # A stop may rightly lead to another work on a recording, or end a sentence of an early title page.
    another_may_follow = description.kind in "cdij" or is_early(description)
    return another_may_follow and stop_as_separator(gap, field, description)


@_gap_rule("P002", "wrong-mark", "warning", _CLAUSES, fixes="safe")
def wrong_mark(field: Statement, description: Description) -> Iterator[Flag]:
    """The mark before a subfield is the one for the element that the subfield holds.

    The mark is how a reader tells the elements apart in a language that they do not know. A wrong mark can
    also mean that the mark is right and the subfield code wrong.

    Wrong:
        =260  ##$aOslo ;$bFjord Press,$c1998.
    Right:
        =260  ##$aOslo :$bFjord Press,$c1998.
    Fix:
        Safe where only one mark can belong, the text fits its subfield, and the field's other wrong marks
        can be put right too; otherwise unsafe. Where the mark may be the right one, it stays: an unsafe fix
        corrects the subfield code or the order if the text and the marks agree on them, and otherwise there
        is no fix.
    """
    for gap in _faulty(field, description, State.WRONG):
        yield _flag(f'Wrong mark "{gap.found}": {_expected(gap)}', gap, field, description)


@_gap_rule("P003", "doubled-mark", "warning", _CLAUSES, fixes="safe")
def doubled_mark(field: Statement, description: Description) -> Iterator[Flag]:
    """An element is preceded by one mark.

    A doubled mark is usually left by a batch edit. Under the rare-materials codes the source's own mark may
    stand before the prescribed one, and under any code a comma may. Early books are often transcribed so
    with no such code claimed, and there it is a hint.

    Wrong:
        =300  ##$a212 pages ; ;$c24 cm
    Right:
        =300  ##$a212 pages ;$c24 cm
    Fix:
        Safe, unless both marks could be right.
    """
    for gap in _faulty(field, description, State.DOUBLED):
        flag = _flag(
            f'Two marks, "{gap.found}", stand together: only {_expected(gap)}', gap, field, description
        )
        tight = gap.found[0] != " " and gap.found[1:] == gap.mark != ","
        yield flag._replace(doubtful=tight and field.table.transcribed and is_early(description))


@_gap_rule("P004", "mark-spacing", "warning", _CLAUSES, fixes="safe")
def mark_spacing(field: Statement, description: Description) -> Iterator[Flag]:
    """A prescribed mark has one space before it, except for the comma and the full stop, which have none.

    The space is what sets a prescribed mark apart from the same mark in the text.

    Wrong:
        =245  10$aWinter tides:$ba memoir/$cAda Moss.
    Right:
        =245  10$aWinter tides :$ba memoir /$cAda Moss.
    Fix:
        Safe, except for a semicolon before 245 $b. That is often copied from the title page, and an unsafe
        fix puts a colon in its place unless a second work follows.
    """
    for gap in _faulty(field, description, State.SPACING):
        spaces = "one space" if gap.mark[:1] == " " else "no space"
        name = marks.NAMES[gap.mark.strip()]
        message = f'The {name} before ${gap.after.code} takes {spaces} before it: "{gap.mark}"'
        if gap.doubt:
            message = f"The semicolon seems to be the source's own: {_expected(gap)}"
        ideographic = gap.before.trail.replace("\u3000", " ") == gap.mark  # East Asian scripts' own space
        yield _flag(message, gap, field, description)._replace(clause="", doubtful=ideographic)


@_gap_rule("P005", "mark-after-delimiter", "warning", {"marc21": "input conventions"}, fixes="safe")
def mark_after_delimiter(field: Statement, description: Description) -> Iterator[Flag]:
    """A mark ends the subfield before the element that it introduces.

    At the start of a subfield it turns up in indexes, and in any display of that subfield alone.

    Wrong:
        =245  10$aWinter tides$b: a memoir.
    Right:
        =245  10$aWinter tides :$ba memoir.
    Fix:
        Safe.
    """
    for gap in _faulty(field, description, State.MISPLACED):
        message = (
            f'"{gap.mark}" belongs at the end of ${gap.before.code}, not at the start of ${gap.after.code}'
        )
        yield _flag(message, gap, field, description)._replace(clause=f"MARC 21 {field.table.tag}")


@_gap_rule("P006", "stray-mark", "warning", _CLAUSES, fixes="safe")
def stray_mark(field: Statement, description: Description) -> Iterator[Flag]:
    """No mark precedes an element that is enclosed in brackets or parentheses.

    The general material designation follows the title proper directly, and carries the next element's mark.

    Wrong:
        =245  00$aHarbour lights /$h[videorecording]$cAda Moss.
    Right:
        =245  00$aHarbour lights$h[videorecording] /$cAda Moss.
    Fix:
        Safe where the element has its enclosure, and the mark after it is right or missing.
    """
    stray = _faulty(field, description, State.STRAY)
    following = {gap.before: gap for gap in gaps(field, description)} if stray else {}
    for gap in stray:
        name, symbol = gap.row.name.lower(), gap.found.strip()
        enclosed = gap.after.text[0] == gap.row.enclosure[:1]
        if enclosed and not gap.miscoded:
            gap = gap._replace(doubt="")  # the enclosure confirms the subfield code
        flag = _flag(
            f'No mark belongs before the {name} in ${gap.after.code}: remove "{gap.found}"',
            gap,
            field,
            description,
        )
        customary = (
            field.table.area in _NATIONAL_PRACTICE["mark_before_enclosure"] and not description.english
        )
        # Inside an open parenthesis the mark is right, and the subfield before it has the wrong code.
        within = gap.before.text.startswith("(") and ")" not in gap.before.text
        flag = flag._replace(doubtful=customary or within, clause="MARC 21 input conventions")
        if gap.miscoded:
            yield flag
            continue
        if flag.fix is None or not enclosed:
            yield flag._replace(fix=None)
            continue
        edits, safe = list(flag.fix.edits), True
        late = following.get(gap.after)
        lacks_it = late and late.state is State.MISSING and symbol in late.after.slot.symbols
        if late and lacks_it and not late.miscoded:
            mark = next((mark for mark in late.after.slot.marks if mark.strip() == symbol), late.mark)
            edits.append(Edit(*gap.after.trail_span, gap.after.trail_with(mark)))
            flag = flag._replace(
                message=f'"{mark}" belongs after the {name} in ${gap.after.code}, not before it'
            )
        elif late and late.state is not State.SOUND:
            safe = False
        yield flag._replace(fix=Fix(safe, edits))


@field_rule(
    "P007",
    "mark-opens-field",
    "warning",
    {"common": "A.3.2.4"},
    fields="245 246 250 255 260 264 300 440 490",
    punctuated=True,
    fixes="unsafe",
    prefilter=suspect & searching(f"(?s){DELIMITER}. *[{re.escape(marks.SEPARATORS)}] "),
)
def mark_opens_field(field: Statement, description: Description) -> Iterator[Flag]:
    """The first element of an area has no mark before it.

    The mark is left over from an element that has been removed, or is still to be added.

    Wrong:
        =300  ##$c; 24 cm
    Right:
        =300  ##$c24 cm
    Fix:
        Unsafe: the element before it may have been lost. There is none where only the mark shows what the
        text is, as "=" does for a parallel title.
    """
    if not field.parts or field.tag == "880":
        return
    first = field.parts[0]
    lead = first.lead.lstrip(" ")
    # With no space after it, as in "// comment", the mark may be text.
    if first.text and lead[1:2] == " " and lead[0] in marks.SEPARATORS:
        message = f'"{first.lead.strip()}" opens the field: remove it, or supply the element before it'
        code_says_as_much = lead[0] == (first.row.mark or "").strip() and lead[0] != "="
        fix = replace(first.lead_span, first.bare_lead, safe=False) if code_says_as_much else None
        yield Flag(message, first.lead_span, fix)
