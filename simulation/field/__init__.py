"""Field logs: reading and writing them, and keeping the shadow of a real platform as a run."""
