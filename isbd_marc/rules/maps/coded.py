"""Field 034: its own values, and their agreement with 255."""

from collections.abc import Iterator

from isbd_marc.data import toml
from isbd_marc.lint.prefilters import with_subfield
from isbd_marc.lint.prefilters.maps import unusually_coded
from isbd_marc.lint.rule import Flag, Span, field_rule, replace
from isbd_marc.model.description import Description, per_argument
from isbd_marc.model.grammar.coordinates import SECOND, Angle, Box, coded_angle, stated_box
from isbd_marc.model.grammar.scale import denominators, figures
from isbd_marc.model.statement import Statement
from isbd_marc.patterns import lazy
from isbd_marc.record import DELIMITER, Field
from isbd_marc.rules.maps.coordinates import on_another_world

_CODED = toml("physical/maps.toml")["coded"]
_LIMITS: dict[str, str] = _CODED["box"]
_MARC = {"marc21": "034"}
_MOST_STATEMENTS = 40

_WRITTEN_RATIO = lazy(r" ?(1 ?: ?)?([0-9]{1,3}(?:[ ,.][0-9]{3}){1,4}|[0-9]{1,15})[ .]?")
_DENOMINATOR = lazy("[0-9]{1,15}")
# A large number with no hemisphere. One that starts with 0 or 1 may be degrees that have lost their letter.
_GRID_VALUE = lazy(r"[+-]?(?:[1-9][0-9]{3,}\.[0-9]+|[2-9][0-9]{4,})")
_SPACE_IN_NUMBER = lazy("[0-9] +[0-9]")


def _subfields(field: Field, codes: str) -> list[tuple[str, str, Span]]:
    """The code, whole value and place of each of these subfields that is not empty."""
    found, end = [], len(field.head)
    for code, value in field.subfields:
        start = end + len(DELIMITER + code)
        end = start + len(value)
        if value and code in codes:
            found.append((code, value, (start, end)))
    return found


@per_argument
def _stated(description: Description, code: str) -> list[str]:
    """This subfield of each 255. Beyond a few dozen, there is no telling which 034 goes with which."""
    found = [value for field in description.record.fields("255") for value in field.values(code)]
    return found if len(found) <= _MOST_STATEMENTS else []


def _is_sole_pair(description: Description) -> bool:
    return description.record.tags.count("034") == 1 == description.record.tags.count("255")


def _as_coded(limits: tuple[Angle, ...]) -> str:
    return "".join([DELIMITER + code + angle.coded for code, angle in zip(_LIMITS, limits, strict=True)])


def _coded_box(field: Field) -> Box | None:
    """The four limits, if each is there once and can be read."""
    found = sorted(_subfields(field, "defg"))
    limits = [angle for code, value, _ in found if (angle := coded_angle(value, code in "fg"))]
    if [code for code, _, _ in found] != [*_LIMITS] or len(limits) < len(found):
        return None
    box = Box(tuple(limits), tuple([span for _, _, span in found]))
    return box if box.sides == "xxyy" and all(angle.is_possible for angle in limits) else None


@field_rule(
    "D310", "malformed-coded-scale", "warning", _MARC, fields="034", fixes="safe", prefilter=unusually_coded
)
def malformed_coded_scale(field: Statement, description: Description) -> Iterator[Flag]:
    """In 034, $a is a one-letter code, and $b and $c are a ratio's denominator in bare figures.

    Programs read them as numbers, to search by scale.

    Wrong:
        =034  1#$aa$b24,000
    Right:
        =034  1#$aa$b24000
    Fix:
        Safe where only commas or spaces go; unsafe where "1:" goes too.
    """
    for code, value, span in _subfields(field, "abc"):
        if code == "a":
            if value not in _CODED["categories"]:
                yield Flag(
                    f"The category of scale in $a should be one of {', '.join(_CODED['categories'])}", span
                )
        elif not _DENOMINATOR.fullmatch(value):
            ratio = _WRITTEN_RATIO.fullmatch(value)
            fix = ratio and replace(span, "".join(filter(str.isdigit, ratio[2])), safe=not ratio[1])
            yield Flag(
                f'${code} should be only the digits after "1:", as in 24000, not "{value[:30]}"', span, fix
            )


@field_rule(
    "D311",
    "malformed-coded-coordinate",
    "warning",
    _MARC,
    fields="034",
    fixes="safe",
    prefilter=unusually_coded,
)
def malformed_coded_coordinate(field: Statement, description: Description) -> Iterator[Flag]:
    """A coordinate in 034 is a hemisphere and seven figures, or decimal degrees.

    A program takes degrees, minutes and seconds by position, so one figure too few moves the map. Where every
    value is spaced out, as some systems write them, it is a hint.

    Wrong:
        =034  1#$aa$b50000$dW 0750000$eW0740000$fN0390000$gN0380000
    Right:
        =034  1#$aa$b50000$dW0750000$eW0740000$fN0390000$gN0380000
    Fix:
        Safe, where spaces or a small letter are all that is wrong. There is none where the limits would then
        disagree with each other or with 255.
    """
    found = _subfields(field, "defg")
    faults = [fault for code, value, span in found if (fault := _fault(code, value, span, description))]
    if faults:
        edits = [edit for fault in faults if fault.fix for edit in fault.fix.edits]
        first = next((fault for fault in faults if not fault.fix), faults[0])
        habit = len(edits) == len(found) > 1 and all(" " in value for _, value, _ in found)
        fix = first.fix and first.fix._replace(edits=edits)
        tidied = field.edited(edits)
        if fix and any(not flag.doubtful for flag in coded_coordinates_disagree.check(tidied, description)):
            fix = None
        yield first._replace(fix=fix, doubtful=first.doubtful or habit)


def _fault(code: str, value: str, span: Span, description: Description) -> Flag | None:
    latitude = code in "fg"
    tidied = value.replace(" ", "").upper()
    angle = coded_angle(tidied, latitude)
    limit = f'The {_LIMITS[code]} limit "{value[:20]}"'
    if _GRID_VALUE.fullmatch(tidied) and not (angle and angle.is_possible):
        return Flag(f"{limit} looks like feet or metres on a map grid; give it in degrees", span)
    if not angle:
        return Flag(f'{limit} should be a letter and seven digits, as "W0753000", or decimal degrees', span)
    if angle.is_latitude != latitude:
        return Flag(f"{limit} should start with {'N or S' if latitude else 'E or W'}", span)
    if not angle.is_possible:
        round_the_globe = not (latitude or angle.overflows) and abs(angle.degrees) <= 360
        if not (round_the_globe and on_another_world(description)):
            excess = "59 minutes or seconds" if angle.overflows else "90°" if latitude else "180°"
            return Flag(f"{limit} has more than {excess}", span, doubtful=round_the_globe)
    if tidied != value:
        # Closed up, the degrees and minutes of "W 7 5" would be read as 75 degrees.
        misread = len(angle.numbers) == 1 and _SPACE_IN_NUMBER.search(value)
        if misread:
            return Flag(f'{limit} has a space between its digits; write it as in "W0753000"', span)
        return Flag(f'{limit} should read "{tidied}"', span, replace(span, tidied, safe=True))
    return None


@field_rule("D312", "incomplete-coded-coordinates", "warning", _MARC, fields="034", prefilter=unusually_coded)
def incomplete_coded_coordinates(field: Statement, description: Description) -> Iterator[Flag]:
    """The four limits in 034, $d to $g, always stand together.

    Three sides do not bound an area. For a single point, each of its two values is given twice.

    Wrong:
        =034  1#$aa$b50000$dW0750000$fN0390000
    Right:
        =034  1#$aa$b50000$dW0750000$eW0750000$fN0390000$gN0390000
    """
    codes = [code for code, _ in field.subfields if code in _LIMITS]
    # A code typed twice is reported as a repeated subfield.
    if 0 < len(codes) < len(_LIMITS) and len(set(codes)) == len(codes):
        missing = " and ".join(f"${code}" for code in _LIMITS if code not in codes)
        yield Flag(f"The coordinates lack {missing}: give all four limits, even for a point")


@field_rule(
    "D313",
    "type-of-scale-disagrees",
    "warning",
    _MARC,
    fields="034",
    fixes="unsafe",
    prefilter=unusually_coded,
)
def type_of_scale_disagrees(field: Statement, description: Description) -> Iterator[Flag]:
    """The first indicator of 034 is 0 for no scale, 1 for one scale and 3 for a range.

    It tells a program how to read $b.

    Wrong:
        =034  0#$aa$b50000
    Right:
        =034  1#$aa$b50000
    Fix:
        Unsafe, and only where there is one ratio or none.
    """
    ratios = len(field.values("b"))
    if field.get("a") != "a" or field.has("h"):
        return
    stated = any(map(denominators, _stated(description, "a")))
    if field.ind1 in ("0", "3") and ratios == 1:
        fix = replace((0, 1), "1", safe=False) if field.ind1 == "0" else None
        yield Flag(f"The first indicator is {field.ind1}, but should be 1 for a single scale", (0, 1), fix)
    elif field.ind1 in ("1", "3") and not ratios:
        fix = None if stated or not description.has("255") else replace((0, 1), "0", safe=False)
        yield Flag(
            f"The first indicator is {field.ind1}, but there is no scale in $b; add it, or use 0", (0, 1), fix
        )
    elif field.ind1 in ("0", "1") and ratios > 1:
        message = f"The first indicator is {field.ind1}, but $b has {ratios} scales; a range needs 3"
        yield Flag(message, (0, 1), doubtful=True)
    elif field.ind1 == "0" and stated and _is_sole_pair(description):
        yield Flag("No scale is coded here, but 255 gives a ratio", (0, 1), doubtful=True)


@field_rule("D314", "coded-scale-disagrees", "warning", _MARC, fields="034", prefilter=with_subfield("b"))
def coded_scale_disagrees(field: Statement, description: Description) -> Iterator[Flag]:
    """The scale coded in 034 is the one stated in 255.

    A search by scale uses the one and the reader sees the other. Only the map can show which is right. A
    rounded figure is a hint, and so is a scale among several.

    Wrong:
        =034  1#$aa$b25000
        =255  ##$aScale 1:250,000.
    Right:
        =034  1#$aa$b250000
        =255  ##$aScale 1:250,000.
    """
    statements = _stated(description, "a")
    if not field.has("b"):
        return  # a vertical scale alone cannot be held against the horizontal one in 255
    if len(statements) == 1 and [*map(str, denominators(statements[0]))] == field.values("bc"):
        return
    known = frozenset[int]().union(*map(figures, statements))
    # A small denominator is followed by a word, such as "million".
    stated = [number for text in statements for number in denominators(text) if number >= 100]
    for code, value, span in _subfields(field, "bc"):
        if stated and _DENOMINATOR.fullmatch(value) and (coded := int(value)) not in known:
            rounded = any(abs(number - coded) * 100 < number for number in stated)
            others = code == "c" or len(field.values("b")) > len(stated) or not _is_sole_pair(description)
            message = f"${code} codes the scale 1:{coded:,}, but 255 has 1:{stated[0]:,}"
            yield Flag(message, span, doubtful=rounded or others)
            return


@field_rule(
    "D315", "coded-coordinates-disagree", "warning", _MARC, fields="034", prefilter=with_subfield("d")
)
def coded_coordinates_disagree(field: Statement, description: Description) -> Iterator[Flag]:
    """The coordinates coded in 034 are those stated in 255, and run west, east, north, south.

    A search by area uses the one and the reader sees the other. Either may be more exact, and only the
    map can show which is right. With several 034s or 255s it is a hint.

    Wrong:
        =034  1#$aa$b50000$dW0750000$eW0740000$fN0390000$gN0370000
        =255  ##$aScale 1:50,000$c(W 75°--W 74°/N 39°--N 38°).
    Right:
        =034  1#$aa$b50000$dW0750000$eW0740000$fN0390000$gN0380000
        =255  ##$aScale 1:50,000$c(W 75°--W 74°/N 39°--N 38°).
    """
    stated = [(text, box) for text in _stated(description, "c") if (box := stated_box(text))]
    if stated and _as_coded(stated[0][1].limits) in field.body:
        return
    coded = _coded_box(field)
    if not coded:
        return
    if any(all(map(_agree, coded.limits, box.limits)) for _, box in stated):
        return
    if coded.south_first:
        yield Flag(
            "The northern limit in $f is south of the southern limit in $g; check both", coded.spans[2]
        )
    elif coded.east_first and not on_another_world(description):
        yield Flag("The western limit in $d is east of the eastern limit in $e; check both", coded.spans[0])
    elif stated and all(box.is_sound and not box.qualified for _, box in stated):
        yield from _differences(field, coded, *stated[0], _is_sole_pair(description))


def _agree(coded: Angle, stated: Angle) -> bool:
    return coded.degrees == stated.degrees or coded.distance(stated) < 0.999 * max(coded.step, stated.step)


def _differences(field: Field, coded: Box, text: str, stated: Box, sole: bool) -> Iterator[Flag]:
    places = [i for i, pair in enumerate(zip(coded.limits, stated.limits, strict=True)) if not _agree(*pair)]
    distances = {i: coded.limits[i].distance(stated.limits[i]) for i in places}
    worst = max(places, key=distances.__getitem__)
    (start, end), span = stated.spans[worst], coded.spans[worst]
    name = [*_LIMITS.values()][worst]
    message = f'The {name} limit is coded "{field.body[span[0] : span[1]]}", but 255 has "{text[start:end]}"'
    # A centre point may be coded as a box, and decimal degrees are often measured afresh.
    point = stated.limits[0] == stated.limits[1] or coded.limits[0] == coded.limits[1]
    measured = len(coded.limits[worst].numbers) != 3 and distances[worst] < 0.1
    yield Flag(message, span, doubtful=not sole or point or measured or distances[worst] < 2 * SECOND)
