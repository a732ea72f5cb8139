// SPDX-License-Identifier: GPL-2.0-only
/* The chip's life: creation, time, pins, power and reset. */

#include <stdlib.h>
#include <string.h>

#include "internal.h"

#define RESET_PULSE	(10 * US)

static bool can_drive(unsigned int width, unsigned int height)
{
	if (height == 64)
		return width == 128;

	return height == 32 && (width == 128 || width == 144 || width == 160 ||
				width == 192 || width == 256);
}

/* What both a reset and a change of power leave behind. */
void chip_restart(struct chip *chip)
{
	enum chip_ram ram;

	chip->serial = (struct serial){ .phase = SERIAL_HUNT };
	chip->parallel = (struct parallel){ .strobing = false };
	chip->reg = (struct registers){ .eight_bit = true, .count_up = true };
	chip->address = (struct address){ .ram = CHIP_DDRAM };
	chip_pace_restart(chip);

	for (ram = CHIP_DDRAM; ram <= CHIP_GDRAM; ram++) {
		if (chip->config.emulator)
			chip_wipe(chip, ram);
		else
			chip_spoil(chip, ram);
	}
}

struct chip *chip_new(const struct chip_config *config)
{
	struct chip *chip;
	int pin;

	if (!can_drive(config->width, config->height))
		return NULL;

	chip = calloc(1, sizeof(*chip));
	if (!chip)
		return NULL;

	chip->config = *config;
	if (config->bus != CHIP_SERIAL) {
		chip->config.pace = CHIP_PACE_DATASHEET;
		chip->config.cs_tied_high = false;
	} else {
		chip->config.write_time_us = 0;
	}
	chip->random = config->seed;
	chip->readings = chip_random(&chip->random);
	chip->judging = true;

	for (pin = 0; pin < CHIP_PINS; pin++) {
		chip->rose_at[pin] = LONG_AGO;
		chip->fell_at[pin] = LONG_AGO;
	}
	chip->pin[CHIP_RST] = true;
	chip->pin[CHIP_VDD] = !config->vdd_switched;
	chip->pin[CHIP_CS] = chip->config.cs_tied_high;
	chip_restart(chip);

	return chip;
}

struct chip *chip_copy(const struct chip *chip)
{
	struct chip *copy = malloc(sizeof(*copy));

	if (copy)
		*copy = *chip;

	return copy;
}

void chip_free(struct chip *chip)
{
	free(chip);
}

void chip_advance(struct chip *chip, unsigned long long ns)
{
	if ((s64)ns > chip->now)
		chip->now = ns;
	chip_judge_rest(chip);
}

static void supply_edge(struct chip *chip, enum chip_pin pin, bool level)
{
	s64 pulse = chip->now - chip->fell_at[CHIP_RST];

	if (pin == CHIP_RST && level && chip->pin[CHIP_VDD]) {
		if (pulse < RESET_PULSE)
			chip_report(chip, "reset pulse of %lld ns; it needs %lld ns",
				    pulse, RESET_PULSE);
	} else if (chip->pin[CHIP_VDD] && !chip->pin[CHIP_RST]) {
		chip->resets++;
	}
	chip_restart(chip);
}

static void set_pin(struct chip *chip, enum chip_pin pin, bool level)
{
	if (chip->pin[pin] == level || (pin == CHIP_CS && chip->config.cs_tied_high) ||
	    (pin == CHIP_RST && chip->config.emulator))
		return;

	chip->pin[pin] = level;
	if (pin == CHIP_RST || pin == CHIP_VDD)
		supply_edge(chip, pin, level);
	else if (chip->config.bus == CHIP_SERIAL)
		chip_serial_edge(chip, pin, level);
	else
		chip_parallel_edge(chip, pin, level);

	/* Last, so that the handlers see the edge before this one. */
	if (level)
		chip->rose_at[pin] = chip->now;
	else
		chip->fell_at[pin] = chip->now;
}

static void take_event(struct chip *chip, const struct chip_event *event)
{
	chip_advance(chip, event->ns);

	if (event->kind == CHIP_EVENT_PIN && event->a < CHIP_PINS)
		set_pin(chip, event->a, event->b);
	else if (event->kind == CHIP_EVENT_BYTE && chip->config.bus == CHIP_SERIAL)
		chip_serial_byte(chip, event);
	else
		chip_report(chip, "event (%u, %u, %u) has no meaning on this bus",
			    event->kind, event->a, event->b);
}

void chip_feed(struct chip *chip, const struct chip_event *events, size_t count)
{
	size_t i;

	for (i = 0; i < count; i++)
		take_event(chip, &events[i]);
}

size_t chip_feed_until_change(struct chip *chip, const struct chip_event *events, size_t count)
{
	u8 before[GLASS_BYTES];
	size_t i;

	memcpy(before, chip_glass(chip), sizeof(before));
	for (i = 0; i < count; i++) {
		take_event(chip, &events[i]);
		if (!chip->glass_is_current && memcmp(before, chip_glass(chip), sizeof(before)))
			break;
	}

	return i;
}

void chip_get_status(const struct chip *chip, struct chip_status *status)
{
	*status = (struct chip_status){
		.wire_bytes = chip->wire_bits / 8,
		.resets = chip->resets,
		.clears = chip->clears,
		.judging = chip->judging,
		.powered = chip->pin[CHIP_VDD],
		.in_reset = !chip->pin[CHIP_RST],
		.standby = chip->reg.standby,
		.display_on = chip->reg.display,
		.graphics_on = chip->reg.graphics,
		.extended = chip->reg.extended,
		.eight_bit = chip->reg.eight_bit,
		.reversed = chip->reg.reverse,
	};
}
