"""Trains, cabs, platforms and points: they carry signals between the plant and the controllers, and decide nothing."""
