// SPDX-License-Identifier: GPL-2.0-only
/* What plans cost, on the wire and in memory. */

#include <linux/minmax.h>

#include "panel.h"

#define MASKS	0x10000

static struct st7920_ram shown, wanted;
static struct st7920_plan plan;

/*
 * Prices each set of words that a plan could write, then gives each set of dirty
 * words the price of its cheapest superset.
 */
static void find_least_costs(const struct st7920_link *link, unsigned int *least)
{
	unsigned int set, bit;

	for (set = 0; set < MASKS; set++) {
		unsigned int runs = __builtin_popcount(set & ~(set << 1));

		least[set] = 2 * (runs + __builtin_popcount(set)) * link->byte_ns +
			     2 * runs * link->burst_ns;
	}

	for (bit = 1; bit < MASKS; bit <<= 1)
		for (set = 0; set < MASKS; set++)
			least[set] = min(least[set], least[set | bit]);
}

/* Adds up what the plan spends on each row, and carries it out on shown. */
static void follow_plan(const struct st7920_link *link, unsigned int *costs)
{
	const u16 *step = plan.steps, *end = step + plan.len;

	while (step < end) {
		unsigned int y = step[0] ^ 0x80, x = step[1] ^ 0x80;

		CHECK(y < ST7920_ROWS && x < ST7920_ROW_WORDS);
		costs[y] += 2 * link->byte_ns + 2 * link->burst_ns;
		for (step += 2; step < end && *step & ST7920_STEP_DATA; step += 2) {
			CHECK(x < ST7920_ROW_WORDS);
			shown.gdram[y][x++] = step[0] << 8 | (step[1] & 0xff);
			costs[y] += 2 * link->byte_ns;
		}
	}
}

static void check_every_mask(const char *name, struct st7920_link link, struct st7920_glass glass)
{
	unsigned int words = glass.width * glass.height / ST7920_ROWS / 16;
	static unsigned int least[MASKS];
	unsigned int first, x, y;

	find_least_costs(&link, least);
	for (first = 0; first < 1U << words; first += ST7920_ROWS) {
		unsigned int costs[ST7920_ROWS] = {};

		trying("%s, %u words, dirty masks from %#x", name, words, first);
		for (y = 0; y < ST7920_ROWS; y++)
			for (x = 0; x < words; x++)
				if ((first + y) & BIT(x))
					wanted.gdram[y][x] ^= BIT(below(16));

		st7920_plan_show(&plan, &link, &glass, ST7920_KNOW_LIT, &shown, &wanted);
		follow_plan(&link, costs);
		CHECK(!memcmp(&shown, &wanted, sizeof(shown)));
		for (y = 0; y < ST7920_ROWS; y++)
			CHECK_EQUAL(costs[y], least[(first + y) % (1U << words)]);
	}
}

static void cost_no_row_has_a_cheaper_plan(void)
{
	unsigned int i;

	for (i = 0; i < BUSES; i++)
		check_every_mask(buses[i].name, bus_link(&buses[i]), glass_number(0));
	check_every_mask("dear bursts", (struct st7920_link){ 20, 95, false }, glass_number(0));
}

static void cost_no_row_of_any_glass_has_a_cheaper_plan(void)
{
	unsigned int i;

	for (i = 1; i < GLASSES; i++)
		check_every_mask(USUAL_BUS->name, bus_link(USUAL_BUS), glass_number(i));
}

static void dirty_words(u16 *words, unsigned int len, u16 mask)
{
	while (len--)
		words[len] = mask >> len % 16 & 1;
}

static void check_plan_fits(struct st7920_link link, enum st7920_knowledge known, u16 mask)
{
	struct st7920_glass glass = glass_number(0);
	unsigned int y;

	trying("bursts of %u ns, knowledge %d, mask %#x", link.burst_ns, known, mask);
	for (y = 0; y < ST7920_ROWS; y++)
		dirty_words(wanted.gdram[y], ST7920_ROW_WORDS, mask);
	dirty_words(wanted.ddram, ARRAY_SIZE(wanted.ddram), mask);
	dirty_words(wanted.cgram, ARRAY_SIZE(wanted.cgram), mask);

	st7920_plan_show(&plan, &link, &glass, known, &shown, &wanted);
	CHECK(plan.len <= ST7920_PLAN_STEPS);
}

static void cost_plans_fit_their_buffer(void)
{
	unsigned int i, pattern;

	for (i = 0; i < BUSES; i++) {
		check_plan_fits(bus_link(&buses[i]), ST7920_KNOW_NOTHING, 0);
		for (pattern = 0; pattern <= 0xff; pattern++)
			check_plan_fits(bus_link(&buses[i]), ST7920_KNOW_LIT, pattern * 0x0101);
	}
}

static struct panel *lit_panel(const struct bus *bus, struct st7920_glass glass)
{
	struct panel *panel = panel_new(bus, glass);
	unsigned int i;

	trying("%ux%u, %s", glass.width, glass.height, bus->name);
	randomize(&wanted, sizeof(wanted));
	for (i = 0; i < ARRAY_SIZE(wanted.ddram); i++)
		wanted.ddram[i] = 'a' << 8 | 'b';
	panel_show(panel, ST7920_KNOW_NOTHING, NULL, &wanted);
	shown = wanted;

	return panel;
}

/* As the chip counts them */
static unsigned int wire_bytes(struct panel *panel)
{
	u64 before = panel_status(panel).wire_bytes;

	panel_show(panel, ST7920_KNOW_LIT, &shown, &wanted);
	shown = wanted;

	return panel_status(panel).wire_bytes - before;
}

static void cost_of_a_full_frame_and_of_the_same_again(void)
{
	unsigned int i, x, y;

	for (i = 0; i < BUSES; i++) {
		struct panel *panel = lit_panel(&buses[i], glass_number(0));

		for (y = 0; y < ST7920_ROWS; y++)
			for (x = 0; x < ST7920_ROW_WORDS; x++)
				wanted.gdram[y][x] ^= 0xffff;
		CHECK_EQUAL(wire_bytes(panel), buses[i].kind == CHIP_SERIAL ? 2240 : 32 * 34);
		CHECK_EQUAL(wire_bytes(panel), 0);
		panel_free(panel);
	}
}

static void cost_of_one_word_or_character_anywhere(void)
{
	struct panel *panel = lit_panel(USUAL_BUS, glass_number(0));
	unsigned int i, bytes;

	for (i = 0; i < ST7920_ROWS * ST7920_ROW_WORDS; i++) {
		wanted.gdram[i / ST7920_ROW_WORDS][i % ST7920_ROW_WORDS] ^= BIT(below(16));
		CHECK_EQUAL(wire_bytes(panel), 10);
	}

	for (i = 0; i < ST7920_MAX_CELLS; i++) {
		wanted.ddram[i / 2] += i % 2 ? 0x0001 : 0x0100;
		bytes = wire_bytes(panel);
		CHECK(bytes && bytes <= 14);
	}
	panel_free(panel);
}

static void cost_nothing_for_words_off_the_glass(void)
{
	struct panel *panel = lit_panel(USUAL_BUS, (struct st7920_glass){ 144, 32 });

	wanted.gdram[0][9]++;
	wanted.gdram[31][15]++;
	wanted.ddram[9]++;
	wanted.ddram[31]++;
	CHECK_EQUAL(wire_bytes(panel), 0);
	panel_free(panel);
}

const struct test_case cost_cases[] = {
	CASE(cost_no_row_has_a_cheaper_plan),
	CASE(cost_no_row_of_any_glass_has_a_cheaper_plan),
	CASE(cost_plans_fit_their_buffer),
	CASE(cost_of_a_full_frame_and_of_the_same_again),
	CASE(cost_of_one_word_or_character_anywhere),
	CASE(cost_nothing_for_words_off_the_glass),
	{ }
};
