// SPDX-License-Identifier: GPL-2.0-only
/* Instructions and memory. */

#include <string.h>

#include "bench.h"

static void one_mode_bit_at_a_time(void)
{
	boot();
	INSTRUCT("\x36");
	CHECK_FAULT("more than one of DL, RE and G");
	CHECK(status().extended && !status().graphics_on);

	boot();
	INSTRUCT("\x34\x36\x30");
	CHECK_FAULT("more than one of DL, RE and G");
}

static void g_survives_the_basic_set(void)
{
	boot();
	INSTRUCT("\x34\x36\x32\x30");
	CHECK(!status().extended && status().graphics_on);
	INSTRUCT("\x36\x34\x30\x32");
	CHECK(!status().graphics_on);
	CHECK_CLEAN();
}

static void x_wraps_and_y_stays(void)
{
	boot_into_graphics();
	INSTRUCT("\xbf\x8f");
	WRITE("\x12\x34\x56\x78");
	CHECK(ram(CHIP_GDRAM, 63 * 16 + 15) == 0x1234 && ram(CHIP_GDRAM, 63 * 16) == 0x5678);
	CHECK_CLEAN();
}

static void clear_spares_gdram_and_counts_up(void)
{
	unsigned int before;

	boot();
	before = ram(CHIP_GDRAM, 7);
	INSTRUCT("\x04\x85");
	WRITE("ABCD");
	CHECK(ram(CHIP_DDRAM, 5) == 0x4142 && ram(CHIP_DDRAM, 4) == 0x4344);
	INSTRUCT("\x01");
	wait_ns(2 * MS);
	WRITE("EFGH");
	CHECK(ram(CHIP_DDRAM, 1) == 0x4748 && ram(CHIP_DDRAM, 5) == 0x2020);
	CHECK(ram(CHIP_GDRAM, 7) == before && status().clears == 2);
	CHECK_CLEAN();
}

static void cursor_moves_and_home_set_the_address(void)
{
	boot();
	INSTRUCT("\x85\x14\x14\x10");
	WRITE("AB");
	INSTRUCT("\x02");
	WRITE("CD");
	CHECK(ram(CHIP_DDRAM, 6) == 0x4142 && ram(CHIP_DDRAM, 0) == 0x4344);
	CHECK_CLEAN();
}

static void open_points_are_faults(void)
{
	/* The fault comes with the last byte, and no sooner. */
	static const struct {
		const char *instructions;
		const char *data;
		const char *fault;
	} rules[] = {
		{ "\x34\x03\x30\x40", "", "needs SR=0" },
		{ "\x34\x41", "", "needs SR=1" },
		{ "\x34\x08", "", "no known meaning" },
		{ "\x34\x14", "", "no known meaning" },
		{ "\x34\x06", "", "toggles reverse" },
		{ "\x34\x81\x34", "", "Y with no X" },
		{ "\x34\x81", "A", "Y with no X" },
		{ "\x34\xc0", "", "Y=64" },
		{ "\x34\x80\x90", "", "X=16" },
		{ "\x80\x34", "AB", "data with RE=1" },
		{ "\xa0", "", "past 0x9f" },
		{ "\x9f", "ABCD", "runs past DDRAM" },
		{ "\x7f", "ABCD", "end of CGRAM" },
		{ "\x18\x02", "", "undo a display shift" },
		{ "\x80", "A\x80", "no character ROM" },
		{ "\x80", "A\xb0", "no character ROM" },
		{ "\x80", "\x01\x41", "no character ROM" },
		{ "\x80", "\xa4\x40", "no character ROM" },
		{ "\x34\x01\x02", "", "ends standby" },
		{ "\x34\x01", "A", "lost in standby" },
		{}
	};
	size_t i, instructions, data;

	for (i = 0; rules[i].fault; i++) {
		instructions = strlen(rules[i].instructions);
		data = strlen(rules[i].data);
		boot();
		burst(false, rules[i].instructions, instructions - !data);
		if (data)
			burst(true, rules[i].data, data - 1);
		CHECK_CLEAN();
		if (data)
			burst(true, rules[i].data + data - 1, 1);
		else
			burst(false, rules[i].instructions + instructions - 1, 1);
		CHECK_FAULT(rules[i].fault);
	}
}

static void zero_is_no_filler(void)
{
	boot();
	INSTRUCT("\x00");
	CHECK_FAULT("no filler");
	CHECK(status().clears == 1);
}

static void data_needs_an_address(void)
{
	settle();
	INSTRUCT("\x30\x30");
	WRITE("AB");
	CHECK_FAULT("before any address");
}

static void big5_has_its_own_range(void)
{
	config.rom = CHIP_ROM_BIG5;
	boot();
	WRITE("\xa1\x40\xd7\x5f");
	CHECK_CLEAN();
	WRITE("\xd7\x60");
	CHECK_FAULT("no character ROM");
}

static void an_instruction_abandons_half_a_word(void)
{
	boot();
	WRITE("A");
	INSTRUCT("\x80");
	CHECK_FAULT("odd byte count");
	WRITE("BC");
	CHECK(ram(CHIP_DDRAM, 0) == 0x4243);
}

static void resting_states_are_reported_once(void)
{
	boot();
	WRITE("A");
	wait_ns(100 * MS - 1);
	CHECK_CLEAN();
	wait_ns(1);
	CHECK_FAULT("odd byte count");
	wait_ns(500 * MS);
	CHECK(!chip_fault(chip, 1));

	boot();
	INSTRUCT("\x34\x80");
	wait_ns(100 * MS);
	CHECK_FAULT("Y with no X");

	boot();
	INSTRUCT("\x08\x34\x36");
	wait_ns(100 * MS - 1);
	CHECK_CLEAN();
	wait_ns(1);
	CHECK_FAULT("G=1 with D=0");
	wait_ns(500 * MS);
	CHECK(!chip_fault(chip, 1));
}

static void standby_is_dark_and_loses_gdram(void)
{
	boot_into_graphics();
	INSTRUCT("\x01");
	CHECK(status().standby && status().clears == 1 && !lit_pixels());
	INSTRUCT("\x36");
	CHECK(!status().standby && lit_pixels() > 3000);
	CHECK_CLEAN();
}

static void the_waking_instruction_may_be_lost(void)
{
	int lost = 0;

	for (config.seed = 0; config.seed < SEEDS; config.seed++) {
		boot();
		INSTRUCT("\x34\x01\x30");
		lost += status().extended;
		INSTRUCT("\x30");
		CHECK(!status().extended);
		CHECK_CLEAN();
	}
	CHECK(lost > 0 && lost < SEEDS);
}

const struct test_case core_cases[] = {
	CASE(one_mode_bit_at_a_time),
	CASE(g_survives_the_basic_set),
	CASE(x_wraps_and_y_stays),
	CASE(clear_spares_gdram_and_counts_up),
	CASE(cursor_moves_and_home_set_the_address),
	CASE(open_points_are_faults),
	CASE(zero_is_no_filler),
	CASE(data_needs_an_address),
	CASE(big5_has_its_own_range),
	CASE(an_instruction_abandons_half_a_word),
	CASE(resting_states_are_reported_once),
	CASE(standby_is_dark_and_loses_gdram),
	CASE(the_waking_instruction_may_be_lost),
	{}
};
