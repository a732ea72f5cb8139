// SPDX-License-Identifier: GPL-2.0-only
/* Where a touch screen that emulates the chip differs from it. */

#include "bench.h"

/* With four pixels of graphics at the top left */
static void boot_emulator(void)
{
	config.emulator = true;
	boot();
	INSTRUCT("\x34\x36\x80\x80");
	WRITE("\xf0\x00");
	CHECK(glass_word(0, 0) == 0xf000 && lit_pixels() == 4);
}

static void an_emulator_starts_blank_and_has_no_reset_pin(void)
{
	config.emulator = true;
	power_on();
	CHECK(!lit_pixels());

	boot_emulator();
	set_pin(CHIP_RST, false);
	CHECK(lit_pixels() == 4 && status().graphics_on && !status().resets);
}

static void an_emulator_writes_on_past_the_row(void)
{
	boot_emulator();
	INSTRUCT("\x85\x8f");
	WRITE("\x12\x34");
	CHECK_CLEAN();
	WRITE("\x56\x78");
	CHECK_FAULT("past X=15");
	CHECK(glass_word(7, 37) == 0x1234 && !glass_word(0, 5) && glass_word(0, 6) == 0x5678);
}

static void an_emulator_drops_gdram_data_while_graphics_are_off(void)
{
	boot_emulator();
	INSTRUCT("\x34\x80\x80");
	WRITE("\x12\x34");
	INSTRUCT("\x30\x81");
	WRITE("AB");
	INSTRUCT("\x34\x36");
	CHECK(glass_word(0, 0) == 0xf000 && ram(CHIP_DDRAM, 1) == 0x4142);
	CHECK_CLEAN();
}

static void an_emulator_takes_every_bit_of_a_function_set(void)
{
	boot_emulator();
	INSTRUCT("\x30");
	CHECK(!status().extended && !status().graphics_on);
	INSTRUCT("\x36");
	CHECK(status().extended && status().graphics_on);
	CHECK_CLEAN();
}

static void an_emulator_clears_graphics_too(void)
{
	boot_emulator();
	INSTRUCT("\x32\x01");
	CHECK(!lit_pixels());
}

static void an_emulator_neither_blanks_nor_scrolls(void)
{
	unsigned int lit;

	boot_emulator();
	INSTRUCT("\x32\x81");
	WRITE("AB");
	lit = lit_pixels();
	CHECK(lit > 4);

	INSTRUCT("\x36\x03\x45");
	CHECK(glass_word(0, 0) == 0xf000 && lit_pixels() == lit);
	INSTRUCT("\x34\x30\x08\x34\x01");
	CHECK(status().standby && glass_word(0, 0) == 0xf000 && lit_pixels() == lit);
	CHECK_CLEAN();
}

const struct test_case emulator_cases[] = {
	CASE(an_emulator_starts_blank_and_has_no_reset_pin),
	CASE(an_emulator_writes_on_past_the_row),
	CASE(an_emulator_drops_gdram_data_while_graphics_are_off),
	CASE(an_emulator_takes_every_bit_of_a_function_set),
	CASE(an_emulator_clears_graphics_too),
	CASE(an_emulator_neither_blanks_nor_scrolls),
	{}
};
