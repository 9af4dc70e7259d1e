"""Tags, indicators and subfield codes against mappings/marc21/fields.tsv."""

from collections.abc import Iterable, Iterator
from functools import cache

from isbd_marc.lint.finding import Fix
from isbd_marc.lint.rule import Flag, Span, record_rule, replace
from isbd_marc.model.description import Description, per_record
from isbd_marc.model.marc21.definitions import definitions
from isbd_marc.model.marc21.designation import FaultKind, faults_in
from isbd_marc.model.marc21.indicators import settled_indicators
from isbd_marc.model.marc21.regular_fields import irregular_fields
from isbd_marc.record import Field, MarcFormat

_CLAUSES = {"marc21": "content designators"}


@per_record
def _flags(description: Description) -> dict[FaultKind, list[Flag]]:
    """The faults of the record's fields, by kind. One reading serves all these rules."""
    found: dict[FaultKind, list[Flag]] = {}
    for field in irregular_fields(description):
        rows = definitions(description.record.marc_format)
        clause = f"{rows.title} {field.stands_for}"
        faults = list(faults_in(field, rows))
        # With strange subfields too, it may be the tag that is wrong.
        mendable = description.record.is_bibliographic and all(f.kind != "undefined subfield" for f in faults)
        for kind, message, span, doubtful in faults:
            fix = _mended(field, span, description) if kind == "indicator" and span and mendable else None
            flag = Flag(message, span, fix, field=field.index, doubtful=doubtful, clause=clause)
            found.setdefault(kind, []).append(flag)
    return found


def _mended(field: Field, span: Span, description: Description) -> Fix | None:
    indicators = settled_indicators(field, description)
    return replace(span, indicators[span[0] : span[1]], safe=False) if indicators else None


@cache
def _unrepeatable(marc_format: MarcFormat) -> frozenset[str]:
    # Two main entries are one fault whether their tags are alike or not, so they have a rule of their own.
    rows = definitions(marc_format)
    return frozenset(tag for tag, row in rows.items() if row.status == "NR" and tag[0] != "1")


@record_rule("M001", "undefined-field", "warning", _CLAUSES, prefilter=_flags)
def undefined_field(description: Description) -> Iterable[Flag]:
    """Every tag is one that MARC 21 defines, or a local one.

    Other systems drop or misread a field that they do not know. Tags with a 9 or a letter in them, OCLC's
    fields and embedded holdings are not checked.

    Wrong:
        =548  ##$aIncludes index.
    Right:
        =500  ##$aIncludes index.
        =590  ##$aGift of a friend
    """
    return _flags(description).get("undefined field", ())


@record_rule("M002", "repeated-field", "warning", _CLAUSES)
def repeated_field(description: Description) -> Iterator[Flag]:
    """A field that is not repeatable occurs once.

    Systems keep one of the two and lose the other. The same data in another script goes in an 880.

    Wrong:
        =245  00$aWinter tides.
        =245  00$aMarées d'hiver.
    Right:
        =245  00$aWinter tides =$bMarées d'hiver.
    """
    marc_format = description.record.marc_format
    for tag, places in description.places.items():
        if len(places) > 1 and tag in _unrepeatable(marc_format):
            rows = definitions(marc_format)
            message = f"{tag} ({rows[tag].name}) may occur only once, but the record has {len(places)}"
            yield Flag(message, field=places[1], clause=f"{rows.title} {tag}")


@record_rule("M003", "subfield-in-control-field", "error", _CLAUSES, prefilter=_flags)
def subfield_in_control_field(description: Description) -> Iterable[Flag]:
    """A control field (001 to 008) has no indicators or subfields.

    Systems read the subfield code as data, which spoils a control number and shifts every coded position.

    Wrong:
        =001  ##$ab1204
    Right:
        =001  b1204
    """
    return _flags(description).get("subdivided", ())


@record_rule("M004", "undefined-indicator", "warning", _CLAUSES, fixes="unsafe", prefilter=_flags)
def undefined_indicator(description: Description) -> Iterable[Flag]:
    """Each indicator has a value that MARC 21 defines for its field.

    Indicators decide how a field is labelled, filed and indexed. The local value 9 is accepted.

    Wrong:
        =245  ##$aThe winter tides.
    Right:
        =245  04$aThe winter tides.
    Fix:
        Unsafe. Offered only where the record settles the value: a non-filing count by the title, the first
        indicator of 245 by the 1xx and that of 490 by the 8xx, a 7 by $2, a 1 by a name such as "Moss, Ada",
        and a blank where nothing else is defined or where a filler such as "#" stands for one.
    """
    return _flags(description).get("indicator", ())


@record_rule("M005", "undefined-subfield", "warning", _CLAUSES, prefilter=_flags)
def undefined_subfield(description: Description) -> Iterable[Flag]:
    """Each subfield code is one that MARC 21 defines for its field.

    Text in an unknown subfield is neither shown nor indexed. Often the code was left out, and the first
    letter of the text has taken its place. $9 is local. A control subfield ($0 to $8) is only a hint, and so
    is what looks like a system's own: any code in 035, or a capital beside the $a of a heading or a number.

    Wrong:
        =500  ##$Includes index.
    Right:
        =500  ##$aIncludes index.
    """
    return _flags(description).get("undefined subfield", ())


@record_rule("M006", "repeated-subfield", "warning", _CLAUSES, prefilter=_flags)
def repeated_subfield(description: Description) -> Iterable[Flag]:
    """A subfield that is not repeatable occurs once in its field.

    Many systems show only the first.

    Wrong:
        =245  00$aWinter tides :$ba memoir :$bwith maps.
    Right:
        =245  00$aWinter tides :$ba memoir : with maps.
    """
    return _flags(description).get("repeated subfield", ())


@record_rule("M007", "empty-field-or-subfield", "warning", _CLAUSES, prefilter=_flags)
def empty_field_or_subfield(description: Description) -> Iterable[Flag]:
    """Every field and subfield holds something.

    An empty one is left over from a template, or shows where data was lost. It is not removed, since it may
    be the only sign of that loss.

    Wrong:
        =650  #0$aTides$x
    Right:
        =650  #0$aTides.
    """
    return _flags(description).get("empty", ())


@record_rule("M008", "source-not-named", "warning", _CLAUSES, prefilter=_flags)
def source_not_named(description: Description) -> Iterable[Flag]:
    """An indicator that says "source specified in $2" has its $2.

    Without it nobody can tell which thesaurus or list the term or number comes from.

    Wrong:
        =655  #7$aTide tables.
    Right:
        =655  #7$aTide tables.$2lcgft
    """
    return _flags(description).get("no source", ())


@record_rule("M009", "obsolete-designator", "hint", _CLAUSES, prefilter=_flags)
def obsolete_designator(description: Description) -> Iterable[Flag]:
    """A field, indicator value or subfield is no longer in MARC 21.

    It was probably right when the record was made, but newer systems may not know it.
    `convert --modernize series` replaces 440.

    Wrong:
        =503  ##$aFirst published in 1921.
    Right:
        =500  ##$aFirst published in 1921.
    """
    return _flags(description).get("obsolete", ())
