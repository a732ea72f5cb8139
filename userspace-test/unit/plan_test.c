// SPDX-License-Identifier: GPL-2.0-only
/* Any plan, played into the model, breaks no rule and leaves the wanted glass. */

#include "panel.h"

static u16 random_text_word(void)
{
	switch (below(4)) {
	case 0:
		return 2 * below(ST7920_ICONS);
	case 1:
		return (0xb0 + below(0x40)) << 8 | (0xa1 + below(94));
	default:
		return (2 + below(126)) << 8 | (2 + below(126));
	}
}

static void change_words(u16 *words, unsigned int len, unsigned int percent, bool text)
{
	for (; len--; words++)
		if (below(100) < percent)
			*words = text ? random_text_word() : below(0x10000);
}

static void fill(struct st7920_ram *ram)
{
	randomize(ram, sizeof(*ram));
	change_words(ram->ddram, ARRAY_SIZE(ram->ddram), 100, true);
}

static void change(struct st7920_ram *ram)
{
	static const unsigned int percents[] = { 0, 0, 3, 20, 50, 80, 100 };
	unsigned int y, percent = percents[below(ARRAY_SIZE(percents))];

	for (y = 0; y < ST7920_ROWS; y++)
		change_words(ram->gdram[y], ST7920_ROW_WORDS, percent, false);
	percent = percents[below(ARRAY_SIZE(percents))];
	change_words(ram->ddram, ARRAY_SIZE(ram->ddram), percent, true);
	percent = percents[below(ARRAY_SIZE(percents))];
	change_words(ram->cgram, ARRAY_SIZE(ram->cgram), percent, false);
}

static u16 text_pixels(const struct st7920_ram *ram, u16 code, unsigned int row)
{
	if (code <= 6)
		return ram->cgram[code / 2 * 16 + row];
	if (code >= CHIP_FIRST_WIDE)
		return rom_shapes.wide[code - CHIP_FIRST_WIDE][row];

	return rom_shapes.half[code >> 8][row] << 8 | rom_shapes.half[code & 0xff][row];
}

static void check_shows(struct panel *panel, const struct st7920_ram *ram)
{
	const u8 *glass = chip_glass(panel->chip);
	unsigned int x, y;

	for (y = 0; y < panel->glass.height; y++, glass += panel->pitch) {
		for (x = 0; x < panel->glass.width / 16; x++) {
			unsigned int word = y < 32 ? x : x + 8;
			u16 text = text_pixels(ram, ram->ddram[(y & 16) + word], y % 16);

			CHECK_EQUAL(glass[2 * x] << 8 | glass[2 * x + 1],
				    ram->gdram[y % 32][word] ^ text);
		}
	}
}

static void check_asleep(struct panel *panel)
{
	struct chip_status status = panel_status(panel);

	/* Dark in its own right: any noise on the bus ends standby. */
	CHECK(status.standby && !status.display_on && !status.graphics_on);
}

/* Later plans rely on registers that the glass does not show. */
static void check_next_plan_works(struct panel *panel, struct st7920_ram *ram)
{
	struct st7920_ram shown = *ram;

	chip_set_judging(panel->chip, true);
	change(ram);
	panel_show(panel, ST7920_KNOW_LIT, &shown, ram);
	check_shows(panel, ram);
}

static void on_every_panel(unsigned int rounds, void (*test)(struct panel *, struct st7920_ram *))
{
	unsigned int i;

	for (i = 0; i < rounds * BUSES * GLASSES; i++) {
		struct st7920_glass glass = glass_number(i / BUSES % GLASSES);
		struct panel *panel = panel_new(&buses[i % BUSES], glass);
		struct st7920_ram ram;

		trying("%ux%u, %s, round %u", glass.width, glass.height, panel->bus->name,
		       i / BUSES / GLASSES);
		fill(&ram);
		test(panel, &ram);
		panel_free(panel);
	}
}

static void start_up(struct panel *panel, struct st7920_ram *ram)
{
	unsigned int i;

	panel->watched = true;
	panel_show(panel, ST7920_KNOW_NOTHING, NULL, ram);
	check_shows(panel, ram);

	CHECK(panel->first_change >= 0);
	for (i = panel->first_change; i < panel->plan.len; i++)
		CHECK(!(panel->plan.steps[i] & ST7920_STEP_DATA));
}

static void plan_start_up_is_dark_until_the_picture_is_there(void)
{
	on_every_panel(1, start_up);
}

static void live(struct panel *panel, struct st7920_ram *ram)
{
	unsigned int i;

	panel_show(panel, ST7920_KNOW_NOTHING, NULL, ram);
	for (i = 0; i < 16; i++) {
		switch (below(8)) {
		case 0:
			panel_standby(panel);
			check_asleep(panel);
			change(ram);
			panel_show(panel, ST7920_KNOW_ASLEEP, NULL, ram);
			break;
		case 1:
			change(ram);
			panel_repair(panel, ram);
			break;
		default:
			check_next_plan_works(panel, ram);
		}
		check_shows(panel, ram);
	}
}

static void plan_any_run_of_updates_repairs_and_standby(void)
{
	on_every_panel(2, live);
}

static void repair_healthy(struct panel *panel, struct st7920_ram *ram)
{
	unsigned int part;

	panel_show(panel, ST7920_KNOW_NOTHING, NULL, ram);
	for (part = 0; part < ST7920_PARTS; part++) {
		panel->watched = true;
		panel_repair_part(panel, part, ram);
		CHECK_EQUAL(panel->first_change, -1);

		panel->watched = false;
		if (part < ST7920_PART_FIRST_ROW || !below(16))
			check_next_plan_works(panel, ram);
	}
	check_shows(panel, ram);
}

static void plan_repair_never_changes_a_healthy_glass_or_hinders_drawing(void)
{
	on_every_panel(1, repair_healthy);
}

static void recover(struct panel *panel, struct st7920_ram *ram, enum st7920_knowledge known)
{
	panel_scramble(panel);
	/* What the driver believes to be shown must not count. */
	if (known == ST7920_KNOW_LIT)
		panel_repair(panel, ram);
	else
		panel_show(panel, known, ram, ram);
	check_shows(panel, ram);
	check_next_plan_works(panel, ram);
}

static void start_up_scrambled(struct panel *panel, struct st7920_ram *ram)
{
	recover(panel, ram, ST7920_KNOW_NOTHING);
}

static void plan_start_up_from_any_state(void)
{
	on_every_panel(8, start_up_scrambled);
}

static void repair_scrambled(struct panel *panel, struct st7920_ram *ram)
{
	recover(panel, ram, ST7920_KNOW_LIT);
}

static void plan_repair_from_any_state(void)
{
	on_every_panel(8, repair_scrambled);
}

static void standby_scrambled(struct panel *panel, struct st7920_ram *ram)
{
	panel_scramble(panel);
	panel_standby(panel);
	check_asleep(panel);

	panel_show(panel, ST7920_KNOW_NOTHING, NULL, ram);
	check_shows(panel, ram);
}

static void plan_standby_from_any_state(void)
{
	on_every_panel(8, standby_scrambled);
}

const struct test_case plan_cases[] = {
	CASE(plan_start_up_is_dark_until_the_picture_is_there),
	CASE(plan_any_run_of_updates_repairs_and_standby),
	CASE(plan_repair_never_changes_a_healthy_glass_or_hinders_drawing),
	CASE(plan_start_up_from_any_state),
	CASE(plan_repair_from_any_state),
	CASE(plan_standby_from_any_state),
	{ }
};
