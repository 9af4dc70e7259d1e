"""Options that several commands share."""

from collections.abc import Callable
from typing import Any, TypeVar

import click
from click.decorators import FC

F = TypeVar("F", bound=Callable[..., Any])

# Whether a path can be read or written is found out by trying, so that every such message has one form.
PATH = click.Path(allow_dash=True, readable=False)


def stacked(*decorators: Callable[[Any], Any]) -> Callable[[F], F]:
    """Several options as one decorator, listed by --help in this order."""

    def apply(function: F) -> F:
        for decorator in reversed(decorators):
            function = decorator(function)
        return function

    return apply


def output_option(what: str) -> Callable[[FC], FC]:
    """Gives the command `output`."""
    return click.option(
        "-o", "--output", type=PATH, metavar="FILE", help=f"Write {what} here, not to standard output."
    )


# Gives the command `paths`, `jobs` and `scheduler`, which are what `Run` takes.
input_options = stacked(
    click.argument("paths", metavar="FILE...", nargs=-1, required=True, type=PATH),
    click.option(
        "--jobs",
        type=click.IntRange(1, 1024),
        metavar="N",
        help="Work in N processes. Default: every core, for input large enough to gain.",
    ),
    click.option("--scheduler", metavar="ADDRESS", help="Work on the Dask cluster that has this scheduler."),
)

# Gives the command `diff`, `log` and `rejects`.
account_options = stacked(
    click.option("--diff", is_flag=True, help="Show the changes, and write no records unless told where."),
    click.option("--log", type=PATH, metavar="FILE", help="Write a CSV file with a row for each change."),
    click.option(
        "--rejects",
        type=PATH,
        metavar="FILE",
        help="Put records that cannot be read or written here. Default: beside the output.",
    ),
)
