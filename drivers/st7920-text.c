// SPDX-License-Identifier: GPL-2.0-only
/* Turns UTF-8 into rows of cells, and back. */

#include <linux/errno.h>
#include <linux/minmax.h>

#include "st7920-font.h"
#include "st7920-text.h"

#define ST7920_BELL		0x07
#define ST7920_ESC		0x1b
#define ST7920_TAB_STOP		8

void st7920_text_clear(u32 *cells)
{
	unsigned int i;

	for (i = 0; i < ST7920_MAX_CELLS; i++)
		cells[i] = ' ';
}

void st7920_text_begin(struct st7920_text_parser *parser, unsigned int rows, unsigned int columns)
{
	*parser = (struct st7920_text_parser){ .rows = rows, .columns = columns };
	st7920_text_clear(parser->cells);
}

/* Returns true if the character belongs to an ECMA-48 escape sequence. */
static bool st7920_text_escape(struct st7920_text_parser *parser, u32 ch)
{
	enum st7920_escape state = parser->escape;

	if (ch == ST7920_ESC) {
		parser->escape = ST7920_ESCAPE_START;
		return true;
	}

	/* A sequence that is cut short must not swallow the rest of the text. */
	if (ch == '\n' || (state != ST7920_ESCAPE_STRING && (ch < ' ' || ch > '~')))
		state = ST7920_ESCAPE_NONE;
	parser->escape = state;

	switch (state) {
	case ST7920_ESCAPE_NONE:
		return false;
	case ST7920_ESCAPE_START:
		if (ch == '[')
			parser->escape = ST7920_ESCAPE_CONTROL;
		else if (ch == ']')
			parser->escape = ST7920_ESCAPE_STRING;
		else if (ch >= '0')
			parser->escape = ST7920_ESCAPE_NONE;
		break;
	case ST7920_ESCAPE_CONTROL:
		if (ch >= '@')
			parser->escape = ST7920_ESCAPE_NONE;
		break;
	case ST7920_ESCAPE_STRING:
		if (ch == ST7920_BELL)
			parser->escape = ST7920_ESCAPE_NONE;
		break;
	}

	return true;
}

static bool st7920_text_invisible(u32 ch)
{
	switch (ch) {
	case 0:
	case ST7920_ICONS + 1 ... 0x1f:
	case 0x7f ... 0x9f:
	case 0xad:		/* soft hyphen */
	case 0x200b ... 0x200f:	/* joiners and direction marks */
	case 0x202a ... 0x202e:
	case 0x2060 ... 0x206f:
	case 0xfe00 ... 0xfe0f:	/* variation selectors, as phones put after a heart */
	case 0xfeff:		/* byte-order mark */
		return true;
	default:
		return false;
	}
}

static void st7920_text_next_row(struct st7920_text_parser *parser)
{
	parser->row = min(parser->row + 1, parser->rows);
	parser->column = 0;
}

static void st7920_text_print(struct st7920_text_parser *parser, u32 ch, bool wide)
{
	u32 *cell;

	if (wide)
		parser->column += parser->column % 2;

	/* Wrapping only now makes a full row and its newline one row. */
	if (parser->column == parser->columns)
		st7920_text_next_row(parser);
	if (parser->row == parser->rows)
		return;

	cell = &parser->cells[parser->row * parser->columns + parser->column];
	cell[0] = ch;
	if (wide)
		cell[1] = ST7920_RIGHT_HALF;
	parser->column += wide ? 2 : 1;
}

static void st7920_text_put(struct st7920_text_parser *parser, const struct st7920_font *font,
			    u32 ch)
{
	if (st7920_text_escape(parser, ch))
		return;

	if (ch == '\n')
		st7920_text_next_row(parser);
	else if (ch == '\t')
		parser->column = min((parser->column / ST7920_TAB_STOP + 1) * ST7920_TAB_STOP,
				     parser->columns);
	else if (!st7920_text_invisible(ch))
		st7920_text_print(parser, ch, st7920_font_glyph(font, ch).wide);
}

/* utf8_to_utf32() cannot tell a split character from a bad one, and needs NLS. */
static int st7920_text_decode(struct st7920_text_parser *parser, u8 byte)
{
	static const u32 least[] = { 0, 0x80, 0x800, 0x10000 };
	u32 lowest, highest;

	if (parser->missing) {
		if ((byte & 0xc0) != 0x80)
			return -EILSEQ;
		parser->ch = parser->ch << 6 | (byte & 0x3f);
		parser->missing--;
	} else {
		if ((byte & 0xc0) == 0x80 || byte >= 0xf8)
			return -EILSEQ;
		parser->missing = (byte >= 0xc0) + (byte >= 0xe0) + (byte >= 0xf0);
		parser->ch = byte & 0x7f >> parser->missing;
		parser->least = least[parser->missing];
	}

	/* Refuse as soon as no ending can make a character of it. */
	lowest = parser->ch << 6 * parser->missing;
	highest = lowest + BIT(6 * parser->missing) - 1;
	if (highest < parser->least || lowest > 0x10ffff || (lowest >= 0xd800 && highest <= 0xdfff))
		return -EILSEQ;

	return 0;
}

/**
 * st7920_text_feed - lay out the next part of a text
 * @parser: the parser, whose cells receive the text
 * @font: tells which characters are wide
 * @bytes: the part, which may begin and end inside a character
 * @len: its length
 *
 * Return: 0, or -EILSEQ, after which the parser is of no further use.
 */
int st7920_text_feed(struct st7920_text_parser *parser, const struct st7920_font *font,
		     const char *bytes, size_t len)
{
	size_t i;

	for (i = 0; i < len; i++) {
		int ret = st7920_text_decode(parser, bytes[i]);

		if (ret)
			return ret;
		if (!parser->missing)
			st7920_text_put(parser, font, parser->ch);
	}

	return 0;
}

static char *st7920_text_encode(char *out, u32 ch)
{
	static const u8 lead[] = { 0, 0xc0, 0xe0, 0xf0 };
	unsigned int more = (ch >= 0x80) + (ch >= 0x800) + (ch >= 0x10000);

	*out++ = lead[more] | ch >> 6 * more;
	while (more--)
		*out++ = 0x80 | (ch >> 6 * more & 0x3f);

	return out;
}

/**
 * st7920_text_format - write cells as lines of UTF-8 with no trailing spaces
 * @buf: has room for ST7920_TEXT_MAX_LEN bytes
 * @cells: the cells
 * @rows: how many rows they have
 * @columns: how many columns
 *
 * Return: the length of the text.
 */
size_t st7920_text_format(char *buf, const u32 *cells, unsigned int rows, unsigned int columns)
{
	char *out = buf;

	for (; rows; rows--, cells += columns) {
		unsigned int i, len = columns;

		while (len && cells[len - 1] == ' ')
			len--;

		for (i = 0; i < len; i++)
			if (cells[i] != ST7920_RIGHT_HALF)
				out = st7920_text_encode(out, cells[i]);
		*out++ = '\n';
	}

	return out - buf;
}
