/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef ST7920_BUS_H
#define ST7920_BUS_H

#include <linux/atomic.h>
#include <linux/ktime.h>

#include "st7920-plan.h"

/* The datasheet's 72 us for any instruction, at the slowest oscillator */
#define ST7920_EXECUTE_NS	(83 * NSEC_PER_USEC)

/**
 * struct st7920_bus - carries steps to the chip, no faster than it takes them
 * @send: sends a plan and returns 0 or an error, after which any part of it may
 *	have arrived. It may sleep. Only the worker calls it.
 * @link: what the planner needs to know
 * @ready: when the next step may start
 * @bytes: how many bytes went over the wire
 */
struct st7920_bus {
	int (*send)(struct st7920_bus *bus, const struct st7920_plan *plan);
	struct st7920_link link;
	ktime_t ready;
	atomic64_t bytes;
};

void st7920_bus_sent(struct st7920_bus *bus, u16 step, unsigned int pause_ns);
void st7920_bus_wait(struct st7920_bus *bus);

#endif
