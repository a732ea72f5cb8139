// SPDX-License-Identifier: GPL-2.0-only
/* Each limit of the pace, met exactly and missed by 1 ns. */

#include <string.h>

#include "bench.h"

/* Sends wire bytes so that they end gap ns from now. */
static void end_after(long long gap, const char *bytes, size_t count)
{
	bit_period = 600;
	wait_ns(gap - (long long)count * 8 * bit_period);
	wire(bytes, count);
}

/* Sends a byte, then the data byte 'A' after a gap, which must be at least this long. */
static void check_gap(const char *first, bool data, long long least)
{
	int early;

	for (early = 0; early < 2; early++) {
		boot();
		burst(data, first, 1);
		end_after(least - early, "\xfa\x40\x10", 3);
		if (early)
			CHECK_FAULT("pace: data 0x41 is lost");
		else
			CHECK_CLEAN();
	}
}

static void check_burst(long long least)
{
	boot();
	WRITE("A");
	end_after(least, "\x40\x20", 2);
	CHECK_CLEAN();
	end_after(least - 1, "\x40\x30", 2);
	CHECK_FAULT("data 0x43 is lost");
	WRITE("DE");
	CHECK(ram(CHIP_DDRAM, 0) == 0x4142 && ram(CHIP_DDRAM, 1) == 0x4445);
}

static void field_pace(void)
{
	check_burst(20 * US);
	check_gap("A", true, 45 * US);
	check_gap("\x80", false, 45 * US);
	check_gap("\x40", false, 45 * US);
	check_gap("\x01", false, 1600 * US);
}

static void datasheet_pace(void)
{
	config.pace = CHIP_PACE_DATASHEET;
	check_burst(83 * US);
	check_gap("A", true, 83 * US);
	check_gap("\x80", false, 83 * US);
	check_gap("\x0c", false, 83 * US);
	check_gap("\x01", false, 1840 * US);
}

static void instructions_that_are_no_address_get_83_us(void)
{
	/* The last is a scroll offset. */
	static const char *const sequences[] = { "\x0c", "\x30", "\x34\x03\x40", NULL };
	const char *const *sequence;
	int early;

	for (sequence = sequences; *sequence; sequence++) {
		for (early = 0; early < 2; early++) {
			boot();
			burst(false, *sequence, strlen(*sequence));
			end_after(83 * US - early, "\x00\x20", 2);
			if (early)
				CHECK_FAULT("82999 ns after an instruction that is no address");
			else
				CHECK_CLEAN();
		}
	}
}

static void start_up_has_waits_of_its_own(void)
{
	settle();
	INSTRUCT("\x30");
	end_after(100 * US - 1, "\x30\x00", 2);
	CHECK_FAULT("start-up: a wait of 99999 ns");

	settle();
	INSTRUCT("\x30\x30\x0c\x01");
	end_after(10 * MS - 1, "\x00\x60", 2);
	CHECK_FAULT("it needs 10000000 ns");

	settle();
	INSTRUCT("\x30\x0c");
	CHECK_FAULT("two function sets");
}

static void the_fault_list_is_bounded_and_timed(void)
{
	int i;

	power_on();
	wait_ns(2000 * MS - 8 * 599 + 5);
	bit_period = 599;
	for (i = 0; i < 2 * CHIP_MAX_FAULTS; i++)
		WIRE("\xf8");
	CHECK_FAULT("2.000000005 s: ");
	CHECK(chip_fault(chip, CHIP_MAX_FAULTS - 1) && !chip_fault(chip, CHIP_MAX_FAULTS));
}

const struct test_case pace_cases[] = {
	CASE(field_pace),
	CASE(datasheet_pace),
	CASE(instructions_that_are_no_address_get_83_us),
	CASE(start_up_has_waits_of_its_own),
	CASE(the_fault_list_is_bounded_and_timed),
	{}
};
