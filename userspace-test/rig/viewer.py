# SPDX-License-Identifier: GPL-2.0-only
"""The pane of make run that follows the wire and draws the glass."""

import fcntl
import os
import select
import sys
import time
from pathlib import Path
from typing import NamedTuple

from PIL import Image

from . import picture, wire
from .board import Board
from .chip import Chip
from .host import run

FRAME_SECONDS = 0.04
# The least that the shell gets: below a glass in blocks, and beside any
SHELL_ROWS = 12
SHELL_COLUMNS = 80


class Layout(NamedTuple):
    beside: bool  # the shell, or else above it
    blocks: bool  # or else braille
    strip: int  # pixels across; a glass too wide for the terminal is cut into strips
    columns: int
    rows: int  # with the status line


def layout(glass: tuple[int, int], columns: int, rows: int) -> Layout:
    """The best way to fit a glass and a shell into a terminal."""
    width, height = glass
    for blocks in True, False:
        across, down = (width, height // 2 + 1) if blocks else (width // 2, height // 4 + 1)
        if columns > across + SHELL_COLUMNS and rows >= down:
            return Layout(True, blocks, width, across, down)
        if blocks and columns >= across and rows > down + SHELL_ROWS:
            return Layout(False, blocks, width, across, down)
    strips = -(-width // (2 * max(columns, 8)))
    strip = 8 * -(-width // (8 * strips))
    return Layout(False, False, strip, strip // 2, -(-width // strip) * height // 4 + 1)


def drawing(chip: Chip, place: Layout) -> list[str]:
    glass = Image.frombytes("1", (chip.width, chip.height), chip.glass())
    lines = []
    for left in range(0, chip.width, place.strip):
        strip = glass.crop((left, 0, min(left + place.strip, chip.width), chip.height))
        framed = picture.terminal(strip.tobytes(), *strip.size,
                                  columns=strip.width + 2 if place.blocks else 0)
        lines += [line[1:-1] for line in framed.splitlines()[1:-1]]
    return lines


def arrange(glass: tuple[int, int]) -> Layout:
    """Put this pane where it fits best. The shell's is the server's first."""
    pane = os.environ["TMUX_PANE"]
    size = run("tmux", "display", "-p", "-t", pane, "#{window_width} #{window_height}")
    columns, rows = map(int, size.split())
    place = layout(glass, columns, rows)
    if columns > 4 and rows > 4:
        side, axis, length = (("-h", "-x", place.columns) if place.beside else
                              ("-vb", "-y", min(place.rows, rows - 3)))
        run("tmux", "move-pane", "-d", "-s", pane, "-t", "%0", side, ";",
            "resize-pane", "-t", pane, axis, str(length))
    return place


def watch(folder: Path, board: Board, title: str) -> None:
    chip = Chip(board.bus if board.parallel else "serial", *board.glass)
    wiring = board.wiring()
    tap = os.open(folder / "wire", os.O_RDWR | os.O_NONBLOCK)
    # Room for what arrives while a frame is drawn, so that the guest need not wait
    fcntl.fcntl(tap, fcntl.F_SETPIPE_SZ, 1 << 20)
    records = b""
    size = os.terminal_size((0, 0))
    shown = None
    faults: list[str] = []

    while True:
        if select.select([tap], [], [], 0.2)[0]:
            records += os.read(tap, 1 << 20)
            whole = len(records) - len(records) % wire.RECORD.size
            chip.feed(wiring.route(records[:whole]))
            records = records[whole:]
        if chip.faults != faults:
            faults = chip.faults
            (folder / "faults").write_text("\n".join(faults))
        if os.get_terminal_size() != size:
            place = arrange(board.glass)
            time.sleep(0.3)  # tmux holds a new size back for a moment
            size = os.get_terminal_size()

        status = (f"\x1b[1;37;41mRules broken: {len(faults)}. {faults[-1]}\x1b[0m" if faults else
                  f"{title}: no chip rule broken")
        if (chip.glass(), status, size) != shown:
            shown = chip.glass(), status, size
            lines = drawing(chip, place)[:size.lines - 1] + [status]
            # With wrapping off, a long line is cut at the pane's edge.
            print("\x1b[?25l\x1b[?7l\x1b[H" + "\n".join(f"\x1b[2K{line}" for line in lines),
                  end="" if len(lines) == size.lines else "\n\x1b[J", flush=True)
        time.sleep(FRAME_SECONDS)


if __name__ == "__main__":
    _, where, bus, across, down, name = sys.argv
    watch(Path(where), Board(bus, (int(across), int(down))), name)
