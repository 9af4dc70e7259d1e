"""How a field ends: whether a stop belongs there, and whether the one found is the text's own."""

from isbd_marc.data import toml
from isbd_marc.model.description import Description, per_record
from isbd_marc.model.punctuation import marks
from isbd_marc.model.punctuation.stops import Stop, judge_stop
from isbd_marc.model.statement import Part, Statement
from isbd_marc.patterns import lazy

_EXTENT = toml("marks.toml")["extent"]
_LEADS_ON = lazy(rf"(?i)\b(?:{'|'.join(toml('marks.toml')['stops']['before_address'])})\.?$")
_BEFORE_MORE = frozenset(toml("marks.toml")["stops"]["before_more"])
_FEWEST_WORDS = 5  # a shorter note was not split for its length, whatever the next one starts with
_METRIC = lazy(rf"(?<![^\W\d])(?:{'|'.join(_EXTENT['metric_units'])})\.?$")
_WEIGHT = lazy(rf"\d ?(?:{'|'.join(_EXTENT['weights'])})\.$")
_RDA_WORDING = lazy(rf"(?:\b|(?<=\x1f.))(?:{'|'.join(_EXTENT['rda_wording'])})\b")
# A stop goes before these subfields. Before any other, such as a URI, the text may run on.
_AFTER_STOP = lazy("(?:\x1f[0156789][^\x1f]*)*")


def last_part(statement: Statement) -> Part | None:
    """The subfield that ends the field's text, unless a URI or a code has the last word."""
    parts = statement.parts
    if not parts or not parts[-1].text:
        return None
    end = parts[-1].end + len(parts[-1].trail)
    return parts[-1] if end == len(statement.body) or _AFTER_STOP.fullmatch(statement.body, end) else None


def closing_part(statement: Statement, description: Description) -> Part | None:
    """The subfield that a conversion closes: as `last_part`, or a whole sentence before a URI or a code."""
    if (part := last_part(statement)) or not statement.parts or statement.table.area != 7:
        return part
    part = statement.parts[-1]
    following = statement.body[part.end + len(part.trail) + 1 :][:1]
    if not part.text or not following.isalpha() or part.code == "i":
        return None
    if following == "u" and (not description.english or _LEADS_ON.search(part.text[-20:])):
        return None  # the address may be the end of the sentence
    return part


def ends_in_metric_unit(text: str) -> bool:
    return _METRIC.search(text[-4:]) is not None


def judge(text: str, statement: Statement, description: Description) -> Stop:
    """Whose stop ends `text`: its own, or the field's."""
    if not marks.ends_in_stop(text):
        # Two stops are an abbreviation's and the field's; three are a mark of omission.
        return (
            Stop.CLOSING
            if text.endswith("..") and not text.endswith("...") and text[-3:-2].isalpha()
            else Stop.OWN
        )
    if text[-2:] == "m." and ends_in_metric_unit(text):
        return Stop.PROBABLY_CLOSING if description.profile.metric_units == "symbols" else Stop.PROBABLY_OWN
    if statement.table.area == 5 and text[-2:] == "g." and _WEIGHT.search(text[-6:]):
        return Stop.PROBABLY_CLOSING
    return judge_stop(text, description.record, statement.table.tag)


def without_closing_stop(text: str, statement: Statement, description: Description) -> str:
    if text[-1:] == "." and judge(text, statement, description) in (Stop.CLOSING, Stop.PROBABLY_CLOSING):
        return text[:-1]
    return text


def closes_inside_bracket(text: str, statement: Statement, description: Description) -> bool:
    """Whether the text ends as "[Oslo harbour.]" does, so that another stop would double the first."""
    return text.endswith(".]") and without_closing_stop(text[:-1], statement, description) != text[:-1]


def takes_stop(text: str, statement: Statement, description: Description) -> bool:
    """Whether full punctuation puts a stop after `text` at the end of this field."""
    ending = statement.table.ending
    if ending.stop in ("free", "none") or not text or marks.ends_in_address(text):
        return False
    if ending.stop == "extent":
        if not extent_takes_stop(statement, description):
            return False
        if description.has("490", "440"):
            return not text.endswith(marks.CLOSED)
    if statement.table.area == 7 and text[0] + text[-2:] in ("[.]", "(.)") and text.count(text[0]) == 1:
        return False  # a note that is wholly enclosed has its stop inside
    if closes_inside_bracket(text, statement, description):
        return False
    if text.endswith(ending.closers) or (statement.tag == "880" and text[0] in ".-־"):
        return False  # older right-to-left records store the end of a date first
    if ending.last and description.is_continuing and statement.parts[-1].code not in ending.last:
        return False  # the date is still to come
    return not is_continued(statement, description)


def stop_is_asked(part: Part, statement: Statement, description: Description) -> bool:
    """Whether it is a fault, in a record that has final stops, to end the field with this text."""
    ending = statement.table.ending
    if ending.stop not in ("asked", "extent") or (ending.last and part.code not in ending.last):
        return False
    text = part.text
    if text.endswith(ending.excused) or not (
        text[-1].isalnum() or text[-1] in ")]" or "\u0300" <= text[-1] <= "\u036f"
    ):
        return False
    if statement.tag == "880" and description.keeps_source_marks:
        return False
    if statement.table.continues and next_of_kind(statement, description):
        return False
    return takes_stop(text, statement, description)


def extent_takes_stop(statement: Statement, description: Description) -> bool:
    tags = description.places
    return "490" in tags or "440" in tags or extent_follows_aacr2(statement, description)


def extent_follows_aacr2(statement: Statement, description: Description) -> bool:
    """Many AACR2 records have had their 300 spelled out by machine, and its stop taken off."""
    if description.profile.metric_units != "abbreviations":
        return False
    body = statement.body
    return not (("338" in description.places and ". " not in body) or _RDA_WORDING.search(body))


def breaks_off(text: str) -> bool:
    """Whether the text ends in a word that calls for more, as "Gift of" does."""
    return text.rpartition(" ")[2] in _BEFORE_MORE


def is_continued(statement: Statement, description: Description) -> bool:
    """Whether a note runs on into the next field, as a long one does in a system that limits their length."""
    following = next_of_kind(statement, description)
    if following is None or statement.table.area != 7:
        return False
    if statement.table.continues and following.ind1 == "8":
        return True
    if statement.table.ending.stop == "none" or not statement.parts or not following.parts:
        return False
    text, more = statement.parts[-1].text, following.parts[0].text
    if text.count("(") > text.count(")") and more.count(")") > more.count("("):
        return True
    if breaks_off(text):
        return True
    if text.count(" ") < _FEWEST_WORDS - 1:
        return False
    first_word = more.partition(" ")[0].rstrip(",.;:)")
    return first_word.isalpha() and first_word.islower() and not text.endswith(marks.CLOSED)


def next_of_kind(statement: Statement, description: Description) -> Statement | None:
    """The field that follows, if it is of the same kind."""
    index = statement.index + 1
    if description.record.tags[index : index + 1] != [statement.tag]:
        return None
    following = description.statement(index)
    return following if following.table.tag == statement.table.tag else None


@per_record
def stop_balance(description: Description) -> int:
    """Fields that have a closing stop, less those that lack one: a record may omit them throughout."""
    balance = 0
    for statement in description.mapped():
        part = last_part(statement) if statement.table.ending.stop in ("asked", "supplied") else None
        if part and not part.trail.strip():
            if part.text[-1] == ".":
                balance += without_closing_stop(part.text, statement, description) != part.text
            else:
                balance -= stop_is_asked(part, statement, description)
    return balance
