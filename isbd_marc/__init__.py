"""Check, fix, convert and display MARC 21 records by ISBD."""
