// SPDX-License-Identifier: GPL-2.0-only
/* What befalls a chip behind its driver's back. */

#include "internal.h"

static bool stop_judging(struct chip *chip)
{
	bool was_judging = chip->judging;

	chip_set_judging(chip, false);
	return was_judging;
}

void chip_force(struct chip *chip, unsigned char byte, bool data)
{
	struct transfer transfer = { .byte = byte, .data = data };
	bool was_judging = stop_judging(chip);

	if (chip_running(chip))
		chip_execute(chip, &transfer);
	chip_set_judging(chip, was_judging);
}

void chip_noise(struct chip *chip, const unsigned char *bits, size_t count)
{
	bool was_judging = stop_judging(chip);
	size_t i;

	if (chip_running(chip) && chip->config.bus == CHIP_SERIAL)
		for (i = 0; i < count; i++)
			chip_serial_bit(chip, bits[i / 8] >> (7 - i % 8) & 1, false);
	chip_set_judging(chip, was_judging);
}

void chip_stray_strobe(struct chip *chip, unsigned char value, bool rs)
{
	u8 lines = chip->config.bus == CHIP_PARALLEL4 ? value << 4 : value;
	bool was_judging = stop_judging(chip);

	if (chip_running(chip) && chip->config.bus != CHIP_SERIAL)
		chip_parallel_latch(chip, lines, rs, false);
	chip_set_judging(chip, was_judging);
}

void chip_power_cycle(struct chip *chip, unsigned long long ns)
{
	chip_advance(chip, ns);
	chip_restart(chip);
}

static unsigned int below(struct chip *chip, unsigned int limit)
{
	return chip_random(&chip->random) % limit;
}

/* One draw a statement: C leaves the order within an initializer open. */
static void scramble_registers(struct chip *chip)
{
	struct registers *reg = &chip->reg;

	reg->eight_bit = below(chip, 2);
	reg->extended = below(chip, 2);
	reg->graphics = below(chip, 2);
	reg->scroll_select = below(chip, 2);
	reg->display = below(chip, 2);
	reg->cursor = below(chip, 2);
	reg->blink = below(chip, 2);
	reg->count_up = below(chip, 2);
	reg->shift_on_write = below(chip, 2);
	reg->shift = below(chip, CHIP_LINE_WORDS);
	reg->scroll = below(chip, 64);
	reg->standby = reg->extended && !below(chip, 3);
}

static void scramble_address(struct chip *chip)
{
	struct address *address = &chip->address;
	enum chip_ram ram = below(chip, 3);

	chip_point_at(chip, ram, below(chip, CHIP_DDRAM_WORDS));
	address->y = below(chip, 64);
	address->next_y = below(chip, 64);
	address->high_byte = below(chip, 256);
	if (chip->reg.standby)
		return;

	address->half_address = chip->reg.extended && !below(chip, 3);
	address->half_word = !address->half_address && below(chip, 2);
}

/* Leaves a byte unfinished. Its high nibble is not 0, which could end as a reverse toggle. */
static void scramble_receiver(struct chip *chip)
{
	unsigned int high = 1 + below(chip, 15);
	unsigned int low = below(chip, 16);
	bool data = below(chip, 2);

	if (chip->config.bus == CHIP_SERIAL) {
		u8 wire[] = { data ? 0xfa : 0xf8, high << 4, low << 4 };

		chip_noise(chip, wire, below(chip, 8 * sizeof(wire)));
	} else if (!chip->reg.eight_bit) {
		chip->parallel.half_byte = below(chip, 2);
		chip->parallel.first_nibble = high;
		chip->parallel.first_rs = data;
	}
}

void chip_scramble(struct chip *chip, unsigned int seed)
{
	enum chip_ram ram;

	if (!chip_running(chip))
		return;

	chip->random = seed;
	chip_restart(chip);
	for (ram = CHIP_DDRAM; ram <= CHIP_GDRAM; ram++)
		chip_spoil(chip, ram);
	chip_pace_skip_start_up(chip);
	scramble_registers(chip);
	scramble_address(chip);
	scramble_receiver(chip);
	chip->pace.lose_next = below(chip, 2);
}
