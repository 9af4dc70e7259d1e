"""Area 0: 336, 337 and 338 against their vocabularies, each other and the fixed fields."""

from collections.abc import Iterator
from functools import partial

from isbd_marc import data
from isbd_marc.lint.prefilters import BodyTest, by_table
from isbd_marc.lint.rule import Flag, Span, field_rule, record_rule, replace
from isbd_marc.model.description import Description, per_record
from isbd_marc.model.marc21.stored_values import stored_in
from isbd_marc.model.statement import Statement
from isbd_marc.model.tables import Table
from isbd_marc.model.vocabulary import content
from isbd_marc.model.vocabulary.content import TAGS, Vocabulary, vocabulary
from isbd_marc.model.vocabulary.rda_types import NAMES
from isbd_marc.record import Field

_FIELDS = " ".join(TAGS)
_TAGS = frozenset(TAGS)
_MARC = {"marc21": "336-338"}
_RDA = {"rda": "3.2, 3.3 and 6.9", "dcrmr": "6.33-6.35"}
_VAGUE = frozenset(["", *data.toml("designations.toml")["type_codes"]["vague"]])
_MOST_REMEMBERED = 1000


def _is_not_plain(tag: str, body: str) -> bool:
    """False for a field that has one term, the code of that term, and the name of their list."""
    known = vocabulary(tag)
    match Field(tag, body).subfields:
        case [("a", term), ("b", code), ("2", known.source)]:
            return not known.always_means(term, code)
    return True


@by_table
def _not_plain(table: Table) -> BodyTest:
    return partial(_is_not_plain, table.tag) if table.tag in TAGS else bool


def _values(field: Field, code: str) -> list[tuple[str, Span]]:
    return [(value, span) for _, value, span in stored_in(field, code) if value.strip()]


def _is_other(term: str, known: Vocabulary) -> bool:
    """RDA's own word for any of the "other ... carrier" codes."""
    return known.tag == "338" and term.strip(" .").lower() == "other"


@field_rule(
    "D001",
    "unknown-type",
    "warning",
    _MARC | _RDA,
    fields=_FIELDS,
    linked=False,
    fixes="safe",
    prefilter=_not_plain,
)
def unknown_type(field: Statement, description: Description) -> Iterator[Flag]:
    """The terms and codes of 336, 337 and 338 come from the list that $2 names.

    Catalogues choose icons and filters by the exact term or code. Terms are judged only where the language of
    cataloguing is English, since agencies translate them in their own ways.

    Wrong:
        =338  ##$abook$bnc$2rdacarrier
    Right:
        =338  ##$avolume$bnc$2rdacarrier
    Fix:
        Unsafe where it takes the term from the code beside it, or the code from the term. Safe where it only
        changes capitals or removes punctuation.
    """
    known, name = vocabulary(field.tag), NAMES[field.tag]
    if not known.is_named_by(field.get("2")):
        return
    terms, codes = _values(field, "a"), _values(field, "b")
    paired = len(terms) == len(codes) == 1
    in_english = description.english and "/" not in field.get("2")
    for term, span in terms:
        if in_english and known.code(term) is None and not _is_other(term, known):
            due = known.term(codes[0][0]) if paired and codes[0][0] not in _VAGUE else ""
            message = f'"{term[:40]}" is not an RDA {name}' + f'; the code stands for "{due}"' * bool(due)
            yield Flag(message, span, replace(span, due, safe=False) if due else None)
            return
    for code, span in codes:
        if code not in known.codes:
            tidy = code.strip(" .").lower()
            by_term = known.code(terms[0][0], description.cataloguing_language) if paired else ""
            due = tidy if tidy in known.codes else by_term or ""
            message = f'"{code[:20]}" is not the code of an RDA {name}' + f'; use "{due}"' * bool(due)
            yield Flag(message, span, replace(span, due, safe=due == tidy) if due else None)
            return


def _derived_codes(description: Description, tag: str) -> tuple[str, ...]:
    """The codes that the Leader, the fixed fields and 300 suggest for this field."""
    types = content.derived(description)
    return {"336": types.content, "337": types.media, "338": types.carrier}[tag]


def _contradictions(field: Field, language: str) -> Iterator[tuple[str, str, str, Span]]:
    """Each term, the code that it has in the list, and the other code that stands beside it."""
    known = vocabulary(field.tag)
    terms, codes = _values(field, "a"), _values(field, "b")
    if len(terms) != len(codes) or (field.has("2") and not known.is_named_by(field.get("2"))):
        return
    given = {code for code, _ in codes}
    for (term, _), (code, span) in zip(terms, codes, strict=True):
        due = known.code(term, language)
        # One word may translate two terms.
        if (
            due
            and due not in given
            and code in known.codes
            and known.term(code, language).lower() != term.lower()
        ):
            yield term, due, code, span


@field_rule(
    "D002",
    "term-and-code-disagree",
    "warning",
    _MARC,
    fields=_FIELDS,
    linked=False,
    fixes="unsafe",
    prefilter=_not_plain,
)
def term_and_code_disagree(field: Statement, description: Description) -> Iterator[Flag]:
    """In 336, 337 and 338 the term in $a and the code in $b mean the same.

    Some systems read one and some the other. Usually a record was copied and only one of the two was changed.

    Wrong:
        =336  ##$atext$bsti$2rdacontent
    Right:
        =336  ##$atext$btxt$2rdacontent
    Fix:
        Unsafe. It assumes that the term is right. There is no fix where the rest of the record supports the
        code.
    """
    for term, due, code, span in _contradictions(field, description.cataloguing_language):
        meaning = vocabulary(field.tag).term(code)
        message = f'$a says "{term}" (code "{due}"), but the code "{code}" in $b means "{meaning}"'
        code_may_be_right = code in _derived_codes(description, field.tag)
        fix = None if code_may_be_right or due in _VAGUE else replace(span, due, safe=False)
        yield Flag(message, span, fix)


@field_rule(
    "D003",
    "wrong-type-source",
    "warning",
    _MARC,
    fields=_FIELDS,
    linked=False,
    fixes="unsafe",
    prefilter=_not_plain,
)
def wrong_type_source(field: Statement, description: Description) -> Iterator[Flag]:
    """$2 names the field's own list: rdacontent in 336, rdamedia in 337, rdacarrier in 338.

    Otherwise a system that relies on $2 ignores the field. A list other than RDA's is accepted, and a
    missing $2 is a hint.

    Wrong:
        =337  ##$aunmediated$bn$2rdacontent
    Right:
        =337  ##$aunmediated$bn$2rdamedia
    Fix:
        Unsafe. Offered where the terms and codes belong to the field's own list.
    """
    known, source, span = vocabulary(field.tag), field.get("2"), field.span("2")
    terms, codes = field.values("a"), field.values("b")
    if known.is_named_by(source) or not "".join(terms + codes).strip():
        return
    fits = all(known.code(term) is not None for term in terms) and known.codes.issuperset(codes)
    if span is None:
        if not (field.has("0") or field.has("1")):
            yield Flag(f'$2 is missing; for RDA terms it should be "{known.source}"', doubtful=True)
    elif source.strip().lower().startswith("rda"):
        # National lists have such names too, as "RDAfrCarrier" does.
        national = not fits and not any(vocabulary(tag).is_named_by(source) for tag in TAGS)
        message = f'$2 in {field.tag} should be "{known.source}", not "{source[:20]}"'
        yield Flag(
            message, span, replace(span, known.source, safe=False) if fits else None, doubtful=national
        )


_agreeing: set[tuple[str, ...]] = set()  # a catalogue has few combinations of types, and most of them agree


def _may_disagree(description: Description) -> bool:
    """False where there is nothing to compare, or the same types were found to agree in another record."""
    if not description.has("336", "338"):
        return False
    record = description.record
    own = [record.tags[index] + record.bodies[index] for index in record.places_of(_TAGS)]
    key = (description.kind, description.form_of_item, description.cataloguing_language, *own)
    if key in _agreeing:
        return False
    if _disagreements(description):
        return True
    if len(_agreeing) < _MOST_REMEMBERED and sum(map(len, own)) < 1000:
        _agreeing.add(key)
    return False


@per_record
def _disagreements(description: Description) -> dict[str, Flag]:
    """What the record's types contradict, by the name of the comparison."""
    return dict(_compare(description))


def _settled(description: Description, tag: str) -> dict[str, int]:
    """The codes stated in these fields, with their places; none if any of them is vague or in doubt."""
    language, fields = description.cataloguing_language, description.record.fields(tag)
    codes = {found.code: found.field for found in reversed(content.stated(description, tag))}
    known = vocabulary(tag)
    if any(
        any(_contradictions(f, language)) or (f.has("2") and not known.is_named_by(f.get("2")))
        for f in fields
    ):
        return {}
    return codes if _VAGUE.isdisjoint(codes) else {}


def _for_value(table: str, value: str) -> list[str]:
    rows: dict[str, str] = data.toml("designations.toml")[table]
    return next((codes.split() for values, codes in rows.items() if value and value in values), [])


def _compare(description: Description) -> Iterator[tuple[str, Flag]]:
    contents, media, carriers = (_settled(description, tag) for tag in TAGS)
    carrier_list = vocabulary("338")
    wanted = _for_value("content_for_type", description.kind)
    if contents and wanted and contents.keys().isdisjoint(wanted):
        code = min(contents, key=contents.__getitem__)
        have, due = (vocabulary("336").term(c) for c in (code, wanted[0]))
        message = f'The content type is "{have}", but Leader/06 "{description.kind}" suggests "{due}"'
        yield "content", Flag(message, field=contents[code])
    if unmatched := [code for code in carriers if media and carrier_list.media[code] not in media]:
        code = unmatched[-1]
        due = vocabulary("337").term(carrier_list.media[code])
        message = f'The carrier "{carrier_list.term(code)}" needs the media type "{due}", but no 337 has it'
        yield "media", Flag(message, field=carriers[code])
    wanted = _for_value("carrier_for_form", description.form_of_item)
    carriers_and_media = {*carriers, *map(carrier_list.media.get, carriers)}
    if carriers and wanted and not unmatched and carriers_and_media.isdisjoint(wanted):
        code = min(carriers, key=carriers.__getitem__)
        due = carrier_list.term(wanted[0]) or vocabulary("337").term(wanted[0])
        form = description.form_of_item
        message = (
            f'The carrier is "{carrier_list.term(code)}", but form of item "{form}" in 008 suggests "{due}"'
        )
        # With a 533, the rest of the description may be that of the original.
        yield "form", Flag(message, field=carriers[code], doubtful=form == "s" or description.has("533"))


@record_rule(
    "D004", "carrier-without-its-media-type", "warning", {"marc21": "337 and 338"}, prefilter=_may_disagree
)
def carrier_without_its_media_type(description: Description) -> Iterator[Flag]:
    """Each carrier type in 338 belongs to a media type in 337.

    An online resource needs a computer and a volume needs nothing, so if the two differ, one is wrong.

    Wrong:
        =337  ##$aunmediated$bn$2rdamedia
        =338  ##$aonline resource$bcr$2rdacarrier
    Right:
        =337  ##$acomputer$bc$2rdamedia
        =338  ##$aonline resource$bcr$2rdacarrier
    """
    if flag := _disagreements(description).get("media"):
        yield flag


@record_rule(
    "D005", "content-against-leader", "warning", {"marc21": "Leader/06 and 336"}, prefilter=_may_disagree
)
def content_against_leader(description: Description) -> Iterator[Flag]:
    """One of the content types in 336 fits the type of record in Leader/06.

    Both say what the resource mainly is, and catalogues filter on either. Kits, mixed collections and
    computer files may have any content.

    Wrong:
        =LDR  00000nem a2200000 i 4500
        =336  ##$atext$btxt$2rdacontent
    Right:
        =LDR  00000nem a2200000 i 4500
        =336  ##$acartographic image$bcri$2rdacontent
    """
    if flag := _disagreements(description).get("content"):
        yield flag


@record_rule(
    "D006", "carrier-against-form-of-item", "warning", {"marc21": "008 and 338"}, prefilter=_may_disagree
)
def carrier_against_form_of_item(description: Description) -> Iterator[Flag]:
    """A resource that 008 codes as online, electronic or microform has such a carrier in 338.

    The two differ when a record for print is copied for another version and only part of it is changed.

    Wrong:
        =008  150302s2015    no      o     000 0 eng d
        =338  ##$avolume$bnc$2rdacarrier
    Right:
        =008  150302s2015    no      o     000 0 eng d
        =338  ##$aonline resource$bcr$2rdacarrier
    """
    if flag := _disagreements(description).get("form"):
        yield flag


@record_rule("D007", "types-missing", "hint", {**_RDA, "isbd": "0.1 and 0.2.2"})
def types_missing(description: Description) -> Iterator[Flag]:
    """A description states its content, media and carrier types in 336, 337 and 338.

    ISBD's area 0 is made from the first two. `convert --modernize content-types` adds them from the Leader,
    the fixed fields and 300.

    Wrong:
        =336  ##$atext$btxt$2rdacontent
    Right:
        =336  ##$atext$btxt$2rdacontent
        =337  ##$aunmediated$bn$2rdamedia
        =338  ##$avolume$bnc$2rdacarrier
    """
    wanted = TAGS[:2] if description.profile.name == "isbd" else TAGS
    if missing := [tag for tag in wanted if tag not in description.places]:
        named = " or ".join([f"{NAMES[tag]} ({tag})" for tag in missing])
        yield Flag(f"The record states no {named}", tag=missing[0])
