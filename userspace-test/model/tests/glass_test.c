// SPDX-License-Identifier: GPL-2.0-only
/* What is lit. */

#include "bench.h"

/* CGRAM glyph 1, whose top row is 0xf00f and the rest dark, into a DDRAM cell. */
static void put_icon(const char *address)
{
	static const char rows[2 * CHIP_GLYPH_ROWS] = "\xf0\x0f";

	INSTRUCT("\x50");
	burst(true, rows, sizeof(rows));
	burst(false, address, 1);
	WRITE("\x00\x02");
}

static void the_128x64_glass_is_folded(void)
{
	boot_into_graphics();
	CHECK(!lit_pixels());
	INSTRUCT("\x85\x87");
	WRITE("\x80\x01\xc0\x00");
	CHECK(glass_word(7, 5) == 0x8001 && glass_word(0, 37) == 0xc000 && lit_pixels() == 4);
}

static void flat_glasses_are_not(void)
{
	config.height = 32;
	config.width = 144;
	boot_into_graphics();
	INSTRUCT("\x85\x88");
	WRITE("\x80\x01\xc0\x00");
	CHECK(glass_word(8, 5) == 0x8001 && lit_pixels() == 2);

	config.width = 256;
	boot();
	put_icon("\x9f");
	CHECK(glass_word(15, 16) == 0xf00f && lit_pixels() == 8);
}

static void other_glasses_are_refused(void)
{
	config.width = 256;
	CHECK(!chip_new(&config));
	config.width = 272;
	config.height = 32;
	CHECK(!chip_new(&config));
}

static void text_rows_interleave(void)
{
	static const char starts[] = "\x80\x90\x88\x98";
	int row;

	for (row = 0; row < 4; row++) {
		boot();
		put_icon(&starts[row]);
		CHECK(glass_word(0, 16 * row) == 0xf00f && lit_pixels() == 8);
		CHECK_CLEAN();
	}
}

static void text_is_xored_with_graphics(void)
{
	boot_into_graphics();
	INSTRUCT("\x80\x80");
	WRITE("\xff\x00");
	INSTRUCT("\x32");
	put_icon("\x80");
	CHECK(glass_word(0, 0) == 0x0f0f);
	INSTRUCT("\x08");
	CHECK(glass_word(0, 0) == 0xff00);
	INSTRUCT("\x36\x34");
	CHECK(!lit_pixels());
	CHECK_CLEAN();
}

static void glyphs_come_from_the_font(void)
{
	static struct chip_font font;

	font.half['A'][3] = 0x81;
	font.half['B'][3] = 0x18;
	font.wide[0xb0a1 - CHIP_FIRST_WIDE][4] = 0x1234;
	font.has_wide[0xb0a1 - CHIP_FIRST_WIDE] = true;
	config.font = &font;
	boot();
	WRITE("AB\xb0\xa1");
	CHECK(glass_word(0, 3) == 0x8118 && glass_word(1, 4) == 0x1234 && lit_pixels() == 9);
	WRITE("\xb0\xa2");
	CHECK(glass_word(2, 0));
}

static void characters_differ_with_no_font(void)
{
	boot();
	WRITE("A B A ");
	CHECK(glass_word(0, 0) && !(glass_word(0, 0) & 0xff));
	CHECK(glass_word(0, 0) == glass_word(2, 0) && glass_word(0, 0) != glass_word(1, 0));
}

static void scroll_moves_both_layers(void)
{
	boot_into_graphics();
	INSTRUCT("\xbf\x81");
	WRITE("\x00\x01");
	INSTRUCT("\x32");
	put_icon("\x80");
	INSTRUCT("\x36\x03\x7e");
	CHECK(glass_word(1, 1) == 0x0001 && glass_word(0, 2) == 0xf00f && lit_pixels() == 9);
	INSTRUCT("\x40\x02");
	CHECK(glass_word(0, 0) == 0xf00f && lit_pixels() == 8);
	CHECK_CLEAN();
}

static void a_shift_rotates_text_across_the_fold(void)
{
	boot();
	put_icon("\x80");
	INSTRUCT("\x1c");
	CHECK(glass_word(1, 0) == 0xf00f);
	INSTRUCT("\x18\x18");
	CHECK(glass_word(7, 32) == 0xf00f);
	INSTRUCT("\x07");
	WRITE("  ");
	CHECK(glass_word(6, 32) == 0xf00f);
	INSTRUCT("\x02");
	CHECK(glass_word(0, 0) == 0xf00f && lit_pixels() == 8);
}

static void reverse_toggles_two_rows(void)
{
	boot();
	INSTRUCT("\x34\x05");
	CHECK(status().reversed && lit_pixels() == 2 * 16 * 128);
	CHECK(glass_word(0, 16) == 0xffff && glass_word(7, 63) == 0xffff);
	INSTRUCT("\x05");
	CHECK(!status().reversed && !lit_pixels());
	CHECK_CLEAN();
	INSTRUCT("\x06");
	CHECK(glass_word(0, 0) == 0xffff && glass_word(0, 32) == 0xffff);
}

static void the_cursor_follows_the_address(void)
{
	boot();
	INSTRUCT("\x0e\x89");
	CHECK(glass_word(1, 47) == 0xffff && lit_pixels() == 16);
	WRITE("  ");
	CHECK(glass_word(2, 47) == 0xffff && lit_pixels() == 16);
	INSTRUCT("\x0d");
	CHECK(glass_word(2, 32) == 0xffff && lit_pixels() == 16 * 16);
}

const struct test_case glass_cases[] = {
	CASE(the_128x64_glass_is_folded),
	CASE(flat_glasses_are_not),
	CASE(other_glasses_are_refused),
	CASE(text_rows_interleave),
	CASE(text_is_xored_with_graphics),
	CASE(glyphs_come_from_the_font),
	CASE(characters_differ_with_no_font),
	CASE(scroll_moves_both_layers),
	CASE(a_shift_rotates_text_across_the_fold),
	CASE(reverse_toggles_two_rows),
	CASE(the_cursor_follows_the_address),
	{}
};
