// SPDX-License-Identifier: GPL-2.0-only
/* Puts plans on the wire. It shares no code with the driver's buses. */

#include "panel.h"

#define US		1000
#define MS		1000000ULL

#define FIRST_BYTE_NS	(45 * US)
#define PARALLEL_NS	(83 * US)
#define STROBE_NS	(2 * US)
#define DATASHEET_HZ	192000

const struct bus buses[BUSES] = {
	{ "600 kHz", CHIP_SERIAL, 600000 },
	{ "50 kHz", CHIP_SERIAL, 50000 },
	{ "192 kHz", CHIP_SERIAL, DATASHEET_HZ },
	{ "533 kHz", CHIP_SERIAL, 533000 },
	{ "700 kHz", CHIP_SERIAL, 700000 },
	{ "800 kHz", CHIP_SERIAL, 800000 },
	{ "8-bit", CHIP_PARALLEL8 },
	{ "4-bit", CHIP_PARALLEL4 },
};

struct chip_font rom_shapes;

static unsigned int bit_ns(const struct bus *bus)
{
	return 1000 * MS / bus->hz;
}

/* Before a start byte, so that the first byte after it is not early */
static unsigned int pause_ns(const struct bus *bus)
{
	return 24 * bit_ns(bus) < FIRST_BYTE_NS ? FIRST_BYTE_NS - 24 * bit_ns(bus) : 0;
}

struct st7920_link bus_link(const struct bus *bus)
{
	if (bus->kind != CHIP_SERIAL)
		return (struct st7920_link){ PARALLEL_NS, 0, bus->kind == CHIP_PARALLEL4 };

	return (struct st7920_link){ 16 * bit_ns(bus), 8 * bit_ns(bus) + pause_ns(bus), false };
}

static void set_pin(struct panel *panel, enum chip_pin pin, bool level)
{
	struct chip_event event = {
		.ns = panel->now, .kind = CHIP_EVENT_PIN, .a = pin, .b = level,
	};

	chip_feed(panel->chip, &event, 1);
}

static void clock_out(struct panel *panel, u8 byte)
{
	struct chip_event event = { .bit_period_ns = bit_ns(panel->bus), .a = byte };

	panel->now += 8 * event.bit_period_ns;
	event.ns = panel->now;
	chip_feed(panel->chip, &event, 1);
}

static void send_serial(struct panel *panel, u16 step, bool opens_burst)
{
	if (opens_burst) {
		panel->now += pause_ns(panel->bus);
		clock_out(panel, step & ST7920_STEP_DATA ? 0xfa : 0xf8);
	}
	clock_out(panel, step & 0xf0);
	clock_out(panel, step << 4 & 0xf0);
}

static void strobe(struct panel *panel, u8 lines, bool rs)
{
	int i;

	set_pin(panel, CHIP_RS, rs);
	for (i = 0; i < 8; i++)
		set_pin(panel, CHIP_DB0 + i, lines >> i & 1);
	panel->now += STROBE_NS / 4;
	set_pin(panel, CHIP_E, true);
	panel->now += STROBE_NS / 4;
	set_pin(panel, CHIP_E, false);
	panel->now += STROBE_NS / 2;
}

/* The HD44780's way, through 8-bit mode, after one byte that is lost and one that only wakes */
static void align_nibbles(struct panel *panel)
{
	int i;

	for (i = 0; i < 8; i++) {
		strobe(panel, i < 7 ? 0x30 : 0x20, false);
		panel->now += 2 * MS;
	}
	panel->out_of_step = false;
}

static void send_parallel(struct panel *panel, u16 step)
{
	bool nibbles = panel->bus->kind == CHIP_PARALLEL4;

	if (nibbles && panel->out_of_step && step & ST7920_STEP_ALIGN)
		align_nibbles(panel);

	panel->now += PARALLEL_NS - STROBE_NS;
	strobe(panel, step, step & ST7920_STEP_DATA);
	if (nibbles)
		strobe(panel, step << 4, step & ST7920_STEP_DATA);
}

static bool glass_differs(const struct panel *panel, const u8 *before)
{
	const u8 *now = chip_glass(panel->chip);
	unsigned int y;

	for (y = 0; y < panel->glass.height; y++, now += panel->pitch, before += panel->pitch)
		if (memcmp(now, before, panel->glass.width / 8))
			return true;

	return false;
}

static void play(struct panel *panel)
{
	const u16 *steps = panel->plan.steps;
	u8 before[ST7920_MAX_PIXELS / 8];
	unsigned int i;

	CHECK(panel->plan.len <= ST7920_PLAN_STEPS);
	memcpy(before, chip_glass(panel->chip), panel->pitch * panel->glass.height);
	panel->first_change = -1;

	for (i = 0; i < panel->plan.len; i++) {
		bool opens_burst = !i || steps[i] >> 8 != steps[i - 1] >> 8;

		if (panel->bus->kind == CHIP_SERIAL)
			send_serial(panel, steps[i], opens_burst || steps[i] & ST7920_STEP_SLOW);
		else
			send_parallel(panel, steps[i]);

		if (steps[i] & ST7920_STEP_CLEAR)
			panel->now += 10 * MS;
		else if (steps[i] & ST7920_STEP_SLOW)
			panel->now += 100 * US;

		if (panel->watched && panel->first_change < 0 && glass_differs(panel, before))
			panel->first_change = i;
	}

	/* Some rules are about the state that the chip is left in. */
	panel->now += 1000 * MS;
	chip_advance(panel->chip, panel->now);
	if (chip_fault(panel->chip, 0))
		fail(__FILE__, __LINE__, "%s", chip_fault(panel->chip, 0));
}

void panel_show(struct panel *panel, enum st7920_knowledge known, const struct st7920_ram *shown,
		const struct st7920_ram *wanted)
{
	struct st7920_link link = bus_link(panel->bus);

	st7920_plan_show(&panel->plan, &link, &panel->glass, known, shown, wanted);
	play(panel);
}

void panel_repair_part(struct panel *panel, unsigned int part, const struct st7920_ram *wanted)
{
	struct st7920_link link = bus_link(panel->bus);

	st7920_plan_repair(&panel->plan, &link, &panel->glass, part, wanted);
	play(panel);
}

void panel_repair(struct panel *panel, const struct st7920_ram *wanted)
{
	unsigned int part;

	for (part = 0; part < ST7920_PARTS; part++)
		panel_repair_part(panel, part, wanted);
}

void panel_standby(struct panel *panel)
{
	struct st7920_link link = bus_link(panel->bus);

	st7920_plan_standby(&panel->plan, &link);
	play(panel);
}

void panel_scramble(struct panel *panel)
{
	chip_set_judging(panel->chip, false);
	chip_scramble(panel->chip, below(~0U));
	panel->out_of_step = true;
}

static void make_rom_shapes(void)
{
	static bool made;

	if (made)
		return;

	randomize(rom_shapes.half, sizeof(rom_shapes.half));
	randomize(rom_shapes.wide, sizeof(rom_shapes.wide));
	memset(rom_shapes.half[' '], 0, sizeof(rom_shapes.half[' ']));
	memset(rom_shapes.has_wide, true, sizeof(rom_shapes.has_wide));
	made = true;
}

/* Behind an Nx32 glass the chip is the same, so the widest stands in for the rare ones. */
static struct chip *new_chip(struct chip_config *config)
{
	struct chip *chip = chip_new(config);

	if (chip)
		return chip;

	config->width = ST7920_MAX_WIDTH;

	return chip_new(config);
}

struct panel *panel_new(const struct bus *bus, struct st7920_glass glass)
{
	struct panel *panel = calloc(1, sizeof(*panel));
	struct chip_config config = {
		.font = &rom_shapes,
		.bus = bus->kind,
		.pace = bus->hz > DATASHEET_HZ ? CHIP_PACE_FIELD : CHIP_PACE_DATASHEET,
		.width = glass.width,
		.height = glass.height,
		.seed = below(~0U),
		.cs_tied_high = true,
	};

	make_rom_shapes();
	CHECK(panel);
	panel->chip = new_chip(&config);
	CHECK(panel->chip);
	panel->bus = bus;
	panel->glass = glass;
	panel->pitch = config.width / 8;
	panel->now = 40 * MS;
	panel->out_of_step = true;

	return panel;
}

void panel_free(struct panel *panel)
{
	chip_free(panel->chip);
	free(panel);
}

struct chip_status panel_status(const struct panel *panel)
{
	struct chip_status status;

	chip_get_status(panel->chip, &status);

	return status;
}

bool panel_pixel(const struct panel *panel, unsigned int x, unsigned int y)
{
	return chip_glass(panel->chip)[y * panel->pitch + x / 8] >> (7 - x % 8) & 1;
}
