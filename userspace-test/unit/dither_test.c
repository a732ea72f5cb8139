// SPDX-License-Identifier: GPL-2.0-only
/* From brightness to pixels: threshold, both dithers and invert. */

#include "st7920-picture.h"
#include "unit.h"

static struct st7920_picture picture;
static struct st7920_glass glass;
static struct st7920_ram ram;

static void render(void)
{
	trying("%ux%u, dither %u, threshold %u, invert %u", glass.width, glass.height,
	       picture.dither, picture.threshold, picture.invert);
	randomize(&ram, sizeof(ram));
	st7920_picture_render(&picture, &glass, &ram);
}

static u8 luma(unsigned int x, unsigned int y)
{
	return picture.luma[y * glass.width + x];
}

static void check_pixel(unsigned int x, unsigned int y, bool white)
{
	bool set = ram.gdram[y % 32][x / 16 + (y < 32 ? 0 : 8)] >> (15 - x % 16) & 1;

	if (set != (picture.invert ? !white : white))
		fail(__FILE__, __LINE__, "pixel %u,%u is %d for %u", x, y, set, luma(x, y));
}

static void check_threshold(void)
{
	unsigned int x, y;

	for (y = 0; y < glass.height; y++)
		for (x = 0; x < glass.width; x++)
			check_pixel(x, y, luma(x, y) >= picture.threshold);
}

static void check_bayer(void)
{
	static const u8 matrix[8][8] = {
		{  0, 32,  8, 40,  2, 34, 10, 42 },
		{ 48, 16, 56, 24, 50, 18, 58, 26 },
		{ 12, 44,  4, 36, 14, 46,  6, 38 },
		{ 60, 28, 52, 20, 62, 30, 54, 22 },
		{  3, 35, 11, 43,  1, 33,  9, 41 },
		{ 51, 19, 59, 27, 49, 17, 57, 25 },
		{ 15, 47,  7, 39, 13, 45,  5, 37 },
		{ 63, 31, 55, 23, 61, 29, 53, 21 },
	};
	unsigned int x, y;

	for (y = 0; y < glass.height; y++)
		for (x = 0; x < glass.width; x++)
			check_pixel(x, y, luma(x, y) / 256.0 >= (matrix[y % 8][x % 8] + 0.5) / 64);
}

static void check_floyd_steinberg(void)
{
	/* In sixteenths, with a spare entry at each end */
	int this_row[ST7920_MAX_WIDTH + 2], next_row[ST7920_MAX_WIDTH + 2] = {};
	unsigned int x, y;

	for (y = 0; y < glass.height; y++) {
		memcpy(this_row, next_row, sizeof(this_row));
		memset(next_row, 0, sizeof(next_row));

		for (x = 1; x <= glass.width; x++) {
			int value = luma(x - 1, y) + this_row[x] / 16;
			int nearest = value > 127 ? 255 : 0;

			check_pixel(x - 1, y, nearest);
			this_row[x + 1] += 7 * (value - nearest);
			next_row[x - 1] += 3 * (value - nearest);
			next_row[x] += 5 * (value - nearest);
			next_row[x + 1] += value - nearest;
		}
	}
}

/* Noise on every glass, then every flat grey. Only ST7920_DITHER_NONE may heed the threshold. */
static void on_many_pictures(enum st7920_dither dither, void (*check)(void))
{
	unsigned int i;

	picture.dither = dither;
	for (i = 0; i < 2 * GLASSES + 256; i++) {
		if (i < 2 * GLASSES) {
			glass = glass_number(i / 2);
			randomize(picture.luma, sizeof(picture.luma));
		} else {
			glass = glass_number(0);
			memset(picture.luma, i - 2 * GLASSES, sizeof(picture.luma));
		}
		picture.invert = i % 2;
		picture.threshold = 1 + below(255);
		render();
		check();
	}
}

static void dither_none_is_a_threshold(void)
{
	on_many_pictures(ST7920_DITHER_NONE, check_threshold);
}

static void dither_ordered_is_bayer(void)
{
	on_many_pictures(ST7920_DITHER_ORDERED, check_bayer);
}

static void dither_diffusion_is_floyd_steinberg(void)
{
	on_many_pictures(ST7920_DITHER_DIFFUSION, check_floyd_steinberg);
}

static void dither_every_threshold_against_every_brightness(void)
{
	unsigned int i;

	glass = glass_number(0);
	for (i = 0; i < sizeof(picture.luma); i++)
		picture.luma[i] = i;

	for (picture.threshold = 1; picture.threshold <= 255; picture.threshold++) {
		for (picture.invert = 0; picture.invert <= 1; picture.invert++) {
			render();
			check_threshold();
		}
	}
}

static int set_pixels_for(u8 grey)
{
	int x, y, count = 0;

	memset(picture.luma, grey, sizeof(picture.luma));
	render();
	for (y = 0; y < ST7920_ROWS; y++)
		for (x = 0; x < ST7920_ROW_WORDS; x++)
			count += __builtin_popcount(ram.gdram[y][x]);

	return count;
}

static void dither_keeps_black_white_and_the_tones_between(void)
{
	int grey;

	glass = glass_number(0);
	for (picture.dither = ST7920_DITHER_ORDERED; picture.dither <= ST7920_DITHER_DIFFUSION;
	     picture.dither++) {
		CHECK_EQUAL(set_pixels_for(0), 0);
		CHECK_EQUAL(set_pixels_for(255), 128 * 64);
		/* Within one step of the Bayer matrix */
		for (grey = 1; grey < 255; grey++)
			CHECK(abs(set_pixels_for(grey) - 128 * 64 * grey / 255) <= 128);
	}
}

const struct test_case dither_cases[] = {
	CASE(dither_none_is_a_threshold),
	CASE(dither_ordered_is_bayer),
	CASE(dither_diffusion_is_floyd_steinberg),
	CASE(dither_every_threshold_against_every_brightness),
	CASE(dither_keeps_black_white_and_the_tones_between),
	{ }
};
