"""The version, which is written once, in pyproject.toml."""

from pathlib import Path

from isbd_marc.data import read_toml


def version() -> str:
    from importlib import metadata

    try:
        return metadata.version("isbd-marc")
    except metadata.PackageNotFoundError:  # run from a checkout
        return str(read_toml(Path(__file__).parent.parent / "pyproject.toml")["project"]["version"])
