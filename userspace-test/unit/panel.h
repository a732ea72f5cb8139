/* SPDX-License-Identifier: GPL-2.0-only */
/* A modelled chip on a bus that adds no pause beyond what the rules and the steps ask for */
#ifndef PANEL_H
#define PANEL_H

#include "../model/chip.h"
#include "st7920-plan.h"
#include "unit.h"

struct bus {
	const char *name;
	enum chip_bus kind;
	unsigned int hz;
};

#define BUSES		8
#define USUAL_BUS	(&buses[0])
extern const struct bus buses[BUSES];

struct st7920_link bus_link(const struct bus *bus);

struct panel {
	struct chip *chip;
	const struct bus *bus;
	struct st7920_glass glass;
	unsigned int pitch;	/* of the model's glass */
	u64 now;
	bool out_of_step;
	/* Set this to learn which step of a plan is the first to change the glass. */
	bool watched;
	int first_change;	/* or -1 */
	struct st7920_plan plan;	/* the last one played */
};

/* The shapes in the chip's ROMs: random, so that no two look alike */
extern struct chip_font rom_shapes;

/* Just powered, with garbage in its RAM */
struct panel *panel_new(const struct bus *bus, struct st7920_glass glass);
void panel_free(struct panel *panel);

/* These fail the test if a rule is broken, during the plan or in a rest after it. */
void panel_show(struct panel *panel, enum st7920_knowledge known, const struct st7920_ram *shown,
		const struct st7920_ram *wanted);
void panel_repair(struct panel *panel, const struct st7920_ram *wanted);
void panel_repair_part(struct panel *panel, unsigned int part, const struct st7920_ram *wanted);
void panel_standby(struct panel *panel);

/* Leaves the chip in any state, and unjudged. */
void panel_scramble(struct panel *panel);

struct chip_status panel_status(const struct panel *panel);
bool panel_pixel(const struct panel *panel, unsigned int x, unsigned int y);

#endif
