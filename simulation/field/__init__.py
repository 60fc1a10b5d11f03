"""Field logs: reading and writing them, and storing a real platform's rows for its shadow."""
