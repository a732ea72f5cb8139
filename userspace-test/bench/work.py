# SPDX-License-Identifier: GPL-2.0-only
"""The pieces of work, each measured on a running panel."""

import random
from dataclasses import dataclass, field
from statistics import mean
from typing import Callable, Optional

from PIL import Image, ImageChops, ImageDraw

from rig import chip, fbdev
from rig.panel import Outcome, Panel

from . import floor

SIZE = (128, 64)
MARK = "echo >$WIRETAP/mark; "
STEP_US = 200_000

Figures = dict[str, float]  # by unit


@dataclass
class Result:
    figures: Figures
    right: bool  # the glass showed what was drawn
    floor: Figures = field(default_factory=dict)


def noise(seed: int) -> Image.Image:
    return Image.frombytes("1", SIZE, random.Random(seed).randbytes(1024))


def least(panel: Panel, cost: floor.Floor) -> Figures:
    board = panel.guest.machine.board
    if board.parallel:
        return {"ms": cost.parallel_ms}
    return {"ms": cost.serial_ms(board.hz), "bytes": cost.wire_bytes}


def steps(panel: Panel, actions: list[Callable[[], Outcome]]) -> Result:
    """The mean, over some changes, of the time from the program to the glass, and the bytes."""
    before, right = fbdev.read(panel), True
    times, sent, floors = [], [], []
    for action in actions:
        outcome = action()
        after = fbdev.read(panel)
        right &= panel.glass() == after
        times.append((outcome.film[-1][0] - outcome.marks[0]) / 1e6 if outcome.film else 0)
        sent.append(outcome.wire_bytes)
        floors.append(floor.between(before, after))
        before = after
    figures = {"ms": mean(times)} if right and all(times) else {}
    cost = floor.Floor(mean(f.addresses for f in floors), mean(f.words for f in floors))
    return Result(figures | {"bytes": mean(sent)}, right, least(panel, cost))


def pictures(panel: Panel, images: list[Image.Image], how: str = "write",
             whole: bool = False) -> Result:
    """Start from the first, and draw each of the others: whole, or only the box that differs."""
    def draw(before: Image.Image, after: Image.Image) -> Callable[[], Outcome]:
        box = None if whole else ImageChops.logical_xor(before, after).getbbox()
        return lambda: fbdev.play(panel, [fbdev.frame(after, STEP_US, box)], how)

    fbdev.show(panel, images[0])
    return steps(panel, [draw(*pair) for pair in zip(images, images[1:])])


def full_frames(panel: Panel, how: str = "write") -> Result:
    pair = [noise(1), ImageChops.logical_xor(noise(1), Image.new("1", SIZE, 1))]
    return pictures(panel, 5 * pair, how, whole=True)


def same_frame(panel: Panel) -> Result:
    result = pictures(panel, [noise(1)] * 3, whole=True)
    del result.floor["ms"]
    return result


def flood(panel: Panel, how: str) -> Result:
    """A frame counts when its last row is on the glass."""
    images = [noise(seed) for seed in range(60)]
    outcome = fbdev.play(panel, [fbdev.frame(image, 16_667) for image in images], how, times=3)
    last_rows = {image.tobytes()[-16:] for image in images}
    ends = [ns for (_, old), (ns, new) in zip(outcome.film, outcome.film[1:])
            if new[-16:] != old[-16:] and new[-16:] in last_rows]
    return Result({"frames/s": (len(ends) - 1) / (ends[-1] - ends[0]) * 1e9},
                  panel.glass() == images[-1],
                  {"frames/s": 1000 / least(panel, floor.FRAME)["ms"]})


def pixels(panel: Panel) -> Result:
    images = [noise(1)]
    for x, y in (70, 40), (3, 3), (127, 63):
        images.append(images[-1].copy())
        images[-1].putpixel((x, y), not images[-1].getpixel((x, y)))
    return pictures(panel, images)


def sprite(panel: Panel) -> Result:
    images = []
    for step in range(25):
        x, y = 112 - abs(112 - 7 * step), 48 - abs(48 - 4 * step)
        images.append(Image.new("1", SIZE))
        ImageDraw.Draw(images[-1]).ellipse((x, y, x + 15, y + 15), fill=1)
    return pictures(panel, images)


def console(panel: Panel, start: str, outputs: list[str]) -> Result:
    def write(text: str) -> Callable[[], Outcome]:
        return lambda: panel.run(f"{MARK} printf '{text}' >/dev/tty1")

    panel.run(rf"con2fbmap 1 1; printf '\033c\033[?25l{start}' >/dev/tty1")
    panel.run("dd if=$FB of=/tmp/all bs=32k; cat /tmp/all >$FB")
    return steps(panel, [write(text) for text in outputs])


def character(panel: Panel) -> Result:
    return console(panel, r"\033[6;6H", list("Hello"))


def scrolling(panel: Panel) -> Result:
    lines = [rf"\n{n:3d} {'=' * (n * 7 % 11)}" for n in range(20)]
    return console(panel, "".join(lines[:8]), lines[8:])


def clock(panel: Panel) -> Result:
    return console(panel, r"\033[4;5H12:59:49", [
        rf"\033[4;5H{12 + (3590 + s) // 3600}:{(3590 + s) // 60 % 60:02}:{(50 + s) % 60:02}"
        for s in range(20)])


def idle_console(panel: Panel) -> Result:
    panel.run(r"con2fbmap 1 1; printf '\033c\033[6;6H' >/dev/tty1; sleep 1", quiet_ms=0)
    start = panel.guest.ns
    outcome = panel.run("sleep 10", quiet_ms=0)
    seconds = (outcome.ns - start) / 1e9

    # Catch the cursor off, then on.
    seen = []
    for _ in range(4):
        panel.run("usleep 50000")
        seen.append((fbdev.read(panel), panel.glass()))
    shapes = list({drawn.tobytes(): drawn for drawn, _ in seen}.values())
    blink = floor.between(shapes[0], shapes[-1]).wire_bytes
    return Result({"bytes/s": outcome.wire_bytes / seconds},
                  all(drawn == glass for drawn, glass in seen), {"bytes/s": blink / 0.2})


def text_character(panel: Panel) -> Optional[Result]:
    if panel.run("[ -e text ]", check=False).status:
        return None
    fbdev.show(panel, Image.new("1", SIZE))
    outcome = panel.run(f"{MARK} echo A >text")
    right = list(panel.glass().tobytes()[:256:16]) == chip.glyph("A")
    # One address byte fewer than for graphics, given a chip that is in the basic set
    return Result({"ms": (outcome.film[-1][0] - outcome.marks[0]) / 1e6,
                   "bytes": outcome.wire_bytes}, right,
                  {"bytes": floor.Floor(1, 1).wire_bytes - 2})


def cpu(panel: Panel) -> Result:
    """All that the guest does for a full frame, the program's write() and the wiretap included."""
    def per_frame(counter: str) -> float:
        outcome = panel.run(f"cat $WIRETAP/{counter}; fbplay write $FB /tmp/frames 10; "
                            f"cat $WIRETAP/{counter}")
        before, after = map(int, outcome.output.split())
        return (after - before) / 20

    result = full_frames(panel)
    panel.put("/tmp/frames", b"".join(fbdev.frame(noise(seed), STEP_US) for seed in (2, 3)))
    busy = per_frame("busy_us") / 1e3
    if panel.guest.machine.board.parallel:
        frame_ms = result.figures["ms"]
        return Result({"ms": frame_ms, "% CPU": 100 * busy / frame_ms}, result.right, result.floor)
    panel.run("echo >$WIRETAP/count_spins")
    return Result({"ms CPU": busy, "ms spinning": per_frame("spin_ns") / 1e6}, result.right)


def repair(panel: Panel) -> Optional[Result]:
    if panel.run("[ -e refresh_ms ]", check=False).status:
        return None
    fbdev.show(panel, noise(1))
    outcome = panel.run("echo 1000 >refresh_ms; usleep 200000; echo 0 >refresh_ms; "
                        "echo 10000 >refresh_ms; sleep 15", quiet_ms=0)
    sent = [event.ns for event in outcome.sent if event.ns > outcome.ns - 10e9]
    return Result({"ms": (sent[-1] - sent[0]) / 1e6, "bytes": len(sent), "bytes/s": len(sent) / 10},
                  not outcome.film)
