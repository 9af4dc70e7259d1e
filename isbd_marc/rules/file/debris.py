"""What an export, or pasting from another program, left in the text of any field."""

from collections.abc import Iterator
from re import Match, Pattern, escape
from unicodedata import normalize

from isbd_marc.lint.finding import Edit, Fix
from isbd_marc.lint.rule import EVERY_FORMAT, Flag, record_rule
from isbd_marc.model.description import Description
from isbd_marc.model.marc21.definitions import definitions, is_exempt
from isbd_marc.model.punctuation import marks
from isbd_marc.model.transcript import any_of
from isbd_marc.model.typing_slips import SLIPS, in_address
from isbd_marc.patterns import lazy
from isbd_marc.record import DELIMITER, Field, spliced
from isbd_marc.rules.file.garbled_text import odd_characters

_CHARACTERS = {"marc21": "Character sets and encoding options"}
_INPUT = {"marc21": "input conventions"}
_DELIMITERS = SLIPS["delimiters"]
_SIGNS = _DELIMITERS["signs"] + _DELIMITERS["ambiguous"]

_ESCAPED_QUOTE = lazy(r"(?<!\\)\\+(?=['\"])")
_DOUBLED_QUOTE = lazy('"{2,}')
_LONE_QUOTE = lazy('(?<!")"(?!")')
_SHOWN_DELIMITER = lazy(f"(?P<sign>[{escape(_SIGNS)}])(?P<code>[a-z0-9])")
_ELEMENT = any_of(SLIPS["html"]["elements"])
_HTML_TAG = lazy(rf"<(?i:/{_ELEMENT}|(?:p|br) ?/?)>")
_HTML_REFERENCE = lazy(r"&(?:[A-Za-z]{2,8}|#[0-9]{2,5});")
_HTML = lazy(f"{_HTML_TAG.pattern}|{_HTML_REFERENCE.pattern}")
_HALVES = "\ufe20\ufe21\ufe22\ufe23"  # the left and right halves of the ligature, then of the double tilde
_BETWEEN_HALVES = f"[^{_HALVES}\u0360\u0361 \x1f]{{1,4}}"  # not a whole tie as well
_HALF = lazy(f"\ufe20{_BETWEEN_HALVES}\ufe21|\ufe22{_BETWEEN_HALVES}\ufe23|(?P<alone>[{_HALVES}])")
_UNSEEN = {"\xad": "soft hyphen", "\u200b": "zero-width space", "\ufeff": "byte order mark"}
_UNSEEN_BY_LETTER = lazy(f"[{''.join(_UNSEEN)}](?:(?<=[A-Za-z].)|(?=[A-Za-z]))")

# For the prefilter: signs that are enough alone, and signs that call for a search.
_RARE_SIGN = lazy(f"[{_DELIMITERS['signs']}{_HALVES}{''.join(_UNSEEN)}]")
_BY_SIGN = (
    ("\\", _ESCAPED_QUOTE),
    *[(sign, lazy(f"{escape(sign)}[a-z][^a-z|{DELIMITER}]")) for sign in _DELIMITERS["ambiguous"]],
    ("<", _HTML_TAG),
    ("&", _HTML_REFERENCE),
)


def _may_have_debris(description: Description) -> bool:
    """One look at the whole record, which costs far less than a look at each field."""
    text = "".join(description.record.bodies)
    text = text[text.find(DELIMITER) :]  # the fixed fields are full of "|"
    if '""' in text or any(pattern.search(text) for sign, pattern in _BY_SIGN if sign in text):
        return True
    return _RARE_SIGN.search(odd_characters(description)) is not None


def _fields_with(pattern: Pattern[str], description: Description) -> Iterator[tuple[Field, list[Match[str]]]]:
    """Each field that has the pattern in a subfield, outside an address, with its matches."""
    record = description.record
    for index, body in enumerate(record.bodies):
        start = body.find(DELIMITER)
        if start < 0 or not pattern.search(body, start):
            continue
        if matches := [match for match in pattern.finditer(body, start) if not in_address(match)]:
            yield record.field(index), matches


def _is_garbled(match: Match[str]) -> bool:
    """Whether the match may be the second half of a garbled letter, as in "Ä‡" for "ć". F130 reports that."""
    return normalize("NFC", match.string[: match.start()][-2:]).endswith(tuple("ÃÄÅ"))


@record_rule(
    "F140",
    "escaped-quotation-mark",
    "warning",
    _INPUT,
    fixes="unsafe",
    prefilter=_may_have_debris,
    formats=EVERY_FORMAT,
)
def escaped_quotation_mark(description: Description) -> Iterator[Flag]:
    """No backslash stands before an apostrophe or a quotation mark.

    A database puts it there when it exports text, and it should have been taken out again.

    Wrong:
        =245  04$aThe pilot\\'s daughter.
    Right:
        =245  04$aThe pilot's daughter.
    Fix:
        Unsafe: in text from TeX the two signs stand for an accent.
    """
    for field, matches in _fields_with(_ESCAPED_QUOTE, description):
        fix = Fix(False, [Edit(*match.span(), "") for match in matches])
        message = "An export left a backslash before an apostrophe or a quotation mark"
        yield Flag(message, matches[0].span(), fix, field=field.index)


@record_rule(
    "F141",
    "doubled-quotation-mark",
    "warning",
    _INPUT,
    fixes="unsafe",
    prefilter=_may_have_debris,
    formats=EVERY_FORMAT,
)
def doubled_quotation_mark(description: Description) -> Iterator[Flag]:
    """A quotation mark is not doubled.

    A spreadsheet doubles each one when it saves a CSV file. Two marks are right where one quotation begins or
    ends together with another, and are not reported there.

    Wrong:
        =500  ##$aSequel to ""Winter tides"" by the same author.
    Right:
        =500  ##$aSequel to "Winter tides" by the same author.
    Fix:
        Unsafe: one of the two may be the partner of a mark that is missing. A lone mark left at the end of
        the field goes too. None where the marks would still not pair.
    """
    for field, matches in _fields_with(_DOUBLED_QUOTE, description):
        body = field.body
        opens_within = ' ""' in body
        nested = _LONE_QUOTE.search(body) and body.count('"') % 2 == 0 and not opens_within
        empty = all(body[match.start() - 1] in " =(" and body[match.end() :][:1] in " )" for match in matches)
        if not nested and not empty:
            yield Flag(
                "A quotation mark is doubled", matches[0].span(), _undoubled(matches, body), field=field.index
            )


def _undoubled(matches: list[Match[str]], body: str) -> Fix | None:
    """The fix, if it leaves every mark with a partner."""
    if len(matches) % 2 and body.count('"') > 3:
        return None  # among several quotations, the mark that is at fault may be another
    edits = [Edit(*match.span(), '"') for match in matches]
    if spliced(body, edits).count('"') % 2 and body.endswith('"') and matches[-1].end() < len(body):
        edits.append(Edit(len(body) - 1, len(body), ""))  # it closed the spreadsheet's cell
    return None if spliced(body, edits).count('"') % 2 else Fix(False, edits)


@record_rule("F142", "pasted-delimiter", "warning", _INPUT, prefilter=_may_have_debris, formats=EVERY_FORMAT)
def pasted_delimiter(description: Description) -> Iterator[Flag]:
    """A subfield starts with a real delimiter, not with the sign that a program shows for one.

    When "ǂb", "‡b", "$b" or "|b" is pasted as text, readers see it, and what follows stays in the wrong
    subfield. Daggers in signatures, prices, and the letter ǂ of Khoisan languages are not reported.

    Wrong:
        =650  #0$aTides ǂz Norway.
    Right:
        =650  #0$aTides$zNorway.
    """
    for field, matches in _fields_with(_SHOWN_DELIMITER, description):
        if match := next((match for match in matches if _is_delimiter(match, field)), None):
            message = f'"{match[0]}" is text here: it should start a subfield ${match["code"]}'
            yield Flag(message, match.span(), field=field.index)


def _is_delimiter(match: Match[str], field: Field) -> bool:
    body, tag = field.body, field.stands_for
    before, after = body[: match.start()], body[match.end() : match.end() + 1]
    if before.endswith(DELIMITER) or field.get("a").startswith("Signatures"):
        return False  # as a subfield code, the sign has a finding of its own
    if _is_garbled(match) or (match["sign"].isalpha() and before[-1].isupper()):
        return False  # part of a word, as in "Nǂa"
    if match["code"].isdigit():
        return match["sign"] in _DELIMITERS["signs"] and tag[0] != "5" and (after == " " or after.isalpha())
    starts_value = after == " " or after.isupper() or after.isdigit() or after in ("[", "(")
    if match["sign"] in _DELIMITERS["signs"]:
        return starts_value or before.rstrip().endswith((".", *marks.SEPARATORS))
    if tag in _DELIMITERS["prices_and_formulas"] or is_exempt(tag, definitions()):
        return False
    row = definitions().get(tag)
    is_formula = any(sign in body for sign in "\\^_{") or match["sign"] in body[match.end() : match.end() + 3]
    return starts_value and not is_formula and row is not None and match["code"] in row.once + row.repeatable


@record_rule(
    "F143", "half-a-ligature", "warning", _CHARACTERS, prefilter=_may_have_debris, formats=EVERY_FORMAT
)
def half_a_ligature(description: Description) -> Iterator[Flag]:
    """The tie over two romanized letters has both its halves, or is one character.

    It is written U+FE20 and U+FE21, one after each letter, or U+0361 alone between the two. A half without
    its partner shows as a stray hook. The same holds for the double tilde.

    Wrong:
        =500  ##$aTranslation of: Moi\ufe20a zhizn.
    Right:
        =500  ##$aTranslation of: Moi\ufe20a\ufe21 zhizn.
    """
    for field, matches in _fields_with(_HALF, description):
        if match := next((match for match in matches if match["alone"]), None):
            message = f"Half of a tie over two letters (U+{ord(match[0]):04X}) stands without its other half"
            yield Flag(message, match.span(), field=field.index)


def _is_reference(text: str) -> bool:
    """The end of "R&D;" has the form of a reference, but is none."""
    from html import unescape  # its table takes long to load

    return len(unescape(text)) == 1


@record_rule("F144", "html-in-text", "warning", _INPUT, prefilter=_may_have_debris, formats=EVERY_FORMAT)
def html_in_text(description: Description) -> Iterator[Flag]:
    """Text holds no HTML tags, and no references such as "&amp;".

    They come with text from a publisher or a web page, and most catalogues show them as they stand. Local
    fields are not reported, since a system may expect HTML in them.

    Wrong:
        =520  ##$aTides &amp; currents of the North Sea.
    Right:
        =520  ##$aTides & currents of the North Sea.
    """
    for field, matches in _fields_with(_HTML, description):
        found = [m for m in matches if m[0][0] == "<" or _is_reference(m[0])]
        if found and not is_exempt(field.stands_for, definitions()):
            yield Flag(f'"{found[0][0]}" is HTML, not text', found[0].span(), field=field.index)


@record_rule(
    "F145", "invisible-character", "hint", _CHARACTERS, prefilter=_may_have_debris, formats=EVERY_FORMAT
)
def invisible_character(description: Description) -> Iterator[Flag]:
    """A word in roman script holds no soft hyphen, zero-width space or byte order mark.

    They come with pasted text. Nobody sees them, but a search for the word may fail. The wrong example has
    a soft hyphen in its first word.

    Wrong:
        =245  00$aWin\xadter tides.
    Right:
        =245  00$aWinter tides.
    """
    for field, matches in _fields_with(_UNSEEN_BY_LETTER, description):
        if match := next((m for m in matches if not _is_garbled(m)), None):
            message = f"An invisible {_UNSEEN[match[0]]} (U+{ord(match[0]):04X}) stands in the text"
            yield Flag(message, match.span(), field=field.index)
