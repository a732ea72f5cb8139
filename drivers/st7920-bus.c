// SPDX-License-Identifier: GPL-2.0-only
/*
 * The pauses between steps. The chip has no queue and, on these buses, no busy
 * flag: a byte that comes too early is lost.
 */

#include <linux/delay.h>
#include <linux/math.h>
#include <linux/minmax.h>

#include "st7920-bus.h"

/* What the datasheet's start-up asks for. Such steps are rare, so all get it. */
#define ST7920_SLOW_NS		(100 * NSEC_PER_USEC)
#define ST7920_CLEAR_NS		(10 * NSEC_PER_MSEC)

/* Below this, going to sleep costs more than it saves. */
#define ST7920_SPIN_US		10

/**
 * st7920_bus_sent - note that the chip has just been given a step
 * @bus: the bus
 * @step: the step
 * @pause_ns: the pause that this bus needs after an address or data
 */
void st7920_bus_sent(struct st7920_bus *bus, u16 step, unsigned int pause_ns)
{
	if (step & ST7920_STEP_CLEAR)
		pause_ns = ST7920_CLEAR_NS;
	else if (step & ST7920_STEP_SLOW)
		pause_ns = max_t(unsigned int, pause_ns, ST7920_SLOW_NS);

	bus->ready = ktime_add_ns(ktime_get(), pause_ns);
}

/**
 * st7920_bus_wait - wait for what is left of the last step's pause
 * @bus: the bus
 */
void st7920_bus_wait(struct st7920_bus *bus)
{
	s64 ns = ktime_to_ns(ktime_sub(bus->ready, ktime_get()));
	unsigned int us;

	if (ns <= 0)
		return;

	us = DIV_ROUND_UP((unsigned int)ns, NSEC_PER_USEC);

	/* Not fsleep(): its slack, up to the whole pause again, would show in every frame. */
	if (us <= ST7920_SPIN_US)
		udelay(us);
	else
		usleep_range(us, us + 1);
}
