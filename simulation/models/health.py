"""Each call's figures, and the repairs that start a new baseline."""
