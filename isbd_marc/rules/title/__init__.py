"""Area 1: the title and its statements of responsibility."""
