"""Takes out of what the rules say whatever a practice accepts, and keeps fixes from undoing a practice."""

from collections import Counter
from collections.abc import Set
from functools import cached_property

from isbd_marc.lint.book import Book
from isbd_marc.lint.finding import LEADER, Edit, Fix
from isbd_marc.lint.practices.matters_of_style import customs_at, keys_accepting
from isbd_marc.lint.practices.stating import Practice, national_practices, own_practices
from isbd_marc.lint.rule import Flag
from isbd_marc.model.customs import AFTER_MARK, INDICATORS, NO_STOP, Custom, Site, sites
from isbd_marc.model.description import Description
from isbd_marc.model.marc21.definitions import LOCAL_SUBFIELDS, definitions
from isbd_marc.model.marc21.designation import faults_in
from isbd_marc.model.profiles import ProfileChoice
from isbd_marc.model.punctuation import marks
from isbd_marc.record import Field

_LOCAL = LOCAL_SUBFIELDS[0]  # as an indicator too, it is never reported
_MOST_KINDS = 5000  # of flag that are remembered, since damaged tags could come without end
_LONGEST = 20_000  # a body that is read again for each of its fixes


class Practices:
    """The practices in force: the library's own, and under "auto" the national ones."""

    def __init__(self, profile: ProfileChoice, book: Book) -> None:
        self._profile = profile
        self._own = own_practices(profile, book)
        self._bearing: dict[tuple[str, str, str, bool], list[Practice]] = {}

    @cached_property
    def _all(self) -> list[Practice]:
        return self._own + (national_practices() if self._profile.base == "auto" else [])

    def left_of(self, flag: Flag, code: str, index: int | None, description: Description) -> Flag | None:
        """What still has to be said of the flag that this rule raised on this field, if anything."""
        field = None
        if index is None or index == LEADER:
            tag = partner = "LDR" if index == LEADER else flag.tag or ""
        else:
            field = description.record.field(index)
            tag, partner = field.tag, field.stands_for
        practices = self._bearing_on((tag, partner, code, flag.fix is not None))
        if not practices:
            return flag
        customs: set[Custom] = set()
        for practice in practices:
            if practice.holds_for(description, field):
                customs |= practice.customs
        if not customs:
            return flag
        if Custom("ignore", code) in customs:
            return None
        return _Style(customs, field, description, self._profile).left_of(flag, code) if field else flag

    def _bearing_on(self, kind: tuple[str, str, str, bool]) -> list[Practice]:
        """`kind` is a flag's tag, the tag that its field stands for, its rule, and whether it has a fix."""
        found = self._bearing.get(kind)
        if found is None:
            tag, partner, code, has_fix = kind
            covering = [
                practice for practice in self._all if practice.covers(tag) or practice.covers(partner)
            ]
            found = [practice for practice in covering if _bears_on(practice, code, has_fix)]
            if len(self._bearing) < _MOST_KINDS:
                self._bearing[kind] = found
        return found


def _bears_on(practice: Practice, code: str, has_fix: bool) -> bool:
    keys = keys_accepting(code)
    for key, value, _ in practice.customs:
        if key in keys or (value == code if key == "ignore" else key != "codes" and has_fix):
            return True
    return False


class _Style:
    """The customs that are accepted in one field."""

    def __init__(
        self, customs: Set[Custom], field: Field, description: Description, profile: ProfileChoice
    ) -> None:
        self._customs = customs
        self._field = field
        self._description = description
        self._profile = profile

    def left_of(self, flag: Flag, code: str) -> Flag | None:
        left: Flag | None = flag
        if flag.span and keys_accepting(code) & {"subfields", *INDICATORS} and code[0] == "M":
            left = self._other_designators(flag)
        elif flag.fix and keys_accepting(code) == {"spaces"}:
            left = self._other_spaces(flag, flag.fix, code)
        elif flag.span and self._explains(flag.span, code):
            left = None
        return left._replace(fix=self._in_style(left.fix)) if left and left.fix else left

    def _accepts(self, custom: Custom) -> bool:
        return custom in self._customs or custom.anywhere in self._customs

    def _explains(self, span: tuple[int, int], code: str) -> bool:
        return any(map(self._accepts, customs_at(span, code, self._field.index, self._description)))

    def _followed(self, description: Description) -> list[Site]:
        """The places where the field follows the practice."""
        return [s for s in sites(description, self._field.index) if s.shown and self._accepts(s.custom)]

    def _other_spaces(self, flag: Flag, fix: Fix, code: str) -> Flag | None:
        """One flag covers all of a field's stray spaces, and only some of them may be the practice."""
        edits = [edit for edit in fix.edits if not self._explains(edit[:2], code)]
        if len(edits) == len(fix.edits):
            return flag
        spaces = [edit for edit in edits if not edit.text]
        if not spaces:
            return None
        message = "The subfield starts or ends with a space: remove it"
        # A count of non-filing characters may have allowed for a space that now stays.
        return flag._replace(
            message=message, span=spaces[0][:2], fix=Fix(fix.safe, edits) if edits == spaces else None
        )

    def _other_designators(self, flag: Flag) -> Flag | None:
        """One flag may name several indicators or subfields, so the field is judged again without ours."""
        body = list(self._field.body)
        for site in self._followed(self._description):
            if site.custom.key in ("subfields", *INDICATORS):
                body[site.span[0] + (site.custom.key == "subfields")] = _LOCAL
        rows = definitions(self._description.record.marc_format)
        before = {fault.message: fault.kind for fault in faults_in(self._field, rows)}
        for kind, message, span, doubtful in faults_in(Field(self._field.tag, "".join(body)), rows):
            if message == flag.message:
                return flag
            if message not in before and kind == before.get(flag.message):
                return flag._replace(message=message, span=span, doubtful=doubtful)
        return None if flag.message in before else flag

    def _in_style(self, fix: Fix) -> Fix | None:
        """The fix as the house would write it, or none if it cannot be made without undoing the practice."""
        if not fix.edits:
            return fix
        if len(self._field.body) > _LONGEST:
            return None
        followed = self._followed(self._description)
        fix = fix._replace(edits=[self._restyled(edit, followed) for edit in fix.edits])
        if not followed:
            return fix
        fixed = self._description.record.with_bodies({self._field.index: fix.apply(self._field.body)})
        kept = self._followed(Description(fixed, self._profile))
        return None if _counted(followed) - _counted(kept) else fix

    def _restyled(self, edit: Edit, followed: list[Site]) -> Edit:
        replaced = self._field.body[edit.start : edit.end]
        if edit.text == "." and self._omits_stop(edit, replaced):
            return edit._replace(text="")
        spaced = [site.span[1] for site in followed if site.custom == Custom("spaces", AFTER_MARK)]
        if edit.end in spaced and edit.text.strip() and not edit.text.endswith(" "):
            return edit._replace(text=edit.text + " ")
        return edit

    def _omits_stop(self, edit: Edit, replaced: str) -> bool:
        """Whether the edit puts a final stop in place of a mark, where the house would have none."""
        if not marks.tokens(replaced):
            return False
        index, body = self._field.index, Fix(True, [edit._replace(text="")]).apply(self._field.body)
        without = Description(self._description.record.with_bodies({index: body}), self._profile)
        return any(s.custom.value == NO_STOP and s.span[0] == edit.start for s in self._followed(without))


def _counted(followed: list[Site]) -> Counter[Custom]:
    return Counter(site.custom.anywhere for site in followed)
