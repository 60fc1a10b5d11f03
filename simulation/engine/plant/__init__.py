"""The truth: motion, door leaves, sensors, radio and crews. Faults act here."""
