"""Leader/18 against the marks that the record really has."""

from collections.abc import Iterator

from isbd_marc.lint.finding import LEADER
from isbd_marc.lint.rule import Flag, record_rule
from isbd_marc.model.description import Description
from isbd_marc.model.punctuation import usage

# The values of Leader/18 that promise no ISBD marks, and what each says of the record.
_WITHOUT_MARKS = {" ": "is not ISBD", "c": "omits punctuation", "n": "omits punctuation"}
_FEWEST_PLACES = 3


@record_rule("D900", "punctuation-not-as-declared", "warning", {"marc21": "Leader/18"})
def punctuation_not_as_declared(description: Description) -> Iterator[Flag]:
    """Leader/18 says whether the record has ISBD punctuation.

    Systems use it to decide whether to supply marks. When title, imprint and extent all contradict it,
    this one finding stands for all their marks. `convert --punctuation` brings the two into line.

    Wrong:
        =LDR  00000nam a2200000 i 4500
        =245  10$aWinter tides$cAda Moss
        =264  #1$aOslo$bFjord Press$c2015
        =300  ##$a212 pages$c24 cm
    Right:
        =LDR  00000nam a2200000 c 4500
        =245  10$aWinter tides$cAda Moss
        =264  #1$aOslo$bFjord Press$c2015
        =300  ##$a212 pages$c24 cm
    """
    form = description.form
    if form in "ai":
        if description.punctuated and usage.lacks_all_marks(description):
            yield Flag(_lacking(form, "title, imprint and extent have"), (18, 19), field=LEADER)
    elif form in _WITHOUT_MARKS and _is_marked_throughout(description):
        yield Flag(_having(form, "throughout"), (18, 19), field=LEADER, doubtful=form == " ")


@record_rule("D904", "punctuation-mostly-not-as-declared", "hint", {"marc21": "Leader/18"})
def punctuation_mostly_not_as_declared(description: Description) -> Iterator[Flag]:
    """Leader/18 agrees with most of the marks in the title, imprint and extent.

    This is for the brief or mixed record, where there is too little evidence for D900: at least three places
    in two fields contradict the Leader. Either the Leader or the marks should change.

    Wrong:
        =LDR  00000nam a2200000 c 4500
        =245  00$aWinter tides :$ba memoir /$cAda Moss.
        =264  #1$aOslo :$bFjord Press,$c2015.
    Right:
        =LDR  00000nam a2200000 i 4500
        =245  00$aWinter tides :$ba memoir /$cAda Moss.
        =264  #1$aOslo :$bFjord Press,$c2015.
    """
    form = description.form
    if form in "ai":
        if description.punctuated and not usage.plainly_marked(description):
            marked, unmarked, fields = usage.usage(description)
            if fields == 2 and unmarked >= _FEWEST_PLACES and not marked:
                yield Flag(_lacking(form, "the main fields have"), (18, 19), field=LEADER)
    elif form in _WITHOUT_MARKS and usage.plainly_marked(description) >= 2:
        marked, unmarked, _ = usage.usage(description)
        if marked >= _FEWEST_PLACES * max(unmarked, 1) and not _is_marked_throughout(description):
            where = f"at {marked} of {marked + unmarked} places in title, imprint and extent"
            yield Flag(_having(form, where), (18, 19), field=LEADER)


def _is_marked_throughout(description: Description) -> bool:
    if usage.plainly_marked(description) < 3:
        return False
    counted = usage.usage(description)
    return counted.fields >= 3 and not counted.unmarked


def _lacking(form: str, subject: str) -> str:
    return (
        f'Leader/18 "{form}" says that the record has ISBD punctuation, but {subject} none: '
        'add the marks, or change the code to "c"'
    )


def _having(form: str, where: str) -> str:
    return (
        f"Leader/18 says that the record {_WITHOUT_MARKS[form]}, but it has ISBD marks {where}: "
        'the code should be "i", or "a" for AACR2'
    )
