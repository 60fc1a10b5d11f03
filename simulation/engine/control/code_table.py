"""The stop-position paper's table of sensor codes, as printed.

Where a row's ON and OFF states and its hexadecimal code differ, both are here.
"""

from typing import Final

from simulation.engine.common.signals import Verdict

CODE_TABLE: Final = {
    **dict.fromkeys((0x0E, 0x0F, 0x1F), Verdict.SHORT),
    **dict.fromkeys((0x1E, 0x3B, 0x3C, 0x3D, 0x3E, 0x3F, 0x7B, 0x7F, 0xFB, 0xFF), Verdict.GOOD),
    0xF3: Verdict.OVER,
}
