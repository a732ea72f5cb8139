# SPDX-License-Identifier: GPL-2.0-only
"""Pictures to draw, and to expect on the glass."""

import random

from PIL import Image, ImageChops

from rig import chip

SIZE = (128, 64)

# A frame with a diagonal and a mark in one corner, so that any flip or swap shows
ICON = [0xFFFF, *(0x8001 | 0x4000 >> row | (0x001C if row < 3 else 0) for row in range(14)), 0xFFFF]


def blank(size=SIZE):
    return Image.new("1", size)


def noise(seed, size=SIZE):
    return Image.frombytes("1", size, random.Random(seed).randbytes((size[0] + 7) // 8 * size[1]))


def shades(seed, size=SIZE):
    return Image.frombytes("L", size, random.Random(seed).randbytes(size[0] * size[1]))


def negative(image):
    return ImageChops.logical_xor(image, Image.new("1", image.size, 1))


def xor(first, second):
    return ImageChops.logical_xor(first, second)


def box(left, top, right, bottom, size=SIZE):
    image = blank(size)
    image.paste(1, (left, top, right, bottom))
    return image


def threshold(image, least=128):
    return image.convert("L").point(lambda value: 255 * (value >= least), "1")


def hex_words(rows):
    return " ".join(f"{row:04x}" for row in rows)


def text(*lines, icons=None, size=SIZE):
    """The lines as the chip's ROMs draw them, exactly where they are given. \\1 is icons[1]."""
    image = blank(size)
    for row, line in enumerate(lines):
        x = 0
        for char in line:
            if ord(char) <= 4:
                width, rows = 16, icons[ord(char)]
            else:
                try:
                    width, rows = 8, chip.glyph(char)
                except ValueError:
                    width, rows = 16, chip.wide_glyph(char)
            data = b"".join(bits.to_bytes(width // 8, "big") for bits in rows)
            image.paste(Image.frombytes("1", (width, 16), data), (x, 16 * row))
            x += width
    return image
