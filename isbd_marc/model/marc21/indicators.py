"""The value that an indicator must have, where the rest of the record settles it."""

from isbd_marc.model.description import Description
from isbd_marc.model.marc21 import nonfiling
from isbd_marc.model.marc21.definitions import FILLERS, PRACTICE, Definition, definitions
from isbd_marc.model.vocabulary.articles import initial_article
from isbd_marc.record import Field

NAME_ENTRIES: list[str] = PRACTICE["name_main_entries"].split()
MAIN_ENTRIES = frozenset([*NAME_ENTRIES, *PRACTICE["title_main_entries"].split()])
SERIES_ENTRIES = frozenset(PRACTICE["series_entries"].split())
UNIFORM_TITLES = ("240", "243")


def settled_indicators(field: Field, description: Description) -> str | None:
    """Both indicators of a bibliographic field, with each undefined one mended. None if any is in doubt."""
    row = definitions()[field.stands_for]
    values = list(field.head)
    for place, obsolete in enumerate((row.obsolete_first, row.obsolete_second)):
        if values[place] not in row.indicators(place) + obsolete:
            settled = _settled(field, row, place, description)
            if settled is None:
                return None
            values[place] = settled
    mended = "".join(values)
    return None if row.needs_source(mended) and not field.has("2") else mended


def _settled(field: Field, row: Definition, place: int, description: Description) -> str | None:
    allowed = (row.first, row.second)[place]
    if nonfiling.PLACES.get(row.tag) == place:
        title, language = nonfiling.title_in(field.body), description.language
        if initial_article(title) and not nonfiling.reads_as(title, language):
            language = nonfiling.language_of_title(row.tag, language)
        count = nonfiling.settled_count(title, language)
        return None if count is None else str(count)
    if (row.tag, place) == ("245", 0):
        return _title_added_entry(description)
    if (row.tag, place) == ("490", 0):
        return _series_traced(description)
    if place == 0 and row.tag in PRACTICE["personal_names"]["fields"].split():
        return "1" if _is_inverted_name(field) else None
    if row.source[place : place + 1] not in ("", "?") and field.has("2"):
        return row.source[place]
    if " " in allowed and field.head[place] in FILLERS:
        return " "
    if allowed == " " and row.tag not in PRACTICE["telling_indicators"].split():
        return None if _may_be_swapped(field.head, row, place) else " "
    return None


def _title_added_entry(description: Description) -> str | None:
    if description.has(*MAIN_ENTRIES):
        return "1"
    return None if description.has(*UNIFORM_TITLES) else "0"  # a 240 shows that a 1xx was lost


def _series_traced(description: Description) -> str | None:
    if not description.has(*SERIES_ENTRIES):
        return "0"
    # With several series, the 8xx may belong to another.
    return "1" if len(description.record.fields("490", "440")) == 1 else None


def _is_inverted_name(field: Field) -> bool:
    """Whether $a is plainly a surname and forenames, and not a forename with its title, or a family."""
    surname, _, forenames = field.get("a").rstrip(" ,.").partition(", ")
    words = forenames.replace(".", " ").split()
    if not words or field.has("b") or "(" in surname or "," in forenames:
        return False
    titles = PRACTICE["personal_names"]["titles"].split()
    return all(word[0].isupper() and word.lower() not in titles for word in words)


def _may_be_swapped(indicators: str, row: Definition, place: int) -> bool:
    """Whether the value is one that the other indicator lacks, so that blanking it would lose it."""
    other = 1 - place
    allowed = (row.first, row.second)[other]
    return indicators[other] == " " and indicators[place] in allowed
