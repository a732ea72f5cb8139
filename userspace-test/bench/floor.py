# SPDX-License-Identifier: GPL-2.0-only
"""The least that the chip's protocol allows, worked out without the driver."""

import functools
from typing import NamedTuple

from PIL import Image

WRITE_TIME_US = 83
FIRST_BYTE_MS = 0.045


class Floor(NamedTuple):
    addresses: float  # for graphics, a Y and an X
    words: float

    @property
    def wire_bytes(self) -> float:
        """Two start bytes and two instructions for an address, and two bytes for a word."""
        return 6 * self.addresses + 4 * self.words

    def serial_ms(self, hz: int) -> float:
        bit_ms = 1000 / hz
        pauses = max(2 * self.addresses - 1, 0) * max(FIRST_BYTE_MS - 24 * bit_ms, 0)
        return 8 * bit_ms * self.wire_bytes + pauses

    def parallel_ms(self, write_time_us: int = WRITE_TIME_US) -> float:
        return 2 * (self.addresses + self.words) * write_time_us / 1000


@functools.cache
def _cheapest(changed: tuple[bool, ...]) -> Floor:
    """Try every way of cutting a row into bursts, none of which wraps."""
    if True not in changed:
        return Floor(0, 0)
    changed = changed[changed.index(True):]
    rests = ((end, _cheapest(changed[end:])) for end in range(1, len(changed) + 1))
    return min((Floor(rest.addresses + 1, rest.words + end) for end, rest in rests),
               key=lambda floor: floor.wire_bytes)


def between(before: Image.Image, after: Image.Image) -> Floor:
    """For a 128x64 glass, where a row of RAM is two rows of pixels."""
    old, new = before.tobytes(), after.tobytes()
    rows = []
    for y in range(32):
        offsets = [16 * (y + 32 * half) + 2 * x for half in (0, 1) for x in range(8)]
        changed = tuple(old[at:at + 2] != new[at:at + 2] for at in offsets)
        rows.append(_cheapest(changed))
    return Floor(sum(row.addresses for row in rows), sum(row.words for row in rows))


FRAME = between(Image.new("1", (128, 64), 0), Image.new("1", (128, 64), 1))
