# SPDX-License-Identifier: GPL-2.0-only
"""What SPI0's first chip select must do, on the wiretap and on the Pi."""

CS = 8


def cs_frames_every_byte(panel, start_up):
    edges = start_up.edges(CS)
    highs = [(ns, until) for (ns, level), (until, _) in zip(edges, edges[1:]) if level]
    assert len(start_up.sent) > 2000
    assert all(any(rise < byte.ns <= fall for rise, fall in highs) for byte in start_up.sent)
    assert panel.guest.levels[CS] == 0
