"""What every room of the engine shares: the clock, chance, signals, messages, events and the track database."""
