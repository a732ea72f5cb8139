// SPDX-License-Identifier: GPL-2.0-only
/*
 * What is lit. The chip scans 32 rows of 16 words; a 128x64 glass shows the
 * right half of each row 32 pixels below the left half.
 */

#include <string.h>

#include "internal.h"

#define SCANNED_ROWS	32
#define RAM_ROWS	64

/* An emulator draws both layers as they are, whatever its registers say. */
static const struct registers emulated = { .display = true, .graphics = true };

static u16 text_bits(const struct chip *chip, const struct registers *reg, unsigned int ram_row,
		     unsigned int column)
{
	unsigned int line = ram_row / CHIP_GLYPH_ROWS;
	unsigned int row = ram_row % CHIP_GLYPH_ROWS;
	unsigned int cell = line * CHIP_LINE_WORDS + (column + reg->shift) % CHIP_LINE_WORDS;
	u16 bits = chip_glyph_row(chip, chip->ddram[cell], row);

	/* AC is shared, so the cursor strays while another RAM is addressed. */
	if (cell == chip->address.counter) {
		if (reg->cursor && row == CHIP_GLYPH_ROWS - 1)
			bits = 0xffff;
		if (reg->blink)
			bits = ~bits;
	}

	/* Lines 2 and 3 alias 0 and 1, so that no stray toggle goes unseen. */
	if (reg->reverse & 0x5 << line % 2)
		bits = ~bits;

	return bits;
}

static void render(struct chip *chip, const struct registers *reg)
{
	bool graphics = reg->graphics &&
			(reg->display || !chip_reads(chip, READ_DISPLAY_OFF_HIDES_GRAPHICS));
	unsigned int words = chip->config.width / 16;
	u8 *out = chip->glass;
	unsigned int x, y;

	for (y = 0; y < chip->config.height; y++) {
		unsigned int ram_row = (y % SCANNED_ROWS + reg->scroll) % RAM_ROWS;

		for (x = 0; x < words; x++) {
			unsigned int column = x + y / SCANNED_ROWS * words;
			u16 bits = reg->display ? text_bits(chip, reg, ram_row, column) : 0;

			if (graphics)
				bits ^= chip->gdram[ram_row * CHIP_LINE_WORDS + column];
			*out++ = bits >> 8;
			*out++ = bits;
		}
	}
}

const unsigned char *chip_glass(struct chip *chip)
{
	const struct registers *reg = chip->config.emulator ? &emulated : &chip->reg;

	if (chip->glass_is_current)
		return chip->glass;

	if (chip_running(chip) && !reg->standby)
		render(chip, reg);
	else
		memset(chip->glass, 0, sizeof(chip->glass));
	chip->glass_is_current = true;

	return chip->glass;
}
