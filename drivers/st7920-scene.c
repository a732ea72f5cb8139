// SPDX-License-Identifier: GPL-2.0-only
/* Works out what the chip's memories must hold to show a scene. */

#include <linux/string.h>

#include "st7920-scene.h"

/* A cell's top left pixel, and how far its byte is from the low end of a word */
struct st7920_place {
	unsigned int x, y, shift;
};

static struct st7920_place st7920_place(const struct st7920_scene *scene, unsigned int cell)
{
	unsigned int columns = st7920_text_columns(&scene->glass);

	return (struct st7920_place){
		.x = cell % columns * ST7920_CELL_WIDTH,
		.y = cell / columns * ST7920_CELL_HEIGHT,
		.shift = cell % 2 ? 0 : 8,
	};
}

static void st7920_render_cell(const struct st7920_scene *scene, unsigned int cell, u32 ch,
			       struct st7920_ram *ram)
{
	struct st7920_glyph glyph = st7920_font_glyph(&scene->text.font, ch);
	struct st7920_place at = st7920_place(scene, cell);
	unsigned int i;

	*st7920_ddram_word(ram, at.x, at.y) |= glyph.wide ? glyph.code : glyph.code << at.shift;

	/* XOR, as the chip does with its own characters */
	for (i = 0; glyph.bitmap && i < ST7920_CELL_HEIGHT; i++)
		*st7920_gdram_word(ram, at.x, at.y + i) ^= glyph.bitmap[i] << at.shift;
}

/*
 * The chip's own cursor follows the address counter, so it would jump about with
 * every write and every repair, and it covers two columns. Draw one instead.
 */
static void st7920_render_cursor(const struct st7920_scene *scene, unsigned int height,
				 struct st7920_ram *ram)
{
	struct st7920_place at = st7920_place(scene, scene->cursor_cell);
	bool wide = scene->text.cells[scene->cursor_cell | 1] == ST7920_RIGHT_HALF;
	unsigned int i;

	for (i = ST7920_CELL_HEIGHT - height; i < ST7920_CELL_HEIGHT; i++)
		*st7920_gdram_word(ram, at.x, at.y + i) ^= wide ? 0xffff : 0xff << at.shift;
}

/**
 * st7920_scene_render - fill the chip's memories from a scene
 * @scene: the scene
 * @blink_on: a blinking cursor is in the half of its period in which it shows
 * @ram: receives the memories
 */
void st7920_scene_render(const struct st7920_scene *scene, bool blink_on, struct st7920_ram *ram)
{
	unsigned int cells = st7920_text_rows(&scene->glass) * st7920_text_columns(&scene->glass);
	bool text = scene->layers != ST7920_LAYERS_GRAPHICS;
	unsigned int i;

	memset(ram, 0, sizeof(*ram));
	memcpy(ram->cgram, scene->text.icons, sizeof(ram->cgram));

	if (scene->layers != ST7920_LAYERS_TEXT)
		st7920_picture_render(&scene->picture, &scene->glass, ram);

	for (i = 0; i < cells; i++) {
		u32 ch = text ? scene->text.cells[i] : ' ';

		if (ch != ST7920_RIGHT_HALF)
			st7920_render_cell(scene, i, ch, ram);
	}

	if (text && scene->cursor == ST7920_CURSOR_UNDERLINE)
		st7920_render_cursor(scene, 1, ram);
	else if (text && scene->cursor == ST7920_CURSOR_BLINK && blink_on)
		st7920_render_cursor(scene, ST7920_CELL_HEIGHT, ram);
}
