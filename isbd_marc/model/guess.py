"""Infers a mark that the subfield code does not settle."""

from typing import NamedTuple

from isbd_marc.record import Field, Record


class Guess(NamedTuple):
    """A mark, and a few words on what speaks for it: none when it is only the usual one."""

    mark: str
    evidence: str = ""


def guess_mark(record: Record, field: Field, before: str, after: str, omitted: bool) -> Guess:
    """The mark before 245 $b, 250 $b or a later 490 $a."""
    tag = field.stands_for
    if tag == "245":
        for variant in record.fields("246"):
            if variant.ind2 == "1" and after.casefold().startswith(variant.get("a").casefold() or "\0"):
                return Guess(" =", "246 gives it as a parallel title")
    return Guess({"250": " /", "490": "."}.get(tag, " :"))
