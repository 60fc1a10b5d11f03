"""The simulation itself, in plain Python: no Django, no I/O, no wall clock and no global random state."""
