// SPDX-License-Identifier: GPL-2.0-only
/*
 * Habits that the datasheet does not allow, and that work on real glass. Each is
 * drawn as it is there, whatever the seed, and is a fault only while judged.
 */

#include "bench.h"

static void check_habit(bool (*is_drawn_rightly)(void), const char *fault)
{
	for (config.seed = 0; config.seed < SEEDS; config.seed++) {
		boot();
		CHECK(is_drawn_rightly());
		CHECK_FAULT(fault);

		boot();
		chip_set_judging(chip, false);
		CHECK(is_drawn_rightly());
	}
}

static bool three_letters(void)
{
	WRITE("wxyz");
	INSTRUCT("\x80");
	WRITE("ABC");
	INSTRUCT("\x90");
	WRITE("DE");
	return ram(CHIP_DDRAM, 1) == ('C' << 8 | 'z') && ram(CHIP_DDRAM, 16) == ('D' << 8 | 'E');
}

static void a_lone_byte_lands_as_the_left_character(void)
{
	check_habit(three_letters, "odd byte count");
}

static bool display_on_in_the_extended_set(void)
{
	INSTRUCT("\x08");
	WRITE("AB");
	CHECK(!lit_pixels());
	INSTRUCT("\x34\x0c");
	return lit_pixels() && status().extended;
}

static void display_on_works_with_re_set(void)
{
	check_habit(display_on_in_the_extended_set, "display on with RE=1");
}

static bool graphics_from_the_basic_set(void)
{
	INSTRUCT("\x34\x85\x82\x30");
	WRITE("\x12\x34\x56\x78");
	INSTRUCT("\x34\x36");
	return glass_word(2, 5) == 0x1234 && glass_word(3, 5) == 0x5678 &&
	       ram(CHIP_DDRAM, 2) == 0x2020;
}

static void gdram_data_needs_no_re(void)
{
	check_habit(graphics_from_the_basic_set, "GDRAM data with RE=0");
}

/* DL falls together with RE rising, and comes back together with G. */
static bool graphics_with_dl_clear(void)
{
	INSTRUCT("\x24\x81\x80");
	WRITE("\x12\x34");
	INSTRUCT("\x36");
	return glass_word(0, 1) == 0x1234;
}

static void dl_means_nothing_on_the_serial_bus(void)
{
	check_habit(graphics_with_dl_clear, "DL=0");
}

/* At 800 kHz a burst has a byte every 20 us. */
static bool mode_changes_in_one_burst(void)
{
	WIRE("\xf8\x30\x40\x30\x60\x80\x30\x80\x10");
	WRITE("\x12\x34");
	return glass_word(1, 3) == 0x1234;
}

static void any_instruction_but_clear_runs_in_20_us(void)
{
	check_habit(mode_changes_in_one_burst, "20000 ns after an instruction that is no address");

	boot();
	bit_period = 1249;
	WIRE("\xf8\x30\x40\x30\x60");
	CHECK_FAULT("instruction 0x36 is lost");
	CHECK(!status().graphics_on);
}

const struct test_case field_cases[] = {
	CASE(a_lone_byte_lands_as_the_left_character),
	CASE(display_on_works_with_re_set),
	CASE(gdram_data_needs_no_re),
	CASE(dl_means_nothing_on_the_serial_bus),
	CASE(any_instruction_but_clear_runs_in_20_us),
	{}
};
