/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef ST7920_PANEL_H
#define ST7920_PANEL_H

#include "st7920-plan.h"
#include "st7920-power.h"

struct st7920_bus;

/**
 * struct st7920_panel - the chip, and what is known of it. Only the worker uses this.
 * @bus: how to reach it
 * @glass: the size of its glass
 * @power: its other lines
 * @awake: it is started, not in standby
 * @known: how much is known of it
 * @shown: what was last sent to it
 * @plan: the steps under way
 */
struct st7920_panel {
	struct st7920_bus *bus;
	struct st7920_glass glass;
	struct st7920_power power;
	bool awake;
	enum st7920_knowledge known;
	struct st7920_ram shown;
	struct st7920_plan plan;
};

int st7920_panel_wake(struct st7920_panel *panel, bool reset);
void st7920_panel_distrust(struct st7920_panel *panel);
int st7920_panel_show(struct st7920_panel *panel, const struct st7920_ram *wanted);
int st7920_panel_sleep(struct st7920_panel *panel, bool last_chance);

#endif
