"""Square brackets and parentheses."""

from collections.abc import Iterator
from itertools import pairwise

from isbd_marc.lint.finding import Edit, Fix
from isbd_marc.lint.prefilters import containing, passing, searching
from isbd_marc.lint.prefilters.punctuation import bracket_left_open, suspect, unenclosed
from isbd_marc.lint.repairs import enclose
from isbd_marc.lint.rule import Flag, field_rule, replace
from isbd_marc.model.description import Description, per_argument, per_record
from isbd_marc.model.punctuation import marks, usage
from isbd_marc.model.statement import Part, Statement
from isbd_marc.model.transcript import TRANSCRIBED, wholly_supplied
from isbd_marc.patterns import lazy
from isbd_marc.record import DELIMITER

_PAIRS = {"]": "[", ")": "("}
_CLOSERS = {opener: closer for closer, opener in _PAIRS.items()}
_NAMES = {"[": "square bracket", "(": "parenthesis"}
_PAIR_NAMES = {"[]": "square brackets", "()": "parentheses"}
_BRACKET = lazy(r"[][()]")
_LIST_ITEM = lazy(r"(?:^|[\s;:,.-])(?:\d{1,2}|[^\W\d]|[ivx]{1,4})\.?$")
_OPEN_DATE = lazy(r"\[[^\x1f]{0,20}[\d?]-[ .]*+(?:\x1f|$)")
_END = r"[-+−]?(?:[0-9.]{1,4}|[^\W\d]|∞)"
_INTERVAL = lazy(rf"\({_END}, ?{_END}\]|\[{_END}, ?{_END}\)")  # "(0, 1]" in a summary of mathematics
# A correction may repeat one parenthesis of the words that it corrects.
_CORRECTION = lazy(r"\[i\.e\.[^][\x1f]{0,80}\]")


def _narrowed(text: str) -> str:
    """With ordinary brackets for full-width ones."""
    if not text.isascii():
        for wide, narrow in marks.WIDE_BRACKETS.items():
            text = text.replace(wide, narrow)
    return text


def is_uneven(body: str) -> bool:
    text = _narrowed(body)
    return text.count("[") != text.count("]") or text.count("(") != text.count(")")


def unpaired(field: Statement) -> list[tuple[int, str]]:
    """The place and character of each bracket or parenthesis in the field that has no partner."""
    opened: dict[str, list[int]] = {"[": [], "(": []}
    stray = []
    for part in field.parts:
        text = _narrowed(part.text)
        for match in _BRACKET.finditer(text):
            character, at = match[0], match.start()
            if character in opened:
                opened[character].append(part.start + at)
            elif opened[_PAIRS[character]]:
                opened[_PAIRS[character]].pop()
            elif character == "]" or not _LIST_ITEM.search(text, max(at - 6, 0), at):  # "a) maps"
                stray.append((part.start + at, character))
    return sorted(stray + [(at, character) for character, places in opened.items() for at in places])


@field_rule(
    "P020",
    "unpaired-bracket",
    "warning",
    {
        "marc21": "input conventions",
        "common": "A.3.2.2",
        "isbd-cm": "0.4.8",
        "isbd-er": "0.4.8",
        "aacr2": "1.0C",
    },
    fields="mapped",
    fixes="unsafe",
    prefilter=suspect & containing(*marks.BRACKETS) & passing(is_uneven),
)
def unpaired_bracket(field: Statement, description: Description) -> Iterator[Flag]:
    """Square brackets and parentheses come in pairs within a field.

    Square brackets say which words the cataloguer supplied, and an unpaired one leaves that unknown. Only the
    item can show where its partner belongs. An open date may leave its bracket open, and before ISBD one
    pair could run on from the title into the imprint. A pair may also run on into a repeat of a note.

    Wrong:
        =264  #1$a[Oslo} :$bFjord Press,$c2015.
    Right:
        =264  #1$a[Oslo] :$bFjord Press,$c2015.
    Fix:
        Unsafe, and only where a brace was typed for the partner.
    """
    if not is_uneven(field.body):
        return  # the partner is there, though it may be mirrored or taken for a subfield code
    lone = unpaired(field)
    if not lone or (field.table.continues and len(description.statements(field.tag)) > 1):
        return
    if field.table.area == 7 and _pairs_across_notes(description, field.tag):
        return
    for exempt in (_CORRECTION, _INTERVAL) if field.table.area == 7 else (_CORRECTION,):
        rest, count = exempt.subn("", field.body)
        if count and not unpaired(Statement(field.tag, rest, field.index, field.table)):
            return
    at, character = lone[0]
    opener = _PAIRS.get(character, character)
    if len(lone) == 2 and (character, lone[1][1]) in (("[", ")"), ("(", "]")):
        yield Flag(f'"{character}" is closed by "{lone[1][1]}": the two should be of one kind', (at, at + 1))
        return
    brace = field.body.find("}", at) if character == opener else field.body.rfind("{", 0, at)
    if brace >= 0 and field.body.count("{") + field.body.count("}") == 1:
        partner = _CLOSERS[opener] if character == opener else opener
        span = (brace, brace + 1)
        start, end = min(at, brace), max(at, brace) + 1
        if _is_character_code(field.body, start, end):
            code = field.body[start:end]
            yield Flag(
                f'"{code}" looks like the damaged code of a character: type the character itself', span
            )
        else:
            yield Flag(f'A brace stands where "{partner}" belongs', span, replace(span, partner, safe=False))
        return
    if character == "[" and _OPEN_DATE.match(field.body, at):
        return
    if opener == "[" and field.table.area < 5 and description.form != "a" and _runs_on(description):
        return
    if field.tag == "880" and "/r" in field.get("6") and len(lone) % 2 == 0:
        return  # a pair stored as it looks, with one half mirrored
    state = "never closed" if character == opener else "closed but never opened"
    partner = _CLOSERS[opener] if character == opener else opener
    yield Flag(f'This {_NAMES[opener]} is {state}: add the "{partner}", or remove it', (at, at + 1))


def _is_character_code(body: str, start: int, end: int) -> bool:
    """Such as "{232}" or "{acute}", which stands against a letter of its word."""
    after_letter = body[start - 1].isalpha() and body[start - 2] != DELIMITER
    return body[start + 1 : end - 1].isalnum() and (after_letter or body[end : end + 1].isalpha())


@per_argument
def _pairs_across_notes(description: Description, tag: str) -> bool:
    """Whether all is paired once the notes with this tag are read as one text."""
    first, *others = description.statements(tag)
    body = first.body + "".join([other.body[2:] for other in others])
    return bool(others) and not unpaired(Statement(tag, body, first.index, first.table))


@per_record
def _runs_on(description: Description) -> bool:
    """Whether a bracket that opens in the title or edition is closed in a later area."""
    record = description.record
    text = "".join([field.body for field in record.fields("245", "250", "260", "264")])
    uneven = any(is_uneven(field.body) for field in record.fields("245", "250"))
    return uneven and text.count("[") == text.count("]")


def _depth(part: Part) -> int:
    return part.text.count("[") - part.text.count("]")


@field_rule(
    "P021",
    "brackets-span-elements",
    "warning",
    {"isbd": "A.3.2.8", "rda": "D.1.2.1", "dcrmr": "0.2.01.2", "common": "A.3.2.8"},
    fields=TRANSCRIBED,
    fixes="safe",
    prefilter=suspect & containing("[") & bracket_left_open,
)
def brackets_span_elements(field: Statement, description: Description) -> Iterator[Flag]:
    """Each supplied element has its own square brackets.

    So an element keeps its brackets wherever it is shown alone. This holds under ISBD since 2007, RDA and
    DCRMR, and in any profile that sets brackets to "separate".

    Wrong:
        =260  ##$a[S.l. :$bs.n.],$c1962.
    Right:
        =260  ##$a[S.l.] :$b[s.n.],$c1962.
    Fix:
        Safe where the pair holds whole elements and no other pair; otherwise unsafe.
    """
    if description.profile.brackets != "separate" or unpaired(field):
        return
    edits: list[Edit] = []
    depth, safe = 0, True
    parts = [part for part in field.parts if part.text]
    for before, after in pairwise(parts):
        opens_here = depth == 0
        depth += _depth(before)
        if depth <= 0:
            continue
        inside = before.text[before.text.rfind("[") :] if opens_here else ""
        if "i.e." in inside or "that is" in inside or not after.slot.asked or after.code in "np":
            return  # one correction of several elements (ISBD 4.1.2), or parts of one title
        nested = depth > 1 or "]" in inside or "[" in after.text.partition("]")[0] or after.row.enclosure
        opens_midway = opens_here and before.text[0] != "["
        lacks_mark = not before.trail and not description.omits_marks
        if nested or opens_midway or lacks_mark:
            safe = False
        edits += [Edit(before.end, before.end, "]"), Edit(after.start, after.start, "[")]
    if edits:
        at = field.body.rfind("[", 0, edits[0].start)
        yield Flag(
            "One pair of brackets holds several elements: give each element its own pair",
            (at, at + 1),
            Fix(safe, edits),
        )


@field_rule(
    "P022",
    "brackets-not-shared",
    "warning",
    {"isbd-cm": "0.4.8", "isbd-er": "0.4.8", "aacr2": "2.4G1", "common": "A.3.2.8"},
    fields="260",
    punctuated=True,
    fixes="safe",
    prefilter=containing("[") & searching(r"(?s)\].*\["),
)
def brackets_not_shared(field: Statement, description: Description) -> Iterator[Flag]:
    """Supplied elements that stand together share one pair of square brackets.

    This is the older rule, for profiles that set brackets to "shared". Under AACR2 it is only a hint, since
    many libraries took up ISBD's later practice without changing codes.

    Wrong:
        =260  ##$a[S.l.] :$b[s.n.],$c1962.
    Right:
        =260  ##$a[S.l. :$bs.n.],$c1962.
    Fix:
        Safe.
    """
    if description.profile.brackets != "shared" or unpaired(field):
        return
    edits: list[Edit] = []
    for before, after in pairwise(field.parts):
        adjoining = after.code in "bc" and before.trail and before.text.endswith("]")
        if adjoining and wholly_supplied(before) and wholly_supplied(after):
            edits += [Edit(before.end - 1, before.end, ""), Edit(after.start, after.start + 1, "")]
    if edits:
        message = "Supplied elements that stand together should share one pair of square brackets"
        yield Flag(message, edits[0][:2], Fix(True, edits), doubtful=description.profile.name == "aacr2")


@field_rule(
    "P023",
    "missing-enclosure",
    "warning",
    {"aacr2": "1.0C", "common": "A.3.2.1"},
    fields="mapped",
    punctuated=True,
    fixes="safe",
    prefilter=unenclosed,
)
def missing_enclosure(field: Statement, description: Description) -> Iterator[Flag]:
    """Some elements are enclosed: the GMD in square brackets, coordinates and manufacture in parentheses.

    The enclosure takes the place of a mark before them.

    Wrong:
        =245  00$aHarbour lights$hvideorecording.
    Right:
        =245  00$aHarbour lights$h[videorecording].
    Fix:
        Safe for a GMD or coordinates. Unsafe for manufacture, where the subfield code is as often at fault.
    """
    bare = [one for one in field.enclosures if one.bare and not one.parts[0].row.customary]
    if bare and not usage.lacks_all_marks(description):
        for enclosure in bare:
            first = enclosure.parts[0]
            safe = field.table.area != 4 and field.table.in_order(field.codes) and first.row.fits(first.text)
            message = (
                f"The {first.row.name.lower()} in ${first.code} belongs in {_PAIR_NAMES[enclosure.pair]}"
            )
            yield Flag(
                message,
                (first.start, first.start + 1),
                Fix(safe, enclose(enclosure, field, description)),
                clause=description.profile.cite(field.table.clauses),
            )
