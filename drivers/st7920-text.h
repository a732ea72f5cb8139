/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef ST7920_TEXT_H
#define ST7920_TEXT_H

#include "st7920-chip.h"

struct st7920_font;

/* A cell holds a Unicode character, 1 to 4 for an icon, or this. */
#define ST7920_RIGHT_HALF	0

/* Four bytes for each cell, and a newline for each row */
#define ST7920_TEXT_MAX_LEN	(4 * ST7920_MAX_CELLS + 2 * ST7920_LINES)

enum st7920_escape {
	ST7920_ESCAPE_NONE,
	ST7920_ESCAPE_START,	/* after ESC */
	ST7920_ESCAPE_CONTROL,	/* after ESC [ */
	ST7920_ESCAPE_STRING,	/* after ESC ] */
};

/* Lays text out as it arrives, wherever it was split */
struct st7920_text_parser {
	u32 cells[ST7920_MAX_CELLS];
	unsigned int rows, columns;
	unsigned int row, column;
	enum st7920_escape escape;
	/* The UTF-8 sequence under way */
	u32 ch;
	u32 least;
	unsigned int missing;
};

void st7920_text_clear(u32 *cells);
void st7920_text_begin(struct st7920_text_parser *parser, unsigned int rows, unsigned int columns);
int st7920_text_feed(struct st7920_text_parser *parser, const struct st7920_font *font,
		     const char *bytes, size_t len);
size_t st7920_text_format(char *buf, const u32 *cells, unsigned int rows, unsigned int columns);

#endif
