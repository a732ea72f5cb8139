# SPDX-License-Identifier: GPL-2.0-only
"""What the glass showed while a script ran, as frames and as a GIF."""

from pathlib import Path
from typing import NamedTuple

from PIL import Image

from rig import picture
from rig.chip import EVENT
from rig.panel import Outcome

# A silence this long ends an update, so a frame is never taken from the middle of one.
PAUSE_NS = 5_000_000
# Viewers stretch shorter frames.
SHORTEST_MS = 30


class Frame(NamedTuple):
    glass: bytes
    ms: int


def frames(outcome: Outcome) -> list[Frame]:
    """Every picture that came to rest on the glass, and how long it stayed."""
    chip = outcome.before.copy()
    times = [event[0] for event in EVENT.iter_unpack(outcome.arrived)] + [outcome.ns]
    changes: list[tuple[bytes, int]] = []
    fed = 0
    for count, (ns, following) in enumerate(zip(times, times[1:]), start=1):
        if following - ns >= PAUSE_NS:
            chip.feed(outcome.arrived[fed * EVENT.size:count * EVENT.size])
            fed = count
            if not changes or chip.glass() != changes[-1][0]:
                changes.append((chip.glass(), ns // 1_000_000))
    ends = [ms for _, ms in changes[1:]] + [outcome.ns // 1_000_000]
    return [Frame(glass, end - ms) for (glass, ms), end in zip(changes, ends)]


def save_gif(path: Path, film: list[Frame], size: tuple[int, int]) -> None:
    kept = film[:1]
    for frame in film[1:]:
        if frame.ms < SHORTEST_MS:
            kept[-1] = Frame(kept[-1].glass, kept[-1].ms + frame.ms)
        else:
            kept.append(frame)

    # One palette for all frames lets each store only the part that changed.
    palette = picture.photo(kept[0].glass, *size).quantize(32)
    photos = [picture.photo(frame.glass, *size).quantize(palette=palette, dither=Image.Dither.NONE)
              for frame in kept]
    photos[0].save(path, save_all=True, append_images=photos[1:], loop=0, optimize=False,
                   duration=[round(frame.ms, -1) for frame in kept])
