# SPDX-License-Identifier: GPL-2.0-only
"""A bar chart as SVG."""

from typing import Sequence
from xml.sax.saxutils import escape

COLOURS = ("#9aa4ae", "#1f4fe0", "#e08a1f")
WIDTH, LABELS, BARS, BAR, TOP = 760, 260, 440, 13, 56


def svg(title: str, series: Sequence[str],
        groups: Sequence[tuple[str, float, float, float]]) -> str:
    """Each group is a label, and a value for each of three series."""
    def text(x: float, y: float, words: str, more: str = "") -> str:
        return f'<text x="{x:.0f}" y="{y:.0f}"{more}>{escape(words)}</text>'

    def bar(x: float, y: float, length: float, colour: str) -> str:
        return f'<rect x="{x}" y="{y}" width="{length:.1f}" height="{BAR - 2}" fill="{colour}"/>'

    pitch = 4 * BAR
    height = TOP + pitch * len(groups)
    most = max(max(group[1:]) for group in groups)
    parts = [f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" '
             'font-family="sans-serif" font-size="12">',
             f'<rect width="{WIDTH}" height="{height}" fill="white"/>',
             text(12, 28, title, ' font-size="16" font-weight="bold"')]
    for at, (name, colour) in enumerate(zip(series, COLOURS)):
        parts += [bar(LABELS + 90 * at, 18, 14, colour), text(LABELS + 90 * at + 20, 28, name)]
    for row, group in enumerate(groups):
        top = TOP + pitch * row
        parts.append(text(LABELS - 10, top + 1.8 * BAR, group[0], ' text-anchor="end"'))
        for at, (value, colour) in enumerate(zip(group[1:], COLOURS)):
            length = BARS * value / most
            parts += [bar(LABELS, top + BAR * at, length, colour),
                      text(LABELS + length + 5, top + BAR * at + 10, f"{value:,.0f}")]
    return "\n".join(parts) + "\n</svg>\n"
