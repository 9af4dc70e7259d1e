"""Reads the files in mappings/, and says where one is wrong."""

import tomllib
from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import Any

from isbd_marc.errors import IsbdMarcError

_PACKAGE = Path(__file__).parent
# Inside the package in a wheel; beside it in a checkout.
MAPPINGS = _PACKAGE / "mappings" if (_PACKAGE / "mappings").is_dir() else _PACKAGE.parent / "mappings"

# Of each fields.tsv in marc21/, which the readers of files use as well as the model
FIELD_COLUMNS = (
    *("tag", "name", "status", "first", "second", "once", "repeatable", "source"),
    *("obsolete first", "obsolete second", "obsolete subfields"),
)

Keys = Mapping[str, type | tuple[type, ...]]
_KINDS = {str: "text", bool: "true or false", int: "a whole number", list: "a list", dict: "a table"}


def read_toml(path: Path) -> dict[str, Any]:
    """Any TOML file, however an editor saved it."""
    try:
        raw = path.read_bytes()
        return tomllib.loads(raw.decode("utf-16" if raw[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"))
    except OSError as error:
        raise IsbdMarcError(f"{path}: {error.strerror}") from None
    except UnicodeDecodeError:
        raise IsbdMarcError(f"{path}: not UTF-8 text; save it as UTF-8") from None
    except tomllib.TOMLDecodeError as error:
        raise IsbdMarcError(f"{path}: not valid TOML: {error}") from None


@cache
def toml(name: str) -> dict[str, Any]:
    """A TOML file in mappings/. The result is shared, so do not change it."""
    return read_toml(MAPPINGS / name)


def tsv(name: str, *columns: str) -> list[list[str]]:
    """The rows of a TSV file in mappings/ that has these columns. Lines that start with "# " are comments."""
    path = MAPPINGS / name
    rows: list[list[str]] = []
    for number, line in enumerate(path.read_text(encoding="utf-8-sig").split("\n"), 1):
        if not line.strip() or line.startswith("# "):
            continue
        row = line.split("\t")
        if not rows and row != list(columns):
            raise IsbdMarcError(f"{path}, row {number}: the columns must be {', '.join(columns)}")
        if len(row) > len(columns):
            raise IsbdMarcError(f"{path}, row {number}: {len(row)} cells for {len(columns)} columns")
        rows.append(row if len(row) == len(columns) else row + [""] * (len(columns) - len(row)))
    return rows[1:]


def suggestion(word: str, known: Iterable[str]) -> str:
    """The end of an error message that offers the nearest right word, if one is near."""
    from difflib import get_close_matches

    return "".join(f'; did you mean "{near}"?' for near in get_close_matches(word, list(known), 1, 0.5))


def check_choice(value: object, choices: Sequence[str], what: str) -> None:
    """Refuse a value that is not one of the choices. `what` names the file and the key."""
    if value not in choices:
        hint = suggestion(str(value).lower(), choices)
        raise IsbdMarcError(f"{what} must be one of {', '.join(choices)}{hint}")


def check_keys(row: object, keys: Keys, where: str, required: Collection[str] = ()) -> None:
    """Refuse an unknown key, a missing one or a value of the wrong kind. `where` names the file and row."""
    if not isinstance(row, dict):
        raise IsbdMarcError(f"{where}: must be a table of keys and values")
    for key, value in row.items():
        if key not in keys:
            raise IsbdMarcError(f'{where}: unknown key "{key}"{suggestion(key, keys)}')
        kind = keys[key]
        if not isinstance(value, kind):
            kinds = kind if isinstance(kind, tuple) else (kind,)
            raise IsbdMarcError(f'{where}: "{key}" must be {" or ".join(_KINDS[k] for k in kinds)}')
        if isinstance(value, list) and not all(isinstance(item, str | dict) for item in value):
            raise IsbdMarcError(f'{where}: put each item of "{key}" in quotation marks')
    for key in required:
        if key not in row:
            raise IsbdMarcError(f'{where}: "{key}" is missing')
