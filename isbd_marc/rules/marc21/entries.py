"""Fields that a record must have, and indicators that promise another field."""

from collections.abc import Iterator

from isbd_marc.lint.rule import Flag, field_rule, record_rule, replace
from isbd_marc.model.description import Description
from isbd_marc.model.marc21.indicators import MAIN_ENTRIES, NAME_ENTRIES, SERIES_ENTRIES, UNIFORM_TITLES
from isbd_marc.model.statement import Statement
from isbd_marc.model.vocabulary.title_words import words_of

_LONGEST_SHOWN = 60


def _is_unusual(description: Description) -> bool:
    """False for a record with an 008, a title, and one name as main entry or else no sign of any."""
    record = description.record
    title = record.body("245")
    if not (title and description.fixed):
        return True
    entries = record.places_of(MAIN_ENTRIES)
    if len(entries) == 1 and record.tags[entries[0]] in NAME_ENTRIES:
        return False
    return bool(entries) or title[0] == "1" or description.has(*UNIFORM_TITLES)


@record_rule("M010", "required-field-missing", "error", {"marc21": "245"}, prefilter=_is_unusual)
def required_field_missing(description: Description) -> Iterator[Flag]:
    """Every record has a title statement (245) and fixed-length data (008).

    A record without a title cannot be shown or found. A missing 008 is only a hint, since brief records often
    have none. A record that only reports a deletion (Leader/05 "d") needs neither.

    Wrong:
        =245  00$aWinter tides.
    Right:
        =008  150302s2015    no            000 0 eng d
        =245  00$aWinter tides.
    """
    record = description.record
    if record.leader[5] == "d":
        return
    if "245" not in description.places:
        yield Flag("The record has no title statement (245)", tag="245")
    if "008" not in description.places:
        message = "The record has no 008, so its date, place and language are not coded"
        yield Flag(message, tag="008", doubtful=True, clause="MARC 21 008")


@record_rule("M011", "several-main-entries", "error", {"marc21": "1XX"}, prefilter=_is_unusual)
def several_main_entries(description: Description) -> Iterator[Flag]:
    """A record has one main entry (1xx) at most.

    Further names go in 7xx. With a name as main entry, the uniform title goes in 240.

    Wrong:
        =100  1#$aMoss, Ada.
        =110  2#$aFjord Society.
    Right:
        =100  1#$aMoss, Ada.
        =710  2#$aFjord Society.
    """
    if len(found := description.record.places_of(MAIN_ENTRIES)) > 1:
        yield Flag(
            f"The record has {len(found)} main entries (1xx): keep one, and move the rest to 7xx or 240",
            field=found[1],
        )


@record_rule(
    "M012",
    "title-entry-without-main-entry",
    "warning",
    {"marc21": "245, first indicator"},
    fixes="unsafe",
    prefilter=_is_unusual,
)
def title_entry_without_main_entry(description: Description) -> Iterator[Flag]:
    """The first indicator of 245 is 0 when the record has no 1xx.

    The value 1 asks for an added entry under the title, which is then the main entry already; or else the 1xx
    has been lost. It is only a hint in a brief record with no 008, and where the language of cataloguing is
    not English: German agencies, among others, code 1 throughout.

    Wrong:
        =245  10$aWinter tides.
    Right:
        =245  00$aWinter tides.
    Fix:
        Unsafe, since it may be the 1xx that is missing.
    """
    record = description.record
    if record.body("245")[:1] == "1" and MAIN_ENTRIES.isdisjoint(record.tags):
        if description.has(*UNIFORM_TITLES):
            return  # the same lack of a 1xx is reported there
        yield Flag(
            "The first indicator of 245 is 1, but should be 0, as the record has no main entry (1xx)",
            (0, 1),
            replace((0, 1), "0", safe=False),
            field=record.tags.index("245"),
            doubtful=not (description.english and description.fixed),
        )


@record_rule("M013", "uniform-title-without-name", "warning", {"marc21": "240"}, prefilter=_is_unusual)
def uniform_title_without_name(description: Description) -> Iterator[Flag]:
    """A uniform title in 240 or 243 goes with a name in 100, 110 or 111.

    Together they name the work. A work entered under its title has its uniform title in 130.

    Wrong:
        =240  10$aBeowulf.$lEnglish
    Right:
        =130  0#$aBeowulf.$lEnglish.
    """
    if description.has(*UNIFORM_TITLES) and not description.has(*NAME_ENTRIES):
        field = description.record.fields(*UNIFORM_TITLES)[0]  # a second one is a fault of its own
        message = f"{field.tag} needs a name in 100, 110 or 111; without one, the uniform title goes in 130"
        yield Flag(message, field=field.index, doubtful=not description.english)


@field_rule(
    "M014", "series-tracing", "warning", {"marc21": "490, first indicator"}, fields="490", linked=False
)
def series_tracing(field: Statement, description: Description) -> Iterator[Flag]:
    """The first indicator of 490 says whether the series is traced in an 8xx.

    A 490 is not an access point, so a series marked as traced that has no 800, 810, 811 or 830 cannot be
    found under its heading. The reverse, an untraced 490 whose very title is in an 8xx, is a hint. So is a
    missing 8xx outside English cataloguing, or beside a 760 or 773, since agencies trace in other ways.

    Wrong:
        =490  1#$aField guides ;$v7
    Right:
        =490  1#$aField guides ;$v7
        =830  #0$aField guides ;$v7.
    """
    if field is not description.first("490"):
        return  # one finding, on the first, covers them all
    record, traced = description.record, description.has(*SERIES_ENTRIES)
    series = record.fields("490")
    marked = [statement for statement in series if statement.ind1 == "1"]
    if marked and not traced:
        title = marked[0].get("a").strip(" ,;=")
        shown = title if len(title) <= _LONGEST_SHOWN else title[:_LONGEST_SHOWN] + "..."
        message = (
            f'The series "{shown}" is marked as traced (490, first indicator 1), but the record has no '
            "800, 810, 811 or 830: add one, or change the indicator to 0"
        )
        yield Flag(message, tag="830", doubtful=not description.english or description.has("760", "773"))
    elif traced and all(statement.ind1 == "0" for statement in series):
        entries = {words_of(entry.get("t") or entry.get("a")) for entry in record.fields(*SERIES_ENTRIES)}
        for statement in series:
            if words_of(statement.get("a")) in entries:
                message = "The series is traced in an 8xx, so the first indicator of 490 should be 1"
                yield Flag(message, (0, 1), field=statement.index, doubtful=True)
