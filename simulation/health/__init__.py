"""Door health: each call's figures, kept across logs and feeds, and their trends."""
