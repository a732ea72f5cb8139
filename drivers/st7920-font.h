/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef ST7920_FONT_H
#define ST7920_FONT_H

#include <linux/types.h>

struct nls_table;

enum st7920_rom {
	ST7920_ROM_GB2312,
	ST7920_ROM_BIG5,
	ST7920_ROM_NONE,
};

/**
 * struct st7920_font - the sources of characters; any pointer may be NULL
 * @rom: the full-width ROM that the chip has
 * @rom_table: the code page that includes that ROM's character set
 * @bitmaps: the kernel's 8x16 font
 * @bitmap_table: code page 437, which is that font's order
 */
struct st7920_font {
	enum st7920_rom rom;
	const struct nls_table *rom_table;
	const u8 *bitmaps;
	const struct nls_table *bitmap_table;
};

/**
 * struct st7920_glyph - how to show a character
 * @code: the byte for DDRAM, or with @wide the word
 * @wide: it takes two columns and starts on a word
 * @bitmap: 16 rows to draw in the graphics layer, or NULL
 */
struct st7920_glyph {
	u16 code;
	bool wide;
	const u8 *bitmap;
};

struct st7920_glyph st7920_font_glyph(const struct st7920_font *font, u32 ch);

#endif
