// SPDX-License-Identifier: GPL-2.0-only
/* Finds the first source that has a character. */

#include <linux/kernel.h>
#include <linux/nls.h>

#include "st7920-chip.h"
#include "st7920-font.h"

#define ST7920_FIRST_ROM_CODE	0x02
#define ST7920_HOUSE		0x2302
#define ST7920_HOUSE_CODE	0x7f

/* Code page 437 has pictures where its NLS table has control characters. */
static const u16 st7920_pictures[] = {
	0x0000, 0x263a, 0x263b, 0x2665, 0x2666, 0x2663, 0x2660, 0x2022,
	0x25d8, 0x25cb, 0x25d9, 0x2642, 0x2640, 0x266a, 0x266b, 0x263c,
	0x25ba, 0x25c4, 0x2195, 0x203c, 0x00b6, 0x00a7, 0x25ac, 0x21a8,
	0x2191, 0x2193, 0x2192, 0x2190, 0x221f, 0x2194, 0x25b2, 0x25bc,
};

/* The parts of code pages 936 and 950 that are the ROMs' older character sets */
static const struct {
	enum st7920_rom rom;
	u16 first;
	u16 last;
} st7920_rom_ranges[] = {
	{ ST7920_ROM_GB2312, 0xa1a1, 0xa1fe },
	{ ST7920_ROM_GB2312, 0xa2b1, 0xa6d8 },
	{ ST7920_ROM_GB2312, 0xa7a1, 0xa8ba },
	{ ST7920_ROM_GB2312, 0xa8c5, 0xa9ef },
	{ ST7920_ROM_GB2312, 0xb0a1, 0xf7fe },
	{ ST7920_ROM_BIG5, 0xa140, 0xa3bf },
	{ ST7920_ROM_BIG5, 0xa440, 0xc67e },
	{ ST7920_ROM_BIG5, 0xc940, 0xd75f },
};

/* Returns the length of the code. */
static int st7920_encode(const struct nls_table *table, u32 ch, u8 code[NLS_MAX_CHARSET_SIZE])
{
	if (!table || ch > MAX_WCHAR_T)
		return 0;

	return table->uni2char(ch, code, NLS_MAX_CHARSET_SIZE);
}

/* Returns 0 for a character that code page 437 lacks. */
static u8 st7920_cp437(const struct st7920_font *font, u32 ch)
{
	u8 code[NLS_MAX_CHARSET_SIZE];
	unsigned int i;

	if (ch < ST7920_HOUSE_CODE)
		return ch;
	if (ch == ST7920_HOUSE)
		return ST7920_HOUSE_CODE;

	for (i = 1; i < ARRAY_SIZE(st7920_pictures); i++)
		if (st7920_pictures[i] == ch)
			return i;

	return st7920_encode(font->bitmap_table, ch, code) == 1 ? code[0] : 0;
}

/* Returns 0 for a character that the full-width ROM lacks. */
static u16 st7920_rom_word(const struct st7920_font *font, u32 ch)
{
	u8 code[NLS_MAX_CHARSET_SIZE];
	unsigned int i;
	u16 word;

	if (st7920_encode(font->rom_table, ch, code) != 2)
		return 0;
	if (font->rom == ST7920_ROM_GB2312 && code[1] < 0xa1)
		return 0;

	word = code[0] << 8 | code[1];
	for (i = 0; i < ARRAY_SIZE(st7920_rom_ranges); i++)
		if (st7920_rom_ranges[i].rom == font->rom &&
		    word >= st7920_rom_ranges[i].first && word <= st7920_rom_ranges[i].last)
			return word;

	return 0;
}

/**
 * st7920_font_glyph - look a character up
 * @font: the sources
 * @ch: a printable Unicode character, or 1 to 4 for an icon
 *
 * Return: its glyph, or that of a question mark.
 */
struct st7920_glyph st7920_font_glyph(const struct st7920_font *font, u32 ch)
{
	u16 code;

	if (ch >= 1 && ch <= ST7920_ICONS)
		return (struct st7920_glyph){ .code = 2 * (ch - 1), .wide = true };

	code = st7920_cp437(font, ch);
	if (code >= ST7920_FIRST_ROM_CODE && code <= ST7920_HOUSE_CODE)
		return (struct st7920_glyph){ .code = code };

	if (code && font->bitmaps)
		return (struct st7920_glyph){
			.code = ' ',
			.bitmap = font->bitmaps + code * ST7920_CELL_HEIGHT,
		};

	code = st7920_rom_word(font, ch);
	if (code)
		return (struct st7920_glyph){ .code = code, .wide = true };

	return (struct st7920_glyph){ .code = '?' };
}
