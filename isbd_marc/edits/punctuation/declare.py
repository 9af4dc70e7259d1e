"""Keeps Leader/18 and 040 $e true to a record's punctuation."""

from isbd_marc.model.description import Description
from isbd_marc.model.profiles import CLAIMS
from isbd_marc.record import Field, Record

_AACR2: str = CLAIMS["aacr2_code"]


def declared(record: Record, practice: str) -> Record:
    """`record` has its old Leader/18 still."""
    form, conventions = record.leader[18], Description(record).conventions
    if practice == "full":
        if _AACR2 in conventions and "rda" not in conventions and form != "a":
            return _without_code(record).with_leader(18, "a")
        return record if form == "a" else record.with_leader(18, "i")
    if form == "a" and conventions.isdisjoint((_AACR2, "rda")):
        record = _with_code(record)
    return record.with_leader(18, "i" if practice == "no-final-stops" else "c" if form in "aic" else "n")


def _with_code(record: Record) -> Record:
    source = record.first("040")
    if source is None:
        return record.with_added(Field.build("040", "  ", [("e", _AACR2)]))
    subfields = source.subfields
    # The customary order is $a $b $e $c $d.
    place = max((i + 1 for i, (code, _) in enumerate(subfields) if code in "6abe"), default=0)
    subfields.insert(place, ("e", _AACR2))
    return record.with_bodies({source.index: Field.build("040", source.head, subfields).body})


def _without_code(record: Record) -> Record:
    source = record.first("040")
    assert source is not None
    subfields = [subfield for subfield in source.subfields if subfield != ("e", _AACR2)]
    if not subfields:
        return record.with_fields([field for field in record.fields() if field.index != source.index])
    return record.with_bodies({source.index: Field.build("040", source.head, subfields).body})
