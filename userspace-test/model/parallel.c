// SPDX-License-Identifier: GPL-2.0-only
/* The parallel receiver: the timing around E, and nibbles into bytes. */

#include "internal.h"

#define E_CYCLE		1800
#define E_HIGH		160
#define RS_SET_UP	10
#define DATA_SET_UP	40
#define HOLD		20

static int first_wired(const struct chip *chip)
{
	return chip->config.bus == CHIP_PARALLEL4 ? CHIP_DB4 : CHIP_DB0;
}

static void check_time(struct chip *chip, const char *rule, s64 since, s64 least)
{
	if (chip_running(chip) && chip->now - since < least)
		chip_report(chip, "%s of %lld ns; it needs %lld ns",
			    rule, chip->now - since, least);
}

static s64 last_change(const struct chip *chip, int first, int last)
{
	s64 latest = LONG_AGO;
	int pin;

	for (pin = first; pin <= last; pin++) {
		s64 at = chip->pin[pin] ? chip->rose_at[pin] : chip->fell_at[pin];

		if (at > latest)
			latest = at;
	}

	return latest;
}

void chip_parallel_latch(struct chip *chip, u8 lines, bool rs, bool timed)
{
	struct transfer transfer = { .byte = lines, .data = rs };
	struct parallel *rx = &chip->parallel;

	chip->last_traffic_at = chip->now;

	if (!chip->reg.eight_bit) {
		rx->half_byte = !rx->half_byte;
		if (rx->half_byte) {
			rx->first_nibble = lines >> 4;
			rx->first_rs = rs;
			return;
		}
		if (rs != rx->first_rs)
			chip_report(chip, "RS differs between the two nibbles of a byte");
		transfer.byte = rx->first_nibble << 4 | lines >> 4;
	} else if (chip->config.bus == CHIP_PARALLEL4) {
		transfer.byte = (lines & 0xf0) | (chip->config.unwired_high ? 0x0f : 0);
		transfer.low_bits_float = true;
	}

	if (timed)
		chip->wire_bits += 8;
	chip_receive(chip, &transfer, timed);
}

static void strobe_begins(struct chip *chip)
{
	check_time(chip, "E cycle", chip->rose_at[CHIP_E], E_CYCLE);
	check_time(chip, "RS and RW set-up", last_change(chip, CHIP_RS, CHIP_RW), RS_SET_UP);
	chip->parallel.strobing = true;
}

static void strobe_ends(struct chip *chip)
{
	const char *deaf = chip_why_deaf(chip, chip->now);
	u8 lines = 0;
	int pin;

	/* E was high before the last reset or change of power: it is only being parked. */
	if (!chip->parallel.strobing)
		return;
	chip->parallel.strobing = false;

	if (deaf) {
		chip_report(chip, "byte lost: %s", deaf);
		return;
	}

	check_time(chip, "E high", chip->rose_at[CHIP_E], E_HIGH);
	check_time(chip, "data set-up", last_change(chip, first_wired(chip), CHIP_DB7),
		   DATA_SET_UP);
	if (chip->pin[CHIP_RW]) {
		chip_report(chip, "a strobe with RW=1 makes the chip drive the bus");
		return;
	}

	for (pin = first_wired(chip); pin <= CHIP_DB7; pin++)
		lines |= chip->pin[pin] << (pin - CHIP_DB0);
	chip_parallel_latch(chip, lines, chip->pin[CHIP_RS], true);
}

void chip_parallel_edge(struct chip *chip, enum chip_pin pin, bool level)
{
	bool control = pin == CHIP_RS || pin == CHIP_RW;

	if (pin == CHIP_E && level)
		strobe_begins(chip);
	else if (pin == CHIP_E)
		strobe_ends(chip);
	else if (control && chip->parallel.strobing && chip_running(chip))
		chip_report(chip, "RS or RW changes while E is high");
	else if (control || (int)pin >= first_wired(chip))
		check_time(chip, "hold", chip->fell_at[CHIP_E], HOLD);
}
