"""A live link to a real platform."""
