class OrderRefusedError(Exception):
    """The order is sound, but not for a run or an alarm in this state."""
