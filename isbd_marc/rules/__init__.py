"""The rule book: one module a topic, and the checker that runs it."""
