"""What mappings/witnesses.toml knows of the text and the place of each element."""

import re
from collections.abc import Sequence
from functools import cache
from typing import Any, NamedTuple

from isbd_marc.data import MAPPINGS, Keys, check_keys, toml

_KEYS: Keys = {"signs": list, "followed_by": str, "runs_on": list, "may_run_on": list, "comma_joins": bool}
_REACH = 300  # characters of a subfield that are read


class Signs(NamedTuple):
    """The keys are explained in the mapping."""

    signs: Sequence[str] = ()
    followed_by: str = ""
    runs_on: Sequence[str] = ()
    may_run_on: Sequence[str] = ()
    comma_joins: bool = False


def opens_with(patterns: Sequence[str], text: str) -> bool:
    return bool(patterns) and _any_of(*patterns).match(text[:_REACH]) is not None


@cache
def _any_of(*patterns: str) -> re.Pattern[str]:
    return re.compile("|".join([f"(?:{pattern})" for pattern in patterns]))


@cache
def signs_of(tag: str, code: str) -> Signs:
    keys = _field(tag).get(code, {})
    check_keys(keys, _KEYS, f"{MAPPINGS / 'witnesses.toml'}, {tag} ${code}")
    return Signs(**keys)


def is_plainly(tag: str, code: str, text: str) -> bool:
    return opens_with(signs_of(tag, code).signs, text)


def has_signs(tag: str) -> bool:
    return bool(_field(tag))


def mistaken_for(tag: str) -> str:
    return str(_field(tag).get("mistaken_for", ""))


def is_deliberate(mark: str) -> bool:
    return mark in toml("witnesses.toml")["deliberate_marks"]


def is_leading_word(word: str) -> bool:
    return word in toml("witnesses.toml")["leading_words"]


@cache
def _field(tag: str) -> dict[str, Any]:
    return next((field for field in toml("witnesses.toml")["field"] if tag in field["tags"]), {})
