"""The end of a field: its stop, and marks left dangling."""

from collections.abc import Iterator

from isbd_marc.lint.finding import Fix
from isbd_marc.lint.prefilters import containing
from isbd_marc.lint.prefilters.punctuation import needlessly_closed, suspect, unclosed, untidy_end
from isbd_marc.lint.rule import Flag, field_rule, replace
from isbd_marc.model.description import Description
from isbd_marc.model.grammar import dates
from isbd_marc.model.punctuation import endings, marks, usage
from isbd_marc.model.punctuation.gaps import contested
from isbd_marc.model.punctuation.signs import is_deliberate
from isbd_marc.model.punctuation.stops import Stop
from isbd_marc.model.statement import Part, Statement
from isbd_marc.model.tables import slots
from isbd_marc.model.transcript import runs_right_to_left
from isbd_marc.patterns import lazy

_CLAUSES = {"marc21": "input conventions"}
# Content terms and identifiers are not sentences, and have their own rules.
_CODED_AREAS = (0, 8)
_FILE_NAME = lazy(r"\w[./][a-z]\w+$")
_STRAY_LETTER = lazy(r'[^\W\d]{3}\.(?: [a-z]|"\w)$')  # typed after the stop that ends the field


def _uneven(field: Statement) -> bool:
    """With a bracket left open, the only fault at the end may be its missing partner."""
    return field.leaves_open("[]", "()", "<>")


def _is_misplaced(field: Statement, description: Description) -> bool:
    """With a wrong tag or subfields out of order, the field is not meant to end as its table says."""
    return any(verdict.is_on_field for verdict in contested(field, description).values())


def _cited(field: Statement) -> str:
    return f"MARC 21 {field.table.tag}"


def _has_final_stops(description: Description, least: int) -> bool:
    """`least` is the balance of stops at which a record that is free to omit them counts as having them."""
    setting = description.profile.final_stops
    if setting == "ignored":
        return False
    # Leader/18 "i" on an AACR2 record is how it says that its final stops are omitted.
    if setting == "required" and not (description.form == "i" and "aacr/2" in description.conventions):
        return True
    return endings.stop_balance(description) >= least


@field_rule(
    "P010",
    "missing-final-stop",
    "warning",
    _CLAUSES,
    fields="mapped",
    punctuated=True,
    fixes="safe",
    prefilter=unclosed,
)
def missing_final_stop(field: Statement, description: Description) -> Iterator[Flag]:
    """The title, edition, imprint and most notes end in a full stop, unless another mark closes them.

    Under AACR2 the stop is required. Under the later codes a record may omit final stops throughout, so one
    is required only where most of the record's fields have theirs. It goes before a trailing $5. It is a hint
    where the lack looks like house practice: in an AACR2 record that mostly omits it, in an archival
    description, after East Asian script, in the contents or summary of an online resource, and, outside
    English cataloguing, in a field that is not transcribed.

    Wrong:
        =245  00$aWinter tides.
        =250  ##$aSecond edition.
        =500  ##$aSigned by the author$5DLC
    Right:
        =245  00$aWinter tides.
        =250  ##$aSecond edition.
        =500  ##$aSigned by the author.$5DLC
    Fix:
        Safe. There is none where a lone letter follows what may be the final stop.
    """
    if field.table.ending.stop == "extent" and not endings.extent_takes_stop(field, description):
        return
    part = endings.last_part(field)
    if not part or marks.tokens(part.trail) or not endings.stop_is_asked(part, field, description):
        return
    if not _has_final_stops(description, least=1) or usage.lacks_all_marks(description):
        return
    if _uneven(field) or _ends_in_another_fault(part, field) or _is_misplaced(field, description):
        return
    if runs_right_to_left(field) and "." in part.text[-6:]:
        return  # older records store the stop where it looked right, as in "c.1945"
    # For 300 the stop rests on practice alone, but for the one that AACR2 gives to "cm."
    doubtful = field.table.ending.stop == "extent" and not endings.extent_follows_aacr2(field, description)
    message = "A full stop belongs at the end of the field" + " when a series statement follows" * doubtful
    if " " in part.trail:
        message += ", in place of the space that ends it"
    fix: Fix | None = replace(part.trail_span, part.trail_with("."), safe=True)
    if _STRAY_LETTER.search(part.text[-6:]):
        message, fix = f'A stray "{part.text[-1]}" seems to follow the final full stop: remove it', None
    doubtful = doubtful or _may_be_house_practice(field, description) or part.text[-1] > "\u2e7f"
    yield Flag(message, part.trail_span, fix, doubtful=doubtful, clause=_cited(field))


def _ends_in_another_fault(part: Part, field: Statement) -> bool:
    """A size with no unit, a GMD after the names, or a copyright date coded as a date of publication."""
    if field.table.area == 5:
        return part.code == "c" and part.text.isdigit()
    if field.codes.endswith("ch"):
        return True
    return field.tag == "264" and field.codes == "c" and part.text[0] in dates.SYMBOLS


def _may_be_house_practice(field: Statement, description: Description) -> bool:
    if description.profile.final_stops == "required" and description.profile.name != "aacr2":
        return False  # only a library's own profile says that, so its practice is known
    # Publishers' contents and summaries are loaded as they come.
    if description.is_archival or (field.table.tag in ("505", "520") and description.form_of_item == "o"):
        return True
    # Many national codes built on AACR2 or ISBD close no field with a stop, or only the transcribed ones.
    if not description.english and field.table.area not in (1, 2, 4):
        return True
    record = description.record
    if record.body("245").endswith("."):
        return False
    # One field without its stop may be a slip. Two suggest a practice.
    open_extent = not description.english and record.body("300")[-1:].isalnum()
    return endings.stop_balance(description) - open_extent < -1


@field_rule(
    "P011",
    "dangling-mark",
    "warning",
    {"common": "A.3.2.10", "dcrmr": "0.2.01.4"},
    fields="mapped",
    punctuated=True,
    fixes="safe",
    prefilter=suspect & untidy_end,
)
def dangling_mark(field: Statement, description: Description) -> Iterator[Flag]:
    """A field does not end in a mark that introduces another element.

    The mark promises an element that is not there. An imprint whose date is still to come may end in a comma.

    Wrong:
        =245  10$aWinter tides /$cAda Moss ;
    Right:
        =245  10$aWinter tides /$cAda Moss.
    Fix:
        Safe, but unsafe at the end of a note. There is none where the mark may be the only sign of lost
        text: it introduces an element that the field lacks, an imprint has no date, or a note breaks off.
    """
    part = endings.last_part(field)
    found = [mark for mark in marks.tokens(part.trail) if mark != "."] if part else []
    if not part or not found or _may_dangle(found[-1], part, field, description):
        return
    if _is_misplaced(field, description) or endings.is_continued(field, description):
        return
    stop = endings.takes_stop(part.text, field, description) and _has_final_stops(description, least=0)
    ending = "." * (stop or ("." in part.trail and not part.text.endswith(".")))
    fix = None
    if not _shows_lost_text(found[-1], part, field, description):
        fix = replace(part.trail_span, part.trail_with(ending), safe=field.table.area != 7)
    mark = marks.plain(part.trail).rstrip()
    message = f'The field ends in "{mark}", but nothing follows: remove it, or supply what is missing'
    yield Flag(message, part.trail_span, fix)


def _shows_lost_text(mark: str, part: Part, field: Statement, description: Description) -> bool:
    """Whether the field would look finished without the mark, although it may not be."""
    table = field.table
    if table.area == 7:
        may_run_on = table.ending.stop != "none" and endings.next_of_kind(field, description) is not None
        return may_run_on or mark in (",", "=") or endings.breaks_off(part.text)
    if is_deliberate(mark) or (table.ending.last and part.code not in table.ending.last):
        return True
    for code in {row.subfield for row in table.rows}:
        longer = field.codes + code
        if table.in_order(longer) and (slots(table, longer)[-1].rows[0].mark or "").strip() == mark:
            return True
    return False


def _may_dangle(mark: str, part: Part, field: Statement, description: Description) -> bool:
    table = field.table
    if table.area in _CODED_AREAS or mark == "--":
        return True
    if table.ending.last and part.code not in table.ending.last and mark == ",":
        return True
    if table.area == 7 and (mark == ":" or table.continues or marks.ends_in_address(part.text)):
        return True  # it leads into the next note
    return table.transcribed and description.keeps_source_marks and part.trail[0] != " "


@field_rule(
    "P012",
    "unwanted-final-stop",
    "warning",
    _CLAUSES,
    fields="mapped",
    punctuated=True,
    fixes="safe",
    prefilter=suspect & needlessly_closed,
)
def unwanted_final_stop(field: Statement, description: Description) -> Iterator[Flag]:
    """A series statement, variant title, frequency or copyright date takes no closing stop.

    A display puts these in parentheses or runs them on, where the stop is out of place. The stop of an
    abbreviation or an initial stays.

    Wrong:
        =264  #4$c©2014.
    Right:
        =264  #4$c©2014
    Fix:
        Safe. A stop that might be an abbreviation's is not reported.
    """
    part = endings.last_part(field)
    if not part or field.table.ending.stop != "none" or not marks.ends_in_stop(part.text):
        return
    if marks.tokens(part.trail):
        return  # a stop before a mark does not end the field
    if endings.judge(part.text, field, description) is Stop.CLOSING and not description.keeps_source_marks:
        span = (part.end - 1, part.end)
        message = f"No full stop belongs at the end of the {field.table.name.lower()}"
        # In many languages a stop makes a number ordinal.
        doubtful = not description.english and part.text[-2].isdigit()
        yield Flag(message, span, replace(span, "", safe=True), doubtful=doubtful, clause=_cited(field))


@field_rule(
    "P013",
    "doubled-final-stop",
    "warning",
    {"marc21": "input conventions", "isbd-cm": "0.4.7", "isbd-er": "0.4.7", "aacr2": "1.0C"},
    unless=["isbd", "dcrm", "dcrmr"],
    fields="mapped",
    punctuated=True,
    fixes="safe",
    prefilter=suspect & untidy_end,
)
def doubled_final_stop(field: Statement, description: Description) -> Iterator[Flag]:
    """A field ends in one stop, with no space before it.

    One stop serves both an abbreviation and the field. Strict ISBD doubles it, but only in display.

    Wrong:
        =250  ##$a3rd ed..
    Right:
        =250  ##$a3rd ed.
    Fix:
        Safe, except after a whole word in a serial's record, where two stops may be a mark of omission
        cut short.
    """
    part = endings.last_part(field)
    if not part or field.table.area in _CODED_AREAS or part.text.endswith(marks.OPEN_ENDED) or _uneven(field):
        return
    if part.trail.strip() == "." and not part.text.endswith(".") and part.text[-1].isalnum():
        fix = replace(part.trail_span, ".", safe=True)
        # The space may be there to keep the stop out of an address or a file's name.
        doubtful = bool(_FILE_NAME.search(part.text[-12:]))
        message = "No space belongs before the final full stop"
        yield Flag(message, part.trail_span, fix, doubtful=doubtful, clause=_cited(field))
    elif part.text.endswith("..") and part.text[-3:-2].isalnum() and not marks.tokens(part.trail):
        span = (part.end - 1, part.end)
        safe = not description.is_continuing or endings.judge(part.text[:-1], field, description) is Stop.OWN
        yield Flag("The field ends in two full stops: one is enough", span, replace(span, "", safe=safe))


@field_rule(
    "P014",
    "stop-after-symbol",
    "hint",
    {"rda": "B.5.2"},
    fields="300",
    punctuated=True,
    fixes="safe",
    prefilter=containing("m."),
)
def stop_after_symbol(field: Statement, description: Description) -> Iterator[Flag]:
    """Under RDA, 300 ends in a stop after "cm" only when a series statement follows.

    "cm" is a symbol, and the stop after it is the start of the separator before the series. Libraries differ
    on this, so it is a hint.

    Wrong:
        =300  ##$a212 pages ;$c24 cm.
    Right:
        =300  ##$a212 pages ;$c24 cm
    Fix:
        Safe.
    """
    part = endings.last_part(field)
    if (
        part
        and part.text[-1] == "."
        and endings.ends_in_metric_unit(part.text)
        and not description.has("490", "440")
    ):
        span = (part.end - 1, part.end)
        yield Flag(
            f'"{part.text[-3:-1]}" is a symbol: it takes no full stop unless a series statement follows',
            span,
            replace(span, "", safe=True),
        )
