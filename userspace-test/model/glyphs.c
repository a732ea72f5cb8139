// SPDX-License-Identifier: GPL-2.0-only
/* What a DDRAM word looks like: two narrow characters, a wide one, or a CGRAM glyph. */

#include "internal.h"

static const struct {
	u16 first;
	u16 last;
	u8 first_low;
} wide_roms[] = {
	[CHIP_ROM_GB2312] = { 0xa1a0, 0xf7ff, 0xa0 },
	[CHIP_ROM_BIG5] = { 0xa140, 0xd75f, 0x40 },
};

static bool is_cgram(u16 word)
{
	return !(word & ~0x0006);
}

static bool is_half(u8 code)
{
	return code >= 0x02 && code <= 0x7f;
}

static bool is_wide(const struct chip *chip, u16 word)
{
	enum chip_rom rom = chip->config.rom;

	return word >= wide_roms[rom].first && word <= wide_roms[rom].last &&
	       (word & 0xff) >= wide_roms[rom].first_low;
}

bool chip_word_is_defined(const struct chip *chip, u16 word)
{
	return is_cgram(word) || is_wide(chip, word) || (is_half(word >> 8) && is_half(word));
}

/* For a code with no known shape: never blank, so that it cannot pass for a space. */
static u16 pattern_row(u16 code, unsigned int row)
{
	u64 state = code * CHIP_GLYPH_ROWS + row;

	return chip_random(&state) | 1;
}

static u8 half_row(const struct chip_font *font, u8 code, unsigned int row)
{
	if (font && is_half(code))
		return font->half[code][row];

	return code == ' ' ? 0 : pattern_row(code, row);
}

u16 chip_glyph_row(const struct chip *chip, u16 word, unsigned int row)
{
	const struct chip_font *font = chip->config.font;

	if (is_cgram(word))
		return chip->cgram[word / 2 * CHIP_GLYPH_ROWS + row];
	if (word < CHIP_FIRST_WIDE)
		return half_row(font, word >> 8, row) << 8 | half_row(font, word, row);
	if (font && is_wide(chip, word) && font->has_wide[word - CHIP_FIRST_WIDE])
		return font->wide[word - CHIP_FIRST_WIDE][row];

	return pattern_row(word, row);
}
