// SPDX-License-Identifier: GPL-2.0-only
/*
 * Intercepts one call in the kernel at a time. A refused call, which must come from
 * the driver, fails without running. A stalled one sleeps before and after it runs,
 * so that a race always happens.
 */

#include <linux/delay.h>
#include <linux/kallsyms.h>
#include <linux/kprobes.h>
#include <linux/module.h>

#include "wiretap.h"

#define STALL_MS	2000

static unsigned int refusals_left;
module_param(refusals_left, uint, 0444);
MODULE_PARM_DESC(refusals_left, "1 until the call has been refused");

static bool stalled;
module_param(stalled, bool, 0444);
MODULE_PARM_DESC(stalled, "Y once the call has begun to sleep");

static struct kprobe probe;
static char name[64];
static unsigned int skip;
static long result;

static int intercept(kprobe_pre_handler_t handler)
{
	int ret;

	probe = (struct kprobe){ .symbol_name = name, .pre_handler = handler };
	ret = register_kprobe(&probe);
	if (ret)
		probe.addr = NULL;

	return ret;
}

void wiretap_stop_intercepting(void)
{
	if (probe.addr)
		unregister_kprobe(&probe);
	probe.addr = NULL;
}

static int on_call_refuse(struct kprobe *probe, struct pt_regs *regs)
{
	unsigned long back = procedure_link_pointer(regs);
	char caller[KSYM_SYMBOL_LEN];

	sprint_symbol(caller, back);
	if (!refusals_left || !strstr(caller, "[st7920]") || skip--)
		return 0;

	refusals_left = 0;
	regs_set_return_value(regs, result);
	instruction_pointer_set(regs, back);

	return 1;
}

static int refuse_call(const char *value, const struct kernel_param *param)
{
	wiretap_stop_intercepting();
	if (sscanf(value, "%63s %ld %u", name, &result, &skip) != 3)
		return 0;

	refusals_left = 1;

	return intercept(on_call_refuse);
}

static const struct kernel_param_ops refuse_ops = { .set = refuse_call };
module_param_cb(refuse_call, &refuse_ops, NULL, 0200);
MODULE_PARM_DESC(refuse_call, "A function, its result, and how many calls to let through first");

static long stall(long a, long b, long c, long d)
{
	long (*function)(long a, long b, long c, long d) = (void *)probe.addr;
	long ret;

	msleep(STALL_MS);
	ret = function(a, b, c, d);
	msleep(STALL_MS);

	return ret;
}

/* A handler cannot sleep, so it sends the caller to a function that can. */
static int on_call_stall(struct kprobe *probe, struct pt_regs *regs)
{
	if (stalled || skip--)
		return 0;

	stalled = true;
	instruction_pointer_set(regs, (unsigned long)stall);

	return 1;
}

static int stall_call(const char *value, const struct kernel_param *param)
{
	wiretap_stop_intercepting();
	if (sscanf(value, "%63s %u", name, &skip) != 2)
		return 0;

	stalled = false;

	return intercept(on_call_stall);
}

static const struct kernel_param_ops stall_ops = { .set = stall_call };
module_param_cb(stall_call, &stall_ops, NULL, 0200);
MODULE_PARM_DESC(stall_call, "A function of up to four arguments, and how many calls to let by");
