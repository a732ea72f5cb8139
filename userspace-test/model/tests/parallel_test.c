// SPDX-License-Identifier: GPL-2.0-only
/* The parallel receiver. */

#include <string.h>

#include "bench.h"

/* Two instruction strobes that meet every limit exactly, but for the one cut by 1 ns. */
static void tight_strobes(const char *cut)
{
	config.bus = CHIP_PARALLEL4;
	boot();
	set_lines(0x00, true);
	wait_ns(US);

	set_pin(CHIP_RS, false);
	wait_ns(10 - !strcmp(cut, "RS and RW set-up"));
	set_pin(CHIP_E, true);
	wait_ns(120 - !strcmp(cut, "E high") + !strcmp(cut, "data set-up"));
	set_pin(CHIP_DB7, true);
	wait_ns(40 - !strcmp(cut, "data set-up"));
	set_pin(CHIP_DB0, true);
	set_pin(CHIP_E, false);
	set_pin(CHIP_DB0, false);
	wait_ns(20 - !strcmp(cut, "hold"));
	set_pin(CHIP_DB7, false);
	wait_ns(1620 - !strcmp(cut, "E cycle"));
	set_pin(CHIP_E, true);
	wait_ns(160);
	set_pin(CHIP_E, false);
}

static void parallel_timing_is_exact(void)
{
	static const char *const rules[] = {
		"RS and RW set-up", "E high", "data set-up", "hold", "E cycle", NULL,
	};
	const char *const *rule;

	tight_strobes("nothing");
	CHECK_CLEAN();
	for (rule = rules; *rule; rule++) {
		tight_strobes(*rule);
		CHECK_FAULT(*rule);
	}
}

static void both_widths_carry_bytes(void)
{
	unsigned long long before;

	for (config.bus = CHIP_PARALLEL8; config.bus <= CHIP_PARALLEL4; config.bus++) {
		boot();
		before = status().wire_bytes;
		WRITE("Az");
		CHECK_CLEAN();
		CHECK(ram(CHIP_DDRAM, 0) == 0x417a);
		CHECK(status().wire_bytes == before + 2);
		CHECK(status().eight_bit == (config.bus == CHIP_PARALLEL8));
	}
}

static void unwired_lines_read_as_configured(void)
{
	config.bus = CHIP_PARALLEL4;
	settle();
	INSTRUCT("\x3f\x3f");
	CHECK(!status().extended);

	config.unwired_high = true;
	settle();
	INSTRUCT("\x30\x30");
	CHECK(status().extended && status().graphics_on);
	CHECK_CLEAN();

	boot();
	CHECK(!status().extended && !status().graphics_on && !status().eight_bit);
}

/* After this byte, the next is taken at that time, and lost 1 ns before. */
static void check_pace(unsigned char first, bool rs, long long least)
{
	int early;

	config.bus = CHIP_PARALLEL8;
	for (early = 0; early < 2; early++) {
		boot();
		strobe(first, rs);
		wait_ns(least - 2 * US - early);
		strobe('A', true);
		if (early)
			CHECK_FAULT("data 0x41 is lost");
		else
			CHECK_CLEAN();
	}
}

static void parallel_keeps_the_datasheet_pace(void)
{
	check_pace('A', true, 83 * US);
	check_pace(0x80, false, 83 * US);
}

static void a_write_time_is_for_addresses_and_data_alone(void)
{
	config.write_time_us = 45;
	check_pace('A', true, 45 * US);
	check_pace(0x80, false, 45 * US);
	check_pace(0x0c, false, 83 * US);
	check_pace(0x01, false, 1840 * US);
}

static void a_long_write_time_holds_for_every_byte(void)
{
	config.write_time_us = 100;
	check_pace('A', true, 100 * US);
	check_pace(0x0c, false, 100 * US);
}

static void control_lines_are_watched(void)
{
	config.bus = CHIP_PARALLEL8;
	boot();
	set_pin(CHIP_RW, true);
	INSTRUCT("\x08");
	CHECK_FAULT("RW=1");
	CHECK(status().display_on);

	boot();
	set_pin(CHIP_E, true);
	set_pin(CHIP_RS, true);
	CHECK_FAULT("while E is high");

	boot();
	WIRE("\xf8");
	CHECK_FAULT("no meaning on this bus");
}

static void nibbles_come_in_matching_pairs(void)
{
	config.bus = CHIP_PARALLEL4;
	boot();
	strobe(0x40, false);
	strobe(0x10, true);
	CHECK_FAULT("RS differs");

	boot();
	strobe(0x40, true);
	wait_ns(100 * MS);
	CHECK_FAULT("between two nibbles");
}

const struct test_case parallel_cases[] = {
	CASE(parallel_timing_is_exact),
	CASE(both_widths_carry_bytes),
	CASE(unwired_lines_read_as_configured),
	CASE(parallel_keeps_the_datasheet_pace),
	CASE(a_write_time_is_for_addresses_and_data_alone),
	CASE(a_long_write_time_holds_for_every_byte),
	CASE(control_lines_are_watched),
	CASE(nibbles_come_in_matching_pairs),
	{}
};
