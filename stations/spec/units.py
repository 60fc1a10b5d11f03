"""Constants of nature, for the checks and the engine alike."""

from typing import Final

GRAVITY_MPS2: Final = 9.81
KMH_PER_MPS: Final = 3.6
