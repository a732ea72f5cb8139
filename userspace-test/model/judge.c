// SPDX-License-Identifier: GPL-2.0-only
/* The list of faults, the choice of readings, and the rules about resting. */

#include <stdarg.h>
#include <stdio.h>

#include "internal.h"

/* Longer than any wait that the chip asks for, so no driver passes through this slowly. */
#define REST	(100 * MS)

void chip_report(struct chip *chip, const char *format, ...)
{
	va_list args;
	char *line;
	int used;

	if (!chip->judging || chip->fault_count == CHIP_MAX_FAULTS)
		return;

	line = chip->faults[chip->fault_count++];
	used = snprintf(line, FAULT_LENGTH, "%lld.%09lld s: ",
			chip->now / (1000 * MS), chip->now % (1000 * MS));
	va_start(args, format);
	vsnprintf(line + used, FAULT_LENGTH - used, format, args);
	va_end(args);
}

const char *chip_fault(const struct chip *chip, unsigned int index)
{
	return index < chip->fault_count ? chip->faults[index] : NULL;
}

void chip_set_judging(struct chip *chip, bool judging)
{
	chip->judging = judging;
	chip->glass_is_current = false;
}

bool chip_seed_picks(const struct chip *chip, enum reading reading)
{
	return chip->readings >> reading & 1;
}

/* A judged chip always takes the unkind reading. */
bool chip_reads(const struct chip *chip, enum reading reading)
{
	return !chip->judging && chip_seed_picks(chip, reading);
}

static const char *unfinished(const struct chip *chip)
{
	if (chip->serial.phase != SERIAL_HUNT &&
	    (chip->serial.phase == SERIAL_HEADER || chip->serial.bits))
		return "in the middle of a byte";
	if (chip->parallel.half_byte)
		return "between two nibbles";
	if (chip->address.half_address)
		return "after a Y with no X [open]";
	if (chip->address.half_word)
		return "after an odd byte count [field]";

	return NULL;
}

void chip_judge_rest(struct chip *chip)
{
	if (!chip->reg.graphics || chip->reg.display) {
		chip->last_safe_at = chip->now;
		chip->unsafe_reported = false;
	} else if (chip->now - chip->last_safe_at >= REST && !chip->unsafe_reported) {
		chip_report(chip, "resting at G=1 with D=0 may put DC on the glass [open]");
		chip->unsafe_reported = chip->judging;
	}

	if (chip->now - chip->last_traffic_at < REST || !unfinished(chip)) {
		chip->unfinished_reported = false;
	} else if (!chip->unfinished_reported) {
		chip_report(chip, "the bus rests %s", unfinished(chip));
		chip->unfinished_reported = chip->judging;
	}
}
