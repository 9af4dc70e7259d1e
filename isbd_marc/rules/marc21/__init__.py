"""The MARC 21 format itself: what holds for every record, whatever rules it was catalogued by."""
