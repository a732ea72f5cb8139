// SPDX-License-Identifier: GPL-2.0-only
/* Whether the chip is ready for a byte. It has no queue, so an early one is lost. */

#include "internal.h"

#define WAKE_UP		(40 * MS)
#define DATASHEET_TIME	(83 * US)

static const struct {
	s64 in_burst;
	s64 opening_burst;
	s64 clear;
} paces[] = {
	[CHIP_PACE_FIELD] = { 20 * US, 45 * US, 1600 * US },
	[CHIP_PACE_DATASHEET] = { DATASHEET_TIME, DATASHEET_TIME, 1840 * US },
};

static const struct {
	u8 mask;
	u8 instruction;
	s64 wait;
} start_up[] = {
	{ 0xe0, 0x20, 100 * US },	/* function set */
	{ 0xe0, 0x20, 100 * US },
	{ 0xf8, 0x08, 100 * US },	/* display control */
	{ 0xff, 0x01, 10 * MS },	/* Clear */
};

#define START_UP_STEPS	(sizeof(start_up) / sizeof(*start_up))

void chip_pace_restart(struct chip *chip)
{
	chip->pace = (struct pace){ .ready_at = chip->now + WAKE_UP, .taken_at = LONG_AGO };
}

void chip_pace_skip_start_up(struct chip *chip)
{
	chip->pace = (struct pace){
		.ready_at = LONG_AGO,
		.taken_at = LONG_AGO,
		.start_up_step = START_UP_STEPS,
	};
}

const char *chip_why_deaf(const struct chip *chip, s64 at)
{
	if (!chip->pin[CHIP_VDD])
		return "the chip has no power";
	if (!chip->pin[CHIP_RST])
		return "the chip is held in reset";
	if (at < chip->pace.ready_at)
		return "the chip needs 40 ms after power or reset";

	return NULL;
}

static bool is_clear(const struct chip *chip, const struct transfer *transfer)
{
	return !transfer->data && transfer->byte == 0x01 && !chip->reg.extended;
}

static s64 execution_time(const struct chip *chip, const struct transfer *transfer)
{
	bool address = transfer->byte >= (chip->reg.extended ? 0x80 : 0x40);

	if (is_clear(chip, transfer))
		return paces[chip->config.pace].clear;

	return transfer->data || address ? 0 : DATASHEET_TIME;
}

/* Returns whether the byte is lost. */
static bool too_early(struct chip *chip, const struct transfer *transfer)
{
	const char *what = transfer->data ? "data" : "instruction";
	s64 least = paces[chip->config.pace].in_burst;
	s64 gap = chip->now - chip->pace.taken_at;
	s64 execution = chip->pace.execution;
	const char *rule = "the byte before";

	if (chip->config.write_time_us) {
		least = chip->config.write_time_us * US;
	} else if (transfer->opens_burst) {
		least = paces[chip->config.pace].opening_burst;
		rule = "the burst before";
	}

	if (chip->config.pace == CHIP_PACE_FIELD && execution == DATASHEET_TIME && gap >= least) {
		if (gap < execution)
			chip_report(chip,
				    "pace: %s 0x%02x comes %lld ns after an instruction that is no address [field]",
				    what, transfer->byte, gap);
		return false;
	}

	if (execution > least) {
		least = execution;
		rule = least > DATASHEET_TIME ? "Clear" : "an instruction that is no address";
	}
	if (gap >= least)
		return false;

	chip_report(chip, "pace: %s 0x%02x is lost, %lld ns after %s; it needs %lld ns",
		    what, transfer->byte, gap, rule, least);
	return true;
}

/* These waits are margins over the execution time, so they lose no byte. */
static void follow_start_up(struct chip *chip, const struct transfer *transfer)
{
	struct pace *pace = &chip->pace;
	unsigned int step = pace->start_up_step;

	if (chip->now - pace->taken_at < pace->start_up_wait)
		chip_report(chip, "start-up: a wait of %lld ns after step %u; it needs %lld ns",
			    chip->now - pace->taken_at, step, pace->start_up_wait);
	pace->start_up_wait = 0;

	if (step == START_UP_STEPS)
		return;

	if (!transfer->data && (step < 2 || !chip->reg.extended) &&
	    (transfer->byte & start_up[step].mask) == start_up[step].instruction) {
		pace->start_up_wait = start_up[step].wait;
		pace->start_up_step++;
	} else if (step < 2) {
		chip_report(chip, "start-up: two function sets come first after power or reset");
		pace->start_up_step = START_UP_STEPS;
	} else if (transfer->data) {
		pace->start_up_step = START_UP_STEPS;
	}
}

void chip_receive(struct chip *chip, const struct transfer *transfer, bool timed)
{
	if (timed) {
		if (too_early(chip, transfer))
			return;

		follow_start_up(chip, transfer);
		chip->pace.taken_at = chip->now;
		chip->pace.execution = execution_time(chip, transfer);
	}

	if (chip->pace.lose_next)
		chip->pace.lose_next = false;
	else
		chip_execute(chip, transfer);
}
