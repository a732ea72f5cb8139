// SPDX-License-Identifier: GPL-2.0-only
/*
 * Plans the cheapest steps from what the chip holds to what it should hold.
 *
 * Between plans the chip rests in the extended set with graphics on, so that
 * drawing, the common case, needs nothing but addresses and data.
 */

#include "st7920-plan.h"

/*
 * Some panels change only one of DL, RE and G per function set, may lose the
 * first, and take two for one when they have strayed into 4-bit mode.
 */
#define ST7920_FUNCTION_REPEATS	8

struct st7920_planner {
	struct st7920_plan *plan;
	const struct st7920_link *link;
	u8 graphics;	/* the G bit for function sets */
};

/* Words that one burst can run through */
struct st7920_span {
	const u16 *words;
	u64 dirty;
	unsigned int len;
	unsigned int first;
	u8 address;	/* the instruction that addresses word 0 */
	u8 row;		/* the instruction that goes before it, if any */
};

static void st7920_step(struct st7920_planner *p, u16 step)
{
	p->plan->steps[p->plan->len++] = step;
}

static void st7920_instruct(struct st7920_planner *p, u16 instruction)
{
	st7920_step(p, instruction | ST7920_STEP_SLOW);
}

static void st7920_function(struct st7920_planner *p, u16 bits)
{
	if (!p->link->four_bit)
		bits |= ST7920_FUNCTION_8BIT;

	st7920_instruct(p, ST7920_FUNCTION | p->graphics | bits);
}

/* The words to send. Without @shown, these are all that are @visible. */
static u64 st7920_dirty(const u16 *shown, const u16 *wanted, unsigned int len, u64 visible)
{
	u64 dirty = 0;
	unsigned int i;

	if (!shown)
		return visible;

	for (i = 0; i < len; i++)
		if (shown[i] != wanted[i])
			dirty |= BIT_ULL(i);

	return dirty & visible;
}

static void st7920_plan_span(struct st7920_planner *p, const struct st7920_span *span)
{
	unsigned int word_ns = 2 * p->link->byte_ns;
	unsigned int address_ns = (span->row ? 2 : 1) * p->link->byte_ns + 2 * p->link->burst_ns;
	unsigned int end = span->first + span->len;
	unsigned int i, next = 0;

	for (i = span->first; i < end; i++) {
		if (!(span->dirty & BIT_ULL(i % span->len)))
			continue;

		/* Run through unchanged words only where that beats a new address. */
		if (!next || (i - next) * word_ns >= address_ns) {
			if (span->row)
				st7920_step(p, span->row);
			st7920_step(p, span->address | i % span->len);
			next = i;
		}

		for (; next <= i; next++) {
			u16 word = span->words[next % span->len];

			st7920_step(p, ST7920_STEP_DATA | word >> 8);
			st7920_step(p, ST7920_STEP_DATA | (word & 0xff));
		}
	}
}

/* X wraps, so a GDRAM row is a ring. It is best cut at its longest clean stretch. */
static unsigned int st7920_ring_start(u16 dirty)
{
	unsigned int i, clean = 0, longest = 0, start = 0;

	for (i = 0; i < 2 * ST7920_ROW_WORDS; i++) {
		if (!(dirty & BIT(i % ST7920_ROW_WORDS))) {
			clean++;
			continue;
		}
		if (clean > longest) {
			longest = clean;
			start = i % ST7920_ROW_WORDS;
		}
		clean = 0;
	}

	return start;
}

static void st7920_plan_graphics(struct st7920_planner *p, u16 visible,
				 const struct st7920_ram *shown, const struct st7920_ram *wanted)
{
	unsigned int y;

	for (y = 0; y < ST7920_ROWS; y++) {
		struct st7920_span span = {
			.words = wanted->gdram[y],
			.dirty = st7920_dirty(shown ? shown->gdram[y] : NULL, wanted->gdram[y],
					      ST7920_ROW_WORDS, visible),
			.len = ST7920_ROW_WORDS,
			.address = ST7920_GDRAM_ADDRESS,
			.row = ST7920_GDRAM_ADDRESS | y,
		};

		if (!span.dirty)
			continue;

		span.first = st7920_ring_start(span.dirty);
		st7920_plan_span(p, &span);
	}
}

static void st7920_plan_text(struct st7920_planner *p, u16 visible,
			     const struct st7920_ram *shown, const struct st7920_ram *wanted)
{
	struct st7920_span icons = {
		.words = wanted->cgram,
		.len = ST7920_ICONS * ST7920_CELL_HEIGHT,
		.address = ST7920_CGRAM_ADDRESS,
	};
	struct st7920_span text = {
		.words = wanted->ddram,
		.len = ST7920_LINES * ST7920_ROW_WORDS,
		.address = ST7920_DDRAM_ADDRESS,
	};

	icons.dirty = st7920_dirty(shown ? shown->cgram : NULL, icons.words, icons.len, ~0ULL);
	text.dirty = st7920_dirty(shown ? shown->ddram : NULL, text.words, text.len,
				  (u64)visible << ST7920_ROW_WORDS | visible);
	if (!icons.dirty && !text.dirty)
		return;

	st7920_function(p, 0);
	st7920_plan_span(p, &icons);
	st7920_plan_span(p, &text);
	st7920_function(p, ST7920_FUNCTION_EXTENDED);
}

/*
 * Takes the chip from any state to the basic set, with no scroll. With graphics
 * on, none of this changes what a healthy panel shows.
 */
static void st7920_plan_footing(struct st7920_planner *p)
{
	unsigned int i;

	for (i = 0; i < ST7920_FUNCTION_REPEATS; i++)
		st7920_function(p, ST7920_FUNCTION_EXTENDED);

	st7920_instruct(p, ST7920_SELECT_SCROLL);
	st7920_instruct(p, ST7920_SCROLL_ADDRESS);
	st7920_instruct(p, ST7920_SELECT_CGRAM);

	/* Twice: in the extended set, Entry mode is a toggle that only a reset undoes. */
	st7920_function(p, 0);
	st7920_function(p, 0);
}

static void st7920_plan_registers(struct st7920_planner *p, enum st7920_knowledge known)
{
	/*
	 * A chip fresh from reset is in 8-bit mode, and must get function sets first.
	 * With G set, both nibbles of one begin a function set.
	 */
	u8 fresh = known == ST7920_KNOW_NOTHING && p->link->four_bit ? ST7920_FUNCTION_GRAPHICS : 0;

	if (known == ST7920_KNOW_LIT) {
		st7920_function(p, ST7920_FUNCTION_EXTENDED | ST7920_STEP_ALIGN);
		st7920_plan_footing(p);
		st7920_instruct(p, ST7920_DISPLAY_ON);
	} else {
		/* The datasheet's start-up, around what a chip with no reset line needs */
		st7920_function(p, fresh | ST7920_STEP_ALIGN);
		st7920_function(p, 0);
		st7920_plan_footing(p);
		st7920_instruct(p, ST7920_DISPLAY_OFF);
		st7920_instruct(p, ST7920_CLEAR | ST7920_STEP_CLEAR);
	}

	st7920_instruct(p, ST7920_ENTRY_COUNT_UP);
	/* This undoes a display shift. */
	st7920_instruct(p, ST7920_HOME);
}

/**
 * st7920_plan_show - plan the steps that put a state on the glass
 * @plan: receives the steps, of which there may be none
 * @link: the bus that will carry them
 * @glass: the size of the glass
 * @known: how much is known of the chip
 * @shown: what the chip holds, used only with ST7920_KNOW_ALL
 * @wanted: what it should hold
 */
void st7920_plan_show(struct st7920_plan *plan, const struct st7920_link *link,
		      const struct st7920_glass *glass, enum st7920_knowledge known,
		      const struct st7920_ram *shown, const struct st7920_ram *wanted)
{
	u16 visible = GENMASK(st7920_fold(glass->width - 1, glass->height - 1), 0);
	bool lit = known >= ST7920_KNOW_LIT;
	struct st7920_planner p = {
		.plan = plan,
		.link = link,
		.graphics = lit ? ST7920_FUNCTION_GRAPHICS : 0,
	};

	plan->len = 0;

	if (known != ST7920_KNOW_ALL) {
		st7920_plan_registers(&p, known);
		shown = NULL;
	}

	/* Text is short, so it goes first and never waits behind two frames. */
	st7920_plan_text(&p, visible, shown, wanted);
	st7920_plan_graphics(&p, visible, shown, wanted);

	if (!lit) {
		/* In this order, graphics are never on while the display is off. */
		st7920_function(&p, 0);
		st7920_instruct(&p, ST7920_DISPLAY_ON);
		st7920_function(&p, ST7920_FUNCTION_EXTENDED);
		st7920_function(&p, ST7920_FUNCTION_EXTENDED | ST7920_FUNCTION_GRAPHICS);
	}
}

/**
 * st7920_plan_standby - plan the steps from any state to dark and in standby
 * @plan: receives the steps
 * @link: the bus that will carry them
 */
void st7920_plan_standby(struct st7920_plan *plan, const struct st7920_link *link)
{
	struct st7920_planner p = { .plan = plan, .link = link };

	plan->len = 0;

	st7920_function(&p, ST7920_FUNCTION_EXTENDED | ST7920_STEP_ALIGN);
	st7920_plan_footing(&p);
	st7920_instruct(&p, ST7920_DISPLAY_OFF);
	st7920_function(&p, ST7920_FUNCTION_EXTENDED);
	st7920_instruct(&p, ST7920_STANDBY);
}
