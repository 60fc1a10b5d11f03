"""Pictures, results, calls and the signal logger. They read everything, and change nothing."""
