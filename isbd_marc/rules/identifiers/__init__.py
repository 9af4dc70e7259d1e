"""Area 8, and standard numbers wherever they stand."""
