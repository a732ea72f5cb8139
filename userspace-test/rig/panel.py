# SPDX-License-Identifier: GPL-2.0-only
"""A modelled panel on a guest's wires: do this in the guest, expect that on the glass."""

import bisect
import functools
import os
import re
from dataclasses import dataclass
from typing import Optional, Sequence

from PIL import Image

from . import picture, wire
from .chip import BYTE, PIN, Chip
from .guest import Guest, Reply
from .host import BUILD, Failure

WIRETAP = "/sys/module/wiretap/parameters"

# Longer than the waits of a start-up, and shorter than a blink of the console's cursor
QUIET_MS = 60

# spi-gpio gives one phase of SCLK no delay, so it suits the chip only on pins as slow as this.
SLOW_GPIO_NS = 300


@dataclass
class Outcome(Reply):
    """What a script did."""

    before: Chip  # a copy, from before it ran
    arrived: bytes  # the events that reached the chip
    wire_bytes: int

    @functools.cached_property
    def film(self) -> list[tuple[int, bytes]]:
        """Every change of the glass, with its time."""
        return list(self.before.copy().play(self.arrived))

    @property
    def marks(self) -> list[int]:
        return [event.ns for event in wire.events(self.records) if event.kind == wire.MARK]

    def edges(self, line: int) -> list[tuple[int, int]]:
        """The times and levels of a GPIO line."""
        return [(event.ns, event.b) for event in wire.events(self.records)
                if event.kind == PIN and event.a == line]

    @property
    def sent(self) -> list[wire.Event]:
        return [event for event in wire.events(self.records) if event.kind == BYTE]

    def shown_at(self, image: Image.Image) -> Optional[int]:
        """When the glass first became this picture."""
        glass = image.tobytes()
        return next((ns for ns, seen in self.film if seen == glass), None)

    def waits(self, images: Sequence[Image.Image]) -> list[float]:
        """For pictures drawn in turn, one at each mark: the ms until it or a newer one showed."""
        glasses = [image.tobytes() for image in images]
        marks = self.marks
        waits: list[float] = []
        for ns, seen in self.film:
            owed = range(len(waits), bisect.bisect(marks, ns))
            shown = [at for at in owed if glasses[at % len(glasses)] == seen]
            if shown:
                waits += [(ns - mark) / 1e6 for mark in marks[len(waits):shown[0] + 1]]
        return waits + [float("inf")] * (len(marks) - len(waits))


class Panel:
    """A chip that has just been given power, with garbage in its RAM.

    Scripts run under "set -e" in the device's sysfs folder. $FB is its framebuffer, $CARD
    its KMS device, and $WIRETAP the folder of the wiretap's parameters.
    """

    def __init__(self, guest: Guest, seed: int = 1, wiring: Optional[wire.Wiring] = None,
                 device: Optional[str] = None, rom: str = "gb2312", emulator: bool = False) -> None:
        board = guest.machine.board
        self.guest = guest
        self.size = board.glass
        self.wiring = wiring or board.wiring()
        self.device = device or board.device
        self.neighbours: list[Panel] = []  # other panels that listen while this one's scripts run
        self.chip = Chip(board.bus if board.parallel else "serial", *board.glass,
                         pace="datasheet" if board.hz <= 192_000 else "field", rom=rom, seed=seed,
                         cs_tied_high=board.cs_tied_high, vdd_switched=board.vdd,
                         emulator=emulator, write_time_us=board.write_time_us)
        self.chip.feed(self.wiring.route(b"".join(
            wire.RECORD.pack(0, 0, PIN, line, level, 0) for line, level in guest.levels.items())))
        if not board.vdd:
            self.chip.power_cycle(guest.ns)

    def hear(self, reply: Reply) -> Outcome:
        """Play what went over the wires into the chip."""
        before = self.chip.copy()
        arrived = self.wiring.route(reply.records)
        self.chip.feed(arrived)
        self.chip.advance(reply.ns)
        return Outcome(**vars(reply), before=before, arrived=arrived,
                       wire_bytes=self.chip.wire_bytes - before.wire_bytes)

    def _share(self, reply: Reply) -> Outcome:
        for neighbour in self.neighbours:
            neighbour.hear(reply)
        return self.hear(reply)

    def run(self, script: str, check: bool = True, quiet_ms: int = QUIET_MS,
            seconds: float = 90) -> Outcome:
        """Run a script and let the wire fall quiet. A broken rule is a failure."""
        reply = self.guest.run(f"""
            export WIRETAP={WIRETAP}
            if cd {self.device} 2>/dev/null; then
                for FB in graphics/fb*; do export FB=/dev/${{FB##*/}}; done
                for CARD in drm/card*; do export CARD=/dev/dri/${{CARD##*/}}; done
            fi
            set -e\n{script}""", quiet_ms, seconds)
        outcome = self._share(reply)
        if check and outcome.status:
            raise Failure(f"{script!r} ended with {outcome.status}:\n{outcome.output}{outcome.log}")
        for panel in self, *self.neighbours:
            if panel.chip.faults:
                raise Failure("the chip's rules were broken:\n" + "\n".join(panel.chip.faults[:8]))
        return outcome

    def put(self, path: str, data: bytes) -> None:
        if self._share(self.guest.put(path, data)).status:
            raise Failure(f"cannot write {path} in the guest")

    def read(self, name: str) -> str:
        return self.run(f"cat {name}", quiet_ms=0).output

    def load(self, parameters: str = "") -> Outcome:
        return self.run(f"modprobe st7920 {parameters}", quiet_ms=2 * QUIET_MS)

    def debugfs(self, name: str) -> str:
        return self.read("/sys/kernel/debug/dri/${CARD##*card}/" + name)

    def stats(self) -> dict[str, int]:
        """The driver's counters."""
        text = self.debugfs("stats")
        return {name: int(value) for name, value in re.findall(r"(\w+): (\d+)", text)}

    @property
    def backlit(self) -> bool:
        return self.wiring.backlight is None or bool(self.guest.levels.get(self.wiring.backlight))

    def glass(self) -> Image.Image:
        return Image.frombytes("1", self.size, self.chip.glass())

    def photo(self) -> Image.Image:
        return picture.photo(self.chip.glass(), *self.size, self.backlit)

    def expect(self, wanted: Image.Image) -> None:
        """Fail, and save both pictures, unless the glass shows this one."""
        if self.chip.glass() == wanted.tobytes():
            return
        test = re.sub(r"\W+", "-", os.environ.get("PYTEST_CURRENT_TEST", "glass").split("/")[-1])
        folder = BUILD / "failures" / test[:150].strip("-")
        folder.mkdir(parents=True, exist_ok=True)
        self.photo().save(folder / "shown.png")
        picture.photo(wanted.tobytes(), *wanted.size).save(folder / "wanted.png")
        raise Failure(f"the glass is wrong: see shown.png and wanted.png in {folder}")


def power_up(guest: Guest, wiretap: str = "") -> None:
    """Load what stands for the board's hardware."""
    board = guest.machine.board
    modules = ["drm_kms_helper", "drm_shmem_helper"]
    if board.bus == "spi-gpio":
        modules.append("spi-gpio")
        wiretap += f" gpio_write_ns={SLOW_GPIO_NS}"
    modules += ["fixed"] * board.vdd + ["gpio_backlight"] * board.backlight
    reply = guest.run(f"modprobe wiretap {wiretap} && modprobe -a {' '.join(modules)}", 10)
    if reply.status:
        raise Failure(reply.output + reply.log)
