"""One area of a display, and small changes to the elements that it is made of."""

from isbd_marc.model.elements import Element, joined

SEPARATOR = ". —"  # ISBD A.3.2.3
SUPPLIED = -1  # the `field` of an element that is not in the record
LABEL = "Label"

_new = tuple.__new__


class Area:
    """A repeated area, such as each note, is an Area of its own.

    place     the index of the field that it starts from; for an 880, its partner's
    doubled   whether a prescribed stop inside it is given after an abbreviation's
    level     1, 2... in a multilevel description, else 0
    host      whether it identifies the host of a component part
    original  whether it comes from the 880s linked to other fields
    """

    __slots__ = ("doubled", "elements", "host", "level", "number", "original", "place", "text")

    def __init__(self, number: int, elements: list[Element], place: int, doubled: bool = False) -> None:
        self.number = number
        self.elements = elements
        self.place = place
        self.doubled = doubled
        first = elements[0]
        self.text = (
            joined(elements, doubled) if len(elements) > 1 else first.opens + first.text + first.closes
        )
        self.level = 0
        self.host = self.original = False


def supplied(area: int, name: str, text: str, mark: str = "") -> Element:
    return _new(Element, (area, name, text, mark, "", SUPPLIED, "", 0, "", ""))


def marked(element: Element, mark: str) -> Element:
    return _new(Element, (*element[:3], mark, *element[4:]))


def introduced(lead: Element, colon: str, elements: list[Element]) -> list[Element]:
    """The elements after a label and its colon."""
    return [lead, marked(elements[0], colon), *elements[1:]]


def parenthesised(elements: list[Element]) -> list[Element]:
    """The elements in one pair of parentheses, which needs no other mark before it."""
    first = elements[0]
    found = [_new(Element, (*first[:3], "", *first[4:8], "(" + first.opens, first.closes)), *elements[1:]]
    found[-1] = _new(Element, (*found[-1][:9], found[-1].closes + ")"))
    return found


def is_wrapped(text: str, pair: str) -> bool:
    """Whether one pair of parentheses or brackets holds the whole text."""
    if text[:1] != pair[0] or text[-1] != pair[1]:
        return False
    depth = 0
    for character in text[:-1]:
        depth += (character == pair[0]) - (character == pair[1])
        if not depth:
            return False
    return depth == 1
