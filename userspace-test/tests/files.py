# SPDX-License-Identifier: GPL-2.0-only
"""Pictures as the files that users have."""

import io

from PIL import Image


def encoded(image, form="PNG", **options):
    data = io.BytesIO()
    image.save(data, form, **options)
    return data.getvalue()


def painted(mask, ink, paper):
    return Image.composite(Image.new("RGBA", mask.size, ink), Image.new("RGBA", mask.size, paper),
                           mask)
