"""Parts that a field or a record cannot do without."""

from collections.abc import Iterator

from isbd_marc.data import toml
from isbd_marc.lint.prefilters import passing
from isbd_marc.lint.rule import Flag, field_rule, record_rule
from isbd_marc.model.description import Description
from isbd_marc.model.statement import Statement
from isbd_marc.record import DELIMITER

_ESSENTIALS = toml("marc21/essentials.toml")
_NEEDED = _ESSENTIALS["subfields"]


def _missing(field: Statement, code: str) -> Iterator[Flag]:
    for needed in _NEEDED:
        if needed["code"] == code and field.tag in needed["tags"].split() and not field.has(code):
            yield Flag(f"{field.tag} has no ${code}: add the {needed['holds']}")


def _tags_needing(code: str) -> str:
    return " ".join(needed["tags"] for needed in _NEEDED if needed["code"] == code)


@field_rule(
    "M164",
    "first-element-missing",
    "hint",
    {"marc21": "034, headings and series entries, $a"},
    fields=_tags_needing("a"),
    linked=False,
    prefilter=passing(lambda body: f"{DELIMITER}a" not in body),
)
def first_element_missing(field: Statement, description: Description) -> Iterator[Flag]:
    """A heading or a series entry has its name, title or term in $a, and 034 has its category of scale.

    A catalogue has nothing to show or to file without it. A control number alone works only in the system
    that made it. A field that only links to an 880 is not reported.

    Wrong:
        =830  #0$w(OCoLC)20417733
    Right:
        =830  #0$aFjord studies.$w(OCoLC)20417733
    """
    if field.subfields and not field.has("6"):
        yield from _missing(field, "a")


@field_rule(
    "M165",
    "series-entry-without-title",
    "hint",
    {"marc21": "800-811 $t"},
    fields=_tags_needing("t"),
    linked=False,
)
def series_entry_without_title(field: Statement, description: Description) -> Iterator[Flag]:
    """A series entry under a name has the title of the series in $t.

    The name alone does not say which series is meant. The title may have been typed in another subfield.

    Wrong:
        =810  2#$aFjord Society.$bPapers ;$v12.
    Right:
        =810  2#$aFjord Society.$tPapers ;$v12.
    """
    if field.has("a") and not field.has("k"):  # a form such as "Manuscript" stands for a title
        yield from _missing(field, "t")


@field_rule("M166", "citation-against-indicator", "hint", {"marc21": "510"}, fields="510", linked=False)
def citation_against_indicator(field: Statement, description: Description) -> Iterator[Flag]:
    """A citation has the first indicator 4 when it gives a page or a number in $c, and 3 when it does not.

    Where 4 stands without $c, the number has often been typed in $a with the name of the source.

    Wrong:
        =510  4#$aNorthern imprints 4471
    Right:
        =510  4#$aNorthern imprints,$c4471
    """
    if field.ind1 == "4" and not field.has("c") and not field.has("u"):
        yield Flag("The first indicator 4 calls for a page or a number in $c: add $c, or change it to 3")
    elif field.ind1 == "3" and field.has("c"):
        yield Flag("$c gives the place in the source, so the first indicator should be 4, not 3")


@record_rule(
    "D570",
    "physical-description-missing",
    "hint",
    {"marc21": "300"},
    levels="m",
    kinds="acegijk",
    prefilter=lambda description: "300" not in description.places,
)
def physical_description_missing(description: Description) -> Iterator[Flag]:
    """A full-level record of a monograph has a physical description.

    Readers and programs tell editions apart by their extent. Electronic resources are not asked for one,
    since some rules leave it out. Nor is a part that has a link to its host, or an old record with a 305.

    Wrong:
        =008  150302s2015    no            000 0 eng d
        =264  #1$aOslo :$bFjord Press,$c2015.
    Right:
        =008  150302s2015    no            000 0 eng d
        =264  #1$aOslo :$bFjord Press,$c2015.
        =300  ##$a212 pages ;$c24 cm
    """
    record = description.record
    if description.has("300", *_ESSENTIALS["instead_of_300"]) or description.is_archival:
        return
    if not description.has("260", "264"):
        return  # a stub, which is reported for its missing imprint
    is_electronic = description.form_of_item in ("o", "q", "s") or record.body("007").startswith("c")
    if description.fixed and record.leader[17] in _ESSENTIALS["full_levels"] and not is_electronic:
        yield Flag("The record is coded as full, but has no physical description: add a 300", tag="300")
