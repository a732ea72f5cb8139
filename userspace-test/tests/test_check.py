# SPDX-License-Identifier: GPL-2.0-only
"""st7920-check under busybox: a healthy panel, each thing that it diagnoses, and its card."""

import re
from dataclasses import dataclass
from pathlib import Path

import pytest
from PIL import Image, ImageChops

from rig.board import Board
from rig.chip import glyph
from rig.host import TOP, run
from rig.initramfs import PEER
from rig.panel import WIRETAP, Panel

BUS = "/wiretap/spi@0"
DISPLAY = f"{BUS}/display@0"


@dataclass(frozen=True)
class Edited(Board):
    """A board whose finished tree goes through fdtput once more."""

    edit: str = ""

    def write_tree(self, tree: Path, qemu: list[str]) -> None:
        super().write_tree(tree, qemu)
        for edit in self.edit.split(";"):
            run("fdtput", tree, *edit.split())


@pytest.fixture
def kernel():
    return "6.12"


@pytest.fixture
def boot(boot):
    def start(*arguments, **options):
        panel = boot(*arguments, **options)
        panel.put("/bin/st7920-check", (TOP / "tools/st7920-check").read_bytes())
        return panel

    return start


def findings(panel: Panel, before: str = "", options: str = "--no-card") -> str:
    """The warnings and failures, with their advice. Only a failure sets the exit status."""
    reply = panel.guest.run(f"{before}\nst7920-check {options}")
    assert reply.status == ("FAIL" in reply.output), reply.output
    assert re.fullmatch(r"((/sys/|  ok    |  WARN  |  FAIL  | {8}).*\n)+", reply.output)
    return " ".join("".join(re.findall(r"^  (?:WARN|FAIL) .*\n(?: {8}.*\n)*", reply.output,
                                       re.M)).split())


def test_a_healthy_panel(panel):
    outcome = panel.run("st7920-check --no-card")
    for line in ("The overlay is applied.", "CS is active high.", "The clock is 600 kHz, mode 0.",
                 "The driver is bound.", "/dev/fb1: 128x64, 32 bpp.", "No bus errors."):
        assert line in outcome.output
    assert outcome.wire_bytes == 0
    assert findings(panel) == ""
    assert panel.run("st7920-check --what", check=False).status == 2


@pytest.mark.parametrize("board, expected", [
    (Edited(edit=f"-r {DISPLAY}"), "FAIL .*not applied.*dtoverlay=st7920"),
    (Board(properties='status = "disabled";'), f"FAIL {DISPLAY} is disabled"),
    (Edited(edit=f"-ts {BUS} status disabled"), "FAIL The bus of .* is disabled"),
    (Edited(edit=f"-ts {BUS} compatible unknown"), "FAIL .*no device.*no driver loaded"),
    (Board(properties="backlight = <&hdmi>;"), "FAIL The driver waits for"),
    # Several at once, to save boots
    (Edited(properties="rotation = <45>;", edit=f"-d {BUS} cs-gpios"),
     "WARN CS is the controller's own.* FAIL .*not bound.*rotation must be 0, 90"),
    (Edited(hz=2_000_000, without=("spi-cs-high",), edit="-ts /framebuffer status disabled"),
     "WARN CS is active low.* WARN The clock is not set to 800 kHz.* WARN It is the first fr"),
    # fdtput puts a new node first.
    (Edited(properties="spi-cpha;",
            edit=f"-c {BUS}/old@0; {BUS}/old@0 reg 0; -ts {BUS}/old@0 status disabled"),
     "FAIL The node says spi-cs-high, but the CS line is active low.* FAIL SPI mode 1 cannot"),
], ids=["no overlay", "disabled", "bus disabled", "no controller", "deferred", "bad value",
        "warnings", "polarity and mode"])
def test_diagnoses_the_device_tree(boot, board, expected):
    assert re.match(expected, findings(boot(board, load=False, keep=False), "modprobe st7920"))


def test_diagnoses_the_module(boot):
    panel = boot(load=False, keep=False)
    assert findings(panel) == "FAIL The module is not loaded. Run: sudo modprobe st7920"
    assert re.match("FAIL The module is not installed.*dkms autoinstall",
                    findings(panel, "cd /lib/modules/*; rm st7920.ko; depmod"))


@pytest.mark.slow
@pytest.mark.parametrize("kernel", ["newest"])
def test_diagnoses_the_kernels_own_driver(boot, kernel):
    load = f"modprobe -a regmap-spi drm_client_lib; insmod {PEER}"
    assert findings(boot(load=False, keep=False), load).startswith(
        "FAIL Another driver has the panel: sitronix_st7920.")


def test_diagnoses_the_bus(boot):
    panel = boot(keep=False)
    assert findings(panel, "exec 7</dev/spidev0.1").startswith(
        "FAIL A program has /dev/spidev0.1 open")
    assert findings(panel, f"cd {WIRETAP}; echo 5 >fail_errno; echo 3 >fail_count",
                    options="").startswith("FAIL The host's side of the bus has failed 3 times.")
    assert findings(panel, "umount /sys/kernel/debug").startswith("WARN Cannot count bus errors")
    assert "FAIL spi0.1 (st7920) shares the bus." in findings(panel, """
        cd /sys/bus/spi; echo spi0.1 >drivers/spidev/unbind
        echo st7920 >devices/spi0.1/driver_override; echo spi0.1 >drivers/st7920/bind""")


def shapes(image: Image.Image) -> list[list[tuple[int, int]]]:
    """The groups of lit pixels that touch, in the order of their first pixel."""
    left = {(x, y) for x in range(image.width) for y in range(image.height)
            if image.getpixel((x, y))}
    found = []
    while left:
        shape = [min(left, key=sum)]
        left.remove(shape[0])
        for x, y in shape:
            near = left & {(x - 1, y), (x + 1, y), (x, y - 1), (x, y + 1)}
            left -= near
            shape += near
        found.append(shape)
    return found


def row_widths(shape: list[tuple[int, int]]) -> list[int]:
    rows = [y for _, y in shape]
    return [rows.count(y) for y in sorted(set(rows))]


@pytest.mark.parametrize("bus, glass, rotation, bpp", [
    ("spi", (128, 64), 0, 32),
    ("spi", (128, 64), 90, 1),
    ("spi", (192, 32), 180, 16),
    ("parallel8", (144, 32), 270, 1),
])
def test_card(boot, bus, glass, rotation, bpp):
    panel = boot(Board(bus, glass, properties=f"rotation = <{rotation}>;"), f"fbdev_bpp={bpp}")
    panel.run("echo old >text; echo text >layers; echo 4 >graphics/${FB##*/}/blank")
    output = panel.run("st7920-check").output
    assert "WARN" not in output and "The test card is sent" in output

    # The glass is text XOR graphics: take out the text that must be there, upright.
    text = Image.new("1", glass)
    for row in range(glass[1] // 16):
        label = f"Text {row + 1}"
        for at, char in enumerate(label):
            text.paste(Image.frombytes("1", (8, 16), bytes(glyph(char))),
                       (glass[0] // 2 - 4 * len(label) + 8 * at, 16 * row))
    picture = ImageChops.logical_xor(panel.glass(), text).rotate(rotation, expand=True)

    frame, arrow, diamond = shapes(picture)
    width, height = picture.size
    assert len(frame) == 2 * (width + height) - 4 and (width - 1, height - 1) in frame
    widths = row_widths(arrow)
    head, shaft = widths[:len(widths) // 2], widths[len(widths) // 2:]
    assert head == sorted(set(head)) and len(set(shaft)) == 1 and 2 * shaft[0] <= head[-1]
    widths = row_widths(diamond)
    assert widths == widths[::-1] and widths[0] < max(widths) / 2
    # On a folded glass, that takes it across the fold.
    assert len(diamond) > 150 and max(row_widths(diamond) + [len(widths)]) > glass[1] * 2 / 3
