"""A set of rules, and finding rules in it by code or name."""

import pkgutil
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache
from importlib import import_module

from isbd_marc.data import suggestion
from isbd_marc.errors import IsbdMarcError
from isbd_marc.lint.rule import Rule
from isbd_marc.model.profiles import AUTO, ProfileChoice

FAMILIES = {
    "F": "File and encoding",
    "P": "Punctuation",
    "T": "Transcription",
    "D": "Description",
    "M": "MARC structure",
    "L": "House rules",
}


@dataclass(frozen=True)
class Book:
    """The rules that stand in the modules of a package. They are imported when first asked for.

    With them go the house rules that the profile or the configuration states.
    """

    package: str
    house: ProfileChoice = AUTO

    def __reduce__(self) -> tuple[object, ...]:
        return Book, (self.package, self.house)

    def with_house_rules(self, profile: ProfileChoice) -> "Book":
        return _shared_book(self.package, profile) if profile.stated("rule") else self

    @cached_property
    def rules(self) -> Mapping[str, Rule]:
        """Every rule by its code, family by family."""
        found: dict[str, Rule] = {}
        for module in pkgutil.walk_packages(import_module(self.package).__path__, f"{self.package}."):
            for rule in vars(import_module(module.name)).values():
                if isinstance(rule, Rule) and found.setdefault(rule.code, rule) is not rule:
                    raise ValueError(f"two rules have the code {rule.code}")
        if tables := self.house.stated("rule"):
            from isbd_marc.lint.house_rules import house_rules

            found |= house_rules(tables, list(found.values()))
        families = list(FAMILIES)
        return {code: found[code] for code in sorted(found, key=lambda code: (families.index(code[0]), code))}

    def matching(self, selector: str, where: str = "") -> list[Rule]:
        """The rules with this code, start of a code, or name. `where` starts the error if there is none."""
        wanted = selector.strip()
        if wanted.upper() in self.rules:
            return [self.rules[wanted.upper()]]
        found = [
            rule
            for rule in self.rules.values()
            if rule.code.startswith(wanted.upper()) or rule.name == wanted.lower()
        ]
        if wanted and found:
            return found
        if len(wanted) < 6:
            family = [code for code in self.rules if code[0] == wanted[:1].upper()]
            hint = suggestion(wanted.upper(), family or self.rules)
        else:
            hint = suggestion(wanted, (rule.name for rule in self.rules.values()))
        raise IsbdMarcError(f'{where}unknown rule "{selector}"{hint}')


@lru_cache(maxsize=8)
def _shared_book(package: str, house: ProfileChoice) -> Book:
    """A run asks for its book several times, and the house rules need be parsed and tried only once."""
    return Book(package, house)
