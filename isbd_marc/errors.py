"""The error that a user is meant to read."""


class IsbdMarcError(Exception):
    """Bad input or bad usage. The message is one line that names the file and the cause."""
