# SPDX-License-Identifier: GPL-2.0-only
"""The pace on the wire, and what a flood of frames does."""

import re

import pytest

import pictures
import scenes
from rig import fbdev
from rig.board import Board

FRAME_NS = 32e6  # the most that the benchmark allows a full frame


@pytest.mark.parametrize("hz", scenes.cases(
    {f"{khz}kHz": 1000 * khz for khz in (50, 192, 533, 600, 800, 10000)}, "600kHz", "10000kHz"))
def test_no_rule_is_broken_at_any_clock_on_a_controller_with_no_gaps(boot, hz):
    """At 192 kHz and below, the rules are the datasheet's."""
    panel = boot(Board(hz=hz), load=False)
    panel.run("echo 1 >$WIRETAP/gapless")
    outcome = panel.load()
    assert {event.bit_ns for event in outcome.sent} == {-(-10**9 // min(hz, 800_000))}
    panel.expect(scenes.fill(panel))
    panel.run("echo 1 >refresh", quiet_ms=100)
    panel.run("rmmod st7920")


def test_the_same_frame_again_costs_nothing(panel):
    fbdev.show(panel, pictures.noise(1))
    assert fbdev.show(panel, pictures.noise(1)).wire_bytes == 0


@pytest.mark.parametrize("how, age_ns", [("write", 5e6), ("mmap", 5e6 + 12e6)])
def test_under_a_flood_the_newest_frame_wins(panel, how, age_ns):
    """The newest frame is up to 5 ms old, and through mmap is collected for three ticks more."""
    frames = [pictures.noise(seed) for seed in range(100)]
    outcome = fbdev.play(panel, [fbdev.frame(frame, 5000) for frame in frames], how)
    panel.expect(frames[-1])
    assert outcome.film[-1][0] < outcome.marks[-1] + 2 * FRAME_NS + age_ns

    # No row starves, and no frame on the glass is older than its own time on the wire.
    shown = [(ns, at) for at, frame in enumerate(frames) if (ns := outcome.shown_at(frame))]
    assert len(shown) >= 15
    assert all(ns < outcome.marks[at] + FRAME_NS + age_ns for ns, at in shown[:-1])


def test_text_shows_within_two_frames_during_a_flood(panel):
    panel.put("/tmp/frames", b"".join(
        fbdev.frame(pictures.noise(seed), 5000) for seed in range(20)))
    panel.run("fbplay write $FB /tmp/frames 1000 &", quiet_ms=0)
    for letter in "abcdefgh":
        panel.run("usleep 7000", quiet_ms=0)
        outcome = panel.run(f"echo {letter} >text; usleep {int(2 * FRAME_NS) // 1000 - 3000}",
                            quiet_ms=0)
        assert outcome.wire_bytes > 4000
        assert panel.chip.ddram[0][0] >> 8 == ord(letter)


def test_memory_stays_flat_under_a_flood(panel):
    panel.put("/tmp/frames", b"".join(fbdev.frame(pictures.noise(seed), 1000) for seed in (1, 2)))
    flood = "fbplay write $FB /tmp/frames 500; sleep 1; grep SUnreclaim /proc/meminfo\n"
    first, second = map(int, re.findall(r"\d+", panel.run(flood * 2).output))
    assert second - first <= 16


def test_debugfs_counts(panel):
    before = panel.stats()
    assert before["wire_bytes"] == panel.chip.wire_bytes
    frames = [fbdev.frame(pictures.noise(seed), 10_000) for seed in range(30)]
    outcome = fbdev.play(panel, frames)
    counted = {name: value - before[name] for name, value in panel.stats().items()}
    shown = sum(bool(outcome.shown_at(pictures.noise(seed))) for seed in range(30))
    assert counted == {"frames": shown, "frames_skipped": 30 - shown,
                       "wire_bytes": outcome.wire_bytes, "bus_errors": 0}
