// SPDX-License-Identifier: GPL-2.0-only
/* The serial receiver. */

#include "bench.h"

static void bang(const char *bits, unsigned int period)
{
	for (; *bits; bits++) {
		if (*bits == ' ')
			continue;
		set_pin(CHIP_SID, *bits == '1');
		wait_ns(period / 2);
		set_pin(CHIP_SCLK, true);
		set_pin(CHIP_SCLK, true);
		wait_ns(period - period / 2);
		set_pin(CHIP_SCLK, false);
	}
}

static void bursts_need_no_cs_edge(void)
{
	unsigned long long before;

	boot();
	before = status().wire_bytes;
	bit_period = 2000;
	WIRE("\xf8\x80\x10\xfa\x40\x10\x40\x20\x70\xf0\x40\x40");
	CHECK_CLEAN();
	CHECK(ram(CHIP_DDRAM, 1) == 0x4142 && ram(CHIP_DDRAM, 2) == 0x7f44);
	CHECK(status().wire_bytes == before + 12);
}

static void edges_and_bytes_share_a_receiver(void)
{
	boot();
	bang("11111010 01000000", 2000);
	WIRE("\x10");
	bang("01000000 00100000", 2000);
	CHECK_CLEAN();
	CHECK(ram(CHIP_DDRAM, 0) == 0x4142);
}

static void only_modes_0_and_3_work(void)
{
	int mode;

	for (mode = 0; mode < 4; mode++) {
		boot();
		spi_mode = mode;
		WRITE("AB");
		if (mode == 0 || mode == 3)
			CHECK_CLEAN();
		else
			CHECK_FAULT("SPI mode");
		CHECK((ram(CHIP_DDRAM, 0) == 0x4142) == (mode == 0 || mode == 3));
	}
}

static void sclk_period_is_600_ns(void)
{
	boot();
	bit_period = 600;
	WRITE("AB");
	wait_ns(US);
	bang("11111010", 600);
	CHECK_CLEAN();
	bang("0", 599);
	CHECK_FAULT("SCLK period of 599");

	boot();
	bit_period = 599;
	WIRE("\xfa");
	CHECK_FAULT("SCLK period of 599");
}

static void pulse(long long high, long long low)
{
	set_pin(CHIP_SCLK, true);
	wait_ns(high);
	set_pin(CHIP_SCLK, false);
	wait_ns(low);
}

static void each_phase_of_sclk_is_300_ns(void)
{
	boot();
	pulse(300, 2000);
	pulse(2000, 300);
	pulse(300, 300);
	CHECK_CLEAN();
	pulse(299, 2000);
	CHECK_FAULT("SCLK high time of 299");

	boot();
	pulse(2000, 299);
	CHECK_CLEAN();
	pulse(2000, 2000);
	CHECK_FAULT("SCLK low time of 299");
}

static void five_ones_realign_and_keep_the_half_word(void)
{
	boot();
	WRITE("A");
	bang("010", 2000);
	WRITE("B");
	CHECK_FAULT("cuts a payload byte short");
	CHECK(ram(CHIP_DDRAM, 0) == 0x4142);
}

static void cs_low_drops_only_a_partial_byte(void)
{
	boot();
	WRITE("A");
	WIRE("\x50");
	set_pin(CHIP_CS, false);
	set_pin(CHIP_CS, true);
	WRITE("B");
	CHECK_FAULT("CS falls");
	CHECK(ram(CHIP_DDRAM, 0) == 0x4142);
}

static void a_start_byte_follows_each_cs_edge(void)
{
	boot();
	set_pin(CHIP_CS, false);
	set_pin(CHIP_CS, true);
	CHECK_CLEAN();
	WIRE("\x00\x80");
	CHECK_FAULT("no start byte");
	CHECK(status().display_on);
}

static void cs_low_does_not_isolate(void)
{
	boot();
	set_pin(CHIP_CS, false);
	bang("0", 2000);
	CHECK_CLEAN();
	WRITE("AB");
	CHECK_FAULT("CS is low");
	CHECK(ram(CHIP_DDRAM, 0) == 0x4142);
}

static void tied_cs_stays_high(void)
{
	config.cs_tied_high = true;
	boot();
	set_pin(CHIP_CS, false);
	WRITE("AB");
	CHECK_CLEAN();
}

static void bad_framing_is_named(void)
{
	boot();
	WIRE("\xfc");
	CHECK_FAULT("RW=1");

	boot();
	WIRE("\xff");
	CHECK_FAULT("six ones");

	boot();
	WIRE("\xf9");
	CHECK_FAULT("must end in 0");

	boot();
	WIRE("\xf8\x02\x80");
	CHECK_FAULT("four zeros");
	CHECK(status().display_on);
}

static void resting_in_mid_byte_is_a_fault(void)
{
	boot();
	WIRE("\xf8\x80");
	wait_ns(100 * MS);
	CHECK_FAULT("middle of a byte");
}

const struct test_case serial_cases[] = {
	CASE(bursts_need_no_cs_edge),
	CASE(edges_and_bytes_share_a_receiver),
	CASE(only_modes_0_and_3_work),
	CASE(sclk_period_is_600_ns),
	CASE(each_phase_of_sclk_is_300_ns),
	CASE(five_ones_realign_and_keep_the_half_word),
	CASE(cs_low_drops_only_a_partial_byte),
	CASE(a_start_byte_follows_each_cs_edge),
	CASE(cs_low_does_not_isolate),
	CASE(tied_cs_stays_high),
	CASE(bad_framing_is_named),
	CASE(resting_in_mid_byte_is_a_fault),
	{}
};
