// SPDX-License-Identifier: GPL-2.0-only
/* The three RAMs and the address counter that they share. */

#include "internal.h"

#define GDRAM_ROWS	(CHIP_GDRAM_WORDS / CHIP_LINE_WORDS)

static const int sizes[] = {
	[CHIP_DDRAM] = CHIP_DDRAM_WORDS,
	[CHIP_CGRAM] = CHIP_CGRAM_WORDS,
	[CHIP_GDRAM] = CHIP_GDRAM_WORDS,
};

const unsigned short *chip_ram(const struct chip *chip, enum chip_ram ram)
{
	if (ram == CHIP_GDRAM)
		return chip->gdram;

	return ram == CHIP_CGRAM ? chip->cgram : chip->ddram;
}

static u16 *words_of(struct chip *chip, enum chip_ram ram)
{
	return (u16 *)chip_ram(chip, ram);
}

void chip_wipe(struct chip *chip, enum chip_ram ram)
{
	int i;

	for (i = 0; i < sizes[ram]; i++)
		words_of(chip, ram)[i] = ram == CHIP_DDRAM ? 0x2020 : 0;
	chip->glass_is_current = false;
}

void chip_spoil(struct chip *chip, enum chip_ram ram)
{
	int i;

	for (i = 0; i < sizes[ram]; i++)
		words_of(chip, ram)[i] = chip_random(&chip->random);
	chip->glass_is_current = false;
}

void chip_point_at(struct chip *chip, enum chip_ram ram, u8 counter)
{
	chip->address.ram = ram;
	chip->address.counter = counter % (ram == CHIP_GDRAM ? CHIP_LINE_WORDS : CHIP_DDRAM_WORDS);
	chip->address.given = true;
	chip->address.ran_off = false;
	if (chip->reg.cursor || chip->reg.blink)
		chip->glass_is_current = false;
}

void chip_gdram_address(struct chip *chip, u8 value)
{
	struct address *address = &chip->address;

	address->half_address = !address->half_address;
	if (address->half_address) {
		if (value >= GDRAM_ROWS)
			chip_report(chip, "GDRAM Y=%u is out of range", value);
		address->next_y = value % GDRAM_ROWS;
	} else {
		if (value >= CHIP_LINE_WORDS)
			chip_report(chip, "GDRAM X=%u is out of range", value);
		address->y = address->next_y;
		chip_point_at(chip, CHIP_GDRAM, value);
	}
}

void chip_abandon_address(struct chip *chip)
{
	struct address *address = &chip->address;

	if (!address->half_address)
		return;

	chip_report(chip, "a GDRAM Y with no X [open]");
	address->half_address = false;
	if (chip_reads(chip, READ_LONE_Y_TAKES)) {
		address->y = address->next_y;
		chip_point_at(chip, CHIP_GDRAM, address->counter);
	}
}

static void store(struct chip *chip, u16 value, u16 mask)
{
	enum chip_ram ram = chip->address.ram;
	u16 *word = words_of(chip, ram) + chip->address.counter;

	if (ram == CHIP_GDRAM)
		word += chip->address.y * CHIP_LINE_WORDS;

	if ((*word ^ value) & mask)
		chip->glass_is_current = false;
	*word = (*word & ~mask) | (value & mask);
}

void chip_abandon_word(struct chip *chip)
{
	if (!chip->address.half_word)
		return;

	chip_report(chip, "an odd byte count leaves half a word [field]");
	chip->address.half_word = false;
	store(chip, chip->address.high_byte << 8, 0xff00);
}

static void judge_word(struct chip *chip, u16 word)
{
	const struct address *address = &chip->address;

	if (!address->given)
		chip_report(chip, "data before any address [open]");
	else if (address->ram == CHIP_GDRAM && !chip->reg.extended)
		chip_report(chip, "GDRAM data with RE=0 [field]");
	else if (address->ram != CHIP_GDRAM && chip->reg.extended)
		chip_report(chip, "DDRAM or CGRAM data with RE=1 [open]");
	else if (address->ran_off && address->ram == CHIP_GDRAM)
		chip_report(chip, "data runs past X=15, where an emulator does not wrap");
	else if (address->ran_off)
		chip_report(chip, "data runs past %s [open]",
			    address->ram == CHIP_DDRAM ? "DDRAM 0x9f" : "the end of CGRAM");
	else if (address->ram == CHIP_DDRAM && !chip_word_is_defined(chip, word))
		chip_report(chip, "the word 0x%04x is in no character ROM", word);
}

static void step(struct chip *chip)
{
	enum chip_ram ram = chip->address.ram;
	int next = chip->address.counter + (ram == CHIP_GDRAM || chip->reg.count_up ? 1 : -1);
	int end = ram == CHIP_DDRAM ? SHOWN_WORDS : CHIP_CGRAM_WORDS;
	bool ran_off = chip->address.ran_off || next < 0 || next >= end;

	if (ram == CHIP_GDRAM && next == CHIP_LINE_WORDS && chip->config.emulator) {
		chip->address.y = (chip->address.y + 1) % GDRAM_ROWS;
		ran_off = true;
	}
	if (ram == CHIP_DDRAM && chip_reads(chip, READ_DDRAM_WRAPS_EARLY))
		next &= SHOWN_WORDS - 1;
	chip_point_at(chip, ram, next);
	chip->address.ran_off = ran_off;

	if (ram == CHIP_DDRAM && chip->reg.shift_on_write) {
		chip->reg.shift += chip->reg.count_up ? 1 : -1;
		chip->reg.shift %= CHIP_LINE_WORDS;
		chip->glass_is_current = false;
	}
}

void chip_write(struct chip *chip, u8 byte)
{
	struct address *address = &chip->address;
	u16 word = address->high_byte << 8 | byte;

	chip_abandon_address(chip);

	/* No fault: a real chip needs its GDRAM filled before it is shown. */
	if (chip->config.emulator && address->ram == CHIP_GDRAM && !chip->reg.graphics)
		return;

	address->half_word = !address->half_word;
	if (address->half_word) {
		address->high_byte = byte;
		return;
	}

	judge_word(chip, word);
	store(chip, word, 0xffff);
	step(chip);
}
