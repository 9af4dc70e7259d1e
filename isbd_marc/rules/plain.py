"""One test, made from a field's table, that most fields pass and that spares them all the rules on marks.

It may fail a sound field, which only costs time. It must never pass a faulty one.
"""

import re
from functools import cache

from isbd_marc.model import marks
from isbd_marc.model.tables import Table
from isbd_marc.rules.rule import Sieve

# A class of ASCII characters is the quickest to compile and to test, so any other is ruled out first.
_EDGE = re.escape("".join(c for c in marks.EDGE if c.isascii()))
_OTHER_EDGE = re.compile(f"[{''.join(c for c in marks.EDGE if not c.isascii())}]").search
_RUN = "[^][()\x1f]*+"
_TEXT = rf"(?=[^{_EDGE}.\x1f]){_RUN}(?:(?:\[{_RUN}\]|\({_RUN}\)){_RUN})*+"
_CONTROL = "(?:\x1f[0-9][^\x1f]*+)*+"
_CLEAN_END = rf"(?<![{_EDGE}])(?<![{_EDGE}.]\.)"


@cache
def suspect(table: Table) -> Sieve:
    """True of any field whose marks, brackets or outer spaces may be at fault. A missing stop passes."""
    return _suspect(_pattern(table))


@cache
def _suspect(pattern: str) -> Sieve:
    plain = re.compile(pattern).fullmatch
    return lambda body: not plain(body) or (not body.isascii() and _OTHER_EDGE(body))


def _pattern(table: Table) -> str:
    if not table.area:
        return f"..(?:\x1f.{_TEXT}(?<! ))++"
    rows = [row for row in table.rows if not row.customary]
    asked = sorted({row.subfield for row in rows if row.mark is not None})
    enclosed = "".join(sorted({row.subfield for row in rows if row.enclosure}))
    others = f"[^0-9\x1f{''.join(asked)}{table.coded * bool(asked)}](?<! ..)"
    following = "|".join([*filter(None, (_marked(table, code) for code in asked)), others])
    # A variant with an ending of its own is left to the full reading.
    usual = "".join(
        f"(?!{ind1 or '.'}{ind2 or '.'})" for ind1, ind2, v in table.variants if v.ending != table.ending
    )
    end = f"(?<![{_EDGE}.])" if table.ending.stop == "none" else _CLEAN_END
    first = f"[^0-9\x1f{enclosed}{table.coded}]"
    return f"{usual}..{_CONTROL}\x1f{first}{_TEXT}(?:\x1f(?:{following}){_TEXT})*+{end}{_CONTROL}"


def _marked(table: Table, code: str) -> str:
    """A subfield code, where a mark that is right for it stands before the delimiter."""
    rows = [row for row in table.rows if row.subfield == code and not row.rare and row.mark is not None]
    if any(row.after for row in rows):
        return ""  # which mark is right depends on the subfield before
    opener = re.escape(rows[0].enclosure[:1])
    tests = [
        rf"(?<={mark}..)(?<![{_EDGE}]{mark}..)(?<![{_EDGE}]\.{mark}..)"
        for mark in (re.escape(row.mark or "") for row in rows)
    ]
    return f"{code}(?:{'|'.join(tests)})(?={opener})"
