"""Two marks together in a heading or a link, where one belongs."""

from collections.abc import Iterator
from itertools import pairwise

from isbd_marc.lint.prefilters.headings import untidy
from isbd_marc.lint.rule import Flag, replace
from isbd_marc.model.description import Description
from isbd_marc.model.headings.statements import final_part, has_closing_stop, last_word, whose_stop
from isbd_marc.model.punctuation.stops import Stop
from isbd_marc.model.statement import Part, Statement
from isbd_marc.patterns import lazy
from isbd_marc.rules.headings.declaring import heading_rule

_COMMAS = lazy(r",(?<=[^\s,],)(,+)(?= )")
_REPEATED_MARK = lazy(r" ?([,:;/=])((?: ?\1)+) *")
# After a word or a bracket, so not the end of a mark of omission or the dots of an open date, "1958-..".
_TWO_STOPS = lazy(r"[\w\u0300-\u036f)\]]\.( ?\.)$")
_SHORT_NAME = 4  # letters in "Thos." or "Benj."; no list has all such abbreviations
_OPEN_DATE = lazy(r"\d{4}\??-(\.?)$")


@heading_rule("P910", "heading-doubled-mark", "warning", prefilter=untidy)
def heading_doubled_mark(heading: Statement, description: Description) -> Iterator[Flag]:
    """A heading or a link does not have the same mark twice in a row.

    The second is usually added by a program that did not look for the first. One stop serves both an
    abbreviation and the heading. A mark of omission is not reported.

    Wrong:
        =710  2#$aFjord Press, Inc..
    Right:
        =710  2#$aFjord Press, Inc.
    Fix:
        Safe, except for two stops after a whole word in a title, which may be a mark of omission cut short.
    """
    for part in heading.parts:
        for found in _COMMAS.finditer(part.text):
            span = part.at(found, 1)
            yield Flag("The comma is doubled: one is enough", span, replace(span, "", safe=True))
        if repeated := _REPEATED_MARK.fullmatch(part.trail):
            span = (part.end + repeated.start(2), part.end + repeated.end(2))
            yield Flag(f'"{repeated[1]}" is doubled: one is enough', span, replace(span, "", safe=True))
        if stops := _TWO_STOPS.search(part.text, max(len(part.text) - 4, 0)):
            span = part.at(stops, 1)
            in_title = part.code == "t" or (part.code == "a" and heading.table.tag[1:] in ("30", "40"))
            safe = not (in_title and stops[0][0].isalpha())
            yield Flag("The full stop is doubled: one is enough", span, replace(span, "", safe=safe))


@heading_rule("P911", "heading-stop-before-mark", "warning", marked=True, prefilter=untidy)
def heading_stop_before_mark(heading: Statement, description: Description) -> Iterator[Flag]:
    """A heading's closing stop is removed when more is added after a comma or a semicolon.

    It is most often left behind when a relator is added. The stop of an abbreviation or an initial stays.
    After a short word, which could be an abbreviation, it is a hint.

    Wrong:
        =100  1#$aMoss, Ada,$d1901-1977.,$eauthor.
    Right:
        =100  1#$aMoss, Ada,$d1901-1977,$eauthor.
    Fix:
        Safe, unless the word before the stop could be an abbreviation.
    """
    for part, following in pairwise(heading.parts):
        if part.trail and part.trail in following.slot.marks and has_closing_stop(part, heading, description):
            message = f'A closing stop is left before "{part.trail.strip()}": remove the stop'
            yield leftover_stop(message, part, heading, description)


def leftover_stop(message: str, part: Part, heading: Statement, description: Description) -> Flag:
    """Reports the stop that ends this subfield's text, as surely as it is known to be a closing stop."""
    span = (part.end - 1, part.end)
    sure = whose_stop(part, heading, description) is Stop.CLOSING
    doubtful = not sure and len(last_word(part)) <= _SHORT_NAME
    return Flag(message, span, replace(span, "", safe=sure), doubtful=doubtful)


@heading_rule("P912", "mark-after-open-date", "warning", marked=True, prefilter=untidy)
def mark_after_open_date(heading: Statement, description: Description) -> Iterator[Flag]:
    """The hyphen of an open date takes the place of a final stop, and of the comma before a relator.

    This is the practice of cataloguing in English. It is not required in other languages.

    Wrong:
        =100  1#$aMoss, Ada,$d1958-,$eauthor.
    Right:
        =100  1#$aMoss, Ada,$d1958-$eauthor.
    Fix:
        Safe.
    """
    if not description.english:
        return
    before_comma = [part for part, following in pairwise(heading.parts) if following.slot.marks == (",",)]
    last = final_part(heading) if heading.table.ending.stop != "free" else None
    for part in heading.parts_in("d"):
        date = _OPEN_DATE.search(part.text)
        if date and date[1] and not part.trail and (part is last or part in before_comma):
            span = part.at(date, 1)
            yield Flag("No full stop belongs after an open date", span, replace(span, "", safe=True))
        elif date and not date[1] and part.trail == "," and part in before_comma:
            fix = replace(part.trail_span, "", safe=True)
            yield Flag("No comma belongs after an open date", part.trail_span, fix)
