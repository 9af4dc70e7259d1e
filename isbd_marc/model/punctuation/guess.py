"""Infers a mark that the subfield code does not settle: before 245 $b, 250 $b or a later 490 $a.

The usual mark is right far more often than not, so another is chosen only when the record says so outright
or several clues agree.
"""

from collections.abc import Iterator
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from isbd_marc.model.tables import definitions
from isbd_marc.model.vocabulary.title_words import (
    Words,
    filing,
    first_words,
    language_signs,
    listed,
    script_of,
    share_a_common_word,
    shared_stems,
    words_of,
)
from isbd_marc.patterns import lazy
from isbd_marc.record import Field, Record


class Guess(NamedTuple):
    """A mark, and a few words on the evidence for it: none when it is only the usual one."""

    mark: str
    evidence: str = ""


class _Clue(NamedTuple):
    weight: int
    evidence: str = ""


class _Gap(NamedTuple):
    """The subfield that an open mark precedes, the mark it usually is, and the others it may be."""

    code: str
    usual: str
    others: tuple[str, ...]


# In each field the open mark stands before the subfield that may hold this element.
_PARALLEL = {"245": "Parallel title", "250": "Parallel edition statement", "490": "Parallel title of series"}


@cache
def _gap(tag: str) -> _Gap:
    """The place at which the field's table gives a choice of marks."""
    rows = [row for row in definitions()[tag]["element"] if "mark" in row and not row.get("rare")]
    code = next(row["subfield"] for row in rows if row["name"] == _PARALLEL[tag])
    usual, *others = [row["mark"] for row in rows if row["subfield"] == code]
    return _Gap(code, usual, tuple(others))


@cache
def _mark(tag: str, element: str, rare: bool = False) -> str:
    """The mark that the field's table gives to this element."""
    rows = [row for row in definitions()[tag]["element"] if row.get("rare", False) == rare]
    return next(str(row["mark"]) for row in rows if row["name"] == element)


# The weight of clues that overrules the usual mark. A record that omits marks on purpose should have kept
# any other, so it takes more there.
_ENOUGH = 5
_ENOUGH_IF_OMITTED = 7

_INNER_MARK = lazy(r" ([:;=/]) ")
_FIRST_LETTER = lazy(r"[^\W_\u02b9-\u02bf]")
_EDGE = " \u200e\u200f\u202a\u202b\u202c"
_MARKS = _EDGE + ":;=/,."
_MOST_FIELDS = 60  # of one kind, read for one guess


def guess_mark(record: Record, field: Field, before: str, after: str, omitted: bool) -> Guess:
    """The mark between `before` and `after`, which are both given without their boundary marks.

    `omitted` says that the record leaves its marks out on purpose.
    """
    tag = field.stands_for
    gap = _gap(tag if tag in _PARALLEL else "245")
    texts = [_compared(field, before, after)]
    partner = _partner(record, field)
    if partner and (twin := _same_gap(field, partner, gap.code, after)):
        if mark := _stored_mark(*twin, gap):
            return Guess(mark, f"the linked {partner.tag} has it")
        # Both fields weigh the same texts in the same order, so that they get the same mark.
        texts.insert(0 if field.tag == "880" else 1, _compared(partner, *twin))
    judge = {"250": _edition, "490": _series}.get(tag, _title)
    for one, other in texts:
        if guess := judge(record, one, other, _ENOUGH_IF_OMITTED if omitted else _ENOUGH):
            return guess
    return Guess(gap.usual)


def _compared(field: Field, before: str, after: str) -> tuple[str, str]:
    """The two texts to compare, alike whether or not their marks are stored. A GMD is no part of a title."""
    medium = field.get("h").strip(_MARKS + "[]")
    if medium and before.strip(_MARKS + "[]") == medium:
        before = field.get("a")
    return before.strip(_MARKS), after.strip(_MARKS)


# The linked field


def _partner(record: Record, field: Field) -> Field | None:
    tag, _, rest = field.get("6").strip(_EDGE).partition("-")
    occurrence = rest.partition("/")[0].strip(_EDGE)
    if not occurrence.strip("0"):
        return None
    link = f"{field.tag}-{occurrence}"
    return next((f for f in record.fields(tag) if f.get("6").partition("/")[0].strip(_EDGE) == link), None)


def _same_gap(field: Field, partner: Field, code: str, after: str) -> tuple[str, str] | None:
    """The partner's subfields on each side of the gap, if it has the same gap."""
    ours = field.values(code)
    theirs = [(c, value.strip(_EDGE)) for c, value in partner.subfields if c.isalpha()]
    places = [place for place, (c, _) in enumerate(theirs) if c == code]
    if not ours or len(ours) != len(places):
        return None
    place = places[max((n for n, value in enumerate(ours) if after in value), default=-1)]
    return (theirs[place - 1][1], theirs[place][1]) if place else None


def _stored_mark(before: str, after: str, gap: _Gap) -> str:
    # A stop may be an abbreviation's, and a tight semicolon may be older than ISBD: neither tells.
    marks = (mark for mark in (*gap.others, gap.usual) if mark != ".")
    return next((mark for mark in marks if before.endswith(mark) or after.startswith(mark[1])), "")


# 245


class _Titles:
    """A title proper and the first element of what follows it."""

    def __init__(self, record: Record, before: str, after: str) -> None:
        self.record = record
        self.before = before
        self.first, *rest = _INNER_MARK.split(after, maxsplit=8)
        self.inner_marks = rest[::2]
        self.later = rest[1::2]
        self.proper = filing(words_of(before))
        self.words = filing(words_of(self.first))

    def fields(self, *tags: str) -> list[Field]:
        return self.record.fields(*tags)[:_MOST_FIELDS]

    def is_second(self, title: str) -> bool:
        """Whether a title from elsewhere in the record is the one after the gap."""
        return _same_title(title, self.words) and not _same_title(title, self.proper)

    def is_first(self, title: str) -> bool:
        return _same_title(title, self.proper)

    def is_row(self, mark: str) -> bool:
        """Whether the subfield goes on, after this mark, with what looks like one more title."""
        return self.inner_marks[:1] == [mark] and _opens_like_a_title(self.later[0])


def _same_title(title: str, words: Words) -> bool:
    """Added titles often stop short of the transcribed one, or run on into its other title information."""
    other = filing(words_of(title))
    length = min(len(other), len(words))
    return length > 0 and other[:length] == words[:length] and (length > 2 or 2 * length >= len(words))


def _title(record: Record, before: str, after: str, enough: int) -> Guess | None:
    capital = _opens_like_a_title(after)
    variants = [f for f in record.fields("246", "880") if f.stands_for == "246" and _is_parallel(f)]
    linked = "" if capital and "," not in after else _linked_title(after)
    if not (capital or variants or linked):
        return None
    titles = _Titles(record, before, after)
    parallel = []
    if any(titles.is_second(variant.get("a")) for variant in variants[:_MOST_FIELDS]):
        parallel.append(_Clue(7, "246 gives it as a parallel title"))
    elif variants:
        parallel.append(_Clue(-2))  # the parallel title is some other text
    parallel += [*_parallel_clues(titles), *_translation_clues(titles)]
    if not capital or (after[:1].isdigit() and not before[:1].isdigit()):
        parallel.append(_Clue(-2))
    if linked:
        titles = _Titles(record, before, linked)
    further = [*_further_clues(titles), *_linking_clues(after, linked)] if capital or linked else []
    same_author = _mark("245", "Further title")
    guess = _best({_mark("245", _PARALLEL["245"]): parallel, same_author: further}, enough)
    if guess and guess.mark == same_author and not linked and _by_different_authors(titles):
        other_author = _mark("245", "Further title", rare=True)
        return Guess(other_author, "the added entries give the two works different authors")
    return guess


def _best(clues: dict[str, list[_Clue]], enough: int) -> Guess | None:
    weights = {mark: sum(clue.weight for clue in found) for mark, found in clues.items()}
    mark = max(weights, key=weights.__getitem__)
    return Guess(mark, max(clues[mark]).evidence) if weights[mark] >= enough else None


def _is_parallel(variant: Field) -> bool:
    return variant.ind2 == "1" or "parall" in variant.get("i").lower()


def _opens_like_a_title(text: str) -> bool:
    """A title opens with a capital, and other title information only where its first word needs one."""
    first = _FIRST_LETTER.search(text)
    if not first:
        return False
    start = first.start()
    if text[start + 2 : start + 3] == "-":  # al-Kitāb, ha-Sefer
        return not (first[0].islower() and text[start + 3 : start + 5].islower())
    return not first[0].islower()


def _parallel_clues(titles: _Titles) -> Iterator[_Clue]:
    """What the record's other titles, and the rest of 245, say for a parallel title."""
    for field in titles.fields("246", "740", "242", "240", "130"):
        is_portion = field.tag == "246" and field.ind2 in ("0", "1")
        if not is_portion and titles.is_second(field.get("a")):
            yield _Clue(2, f"{field.tag} gives it as a title of its own")
            break
    if titles.words and "".join(titles.words) == "".join(titles.proper) and titles.first != titles.before:
        yield _Clue(5, "it is the title proper in another spelling")
    marks = titles.inner_marks
    if marks[:1] == ["="]:
        # A : b = C : d has its parallel title further on, where A = B = C has a row of them.
        if ":" in marks or not titles.is_row("="):
            yield _Clue(-3)
        else:
            yield _Clue(min(1 + marks.count("="), 4), "another parallel title follows")
    elif marks[:2] == [":", "="]:
        yield _Clue(1, "parallel other title information follows")
    elif any(" = " in field.get("c") for field in titles.fields("245")):
        yield _Clue(1, "the statement of responsibility is in two languages")


def _translation_clues(titles: _Titles) -> Iterator[_Clue]:
    """Whether the two texts read as one title in two languages."""
    record, before, first = titles.record, titles.before, titles.first
    scripts = {script_of(before), script_of(first)}
    if len(scripts) == 2 and "" not in scripts:
        yield _Clue(5, "it is in another script")
        return
    change = _language_change(record, before, first)
    yield _Clue(change, "it is in another language")
    if change > 0 and _has_capital_article(titles):
        yield _Clue(1)
    if _is_multilingual(record):
        yield _Clue(2, "041 gives several languages")
    elif any(field.has("h") for field in record.fields("041")):
        yield _Clue(1, "041 says that it is a translation")
    if change >= 0 and (shared := shared_stems(titles.proper, titles.words)):
        yield _Clue(min(shared, 2), "it has the same names or kindred words")
    shorter, longer = sorted((len(before), len(first)))
    yield _Clue(1 if longer <= 1.5 * shorter + 3 else 0 if longer <= 2 * shorter + 6 else -2)


def _language_change(record: Record, before: str, after: str) -> int:
    """From -2, plainly the same language, to 5, plainly two."""
    one, other = language_signs(before), language_signs(after)
    if one and other:
        # What is lost by reading both texts as one language.
        loss = max(one.values()) + max(other.values()) - max((one + other).values())
        if loss > 1:
            return min(loss + 1, 5)
        if not loss or share_a_common_word(before, after):
            return -2
        # Faint signs on one side will do if the other side is plainly not in that language.
        is_plain = max(other.values()) - other[max(one, key=one.__getitem__)] > 3
        return 2 if is_plain or not one & other else 1
    if share_a_common_word(before, after):
        return -2
    # One text gives no sign, so it is taken to be in the language of the resource.
    known, language = one or other, record.body("008")[35:38]
    if known and language.isalpha() and max(known.values()) - known[language] > 1:
        return 2 if other else 0
    return 0


def _is_multilingual(record: Record) -> bool:
    fields = record.fields("041")
    codes = "".join(value.strip() for field in fields for value in field.values("abdefgj"))
    return record.body("008")[35:38] == "mul" or len({codes[n : n + 3] for n in range(0, len(codes), 3)}) > 1


def _linked_title(after: str) -> str:
    """The title that follows a linking word, as in "and, Stone", or ""."""
    words = after.split(" ", 4)
    if words[0].rstrip(",").casefold() not in first_words("linking") and words[0].isascii():
        return ""
    for count in range(min(len(words) - 1, 4), 0, -1):
        title = " ".join(words[count:])
        if not title[:1].islower() and words_of(" ".join(words[:count])) in listed("linking"):
            return title if after[0].islower() or words[count - 1].endswith(",") else ""
    return ""


def _linking_clues(after: str, title: str) -> Iterator[_Clue]:
    if title:
        link = after.removesuffix(title).strip()
        # A comma, or an article with a capital, shows that a title follows and not just a name.
        words = words_of(title)
        is_plain = link.endswith(",") or filing(words) != words
        yield _Clue(7 if is_plain else 3, f'"{link}" leads to a further title')


def _works(titles: _Titles) -> Iterator[tuple[Field, str]]:
    """The titles of works that the record's access points name."""
    for field in titles.fields("240", "700", "710", "711", "730", "740"):
        if title := field.get("t" if field.tag in ("700", "710", "711") else "a"):
            yield field, title


def _further_clues(titles: _Titles) -> Iterator[_Clue]:
    """The evidence for two works in a resource that has no collective title."""
    works = list(_works(titles))
    analytics = [(field, title) for field, title in works if field.has("t") or field.ind2 == "2"]
    analytics = [(field, title) for field, title in analytics if field.tag != "240"]
    if named := next((field for field, title in analytics if titles.is_second(title)), None):
        yield _Clue(6 if named.has("t") else 5, f"{named.tag} gives it as a work of its own")
    elif any(field.tag == "740" and titles.is_second(title) for field, title in works):
        yield _Clue(2, "740 gives it as a title of its own")
    elif any(field.has("t") for field, _ in analytics):
        yield _Clue(1, "the added entries name further works")
    if analytics and any(field.tag == "240" or titles.is_first(title) for field, title in works):
        yield _Clue(1, "the title proper names one work among several")
    items = [item for note in titles.fields("505") for text in note.values("at") for item in text.split("--")]
    items = items[:_MOST_FIELDS]
    if any(map(titles.is_first, items)) and any(map(titles.is_second, items)):
        yield _Clue(5, "505 lists both titles")
    is_music = titles.record.leader[6] in "cdj"
    if titles.is_row(";"):
        # Where every noun has a capital, a row of other title information looks the same.
        looks_alike = (titles.record.body("008")[35:38],) in listed("capitalise_nouns")
        yield _Clue(2 if looks_alike else 4, "another title follows after a semicolon")
    if is_music or _has_capital_article(titles):
        yield _Clue(1)
    numbers = [_work_numbers(words) for words in (titles.proper, titles.words)]
    if is_music and all(numbers) and numbers[0].isdisjoint(numbers[1]):
        yield _Clue(5, "each title has its own work number")
    if _is_multilingual(titles.record) and _language_change(titles.record, titles.before, titles.first) > 1:
        yield _Clue(-2)  # the versions of a work in two languages are traced as works too


def _has_capital_article(titles: _Titles) -> bool:
    """A capital on an article, in text that is otherwise in sentence case, opens a title."""
    for text in (titles.first, *titles.later[:1]):
        words = words_of(text)
        if filing(words) != words and text[:1].isupper() and text.partition(" ")[2][:1].islower():
            return True
    return False


def _work_numbers(words: Words) -> set[str]:
    labels = listed("work_numbers")
    return {f"{a} {b}" for a, b in pairwise(words) if b.isdigit() and (a,) in labels}


def _by_different_authors(titles: _Titles) -> bool:
    named = [(words_of(field.get("a"))[:1], title) for field, title in _works(titles) if field.has("t")]
    first = {author for author, title in named if titles.is_first(title)}
    second = {author for author, title in named if titles.is_second(title)}
    has_statement = any(field.has("c") for field in titles.fields("245"))
    return bool(first and second) and first.isdisjoint(second) and not has_statement


# 250 and 490


def _mentions(words: Words, name: str) -> set[Words]:
    """The words and two-word phrases of a list that occur."""
    return {words[n : n + length] for n in range(len(words)) for length in (1, 2)} & listed(name)


def _edition(record: Record, before: str, after: str, enough: int) -> Guess | None:
    first = _INNER_MARK.split(after, maxsplit=1)[0]
    words = words_of(first)
    if _mentions(words, "responsibility") or not _mentions(words, "edition"):
        return None
    is_brief = len(words) <= len(words_of(before)) + 2
    clues = [_Clue(5 if is_brief else 0, "it is an edition statement too")]
    if is_brief and _mentions(words_of(before), "edition"):
        clues.append(_Clue(2))
    return _best({_mark("250", _PARALLEL["250"]): clues}, enough)


def _series(record: Record, before: str, after: str, enough: int) -> Guess | None:
    titles = _Titles(record, before, after)
    for entry in titles.fields("800", "810", "811", "830"):
        if any(map(titles.is_second, entry.values("np"))):
            return Guess(_mark("490", "Title of subseries"), f"{entry.tag} gives it as a subseries")
    clues = list(_translation_clues(titles))
    if titles.words[:1] in listed("subseries") and not _mentions(titles.proper, "subseries"):
        clues.append(_Clue(-2))
    traced = [entry.get("t") or entry.get("a") for entry in titles.fields("800", "810", "811", "830")]
    if any(map(titles.is_first, traced)):
        # A subseries is traced with its series, and a parallel title is not.
        clues.append(_Clue(-3) if any(map(titles.is_second, traced)) else _Clue(1, "it is not traced"))
    # Parallel titles are as common here as subseries, so less will do than for a title proper.
    return _best({_mark("490", _PARALLEL["490"]): clues}, enough - 2)
