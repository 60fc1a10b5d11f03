"""Exhaustive searches of the controllers that the simulation runs. docs/proofs.md says what they do and do not show."""
