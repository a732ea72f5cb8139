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

/* Relies on one open point, and returns whether the chip took the unkind reading. */
static bool is_unkind(int point)
{
	switch (point) {
	case 0:
		WIRE("\xf8\x00\xc0\x01");
		INSTRUCT("\x08");
		return status().display_on;
	case 1:
		WIRE("\xf8\x02\x80");
		return status().display_on;
	case 2:
		INSTRUCT("\x36");
		return !status().graphics_on;
	case 3:
		INSTRUCT("\x34\x36\x30");
		return !status().extended;
	case 4:
		INSTRUCT("\x08\x34\x36");
		return lit_pixels();
	case 5:
		INSTRUCT("\x34\x80\x80");
		WRITE("AB");
		INSTRUCT("\x01");
		return ram(CHIP_GDRAM, 0) != 0x4142;
	case 6:
		INSTRUCT("\x34\x01\x04");
		return !status().reversed;
	case 7:
		INSTRUCT("\x34\x08");
		return status().display_on;
	case 8:
		WRITE("AB");
		INSTRUCT("\x34\x50");
		return lit_pixels();
	case 9:
		INSTRUCT("\x34\x80\x80\x81");
		WRITE("AB");
		return ram(CHIP_GDRAM, 0) == 0x4142;
	default:
		INSTRUCT("\x9f");
		WRITE("ABCD");
		return ram(CHIP_DDRAM, 0) == 0x2020;
	}
}

static void only_unjudged_seeds_pick_kind_readings(void)
{
	int point, unkind;

	for (point = 0; point <= 10; point++) {
		unkind = 0;
		for (config.seed = 0; config.seed < SEEDS; config.seed++) {
			boot();
			CHECK(is_unkind(point));
			boot();
			chip_set_judging(chip, false);
			unkind += is_unkind(point);
			CHECK_CLEAN();
		}
		CHECK(unkind > 0 && unkind < SEEDS);
	}
}

static bool has_fault(const char *text)
{
	unsigned int i;

	for (i = 0; chip_fault(chip, i); i++)
		if (strstr(chip_fault(chip, i), text))
			return true;

	return false;
}

static void scramble_leaves_work_unfinished(void)
{
	static const char *const states[] = {
		"middle of a byte", "between two nibbles", "Y with no X", "odd byte count", NULL,
	};
	const char *const *state;
	int seed, seen;

	for (state = states; *state; state++) {
		config.bus = state == states ? CHIP_SERIAL : CHIP_PARALLEL4;
		seen = 0;
		for (seed = 0; seed < 4 * SEEDS; seed++) {
			power_on();
			chip_scramble(chip, seed);
			wait_ns(100 * MS);
			seen += has_fault(*state);
		}
		CHECK(seen > 0 && seen < 4 * SEEDS);
	}
}

static void a_scrambled_chip_may_lose_one_byte(void)
{
	int seed, tried = 0, lost = 0;

	for (seed = 0; seed < 4 * SEEDS; seed++) {
		settle();
		chip_scramble(chip, seed);
		if (status().extended || status().display_on)
			continue;
		set_pin(CHIP_CS, false);
		set_pin(CHIP_CS, true);
		INSTRUCT("\x0c");
		tried++;
		lost += !status().display_on;
		INSTRUCT("\x0c");
		CHECK(status().display_on);
	}
	CHECK(lost > 0 && lost < tried);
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
	CASE(only_unjudged_seeds_pick_kind_readings),
	CASE(scramble_leaves_work_unfinished),
	CASE(a_scrambled_chip_may_lose_one_byte),
	CASE(any_scrambled_chip_can_be_recovered),
	CASE(random_bytes_keep_the_glass_current),
	{}
};
