// SPDX-License-Identifier: GPL-2.0-only
/* The two instruction sets. The highest bit that is set names the instruction. */

#include "internal.h"

static bool is_function_set(u8 byte)
{
	return (byte & 0xe0) == 0x20;
}

static void function_set(struct chip *chip, const struct transfer *transfer)
{
	struct registers *reg = &chip->reg;
	bool dl = transfer->byte & 0x10;
	bool re = transfer->byte & 0x04;
	bool g = transfer->byte & 0x02;
	int changes;

	if (chip->config.emulator) {
		reg->eight_bit = dl;
		reg->extended = re;
		reg->graphics = g;
		return;
	}

	/* The basic set has no G bit. */
	if (!re && !reg->extended)
		g = reg->graphics;

	if (chip->config.bus == CHIP_SERIAL) {
		if (!dl)
			chip_report(chip, "0x%02x: DL=0 on the serial bus [field]", transfer->byte);
		/* It means nothing there, so it does not count as a change. */
		reg->eight_bit = dl;
	}

	changes = (dl != reg->eight_bit) + (re != reg->extended) + (g != reg->graphics);
	/* A driver has no say over lines that are not wired. */
	if (changes > 1 && !transfer->low_bits_float)
		chip_report(chip, "0x%02x changes more than one of DL, RE and G (now %d, %d, %d)",
			    transfer->byte, reg->eight_bit, reg->extended, reg->graphics);

	if (changes <= 1 || chip_reads(chip, READ_ALL_MODE_BITS_TAKE)) {
		reg->eight_bit = dl;
		reg->extended = re;
		reg->graphics = g;
	} else if (dl != reg->eight_bit) {
		reg->eight_bit = dl;
	} else if (reg->extended && chip_reads(chip, READ_G_BEFORE_RE)) {
		reg->graphics = g;
	} else {
		reg->extended = re;
	}
}

static bool sr_allows(struct chip *chip, bool needed, const char *what)
{
	if (chip->reg.scroll_select == needed)
		return true;

	chip_report(chip, "%s needs SR=%d", what, needed);
	return chip_reads(chip, READ_SR_IGNORED);
}

static void move_or_shift(struct chip *chip, bool display, bool right)
{
	if (display)
		chip->reg.shift = (chip->reg.shift + (right ? -1 : 1)) & (CHIP_LINE_WORDS - 1);
	else
		chip_point_at(chip, CHIP_DDRAM, chip->address.counter + (right ? 1 : -1));
}

static void home(struct chip *chip)
{
	if (chip->reg.shift)
		chip_report(chip, "Home is relied on to undo a display shift [open]");
	chip->reg.shift = 0;
	chip_point_at(chip, CHIP_DDRAM, 0);
}

static void clear(struct chip *chip)
{
	chip_wipe(chip, CHIP_DDRAM);
	if (chip->config.emulator) {
		chip_wipe(chip, CHIP_CGRAM);
		chip_wipe(chip, CHIP_GDRAM);
	}
	chip->reg.count_up = true;
	chip->clears++;
	chip_point_at(chip, CHIP_DDRAM, 0);
}

static void basic(struct chip *chip, u8 byte)
{
	struct registers *reg = &chip->reg;

	if (byte & 0x80) {
		if ((byte & 0x7f) >= SHOWN_WORDS)
			chip_report(chip, "DDRAM address 0x%02x is past 0x9f [open]", byte);
		chip_point_at(chip, CHIP_DDRAM, byte);
	} else if (byte & 0x40) {
		if (sr_allows(chip, false, "a CGRAM address"))
			chip_point_at(chip, CHIP_CGRAM, byte);
	} else if (byte & 0x10) {
		move_or_shift(chip, byte & 0x08, byte & 0x04);
	} else if (byte & 0x08) {
		reg->display = byte & 0x04;
		reg->cursor = byte & 0x02;
		reg->blink = byte & 0x01;
	} else if (byte & 0x04) {
		reg->count_up = byte & 0x02;
		reg->shift_on_write = byte & 0x01;
	} else if (byte & 0x02) {
		home(chip);
	} else {
		clear(chip);
	}
}

static void extended(struct chip *chip, u8 byte)
{
	struct registers *reg = &chip->reg;

	if (byte & 0x80) {
		chip_gdram_address(chip, byte & 0x7f);
	} else if (byte & 0x40) {
		if (sr_allows(chip, true, "a scroll offset"))
			reg->scroll = byte & 0x3f;
	} else if (byte == 0x0c) {
		chip_report(chip, "0x0c turns the display on with RE=1 [field]");
		basic(chip, byte);
	} else if (byte & 0x18) {
		chip_report(chip, "0x%02x has no known meaning with RE=1 [open]", byte);
		if (chip_reads(chip, READ_UNDEFINED_ACTS_AS_BASIC))
			basic(chip, byte);
	} else if (byte & 0x04) {
		if (byte & 0x02)
			chip_report(chip, "0x%02x with RE=1 is no entry mode: it toggles reverse",
				    byte);
		reg->reverse ^= 1 << (byte & 0x03);
	} else if (byte & 0x02) {
		reg->scroll_select = byte & 0x01;
	} else {
		reg->standby = true;
		if (!chip->config.emulator && !chip_reads(chip, READ_STANDBY_KEEPS_GDRAM))
			chip_spoil(chip, CHIP_GDRAM);
	}
}

/* Returns whether the instruction also runs. */
static bool wake(struct chip *chip, u8 byte)
{
	chip->reg.standby = false;
	if (is_function_set(byte) || byte & 0x80)
		return chip_seed_picks(chip, READ_WAKING_RUNS);

	chip_report(chip, "0x%02x ends standby, and may not run [open]", byte);
	return chip_reads(chip, READ_WAKING_RUNS);
}

void chip_execute(struct chip *chip, const struct transfer *transfer)
{
	u8 byte = transfer->byte;

	if (transfer->data) {
		if (chip->reg.standby)
			chip_report(chip, "data 0x%02x is lost in standby", byte);
		else
			chip_write(chip, byte);
		return;
	}

	chip->glass_is_current = false;
	if (chip->reg.standby && !wake(chip, byte))
		return;

	chip_abandon_word(chip);
	if (!(chip->reg.extended && byte & 0x80))
		chip_abandon_address(chip);

	if (!byte)
		chip_report(chip, "0x00 is no instruction, and no filler [open]");
	else if (is_function_set(byte))
		function_set(chip, transfer);
	else if (chip->reg.extended)
		extended(chip, byte);
	else
		basic(chip, byte);

	if (chip->reg.eight_bit)
		chip->parallel.half_byte = false;
}
