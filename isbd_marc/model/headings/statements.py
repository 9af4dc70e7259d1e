"""A record's headings and links, read against the heading tables of its profile."""

from isbd_marc.model.description import Description, per_argument, per_record
from isbd_marc.model.punctuation import marks
from isbd_marc.model.punctuation.stops import Stop, judge_stop
from isbd_marc.model.statement import Part, Statement
from isbd_marc.model.transcript import runs_right_to_left
from isbd_marc.patterns import lazy

_ONLY_CONTROL_SUBFIELDS = lazy("(?:\x1f[0-9][^\x1f]*)*")
_FALSE_DELIMITER = lazy("\x1f[^a-z0-9]")
_OTHER_SCRIPT = lazy("[\u0590-\u06ff\u2e80-\ud7af]")  # Hebrew and Arabic; Chinese, Japanese and Korean
_INITIAL = lazy(r"(?<![^\W_])[^\W\d_][\u0300-\u036f\ufe20-\ufe2f]*\.$")


@per_argument
def heading_at(description: Description, index: int) -> Statement | None:
    """This field as a heading or a link, unless a dollar sign seems to have been taken for a delimiter."""
    field = description.record.field(index)
    table = description.profile.headings.get(field.stands_for)
    if table is None or _FALSE_DELIMITER.search(field.body):
        return None
    return Statement(field.tag, field.body, index, table)


@per_record
def headings(description: Description) -> list[Statement]:
    """All the record's headings and links."""
    tables, tags = description.profile.headings, description.record.tags
    found = [heading_at(description, i) for i, tag in enumerate(tags) if tag in tables or tag == "880"]
    return [heading for heading in found if heading]


def final_part(heading: Statement) -> Part | None:
    """The subfield that ends the heading, where nothing but $0 to $9 follows it."""
    if not heading.parts or not heading.parts[-1].text:
        return None
    last = heading.parts[-1]
    return last if _ONLY_CONTROL_SUBFIELDS.fullmatch(heading.body, last.trail_span[1]) else None


def last_word(part: Part) -> str:
    return part.text.removesuffix(".").rpartition(" ")[2]


def whose_stop(part: Part, heading: Statement, description: Description) -> Stop | None:
    """The verdict on the single stop that ends this subfield's text. None where it ends otherwise."""
    if not marks.ends_in_stop(part.text):
        return None
    if _INITIAL.search(part.text[-8:]):
        return Stop.OWN
    return judge_stop(part.text, description.record, heading.table.tag)


def has_closing_stop(part: Part, heading: Statement, description: Description) -> bool:
    """Whether this subfield's text ends in a stop that is unlikely to be an abbreviation's."""
    return whose_stop(part, heading, description) in (Stop.CLOSING, Stop.PROBABLY_CLOSING)


def is_in_other_script(part: Part, heading: Statement) -> bool:
    """East Asian and right-to-left headings often have marks of their own, or none."""
    return runs_right_to_left(heading) or _OTHER_SCRIPT.search(heading.body, 0, part.end) is not None
