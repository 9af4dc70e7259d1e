"""A record together with the rules that it is checked against."""

from collections.abc import Callable, Hashable
from functools import lru_cache, wraps
from typing import Any, TypeVar

from isbd_marc.model.profiles import AUTO, CLAIMS, ProfileChoice, built_in, claimed
from isbd_marc.model.punctuation import marks
from isbd_marc.model.statement import Statement
from isbd_marc.model.tables import UNMAPPED
from isbd_marc.model.vocabulary.languages import cataloguing_language
from isbd_marc.patterns import lazy
from isbd_marc.record import Record

T = TypeVar("T")
Key = TypeVar("Key", bound=Hashable)

_CONVENTIONS = lazy("\x1fe([^\x1f]*)")


@lru_cache(maxsize=512)
def _conventions(values: tuple[str, ...]) -> frozenset[str]:
    conventions = {value.strip(marks.EDGE + ".").lower() for value in values}
    # An edition may follow a slash, as in "isbd/2011".
    return frozenset(conventions | {value.partition("/")[0] for value in conventions})


class Description:
    """What every job starts from. Fields are read against their tables only when asked for.

    Without `prefilters`, a judgement reads even the fields that a quick test would show to be sound.
    """

    def __init__(self, record: Record, choice: ProfileChoice = AUTO, prefilters: bool = True) -> None:
        self.record = record
        self.prefilters = prefilters
        leader = record.leader
        self.kind = leader[6]  # type of record
        self.level = leader[7]  # bibliographic level
        self.form = leader[18]  # descriptive cataloguing form
        self.places = record.places
        self.fixed = record.body("008")
        self.conventions = _conventions(tuple(_CONVENTIONS.findall(record.body("040"))))
        self.cataloguing_language = cataloguing_language(record)  # a MARC code, never empty
        self.english = self.cataloguing_language == "eng"
        self.profile = profile = choice.for_claim(self.form, self.conventions)
        self.omits_marks = self.form in "cn"
        # A profile that the user names is a claim in itself, unless marks are omitted on purpose.
        declared = self.form in "ai" or (choice.base != "auto" and not self.omits_marks)
        self.punctuated = (
            declared if profile.punctuation == "as-declared" else profile.punctuation == "required"
        )
        self._statements: dict[int, Statement] = {}
        self._judgements: dict[object, Any] = {}

    def statement(self, index: int) -> Statement:
        found = self._statements.get(index)
        if found is None:
            record = self.record
            tag = own = record.tags[index]
            if tag == "880":
                tag = record.field(index).stands_for
            table = self.profile.tables.get(tag, UNMAPPED)
            found = self._statements[index] = Statement(own, record.bodies[index], index, table)
        return found

    def keep_statements(self, earlier: "Description") -> None:
        """Takes over the fields that were read before an edit, which changed neither tags nor profile."""
        bodies = self.record.bodies
        self._statements = {at: read for at, read in earlier._statements.items() if read.body == bodies[at]}

    def statements(self, *tags: str) -> list[Statement]:
        """The fields with these tags as they stand, in record order: ask for "880" to get 880s."""
        return [self.statement(index) for index in self.record.places_of(tags)]

    def first(self, tag: str) -> Statement | None:
        return self.statement(self.places[tag][0]) if tag in self.places else None

    def mapped(self) -> list[Statement]:
        """Every field that has a table, 880s included."""
        tables = self.profile.tables
        found = [self.statement(i) for i, tag in enumerate(self.record.tags) if tag in tables or tag == "880"]
        return [statement for statement in found if statement.table is not UNMAPPED]

    def has(self, *tags: str) -> bool:
        return not self.places.keys().isdisjoint(tags)

    @property
    def predates_isbd(self) -> bool:
        return self.form not in "aic"

    @property
    def keeps_source_marks(self) -> bool:
        """Whether the source's own punctuation may stand beside the prescribed, whatever the view taken."""
        return self.profile.source_punctuation or (
            bool(self.conventions) and built_in(claimed(self.form, self.conventions)).source_punctuation
        )

    @property
    def language(self) -> str:
        """The language of the resource, from 008/35-37."""
        return self.fixed[35:38] if len(self.fixed) == 40 else ""

    @property
    def year(self) -> int | None:
        """Date 1 of the 008, where it is a whole year."""
        digits = self.fixed[7:11]
        return int(digits) if len(digits) == 4 and digits.isascii() and digits.isdigit() else None

    @property
    def form_of_item(self) -> str:
        position = 29 if self.kind in "efgkor" else 23
        return self.fixed[position] if len(self.fixed) == 40 else ""

    @property
    def is_continuing(self) -> bool:
        return self.level in "si"

    @property
    def is_archival(self) -> bool:
        """Manuscripts, collections and the like, whose descriptions are devised more than transcribed."""
        return (
            self.kind in "dftp"
            or self.level in "cd"
            or self.record.leader[8] == "a"
            or not self.conventions.isdisjoint(CLAIMS["archival"])
        )


def per_record(judge: Callable[[Description], T]) -> Callable[[Description], T]:
    """Decorates a judgement, so that it is made once for a record."""

    @wraps(judge)
    def kept(description: Description) -> T:
        made: dict[object, T] = description._judgements
        if judge not in made:
            made[judge] = judge(description)
        return made[judge]

    return kept


def per_argument(judge: Callable[[Description, Key], T]) -> Callable[[Description, Key], T]:
    """The same for a judgement with a second argument, such as a field: it is made once for each."""

    @wraps(judge)
    def kept(description: Description, key: Key) -> T:
        made: dict[object, T] = description._judgements
        if (both := (judge, key)) not in made:
            made[both] = judge(description, key)
        return made[both]

    return kept
