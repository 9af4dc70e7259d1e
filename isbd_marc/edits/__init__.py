"""Changes to records: fixes, punctuation practice and modernising."""
