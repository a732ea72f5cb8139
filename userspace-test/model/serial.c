// SPDX-License-Identifier: GPL-2.0-only
/*
 * The serial receiver, a bit at a time:
 *
 *   1 1 1 1 1  RW RS 0  { D7 D6 D5 D4 0 0 0 0  D3 D2 D1 D0 0 0 0 0 } ...
 *   hunt       header     payload
 */

#include "internal.h"

#define SCLK_PERIOD	600
#define SCLK_PULSE	300
#define SYNC_ONES	5
#define HEADER_BITS	3
#define HEADER_RW	0x4
#define HEADER_RS	0x2
#define HEADER_STOP	0x1
#define PAYLOAD_BITS	16
#define PAYLOAD_PADDING	0x0f0f

static void enter(struct serial *rx, enum serial_phase phase)
{
	rx->phase = phase;
	rx->bits = 0;
	rx->shifter = 0;
}

static void take_header(struct chip *chip)
{
	struct serial *rx = &chip->serial;

	/* RW=1 is a sixth one, and was reported as that. */
	if (rx->shifter & HEADER_RW) {
		enter(rx, SERIAL_HUNT);
		return;
	}

	if (rx->shifter & HEADER_STOP) {
		chip_report(chip, "framing: a start byte must end in 0");
		if (!chip_reads(chip, READ_PADDING_IGNORED)) {
			enter(rx, SERIAL_HUNT);
			return;
		}
	}

	rx->data = rx->shifter & HEADER_RS;
	rx->opens_burst = true;
	enter(rx, SERIAL_PAYLOAD);
}

static void take_payload(struct chip *chip, bool timed)
{
	struct serial *rx = &chip->serial;
	struct transfer transfer = {
		.byte = (rx->shifter >> 8 & 0xf0) | (rx->shifter >> 4 & 0x0f),
		.data = rx->data,
		.opens_burst = rx->opens_burst,
	};

	if (rx->shifter & PAYLOAD_PADDING) {
		chip_report(chip, "framing: in 0x%04x, four zeros must follow each nibble",
			    rx->shifter);
		if (!chip_reads(chip, READ_PADDING_IGNORED)) {
			enter(rx, SERIAL_HUNT);
			return;
		}
	}

	rx->opens_burst = false;
	enter(rx, SERIAL_PAYLOAD);
	chip_receive(chip, &transfer, timed);
}

static bool realigns(struct chip *chip)
{
	struct serial *rx = &chip->serial;

	if (rx->ones == SYNC_ONES && rx->phase == SERIAL_PAYLOAD && rx->bits != SYNC_ONES - 1)
		chip_report(chip, "framing: a start byte cuts a payload byte short");
	if (rx->ones == SYNC_ONES + 1)
		chip_report(chip, "six ones in a row [open]: a filler byte, or a read with RW=1");

	if (chip_reads(chip, READ_SYNC_SLIDES))
		return rx->ones >= SYNC_ONES;

	return rx->ones && rx->ones % SYNC_ONES == 0;
}

void chip_serial_bit(struct chip *chip, bool bit, bool timed)
{
	struct serial *rx = &chip->serial;

	chip->last_traffic_at = chip->now;
	rx->ones = bit ? rx->ones + 1 : 0;
	if (realigns(chip)) {
		enter(rx, SERIAL_HEADER);
		return;
	}

	rx->shifter = rx->shifter << 1 | bit;
	rx->bits++;

	if (rx->phase == SERIAL_HUNT && rx->bits == 8)
		chip_report(chip, "framing: a byte with no start byte before it");
	else if (rx->phase == SERIAL_HEADER && rx->bits == HEADER_BITS)
		take_header(chip);
	else if (rx->phase == SERIAL_PAYLOAD && rx->bits == PAYLOAD_BITS)
		take_payload(chip, timed);
}

static void clock_in(struct chip *chip, bool bit, s64 at)
{
	const char *deaf = chip_why_deaf(chip, at);

	chip->wire_bits++;
	if (deaf) {
		if (++chip->serial.deaf_clocks == 8)
			chip_report(chip, "byte lost: %s", deaf);
		return;
	}

	/* One edge is allowed: mode 3 has to park the clock high. */
	if (!chip->pin[CHIP_CS] && ++chip->serial.deselected_clocks == 2)
		chip_report(chip, "clocks while CS is low, which does not isolate the chip");

	chip_serial_bit(chip, bit, true);
}

static void check_clock(struct chip *chip, const char *what, s64 time, s64 least)
{
	if (chip_running(chip) && time < least)
		chip_report(chip, "SCLK %s of %lld ns; it needs %lld ns", what, time, least);
}

void chip_serial_byte(struct chip *chip, const struct chip_event *event)
{
	bool wrong_edge = event->b != 0 && event->b != 3;
	s64 period = event->bit_period_ns;
	int i;

	/* A controller's two phases are equal, so the period covers them. */
	check_clock(chip, "period", period, SCLK_PERIOD);
	if (wrong_edge)
		chip_report(chip, "SPI mode %u: SID is sampled as SCLK rises, so use 0 or 3",
			    event->b);

	for (i = 7; i >= 0; i--) {
		bool bit = event->a >> i & 1;

		/* Where SID changes on the sampling edge, the chip sees the bit before. */
		clock_in(chip, wrong_edge ? chip->pin[CHIP_SID] : bit, chip->now - i * period);
		chip->pin[CHIP_SID] = bit;
	}
}

static void select_edge(struct chip *chip, bool level)
{
	struct serial *rx = &chip->serial;

	if (!level && (rx->phase == SERIAL_HEADER || (rx->phase == SERIAL_PAYLOAD && rx->bits)))
		chip_report(chip, "framing: CS falls in the middle of a byte");

	*rx = (struct serial){ .phase = SERIAL_HUNT, .deaf_clocks = rx->deaf_clocks };
}

void chip_serial_edge(struct chip *chip, enum chip_pin pin, bool level)
{
	if (pin == CHIP_CS) {
		select_edge(chip, level);
	} else if (pin == CHIP_SCLK && level) {
		check_clock(chip, "period", chip->now - chip->rose_at[pin], SCLK_PERIOD);
		check_clock(chip, "low time", chip->now - chip->fell_at[pin], SCLK_PULSE);
		clock_in(chip, chip->pin[CHIP_SID], chip->now);
	} else if (pin == CHIP_SCLK) {
		check_clock(chip, "high time", chip->now - chip->rose_at[pin], SCLK_PULSE);
	}
}
