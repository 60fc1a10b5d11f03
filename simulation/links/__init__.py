"""Live links to a real platform, which only read; and the emulator that stands in for one."""
