// SPDX-License-Identifier: GPL-2.0-only
/* Damage, and the chip when it is not judged. */

#include <string.h>

#include "bench.h"

static void damage_is_not_judged(void)
{
	static const unsigned char bits[] = { 0xfa, 0x40, 0x10, 0x40, 0x20 };

	boot();
	chip_force(chip, 0x00, false);
	chip_force(chip, 0x83, false);
	chip_noise(chip, bits, 39);
	CHECK(ram(CHIP_DDRAM, 3) == 0x2020);
	chip_noise(chip, bits + 1, 1);
	CHECK(ram(CHIP_DDRAM, 3) == 0x4142 && status().judging);
	CHECK_CLEAN();
}

static void a_stray_strobe_swaps_the_nibbles(void)
{
	config.bus = CHIP_PARALLEL4;
	boot();
	chip_stray_strobe(chip, 0x4, true);
	WRITE("\x14\x20");
	CHECK(ram(CHIP_DDRAM, 0) == 0x4142);
}

static void a_brown_out_restarts_the_chip(void)
{
	boot();
	wait_ns(MS);
	chip_power_cycle(chip, now);
	CHECK(status().powered && !status().display_on);
	INSTRUCT("\x30");
	CHECK_FAULT("40 ms");
}

static void seeds_pick_different_readings(void)
{
	int both_bits = 0, lone_bytes = 0, six_ones = 0;
	bool took;

	for (config.seed = 0; config.seed < SEEDS; config.seed++) {
		boot();
		chip_set_judging(chip, false);
		WRITE("A");
		INSTRUCT("\x81");
		lone_bytes += ram(CHIP_DDRAM, 0) == 0x4120;

		INSTRUCT("\x36");
		took = status().graphics_on;
		both_bits += took;
		INSTRUCT("\x34\x30\x36");
		CHECK(status().graphics_on == took);

		INSTRUCT("\x32\x32\x32");
		WIRE("\x01");
		INSTRUCT("\x08");
		six_ones += status().display_on;
		CHECK_CLEAN();
	}
	CHECK(both_bits > 0 && both_bits < SEEDS);
	CHECK(lone_bytes > 0 && lone_bytes < SEEDS);
	CHECK(six_ones > 0 && six_ones < SEEDS);
}

static void any_scrambled_chip_can_be_recovered(void)
{
	int standby = 0, extended = 0, nibbles = 0;

	config.cs_tied_high = true;
	for (config.seed = 0; config.seed < 10 * SEEDS; config.seed++) {
		power_on();
		chip_set_judging(chip, false);
		chip_scramble(chip, config.seed);
		standby += status().standby;
		extended += status().extended;
		nibbles += !status().eight_bit;

		INSTRUCT("\x30");
		INSTRUCT("\x30\x30\x30\x30\x34\x34\x03\x40\x02\x30\x0c\x02\x06\x01");
		wait_ns(2 * MS);
		CHECK(!status().reversed && status().display_on && !lit_pixels());
		WRITE("AB");
		CHECK(ram(CHIP_DDRAM, 0) == 0x4142 && glass_word(0, 0));
	}
	CHECK(standby > 0 && extended > standby && nibbles > 0);
}

/* The sanitizers watch the indices; a copy that renders afresh watches the cached glass. */
static void random_bytes_keep_the_glass_current(void)
{
	unsigned long long state = 1;
	struct chip *twin;
	int i;

	for (config.seed = 0; config.seed < 4; config.seed++) {
		boot();
		chip_set_judging(chip, false);
		for (i = 0; i < 3000; i++) {
			unsigned char byte;

			state = state * 6364136223846793005ULL + 1442695040888963407ULL;
			byte = (state >> 56) >> (state >> 40) % 6;
			burst(state >> 50 & 1, (const char *)&byte, 1);

			twin = chip_copy(chip);
			chip_set_judging(twin, false);
			CHECK(!memcmp(chip_glass(chip), chip_glass(twin), 128 * 64 / 8));
			chip_free(twin);
		}
	}
}

const struct test_case damage_cases[] = {
	CASE(damage_is_not_judged),
	CASE(a_stray_strobe_swaps_the_nibbles),
	CASE(a_brown_out_restarts_the_chip),
	CASE(seeds_pick_different_readings),
	CASE(any_scrambled_chip_can_be_recovered),
	CASE(random_bytes_keep_the_glass_current),
	{}
};
