# SPDX-License-Identifier: GPL-2.0-only
"""The wiretap's events (../wiretap/wiretap.h), and which of them reach a panel."""

import struct
from dataclasses import dataclass
from typing import Iterator, NamedTuple, Optional

from .chip import BYTE, EVENT, PIN, Pin

RECORD = struct.Struct("=QIBBBB")
MARK = 2


class Event(NamedTuple):
    ns: int
    bit_ns: int
    kind: int  # BYTE, PIN or MARK
    a: int  # the byte, or the GPIO line
    b: int  # the SPI mode, or the line's level
    source: int  # of a byte: 16 * bus + chip select


def events(records: bytes) -> Iterator[Event]:
    return map(Event._make, RECORD.iter_unpack(records))


def levels(records: bytes) -> dict[int, int]:
    """The last level of each GPIO line that changed."""
    return {a: b for _, _, kind, a, b, _ in RECORD.iter_unpack(records) if kind == PIN}


@dataclass(frozen=True)
class Wiring:
    lines: dict[int, Pin]
    source: int  # other chip selects are taken to be kept away by a gate
    backlight: Optional[int] = None
    inverters: tuple[int, ...] = ()

    def route(self, records: bytes) -> bytes:
        """Return the events that arrive at the chip, in the model's terms."""
        arrived = []
        for ns, bit_ns, kind, a, b, source in RECORD.iter_unpack(records):
            if kind == BYTE and source == self.source:
                arrived.append(EVENT.pack(ns, bit_ns, BYTE, a, b))
            elif kind == PIN and a in self.lines:
                arrived.append(EVENT.pack(ns, 0, PIN, self.lines[a], b ^ (a in self.inverters)))
        return b"".join(arrived)
