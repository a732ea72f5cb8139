// SPDX-License-Identifier: GPL-2.0-only
/*
 * Brings the chip from what is known of it to what is wanted. Start-up, resume,
 * recovery from a bus error and repair differ only in how much is known.
 */

#include "st7920-bus.h"
#include "st7920-panel.h"

static int st7920_panel_send(struct st7920_panel *panel)
{
	return panel->bus->send(panel->bus, &panel->plan);
}

/**
 * st7920_panel_wake - get the chip ready for st7920_panel_show()
 * @panel: the panel
 * @reset: reset it even if it is awake
 *
 * Return: 0 or an error.
 */
int st7920_panel_wake(struct st7920_panel *panel, bool reset)
{
	bool fresh = false;
	int ret;

	if (!panel->awake) {
		ret = st7920_power_on(&panel->power, &fresh);
		if (ret)
			return ret;
		panel->awake = true;
	} else if (reset) {
		fresh = st7920_power_reset(&panel->power);
	}

	if (fresh)
		panel->known = ST7920_KNOW_NOTHING;

	return 0;
}

/**
 * st7920_panel_distrust - have everything sent again, as the chip may be damaged
 * @panel: the panel
 */
void st7920_panel_distrust(struct st7920_panel *panel)
{
	if (panel->known == ST7920_KNOW_ALL)
		panel->known = ST7920_KNOW_LIT;
}

/**
 * st7920_panel_show - put a state on the glass, and then light it
 * @panel: the panel, awake
 * @wanted: what the chip should hold
 *
 * Return: 0, or an error that the next call makes up for.
 */
int st7920_panel_show(struct st7920_panel *panel, const struct st7920_ram *wanted)
{
	int ret;

	st7920_plan_show(&panel->plan, &panel->bus->link, &panel->glass, panel->known,
			 &panel->shown, wanted);
	ret = st7920_panel_send(panel);
	if (ret) {
		panel->known = panel->known >= ST7920_KNOW_LIT ? ST7920_KNOW_LIT :
								 ST7920_KNOW_NOTHING;
		return ret;
	}

	panel->shown = *wanted;
	panel->known = ST7920_KNOW_ALL;
	st7920_power_backlight(&panel->power, true);

	return 0;
}

/**
 * st7920_panel_sleep - make the glass dark, and release the supply
 * @panel: the panel
 * @last_chance: there will be no second try, so release it whatever happens
 *
 * Return: 0 or an error, after which the chip may still be awake.
 */
int st7920_panel_sleep(struct st7920_panel *panel, bool last_chance)
{
	int ret;

	st7920_power_backlight(&panel->power, false);
	if (!panel->awake)
		return 0;

	/* Standby may lose the RAM. */
	panel->known = ST7920_KNOW_NOTHING;
	st7920_plan_standby(&panel->plan, &panel->bus->link);
	ret = st7920_panel_send(panel);
	if (ret && !panel->power.reset && !last_chance)
		return ret;

	st7920_bus_wait(panel->bus);
	if (st7920_power_off(&panel->power, ret))
		panel->known = ST7920_KNOW_ASLEEP;
	panel->awake = false;

	return ret;
}
