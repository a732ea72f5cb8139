// SPDX-License-Identifier: GPL-2.0-only
/*
 * Joins writes up into texts and icons. Shells write a line at a time, cat splits
 * anywhere, and a loop may keep its file open for ever.
 *
 * Of two files that write one stream, the later to begin wins. The other's writes
 * are dropped until it too begins something new.
 */

#include <linux/errno.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "st7920-stream.h"

static unsigned int st7920_first_cell(const struct st7920_streams *streams, unsigned int index)
{
	return index == ST7920_TEXT ? 0 :
	       (index - ST7920_FIRST_LINE) * st7920_text_columns(&streams->glass);
}

static struct st7920_terminal st7920_new_terminal(const struct st7920_streams *streams,
						  unsigned int index)
{
	return (struct st7920_terminal){
		.rows = index == ST7920_TEXT ? st7920_text_rows(&streams->glass) : 1,
		.columns = st7920_text_columns(&streams->glass),
	};
}

/* A table takes a process to look for, so ask again only for what does not show at all. */
static unsigned int st7920_cells_want(const struct st7920_font *font,
				      const struct st7920_cell *cells, unsigned int count,
				      unsigned int failed)
{
	unsigned int wants = 0;

	for (; count--; cells++) {
		struct st7920_glyph glyph;

		if (cells->marks[0] && !font->file)
			wants |= ST7920_FONT_FILE;
		if (cells->ch == ST7920_RIGHT_HALF)
			continue;

		glyph = st7920_font_glyph(font, cells->ch);
		wants |= glyph.lacks & (glyph.unknown ? ~0U : ~failed | ST7920_FONT_FILE);
	}

	return wants;
}

static int st7920_overtaken(const struct st7920_streams *streams, unsigned int index,
			    struct st7920_write *write)
{
	if (!streams->owners[index]) {
		write->why = "refused, as it goes on with a value that was refused";
		return -EINVAL;
	}

	write->why = "dropped, as another program has begun to write here";

	return 0;
}

/* sysfs itself splits a write at each page, so a bad text takes its earlier writes with it. */
static int st7920_refuse_text(struct st7920_streams *streams, unsigned int index,
			      struct st7920_write *write, int error)
{
	write->why = error == -EILSEQ ? "refused, as it is not UTF-8: convert it with iconv" :
		     "refused, as it is over 4096 bytes: append to scroll, or clear with \\f";
	write->between = true;
	if (write->afresh || write->file != streams->owners[index])
		return error;

	streams->terminals[index].sequence = (struct st7920_sequence){};
	if (write->file == streams->undoable) {
		memcpy(streams->layer.cells, streams->before, sizeof(streams->before));
		streams->terminals[index] = st7920_new_terminal(streams, index);
		streams->owners[index] = NULL;
		streams->undoable = NULL;
	} else if (index != ST7920_TEXT) {
		streams->terminals[index].row = 1;
		streams->terminals[index].column = 0;
	}

	return error;
}

static int st7920_write_text(struct st7920_streams *streams, unsigned int index,
			     struct st7920_write *write)
{
	struct st7920_cell *cells = streams->layer.cells + st7920_first_cell(streams, index);
	struct st7920_terminal terminal = streams->terminals[index];
	unsigned int count = terminal.rows * terminal.columns;
	bool append = write->append;
	bool begins = write->afresh && !(append && write->opens);
	bool lost = !begins && !append && write->file != streams->owners[index];
	const char *bytes = write->bytes, *end = bytes + write->len;
	int ret;

	if (begins || lost) {
		terminal = st7920_new_terminal(streams, index);
		st7920_text_clear(streams->draft, count);
	} else {
		memcpy(streams->draft, cells, count * sizeof(*cells));
		if (write->opens)
			terminal.sequence = (struct st7920_sequence){};
	}

	/* It waits below the screen, perhaps in the middle of a character. */
	if (lost) {
		terminal.row = terminal.rows;
		while (bytes < end && (*bytes & 0xc0) == 0x80)
			bytes++;
	}

	terminal.scroll = append ? ST7920_SCROLL_ALWAYS : ST7920_SCROLL_NEVER;
	if (index != ST7920_TEXT && terminal.row &&
	    (!lost || write->between || *write->bytes == '\r'))
		terminal.scroll = ST7920_SCROLL_ONCE;

	terminal.shown = false;
	terminal.dropped = false;
	ret = st7920_text_feed(&terminal, streams->draft, &streams->layer.font, bytes, end - bytes);
	if (ret)
		return st7920_refuse_text(streams, index, write, ret);

	write->wants = st7920_cells_want(&streams->layer.font, streams->draft, count,
					 write->failed) & ~write->tried;
	if (write->wants)
		return -EAGAIN;

	write->between = end[-1] == '\n';
	if (lost && !terminal.overwrote)
		return st7920_overtaken(streams, index, write);

	if (begins)
		memcpy(streams->before, streams->layer.cells, sizeof(streams->before));
	if (append || terminal.overwrote || (!begins && streams->undoable != write->file))
		streams->undoable = NULL;
	else
		streams->undoable = write->file;
	if (begins || lost)
		streams->owners[index] = write->file;

	streams->terminals[index] = terminal;
	memcpy(cells, streams->draft, count * sizeof(*cells));

	write->unfinished = terminal.sequence.utf8.missing || terminal.sequence.escape;
	if (terminal.dropped && !terminal.shown)
		write->why = "dropped, as there is no room left: clear with \\f, or append";

	return 0;
}

static int st7920_feed_icon(struct st7920_icon_parser *parser, const struct st7920_write *write)
{
	if (parser->offset + write->len > ST7920_MAX_WRITE)
		return -EFBIG;

	return st7920_icon_feed(parser, write->bytes, write->len);
}

static int st7920_write_icon(struct st7920_streams *streams, unsigned int index,
			     struct st7920_write *write)
{
	struct st7920_icon_stream *stream = &streams->icons[index - ST7920_FIRST_ICON];
	u16 *icon = streams->layer.icons[index - ST7920_FIRST_ICON];
	bool own = !write->afresh && write->file == streams->owners[index];
	struct st7920_icon_parser parser = stream->parser;
	u16 rows[ST7920_ICON_WORDS];
	int ret = own ? st7920_feed_icon(&parser, write) : 0;
	bool whole, begins;

	/* What cannot go on with a whole icon is the next one. */
	begins = !own || (ret && st7920_icon_get(&stream->parser, rows));
	if (begins) {
		parser = (struct st7920_icon_parser){};
		ret = st7920_feed_icon(&parser, write);
		if (!ret && !st7920_icon_plausible(&parser))
			ret = -EINVAL;
	}

	whole = !ret && st7920_icon_get(&parser, rows);
	if (!own && !write->afresh && !write->between && !whole)
		return st7920_overtaken(streams, index, write);

	write->between = whole;
	if (ret) {
		write->why = "refused, as it is not 16 words or 32 bytes in hex: try st7920 icon";
		if (own && !stream->followed)
			memcpy(icon, stream->before, sizeof(rows));
		if (own)
			streams->owners[index] = NULL;
		return ret;
	}

	if (begins) {
		memcpy(stream->before, icon, sizeof(rows));
		stream->followed = !write->afresh;
		streams->owners[index] = write->file;
	}

	/* What looked like 16 words may turn out to be the start of 32 bytes. */
	memcpy(icon, whole ? rows : stream->before, sizeof(rows));
	stream->parser = parser;
	write->unfinished = !whole;

	return 0;
}

/**
 * st7920_streams_write - take a write of at least a byte, at offset 0 or after its file's last
 * @streams: the streams
 * @index: the one that it is for
 * @write: the write
 *
 * Return: 0; -EAGAIN, with nothing changed, if it wants a source; or the writer's error.
 */
int st7920_streams_write(struct st7920_streams *streams, unsigned int index,
			 struct st7920_write *write)
{
	if (index < ST7920_FIRST_ICON)
		return st7920_write_text(streams, index, write);

	return st7920_write_icon(streams, index, write);
}

/**
 * st7920_streams_read - give a stream's value as text
 * @streams: the streams
 * @index: which
 * @buf: has room for ST7920_TEXT_MAX_LEN bytes
 *
 * Return: the length.
 */
size_t st7920_streams_read(const struct st7920_streams *streams, unsigned int index, char *buf)
{
	size_t i, len = 0;

	if (index < ST7920_FIRST_ICON)
		return st7920_text_format(buf,
					  streams->layer.cells + st7920_first_cell(streams, index),
					  streams->terminals[index].rows,
					  streams->terminals[index].columns);

	for (i = 0; i < ST7920_ICON_WORDS; i++)
		len += sprintf(buf + len, "%04x%c",
			       streams->layer.icons[index - ST7920_FIRST_ICON][i],
			       i < ST7920_ICON_WORDS - 1 ? ' ' : '\n');

	return len;
}

/**
 * st7920_streams_want - which sources the text on show is waiting for
 * @streams: the streams
 * @failed: those that could not be loaded last time
 *
 * Return: the sources.
 */
unsigned int st7920_streams_want(const struct st7920_streams *streams, unsigned int failed)
{
	return st7920_cells_want(&streams->layer.font, streams->layer.cells, ST7920_MAX_CELLS,
				 failed);
}

void st7920_streams_set_font(struct st7920_streams *streams, const struct st7920_font *font)
{
	unsigned int row, columns = st7920_text_columns(&streams->glass);

	streams->layer.font = *font;
	for (row = 0; row < st7920_text_rows(&streams->glass); row++) {
		st7920_text_reflow(streams->layer.cells + row * columns, columns, font,
				   streams->draft);
		st7920_text_reflow(streams->before + row * columns, columns, font, streams->draft);
	}
}

/**
 * st7920_streams_init - begin with no text
 * @streams: zeroed
 * @glass: the size of the glass
 * @font: the first sources
 */
void st7920_streams_init(struct st7920_streams *streams, const struct st7920_glass *glass,
			 const struct st7920_font *font)
{
	unsigned int index;

	streams->glass = *glass;
	streams->layer.font = *font;
	st7920_text_clear(streams->layer.cells, ST7920_MAX_CELLS);
	for (index = 0; index < ST7920_FIRST_ICON; index++)
		streams->terminals[index] = st7920_new_terminal(streams, index);
}
