// SPDX-License-Identifier: GPL-2.0-only
/* Makes one call in the kernel sleep before and after it runs, so that a race always happens. */

#include <linux/delay.h>
#include <linux/kprobes.h>
#include <linux/module.h>

#include "wiretap.h"

#define STALL_MS	2000

static bool stalled;
module_param(stalled, bool, 0444);
MODULE_PARM_DESC(stalled, "Y once the call has begun to sleep");

static struct kprobe probe;
static char name[64];
static unsigned int skip;

static long stall(long a, long b, long c, long d)
{
	long (*function)(long a, long b, long c, long d) = (void *)probe.addr;
	long result;

	msleep(STALL_MS);
	result = function(a, b, c, d);
	msleep(STALL_MS);

	return result;
}

/* A handler cannot sleep, so it sends the caller to a function that can. */
static int on_call(struct kprobe *probe, struct pt_regs *regs)
{
	if (stalled || skip--)
		return 0;

	stalled = true;
	instruction_pointer_set(regs, (unsigned long)stall);

	return 1;
}

void wiretap_stop_stalling(void)
{
	if (probe.addr)
		unregister_kprobe(&probe);
	probe = (struct kprobe){ .symbol_name = name, .pre_handler = on_call };
}

static int stall_call(const char *value, const struct kernel_param *param)
{
	int ret;

	wiretap_stop_stalling();
	if (sscanf(value, "%63s %u", name, &skip) != 2)
		return 0;

	stalled = false;
	ret = register_kprobe(&probe);
	if (ret)
		probe.addr = NULL;

	return ret;
}

static const struct kernel_param_ops stall_ops = { .set = stall_call };
module_param_cb(stall_call, &stall_ops, NULL, 0200);
MODULE_PARM_DESC(stall_call, "A function of up to four arguments, and how many calls to let by");
