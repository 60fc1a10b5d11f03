"""Frames on their way from a worker, through Redis, to browsers."""
