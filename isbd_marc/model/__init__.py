"""Profiles, mapping tables, and a record read as ISBD elements."""
