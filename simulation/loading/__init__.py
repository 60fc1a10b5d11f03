"""How the package's modules are found: compiled where they can be, and under their released names too."""
