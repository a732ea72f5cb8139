# SPDX-License-Identifier: GPL-2.0-only
"""A Raspberry Pi's pins, worked out from QEMU's log of the writes to its registers."""

import re

from .chip import BYTE, PIN
from .wire import RECORD

WRITE = re.compile(rb"addr (\w+) value (\w+) size 4 name 'bcm2835[-_](gpio|spi|sys-timer)'")

# Registers: of the GPIO block, of SPI0, and where ../pi/pitap.c writes the time
GPFSEL = (0x00, 0x04, 0x08)
GPSET, GPCLR = 0x1C, 0x28
CS, FIFO, CLK = 0x00, 0x04, 0x08
TIME_LOW, TIME_HIGH = 0x04, 0x08

HEADER = range(28)
PULLED_UP = range(9)
MOSI, SCLK = 10, 11
OUTPUT, ALT0 = 1, 4

# Without DMA, SPI0 idles for one clock after each byte.
CLOCKS_PER_BYTE = 9


class Pins:
    """Gives the same records as the wiretap of the other guests."""

    def __init__(self) -> None:
        self.core_hz = 0  # SPI0 divides this clock
        self.ns = 0
        self.lost_bytes = 0  # sent while the pins had another function
        self._time_low = self._latch = self._mode = self._divider = 0
        self._functions = [0] * 10 * len(GPFSEL)
        self._levels: dict[int, int] = {}

    def follow(self, log: bytes) -> bytes:
        blocks = {b"gpio": self._gpio, b"spi": self._spi, b"sys-timer": self._timer}
        return self._changes() + b"".join(blocks[block](int(address, 16) & 0xFFF, int(value, 16))
                                          for address, value, block in WRITE.findall(log))

    def _timer(self, register: int, value: int) -> bytes:
        if register == TIME_LOW:
            self._time_low = value
        elif register == TIME_HIGH:
            self.ns = max(self.ns, value << 32 | self._time_low)
        return b""

    def _gpio(self, register: int, value: int) -> bytes:
        if register in GPFSEL:
            first = 10 * GPFSEL.index(register)
            self._functions[first:first + 10] = [value >> 3 * n & 7 for n in range(10)]
        elif register == GPSET:
            self._latch |= value
        elif register == GPCLR:
            self._latch &= ~value
        return self._changes()

    def _changes(self) -> bytes:
        records = b""
        for pin in HEADER:
            level = self._latch >> pin & 1 if self._functions[pin] == OUTPUT else pin in PULLED_UP
            if self._levels.get(pin) != level:
                self._levels[pin] = level
                records += RECORD.pack(self.ns, 0, PIN, pin, level, 0)
        return records

    def _spi(self, register: int, value: int) -> bytes:
        if register == CS:
            self._mode = value >> 2 & 3
        elif register == CLK:
            self._divider = value or 65536
        elif register == FIFO:
            bit_ns = self._divider * 10**9 // self.core_hz
            self.ns += CLOCKS_PER_BYTE * bit_ns
            if self._functions[MOSI] == self._functions[SCLK] == ALT0:
                return RECORD.pack(self.ns - bit_ns, bit_ns, BYTE, value & 0xFF, self._mode, 0)
            self.lost_bytes += 1
        return b""
