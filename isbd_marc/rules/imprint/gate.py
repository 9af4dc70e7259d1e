"""The one test that keeps the rules on dates away from plain ones."""

# Finds a $c that is anything but a year, supplied or not, open or not.
UNUSUAL_DATE = "\x1fc(?!(?:(?:1[5-9]|20)[0-9]{2}|\\[(?:1[5-9]|20)[0-9]{2}\\??\\])[-.]?$)"
