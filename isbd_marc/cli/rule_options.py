"""The choice of rules, which `check` and `fix` share."""

from collections.abc import Iterable
from typing import Any

import click

from isbd_marc.cli.options import stacked
from isbd_marc.model.profiles import NAMES, load_profile
from isbd_marc.rules.book import Selection
from isbd_marc.rules.checker import Checker

# A command takes these as **rules and hands them to `chosen_checker`, so one added here reaches both.
rule_options = stacked(
    click.option("--profile", metavar="NAME", help=f"{', '.join(NAMES)}, or a TOML file. Default: auto."),
    click.option("--select", multiple=True, metavar="RULES", help="Only these codes, prefixes or names."),
    click.option("--ignore", multiple=True, metavar="RULES", help="Not these codes, prefixes or names."),
)


def chosen_checker(rules: dict[str, Any], *, hints: bool) -> Checker:
    selection = Selection(_listed(rules["select"]), _listed(rules["ignore"]), hints=hints)
    return Checker(load_profile(rules["profile"] or "auto"), selection)


def _listed(values: Iterable[str]) -> tuple[str, ...]:
    return tuple(word for value in values for word in value.replace(",", " ").split())
