"""Area 7: notes."""
