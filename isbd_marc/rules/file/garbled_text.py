"""Text that an earlier program garbled, or left debris in."""

import re
import unicodedata
from collections.abc import Iterator
from functools import cache

from isbd_marc.formats.encodings import charsets, marc8_encode
from isbd_marc.formats.encodings.marc8_decode import REFERENCE, resolve_references
from isbd_marc.formats.encodings.marc8_tables import ANSEL, sets
from isbd_marc.formats.pieces import Damage
from isbd_marc.lint.finding import Edit, Fix
from isbd_marc.lint.rule import EVERY_FORMAT, Flag, record_rule
from isbd_marc.model.description import Description, per_record
from isbd_marc.patterns import lazy
from isbd_marc.record import DELIMITER, Field, Record

_CHARACTERS = {"marc21": "Character sets and encoding options"}

# What Windows-1252 and Latin-1 make of the later bytes of a UTF-8 character
_LATER = "[\x80-\xbf€‚ƒ„…†‡ˆ‰Š‹ŒŽ‘’“”•–—˜™š›œžŸ]"
# The same without what can follow a real capital: quotation marks, dashes, a no-break space
_ODD_LATER = "[\x80-\x9f\xa1-\xa9\xac\xaf-\xb1\xb5\xb6\xb8\xba\xbc-\xbf€‚ƒ„‡ˆ‰‹Œ•˜œŸ]"
_SURELY_AS_WINDOWS = lazy(
    "|".join(
        (
            f"(?<![A-ZÀ-Þ])Ã{_LATER}|Ã{_LATER}[A-Z]|[ÃÄÅ]{_ODD_LATER}",  # accented letters
            f"(?<=[a-z])(?<!\x1f.)[ÄÅÌÍ]{_LATER}|(?<=[A-Z])Ì{_ODD_LATER}",  # the same, or a combining mark
            "(?<![A-Z])Â[\xa0-\xbf]|Â[©®°£]|Ê[¹º»¼][A-Za-z]|[a-z]Ê[¹º»¼]",  # signs; alif and ayn
            f"(?:â[€‚„\x80\x82\x84]|ï[¸»¿]|á[¸¹º»]){_LATER}",  # dashes, quotation marks, letters with a dot
            f"(?:[Î-Ü]{_LATER}){{2}}|(?:[à-í]{_LATER}{{2}}){{2}}",  # other scripts
        )
    )
)
_ANY_AS_WINDOWS = lazy(f"(?:[Â-ß]{_LATER}|[à-ï]{_LATER}{{2}}|[ð-ô]{_LATER}{{3}})++")
# A field with none of these is taken as sound: letters such as š and ž alone prove nothing.
_SIGN_OF_GARBLING = lazy("[\x80-\xbf€‚ƒ„…†‡ˆ‰‹Œ‘’“”•–—˜™›œŸ♯âì]")
# In MARC-8 the acute comes before its letter, and Latin-1 shows it as â.
_MARC8_AS_LATIN = lazy(r"(?<=[A-Za-z])âe(?=[a-z])|(?<=[a-z])âon\b|(?<=[a-z])ë[it]ì[aeus]")
_CONTROL = lazy(
    "[\0-\x08\x0b\x0c\x0e-\x1e\x7f-\x97\x99-\x9b\x9d-\x9f\ud800-\udfff]"
    "(?:(?<=\x1b)[$(),!-]{0,2}[0-9A-Za-z]?)?"  # the rest of an escape sequence
)
_REFERENCE_START = "&#"
_PLAIN_ASCII = bytes(code for code in range(ord(DELIMITER), 0x7F) if chr(code) not in _REFERENCE_START)
# A lost character, or a phonetic sign: where these come out, the text was garbled more than once.
_NOT_MEANT = lazy("[\ufffd\u0334-\u035f]")
_BETWEEN_LETTERS = lazy(r"[^\W\d]\[?&#\w+;\]?[^\W\d]")
_LOST = lazy("\ufffd+|&#x(?i:fffd);")


@cache
def _as_marc8() -> re.Pattern[str]:
    """C3, the first byte of most accented letters in UTF-8, is © in MARC-8; C4 and C5 are ♯ and ¿."""
    later = "".join(character for code, character in sets()[ANSEL].items() if code < 0x40)
    small = "".join(character for character in later if not character.isupper())
    return re.compile(rf"(?<=[A-Za-z])(?<!\x1f.)©[{later}]|©[{small}](?=[a-z])|(?<=[a-z])[♯¿][{later}]")


def _garbled(text: str) -> Iterator[tuple[re.Match[str], str, str]]:
    """Each garbled stretch of composed text, what it was, and how it came to be so."""
    stretches = list(_ANY_AS_WINDOWS.finditer(text))
    if stretches and _SURELY_AS_WINDOWS.search(text):
        for match in stretches:
            data = b"".join([c.encode("latin-1" if c < "Ā" else "cp1252") for c in match[0]])
            if (meant := data.decode("utf-8", "ignore")).encode() == data:
                yield match, meant, "UTF-8 was once read as Windows-1252"
    if "©" in text or "♯" in text or "¿" in text:
        for match in _as_marc8().finditer(text):
            yield match, marc8_encode.encode(match[0]).decode(), "UTF-8 was once read as MARC-8"
    if "â" in text or "ì" in text:
        for match in _MARC8_AS_LATIN.finditer(text):
            yield match, charsets.from_marc8(match[0].encode("latin-1")), "MARC-8 was once read as Latin-1"


@per_record
def odd_characters(description: Description) -> str:
    """The record's text without its plain ASCII. So little is left that the prefilters search it quickly."""
    data = "".join(description.record.bodies).encode("utf-8", "surrogatepass")
    return data.translate(None, _PLAIN_ASCII).decode("utf-8", "surrogatepass")


def _may_be_garbled(description: Description) -> bool:
    odd = unicodedata.normalize("NFD", odd_characters(description))
    # Of the signs, â and ì are here only as their accents.
    return "\u0302" in odd or "\u0300" in odd or bool(_SIGN_OF_GARBLING.search(odd))


def _may_have_debris(description: Description) -> bool:
    odd = odd_characters(description)
    return "\ufffd" in odd or _REFERENCE_START in odd or bool(_CONTROL.search(odd))


def _accented(record: Record) -> list[Field]:
    return [record.field(index) for index, body in enumerate(record.bodies) if not body.isascii()]


@record_rule(
    "F130",
    "garbled-text",
    "warning",
    _CHARACTERS,
    fixes="unsafe",
    prefilter=_may_be_garbled,
    formats=EVERY_FORMAT,
)
def garbled_text(description: Description) -> Iterator[Flag]:
    """The text was once read in the wrong encoding, and saved that way.

    The record is now valid UTF-8, so other programs accept it, but no search finds the word.

    Wrong:
        =500  ##$aPrinted in MontrÃ©al.
    Right:
        =500  ##$aPrinted in Montréal.
    Fix:
        Unsafe, since it changes letters. It is offered where the original can be worked out.
    """
    for field in _accented(description.record):
        text = unicodedata.normalize("NFC", field.body)
        if not _SIGN_OF_GARBLING.search(text):
            continue
        found = sorted(_garbled(text), key=lambda each: each[0].start())
        if not found:
            continue
        edits, position = [], 0
        for match, meant, _ in found:
            for spelling in (match[0], unicodedata.normalize("NFD", match[0])):
                start = match.start() if text == field.body else field.body.find(spelling, position)
                if start >= position and field.body.startswith(spelling, start):
                    position = start + len(spelling)
                    edits.append(Edit(start, position, meant.replace("\ufeff", "")))
                    break
            else:
                break
        match, meant, cause = found[0]
        whole = len(edits) == len(found) and not any(_NOT_MEANT.search(edit.text) for edit in edits)
        yield Flag(
            f'"{match[0][:12]}" stands for "{meant[:6]}": {cause}',
            edits[0][:2] if edits else None,
            Fix(False, edits) if whole else None,
            field.index,
        )


@record_rule(
    "F131", "lost-character", "warning", _CHARACTERS, prefilter=_may_have_debris, formats=EVERY_FORMAT
)
def lost_character(description: Description) -> Iterator[Flag]:
    """U+FFFD marks the place of a character that an earlier program could not read.

    Only the item, or another copy of the record, can say what it was.

    Wrong:
        =500  ##$aPrinted in Montr�al.
    Right:
        =500  ##$aPrinted in Montréal.
    """
    record = description.record
    faults = record.origin.faults if record.origin else ()
    ours = {fault.field for fault in faults if fault.kind == Damage.UNDECODED}
    for field in record.fields():
        if field.index not in ours and (lost := _LOST.search(field.body)):
            yield Flag("A character was lost here in an earlier conversion", lost.span(), field=field.index)


@record_rule(
    "F132", "control-character", "warning", _CHARACTERS, prefilter=_may_have_debris, formats=EVERY_FORMAT
)
def control_character(description: Description) -> Iterator[Flag]:
    """Text holds no control characters, other than the non-sort marks.

    They are invisible, come from pasted text or half-converted MARC-8, and cannot be written in XML. One
    often stands where a dash or a quotation mark was.
    """
    for field in description.record.fields():
        found = _CONTROL.search(field.body, 0 if field.is_control else 2)
        # A subfield code, or a piece of a garbled letter, has its own finding.
        if found and not field.body.endswith(DELIMITER, 0, found.start()) and not any(_garbled(field.body)):
            what = f"The control character U+{ord(found[0][0]):04X}"
            what = "A MARC-8 escape sequence" if len(found[0]) > 1 else what
            yield Flag(f"{what} stands in the text", found.span(), field=field.index)


@record_rule(
    "F133",
    "unresolved-reference",
    "warning",
    _CHARACTERS,
    fixes="unsafe",
    prefilter=_may_have_debris,
    formats=EVERY_FORMAT,
)
def unresolved_reference(description: Description) -> Iterator[Flag]:
    """A Unicode record holds the character itself, not a reference to it.

    MARC-8 uses references such as &#x02BC; for characters that it does not have. They should have been
    resolved when the record came back to Unicode; as it is, readers see them.

    Wrong:
        =500  ##$aCommentary on the Qur&#x02bc;an.
    Right:
        =500  ##$aCommentary on the Qurʼan.
    Fix:
        Unsafe, since a note may be quoting the reference. None where it would put a space or an opening
        mark between two letters.
    """
    for field in description.record.fields():
        edits = [
            Edit(*match.span(), character)
            for match in REFERENCE.finditer(field.body)
            if len(character := resolve_references(match[0])) == 1 and "\xa0" <= character != "\ufffd"
        ]
        if edits:
            start, end, character = edits[0]
            meant = (
                f'"{character}"' if character.isprintable() else unicodedata.name(character, "a character")
            )
            message = f'The reference "{field.body[start:end]}" stands for {meant}'
            fix = None if any(_breaks_word(edit, field.body) for edit in edits) else Fix(False, edits)
            yield Flag(message, (start, end), fix, field.index)


def _breaks_word(edit: Edit, body: str) -> bool:
    """A space or an opening mark inside a word was a letter, which an earlier conversion misread."""
    around = body[max(edit.start - 2, 0) : edit.end + 2]
    return unicodedata.category(edit.text) in ("Zs", "Ps") and bool(_BETWEEN_LETTERS.search(around))
