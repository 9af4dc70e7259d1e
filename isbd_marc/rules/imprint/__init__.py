"""Area 4: places, names and dates of publication."""
