// SPDX-License-Identifier: GPL-2.0-only
/* Power and reset. */

#include "bench.h"

static void pulse_reset(long long ns)
{
	set_pin(CHIP_RST, false);
	wait_ns(ns);
	set_pin(CHIP_RST, true);
}

static void the_rams_start_as_seeded_garbage(void)
{
	enum chip_ram which;
	unsigned int first;

	for (which = CHIP_DDRAM; which <= CHIP_GDRAM; which++) {
		config.seed = 1;
		power_on();
		first = ram(which, 63);
		power_on();
		CHECK(ram(which, 63) == first && ram(which, 62) != first);
		pulse_reset(10 * US);
		CHECK(ram(which, 63) != first);
		config.seed = 2;
		power_on();
		CHECK(ram(which, 63) != first);
	}
}

static void the_chip_is_deaf_for_40_ms(void)
{
	for (config.bus = CHIP_SERIAL; config.bus <= CHIP_PARALLEL8; config.bus++) {
		power_on();
		wait_ns(39 * MS);
		INSTRUCT("\x34");
		CHECK_FAULT("40 ms");
		CHECK(!status().extended);

		boot();
		pulse_reset(50 * MS);
		wait_ns(39 * MS);
		INSTRUCT("\x34");
		CHECK_FAULT("40 ms");
	}
}

static void reset_restores_the_registers(void)
{
	boot();
	INSTRUCT("\x34\x36\x04");
	set_pin(CHIP_RST, false);
	CHECK(status().in_reset && !lit_pixels());
	wait_ns(10 * US);
	set_pin(CHIP_RST, true);
	CHECK(!status().extended && !status().graphics_on && !status().display_on);
	CHECK(!status().reversed && status().eight_bit && status().resets == 1);
	CHECK_CLEAN();
	pulse_reset(10 * US - 1);
	CHECK_FAULT("reset pulse of 9999 ns");
}

static void levels_are_free_while_off_but_bytes_are_not(void)
{
	config.vdd_switched = true;
	for (config.bus = CHIP_SERIAL; config.bus <= CHIP_PARALLEL8; config.bus++) {
		power_on();
		set_pin(CHIP_E, true);
		set_pin(CHIP_RS, true);
		pulse_reset(1);
		set_pin(CHIP_E, false);
		CHECK(!status().powered && !status().resets);
		CHECK_CLEAN();
		INSTRUCT("\x30");
		CHECK_FAULT("no power");

		power_on();
		set_pin(CHIP_RST, false);
		set_pin(CHIP_VDD, true);
		INSTRUCT("\x30");
		CHECK_FAULT("held in reset");
	}
}

static void losing_power_loses_everything(void)
{
	boot();
	WRITE("AB");
	CHECK(lit_pixels());
	set_pin(CHIP_VDD, false);
	CHECK(!lit_pixels());
	set_pin(CHIP_VDD, true);
	CHECK(!status().display_on && ram(CHIP_DDRAM, 0) != 0x4142 && !status().resets);
	CHECK_CLEAN();
}

const struct test_case power_cases[] = {
	CASE(the_rams_start_as_seeded_garbage),
	CASE(the_chip_is_deaf_for_40_ms),
	CASE(reset_restores_the_registers),
	CASE(levels_are_free_while_off_but_bytes_are_not),
	CASE(losing_power_loses_everything),
	{}
};
